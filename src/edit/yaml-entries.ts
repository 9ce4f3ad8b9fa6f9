import { lineStart, type Range } from "./lines.js";
import type { Path } from "./values.js";
import { isCollection, keyName, type YamlCollection, type YamlNode } from "./yaml-tree.js";

/** A value's place: `start` is just after its colon or dash, and `head` is where its key or dash begins. */
export interface YamlEntry extends Range {
  node: YamlNode | undefined;
  head: number;
  parent: YamlCollection | undefined;
  index: number;
}

export function columnOf(text: string, offset: number): number {
  return offset - lineStart(text, offset);
}

/** Where a value's own text ends, before any comment or blank line. */
function endOf(text: string, node: YamlNode | undefined, start: number): number {
  if (isCollection(node) && !node.isFlow) return entryIn(text, node, node.items.length - 1).end;
  if (!node || node.start === node.end) return start;
  return node.start + text.slice(node.start, node.end).replace(/(?:\r?\n *)+$/, "").length;
}

export function headOf(text: string, parent: YamlCollection, index: number): number {
  const { key, value } = parent.items[index] ?? {};
  let head = (key ?? value ?? parent).start;
  if (key || parent.isFlow) return head;
  const column = columnOf(text, parent.start);
  do head = text.lastIndexOf("-", head - 1);
  while (head > 0 && columnOf(text, head) !== column);
  return head;
}

export function entryIn(text: string, parent: YamlCollection, index: number): YamlEntry {
  const { key, value: node } = parent.items[index] ?? {};
  const head = headOf(text, parent, index);
  let start = head;
  if (key) start = text.indexOf(":", key.end) + 1;
  else if (!parent.isFlow) start = head + "-".length;
  return { node, head, start, end: endOf(text, node, start), parent, index };
}

/** The index of the item that is written under this key, or -1. */
export function indexIn({ kind, items }: YamlCollection, key: string): number {
  if (kind === "map") return items.findIndex((item) => keyName(item) === key);
  return /^\d+$/.test(key) && Number(key) < items.length ? Number(key) : -1;
}

export function entryAt(text: string, root: YamlNode | undefined, path: Path): YamlEntry | undefined {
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
  if (parent) return entryIn(text, parent, index);
  return { node, head: root.start, start: root.start, end: endOf(text, root, 0), parent, index };
}
