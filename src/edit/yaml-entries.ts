import { isCollection, isMap, isPair, isScalar, type Pair, type ParsedNode } from "yaml";
import { lineStart, type Range } from "./lines.js";
import type { Path } from "./values.js";

type Item = Pair<ParsedNode, ParsedNode | null> | ParsedNode;
export type Collection = Extract<ParsedNode, { items: unknown }>;

/** A value's place: `start` is just after its colon or dash, and `head` is where its key or dash begins. */
export interface YamlEntry extends Range {
  node: ParsedNode | null;
  head: number;
  parent: Collection | undefined;
  index: number;
}

export function columnOf(text: string, offset: number): number {
  return offset - lineStart(text, offset);
}

/** Where a value's own text ends, before any comment or blank line. */
function endOf(text: string, node: ParsedNode | null, start: number): number {
  if (!node || node.range[0] === node.range[1]) return start;
  if (isCollection(node) && !node.flow) return entryIn(text, node, node.items.length - 1).end;
  return node.range[0] + text.slice(node.range[0], node.range[1]).replace(/(?:\r?\n *)+$/, "").length;
}

export function entryIn(text: string, parent: Collection, index: number): YamlEntry {
  const entry = parent.items[index] as Item;
  const node = isPair(entry) ? entry.value : entry;
  let head = (isPair(entry) ? entry.key : entry).range[0];
  let start = isPair(entry) ? text.indexOf(":", entry.key.range[1]) + 1 : head;
  if (!isPair(entry) && !parent.flow) {
    const column = columnOf(text, parent.range[0]);
    do head = text.lastIndexOf("-", head - 1);
    while (head > 0 && columnOf(text, head) !== column);
    start = head + 1;
  }
  return { node, head, start, end: endOf(text, node, start), parent, index };
}

export function entryAt(text: string, root: ParsedNode | null, path: Path): YamlEntry | undefined {
  const key = path.at(-1);
  if (key === undefined) {
    if (!root || (isScalar(root) && root.source === "" && root.value === null)) return undefined;
    const [start] = root.range;
    return { node: root, head: start, start, end: endOf(text, root, 0), parent: undefined, index: 0 };
  }
  const parent = entryAt(text, root, path.slice(0, -1))?.node;
  if (!isCollection(parent)) return undefined;
  const index = isMap(parent)
    ? parent.items.findIndex((pair) => isScalar(pair.key) && String(pair.key.value) === key)
    : /^\d+$/.test(key)
      ? Number(key)
      : -1;
  return parent.items[index] ? entryIn(text, parent, index) : undefined;
}
