import { RecipeError } from "../../core/problem.js";
import type { Draft } from "../draft.js";
import { findInAnyLayout } from "../layout.js";
import { findAllLines, type Range } from "../lines.js";
import { makeEdit } from "./make-edit.js";
import { lineSplice, type Splice } from "./record.js";
import { type TextView, withLf } from "./text-view.js";

function cutsIn(view: TextView, block: string): Splice[] {
  const { path, text } = view;
  const copies = [...findAllLines(text, block), ...findInAnyLayout(path, text, block)];
  const runs: Range[] = [];
  for (const copy of copies.sort((a, b) => a.start - b.start)) {
    const last = runs.at(-1);
    const end = Math.min(copy.end + 1, text.length);
    if (last?.end === copy.start) last.end = end;
    else if (!last || last.end < copy.start) runs.push({ start: copy.start, end });
  }
  return runs.map((run) => lineSplice(view, run, []));
}

/**
 * Makes sure that these whole lines are nowhere in the file. Code is the same in any layout, and an absent file stays
 * absent. Returns false if the user's copy of the lines wins.
 */
export function removeLines(file: Draft, block: string): boolean {
  if (block.trim() === "")
    throw new RecipeError("The lines to remove are blank.", { hint: "Give their text." });
  const lines = withLf(block);
  return makeEdit(file, {
    kind: "cut",
    edit: [lines],
    isForAll: true,
    splicesIn: (view) => cutsIn(view, lines),
  });
}
