// Finds a block's children by key or selector, so that an entry does not take a pass over a large file.
import { remembered } from "../../core/collections.js";
import { keyOf, selectorsOf } from "./meaning.js";
import { type CssNode, indexOf, isCode } from "./tree.js";

type Index = Map<string, CssNode[]>;

const indexes = new WeakMap<CssNode, Index>();

function listsFor(index: Index, node: CssNode): CssNode[][] {
  if (!isCode(node)) return [];
  const names = new Set([keyOf(node), ...selectorsOf(node).map((selector) => `{${selector}`)]);
  return [...names].map((name) => remembered(index, name, () => []));
}

function indexFor(block: CssNode): Index {
  return remembered(indexes, block, () => {
    const index: Index = new Map();
    for (const child of block.children) for (const list of listsFor(index, child)) list.push(child);
    return index;
  });
}

export function childrenWithKey(block: CssNode, key: string): readonly CssNode[] {
  return indexFor(block).get(key) ?? [];
}

/** The rules whose list of selectors has this one. */
export function childrenWithSelector(block: CssNode, selector: string): readonly CssNode[] {
  return childrenWithKey(block, `{${selector}`);
}

export function noteInserted(block: CssNode, node: CssNode): void {
  const index = indexes.get(block);
  for (const list of index ? listsFor(index, node) : []) {
    const place = indexOf(node);
    list.splice(list.findLastIndex((other) => indexOf(other) < place) + 1, 0, node);
  }
}

export function noteRemoved(block: CssNode, node: CssNode): void {
  const index = indexes.get(block);
  for (const list of index ? listsFor(index, node) : []) list.splice(list.indexOf(node), 1);
}
