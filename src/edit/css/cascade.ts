// Which of several declarations counts. Only rules with the same selector are compared, so specificity plays no part.
import { childrenWithKey, childrenWithSelector } from "./child-index.js";
import {
  classesOf,
  covers,
  isApply,
  isCondition,
  isImportant,
  isLoader,
  keyOf,
  selectorsOf,
} from "./meaning.js";
import { type CssNode, lineageOf } from "./tree.js";

const SIDE = "(?:top|right|bottom|left|block|inline)";
/** The common shorthands, each with the properties that it sets. */
const SHORTHANDS = Object.entries({
  animation: "animation-(?!composition).*",
  background: "background-(?!blend-mode).*",
  border: `border-(?:${SIDE}|(?:${SIDE}-)?(?:width|style|color))`,
  "border-radius": "border-.*-radius",
  flex: "flex-(?:grow|shrink|basis)",
  font: "font-(?:family|size|style|weight|stretch|variant)|line-height",
  gap: "(?:row|column)-gap",
  inset: "top|right|bottom|left",
  "list-style": "list-style-.*",
  margin: `margin-${SIDE}.*`,
  outline: "outline-(?:width|style|color)",
  overflow: "overflow-[xy]",
  padding: `padding-${SIDE}.*`,
  "text-decoration": "text-decoration-(?:line|style|color|thickness)",
  transition: "transition-.*",
}).map(([name, longhands]) => ({ name, longhands: new RegExp(`^(?:${longhands})$`) }));

export function winnerOf(peers: CssNode[]): CssNode | undefined {
  return peers.findLast(isImportant) ?? peers.at(-1);
}

/** Whether such nodes add up, so that none hides another. */
export function addsUp(node: CssNode): boolean {
  return isApply(node) || isLoader(node);
}

/** Whether the file's nodes do all that the wanted ones do, fallbacks included. */
export function isMet(peers: CssNode[], wanted: CssNode[]): boolean {
  if (wanted.some(isApply)) {
    const applied = new Set(peers.flatMap(classesOf));
    return wanted.flatMap(classesOf).every((name) => applied.has(name));
  }
  if (wanted.some(isLoader)) return wanted.every((node) => peers.some((peer) => covers(peer, node)));
  const winner = winnerOf(peers);
  const standing = peers.slice(0, winner ? peers.indexOf(winner) + 1 : 0).slice(-wanted.length);
  return wanted.every((node, index) => standing[index] && covers(standing[index], node));
}

/** The children that apply to all that `model` does. */
function blocksReaching(block: CssNode, model: CssNode): readonly CssNode[] {
  const [first, ...others] = selectorsOf(model);
  if (first === undefined) return childrenWithKey(block, keyOf(model));
  return childrenWithSelector(block, first).filter((rule) =>
    others.every((other) => selectorsOf(rule).includes(other)),
  );
}

/** The declarations of these properties that apply wherever the blocks of `path` do. */
function declarationsReaching(block: CssNode, path: CssNode[], properties: string[]): CssNode[] {
  const [model, ...rest] = path;
  if (!model) return properties.flatMap((property) => childrenWithKey(block, property));
  const holders = [...blocksReaching(block, model), ...(isCondition(model) ? [block] : [])];
  return holders.flatMap((holder) => declarationsReaching(holder, rest, properties));
}

/**
 * The declarations that would hide a wanted one if they came after it: its shorthand, and its property in a rule
 * with more selectors or fewer conditions. Its own peers are among them.
 */
export function rivalsOf(root: CssNode, wanted: CssNode): CssNode[] {
  if (wanted.kind !== "declaration" || isImportant(wanted)) return [];
  const property = keyOf(wanted);
  const shorthands = SHORTHANDS.filter(({ longhands }) => longhands.test(property)).map(({ name }) => name);
  return declarationsReaching(root, lineageOf(wanted).slice(0, -1), [property, ...shorthands]);
}
