// The steps that only make room for entries: a block, the lines of an empty one, and a semicolon.
import { sha256 } from "../../core/hash.js";
import { ABSENT, left, type Reversal, REVERTED } from "../steps.js";
import { removeWithCompany } from "./company.js";
import { keyOf, targetFor } from "./meaning.js";
import type { BlockStep, SemicolonStep, SpaceStep } from "./step.js";
import type { Stylesheet } from "./stylesheet.js";
import { type CssNode, isCode, lineageOf } from "./tree.js";

type ScaffoldingStep = BlockStep | SemicolonStep | SpaceStep;
type Common<Part> = Pick<BlockStep, "kind" | "target" | "within" | "isScaffolding" | "nth"> & { part: Part };

const IS_IN_USE = left("a block", "it is not empty");

export function scaffoldingStep<Part extends ScaffoldingStep["part"]>(
  sheet: Stylesheet,
  block: CssNode,
  part: Part,
): Common<Part> {
  const within = lineageOf(block).map(keyOf);
  const nth = sheet.blocksAt(within).indexOf(block);
  return {
    kind: "css",
    part,
    target: targetFor([...within, `${part} ${nth}`]),
    within,
    isScaffolding: true,
    nth,
  };
}

/** The statement is the user's, so the state gets only a short hash. */
export function markOf(statement: CssNode): string {
  return sha256(keyOf(statement)).slice(0, 4);
}

function revertSemicolon(sheet: Stylesheet, block: CssNode, { mark, space }: SemicolonStep): Reversal {
  // A formatter that has been over the block wants the semicolon.
  if (block.after !== space) return ABSENT;
  const last = block.children.findLast(isCode);
  if (!last || markOf(last) !== mark) return IS_IN_USE;
  if (!last.hasSemicolon) return ABSENT;
  sheet.change(last, { hasSemicolon: false });
  return REVERTED;
}

export function revertScaffolding(sheet: Stylesheet, step: ScaffoldingStep): Reversal {
  const all = sheet.blocksAt(step.within);
  // Blocks may have been added before it since, or removed.
  const blocks = all.slice(Math.min(step.nth, all.length - 1));
  if (!blocks[0]) return ABSENT;
  if (step.part === "semicolon") return revertSemicolon(sheet, blocks[0], step);
  const empty = blocks.find(({ children }) => children.length === 0);
  if (!empty) return IS_IN_USE;
  if (step.part === "block") removeWithCompany(sheet, [empty], step);
  else sheet.change(empty, { after: step.space });
  return REVERTED;
}
