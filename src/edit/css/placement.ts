// Where a new node goes among the children of a block. `model` is that node in the recipe's content.
import { childrenWithKey } from "./child-index.js";
import { atNameOf, keyOf } from "./meaning.js";
import { type CssNode, hasBlankLine, indexOf, isCode, isTrailing, lineageOf, siblingsOf } from "./tree.js";

const LAYER = 2;
const IMPORT = 3;
/** The at-rules that belong at the top of a file, in their order there. */
const RANKS = [
  /^charset$/,
  /^(?:use|forward)$/,
  /^layer$/,
  /^import$/,
  /^namespace$/,
  /^(?:tailwind|reference|config|plugin|source|custom-(?:variant|media|selector))$/,
];

function rankOf(node: CssNode): number | undefined {
  const rank = RANKS.findIndex((names) => names.test(atNameOf(node)));
  return rank < 0 || (rank === LAYER && node.kind === "block") ? undefined : rank;
}

/** The at-rules that come before the first rule. A variable of Sass or Less may stand among them. */
function headerOf({ children }: CssNode): CssNode[] {
  const isRule = (node: CssNode): boolean => node.kind === "block" && rankOf(node) === undefined;
  const end = children.findIndex(isRule);
  return children.slice(0, end < 0 ? undefined : end).filter((node) => rankOf(node) !== undefined);
}

/** The index after a node, and after the comments on its line. */
function indexAfter(node: CssNode): number {
  let index = indexOf(node) + 1;
  while (isTrailing(siblingsOf(node)[index])) index++;
  return index;
}

/** The index before a node, and before the comments that lead up to it. */
function indexBefore(node: CssNode): number {
  const siblings = siblingsOf(node);
  const leadsUp = (index: number): boolean => {
    const comment = siblings[index - 1];
    if (comment?.kind !== "comment" || hasBlankLine(siblings[index]?.before ?? "")) return false;
    if (index > 1 || node.parent?.parent) return !isTrailing(comment);
    return !/^\/\*!|licen[cs]e|copyright|stylelint-disable\s|biome-ignore-all|theme name:/i.test(
      comment.text,
    );
  };
  let index = indexOf(node);
  while (leadsUp(index)) index--;
  return index;
}

function startOf({ children }: CssNode): number {
  const first = children.find(isCode);
  return first ? indexBefore(first) : children.length;
}

/** The block's nodes that the content has before the model, and those that it has after. */
function neighboursIn(block: CssNode, model: CssNode): { earlier: CssNode[]; later: CssNode[] } {
  const having = (models: CssNode[]): CssNode[] => {
    const keys = new Set(models.map(keyOf));
    keys.delete(keyOf(model));
    const found = new Set([...keys].flatMap((key) => childrenWithKey(block, key)));
    return found.size > 0 ? block.children.filter((child) => found.has(child)) : [];
  };
  const index = indexOf(model);
  const siblings = siblingsOf(model);
  return { earlier: having(siblings.slice(0, index)), later: having(siblings.slice(index + 1)) };
}

function placeInHeader(root: CssNode, model: CssNode, rank: number): number {
  if (rank === 0) return 0;
  const header = headerOf(root);
  const { earlier, later } = neighboursIn(root, model);
  const isAlike = (node: CssNode): boolean => atNameOf(node) === atNameOf(model);
  const previous = earlier.findLast((node) => isAlike(node) && header.includes(node));
  const next = header
    .slice(previous ? header.indexOf(previous) : 0)
    .find((node) => isAlike(node) && later.includes(node));
  if (next) return indexBefore(next);
  // Browsers drop an import that a `@layer` parts from the other imports.
  const followsImports =
    rank === LAYER && earlier.some((node) => rankOf(node) !== LAYER && rankOf(node) !== 0);
  const highest = followsImports ? IMPORT : rank;
  const last =
    (rank === IMPORT ? header.findLast(isAlike) : undefined) ??
    header.findLast((node) => (rankOf(node) ?? 0) <= highest);
  const index = last ? indexAfter(last) : startOf(root);
  // Layers rank in the order in which they are first named.
  const layer = rank === LAYER ? earlier.findLast(isAlike) : undefined;
  return Math.max(index, layer ? indexAfter(layer) : 0);
}

/** Declarations come before nested rules, and the comment that names a source map stays last. */
function usualPlace(block: CssNode, model: CssNode): number {
  const { children } = block;
  const isBlock = ({ kind }: CssNode): boolean => kind === "block";
  if (model.kind === "block" || !block.parent || !children.some(isBlock))
    return children.length - (children.at(-1)?.text.startsWith("/*# source") ? 1 : 0);
  const last = children.findLast((node) => isCode(node) && !isBlock(node));
  return last ? indexAfter(last) : startOf(block);
}

/** The content's order is kept where it can be, since it decides the cascade. The node comes after `rival`. */
export function placeFor(block: CssNode, model: CssNode, rival: CssNode | undefined): number {
  const rank = block.parent ? undefined : rankOf(model);
  if (rank !== undefined) return placeInHeader(block, model, rank);
  const { earlier, later } = neighboursIn(block, model);
  const bounds = [
    earlier.at(-1),
    rival && lineageOf(rival).find(({ parent }) => parent === block),
    block.parent ? undefined : headerOf(block).at(-1),
  ];
  const lowest = Math.max(0, ...bounds.map((node) => (node ? indexAfter(node) : 0)));
  const next = later.find((node) => indexOf(node) >= lowest && rankOf(node) === undefined);
  return Math.max(lowest, next ? indexBefore(next) : usualPlace(block, model));
}
