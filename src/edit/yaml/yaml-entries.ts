import { lineStart, type Range } from "../lines.js";
import type { Path } from "../values/document.js";
import { isCollection, keyName, type YamlCollection, type YamlItem, type YamlNode } from "./yaml-tree.js";

/** A value's place: `start` is just after its colon or dash, and `head` is where its key or dash begins. */
export interface YamlEntry extends Range {
  node: YamlNode | undefined;
  head: number;
  /** Just after the value's anchor and tag, or else `start`. */
  propsEnd: number;
  parent: YamlCollection | undefined;
  index: number;
}

/** The place of a map or a list. */
export interface Holder extends YamlEntry {
  node: YamlCollection;
}

export function columnOf(text: string, offset: number): number {
  return offset - lineStart(text, offset);
}

/** Where a value's own text ends, before any comment or blank line. Undefined if none is written. */
function endOf(node: YamlNode | undefined): number | undefined {
  if (isCollection(node) && !node.isFlow) return entryIn(node, node.items.length - 1).end;
  return !node || node.start === node.end ? undefined : node.end;
}

export function keyEnd({ key, head }: YamlItem): number {
  return endOf(key) ?? head + "?".length;
}

/** A key may stand alone, as in `{ a, b }` or `? a`. */
export function hasNoColon({ parent, index }: YamlEntry): boolean {
  return parent !== undefined && parent.items[index]?.start === undefined;
}

export function entryIn(parent: YamlCollection, index: number): YamlEntry {
  const item = parent.items[index];
  if (!item) throw new RangeError(`The YAML ${parent.kind} has no member ${index}.`);
  const { head, value: node, start = keyEnd(item), propsEnd = start } = item;
  return { node, head, start, propsEnd, end: endOf(node) ?? propsEnd, parent, index };
}

/** The index of the item that is written under this key, or -1. */
export function indexIn({ kind, items }: YamlCollection, key: string): number {
  if (kind === "map") return items.findIndex((item) => keyName(item) === key);
  return /^\d+$/.test(key) && Number(key) < items.length ? Number(key) : -1;
}

export function entryAt(root: YamlNode | undefined, path: Path): YamlEntry | undefined {
  if (!root) return undefined;
  let node: YamlNode | undefined = root;
  let parent: YamlCollection | undefined;
  let index = 0;
  for (const key of path) {
    if (!isCollection(node)) return undefined;
    parent = node;
    index = indexIn(parent, key);
    if (index < 0) return undefined;
    node = parent.items[index]?.value;
  }
  if (parent) return entryIn(parent, index);
  const { start } = root;
  return { node, head: start, start, propsEnd: start, end: endOf(root) ?? start, parent, index };
}
