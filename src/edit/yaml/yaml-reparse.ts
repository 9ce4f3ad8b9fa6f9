import { lineStart, type Range } from "../lines.js";
import { changedSpan } from "../text-changes.js";
import { columnOf } from "./yaml-entries.js";
import { danglingAlias, parsePart, parseTree } from "./yaml-parse.js";
import {
  isCollection,
  keyName,
  type YamlCollection,
  type YamlFault,
  type YamlItem,
  type YamlNode,
  type YamlTree,
} from "./yaml-tree.js";

function moveNode(node: YamlNode | undefined, distance: number): YamlNode | undefined {
  if (!node) return undefined;
  const moved = { ...node };
  moved.start += distance;
  moved.end += distance;
  if (isCollection(moved)) moved.items = moveItems(moved.items, distance);
  return moved;
}

function moveItems(items: YamlItem[], distance: number): YamlItem[] {
  if (distance === 0) return items;
  const move = (offset: number | undefined): number | undefined =>
    offset === undefined ? undefined : offset + distance;
  return items.map(({ key, value, head, start, propsEnd }) => ({
    key: moveNode(key, distance),
    value: moveNode(value, distance),
    head: head + distance,
    start: move(start),
    propsEnd: move(propsEnd),
  }));
}

function headOf({ items, start }: YamlCollection, index: number): number {
  return items[index]?.head ?? start;
}

/**
 * Parses only the entries that an edit touched. In a block, a line that starts an entry ends the entry before it,
 * so the text from one such line to another reads the same alone as in its file.
 */
class Reparser {
  private readonly changed: Range;
  private readonly growth: number;

  constructor(
    private readonly before: string,
    private readonly after: string,
  ) {
    this.changed = changedSpan(before, after).before;
    this.growth = after.length - before.length;
  }

  /** `limit` is where the text of the node's last entry ends. Undefined if the edit is not all within the node. */
  update(node: YamlNode | undefined, limit: number): YamlCollection | undefined {
    if (!isCollection(node) || node.isFlow) return undefined;
    const { items } = node;
    // New lines may continue the entry above them, so that one is read again too.
    const first = Math.max(0, this.lastEntryUpTo(node, this.changed.start - 1));
    const start = this.lineOf(node, first);
    if (start === undefined || start > this.changed.start) return undefined;
    const next = Math.max(first, this.lastEntryUpTo(node, this.changed.end - 1)) + 1;
    const end = next < items.length ? this.lineOf(node, next) : limit;
    if (end === undefined || end < this.changed.end) return undefined;

    const only = next === first + 1 ? items[first] : undefined;
    const inner = only && this.update(only.value, end);
    const fresh = inner ? [{ ...only, value: inner }] : this.parseEntries(node, { start, end });
    if (!fresh) return undefined;
    const [earlier, later] = [items.slice(0, first), items.slice(next)];
    const keys = new Set<string | undefined>(fresh.flatMap((item) => keyName(item) ?? []));
    const isRepeated = (item: YamlItem): boolean => keys.has(keyName(item));
    if (earlier.some(isRepeated) || later.some(isRepeated)) return undefined;
    return {
      ...node,
      end: node.end + this.growth,
      items: earlier.concat(fresh, moveItems(later, this.growth)),
    };
  }

  /** The index of the last entry whose line starts at the offset or before it. */
  private lastEntryUpTo(node: YamlCollection, offset: number): number {
    let [low, high] = [0, node.items.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (lineStart(this.before, headOf(node, middle)) <= offset) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }

  /** Where the entry's line starts, if the entry is the first thing on it. */
  private lineOf(node: YamlCollection, index: number): number | undefined {
    const head = headOf(node, index);
    const start = lineStart(this.before, head);
    return this.before.slice(start, head) === this.indentOf(node) ? start : undefined;
  }

  private indentOf(node: YamlCollection): string {
    return " ".repeat(columnOf(this.before, node.start));
  }

  private parseEntries(node: YamlCollection, { start, end }: Range): YamlItem[] | undefined {
    const text = this.after.slice(start, end + this.growth);
    const hasDocumentMarker = /^(?:---|\.\.\.|%)/m.test(text);
    if (hasDocumentMarker) return undefined;
    const parsed = parsePart(text, start);
    const part = "cause" in parsed ? undefined : parsed.root;
    if (!isCollection(part) || part.kind !== node.kind || part.isFlow) return undefined;
    const indent = this.indentOf(node);
    const startsInPlace = text.startsWith(indent) && part.start === start + indent.length;
    return startsInPlace ? part.items : undefined;
  }
}

/** The tree of `after`, given the tree of `before`. */
export function reparse(tree: YamlTree, before: string, after: string): YamlTree | YamlFault {
  const root = tree.directives ? undefined : new Reparser(before, after).update(tree.root, before.length);
  if (!root) return parseTree(after);
  const fault = after.includes("*") ? danglingAlias(root) : undefined;
  return fault ?? { root, directives: "" };
}
