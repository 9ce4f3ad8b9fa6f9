import { isRecipeError, RecipeError } from "../../core/problem.js";
import type { Draft } from "../draft.js";
import type { Range } from "../lines.js";
import { makeEdit } from "./make-edit.js";
import { type Diff, type DiffHunk, parseDiff } from "./parse-diff.js";
import { HunkPlacer, sideOf } from "./place-hunks.js";
import { lineSplice, type Splice } from "./record.js";
import type { TextView } from "./text-view.js";

/** A range of lines, and the lines that take their place. */
interface Run extends Range {
  added: string[];
}

/** Context lines are no part of a change, so they stay as the file has them. */
function runsOf({ rows }: DiffHunk, start: number): Run[] {
  const runs: Run[] = [];
  let line = start;
  for (const { sign, text } of rows) {
    if (sign !== " " && runs.at(-1)?.end !== line) runs.push({ start: line, end: line, added: [] });
    if (sign !== "+") line++;
    const run = runs.at(-1);
    if (run && sign === "+") run.added.push(text);
    if (run && sign === "-") run.end = line;
  }
  return runs;
}

function splicesOf(view: TextView, hunk: DiffHunk, start: number): Splice[] {
  const [wasUnended, isUnended] = (["-", "+"] as const).map((sign) => sideOf(hunk, sign).at(-1)?.isUnended);
  return runsOf(hunk, start).map(({ added, ...lines }) => {
    const range = { start: view.line(lines.start).start, end: view.line(lines.end).start };
    const splice = lineSplice(view, range, added);
    if (range.end < view.text.length || wasUnended === isUnended || added.length === 0) return splice;
    const lead = view.isLineStart(range.start) ? "" : "\n";
    return { ...splice, pieces: [lead + added.join("\n") + (isUnended ? "" : "\n")] };
  });
}

function splicesIn(view: TextView, { hunks, createsFile }: Diff, exists: boolean): Splice[] {
  if (!exists && hunks.some((hunk) => sideOf(hunk, "-").length > 0 || (!createsFile && hunk.line !== 0)))
    throw new RecipeError(`${view.path} cannot be patched, because it does not exist.`, {
      hint: "Correct the path, or make the file first.",
    });
  const placer = new HunkPlacer(view);
  return hunks.flatMap((hunk) => {
    const { start, isApplied } = placer.place(hunk);
    if (isApplied) return [];
    if (createsFile && view.text !== "")
      throw new RecipeError(`The diff creates ${view.path}, which exists with other content.`, {
        hint: "Use <File> for a whole file.",
      });
    return splicesOf(view, hunk, start);
  });
}

/**
 * Applies a unified diff of one file. Each hunk is placed by its context, and one that is there already changes
 * nothing. It throws if a hunk has no one place. Returns false if the user's change to the lines wins.
 * With `onMisfit` the patch is optional: that is called in place of throwing, and changed lines are never put back.
 */
export function applyPatch(file: Draft, diff: string, onMisfit?: () => void): boolean {
  const parsed = parseDiff(diff);
  return makeEdit(file, {
    kind: "replacement",
    edit: [diff],
    isForAll: false,
    isYielding: onMisfit !== undefined,
    splicesIn(view) {
      try {
        return splicesIn(view, parsed, file.exists);
      } catch (error) {
        if (!onMisfit || !isRecipeError(error)) throw error;
        onMisfit();
        return [];
      }
    },
  });
}
