import { findChangedLines, isPlainlyEdited } from "./changed-lines.js";
import { type Claim, isRefused, type Verdict } from "./claim.js";
import type { Draft } from "./draft.js";
import { findInAnyLayout } from "./layout.js";
import { contextOf, isPlaceAt, likeliestCopy, standsElsewhere } from "./line-marks.js";
import {
  appendLines,
  findAllLines,
  findLines,
  insertAfterLine,
  insertBeforeLine,
  lineEnd,
  lineEnding,
  type Range,
  removeLines,
  splice,
  withLineEnding,
} from "./lines.js";
import { type Merged, mergeText } from "./merge.js";
import { ABSENT, CHANGED_SINCE, left, type LinesStep, type Reversal, REVERTED, type Step } from "./steps.js";
import { beneath } from "./text/revert.js";
import { TextView } from "./text/text-view.js";
import { madeAfter } from "./text/other-steps.js";

/** Before or after the line that an offset is on. */
export type LinePosition = { before: number } | { after: number };

/** Whether half the lines of a block, or more, are still in the file, and its place is not empty. */
function hasRemains(text: string, step: LinesStep): boolean {
  if (isPlaceAt(text, Math.min(step.offset ?? 0, text.length), 0, step)) return false;
  const lines = step.text.split(/\r?\n/).filter((line) => /\w/.test(line));
  return lines.length > 1 && lines.filter((line) => findLines(text, line)).length * 2 >= lines.length;
}

/** Where the lines stand. A formatter may have been over them, which leaves them the same lines. */
function copiesOf({ path, text }: Draft, block: string): Range[] {
  const exact = findAllLines(text, block);
  return exact.length > 0 ? exact : findInAnyLayout(path, text, block);
}

function insertLines(text: string, block: string, position: LinePosition | undefined): [string, number] {
  if (!position) return [appendLines(text, block), text.length];
  if ("before" in position) return [insertBeforeLine(text, position.before, block), position.before];
  return [insertAfterLine(text, position.after, block), lineEnd(text, position.after) + 1];
}

function claimLines(file: Draft, block: string, claim: Omit<Claim, "target" | "value">): Verdict {
  return file.steps.claim({ target: "lines", value: block, ...claim });
}

function rewrite(file: Draft, earlier: LinesStep, range: Range, block: string, written = block): void {
  file.text = splice(file.text, range, withLineEnding(written, lineEnding(file.text)));
  file.steps.amend(earlier, { ...earlier, text: block });
}

/** Whether the lines are missing only because a later replacement or patch has gone on from them. */
function isBuiltOn({ path, text, steps }: Draft, earlier: LinesStep & Step): boolean {
  const later = madeAfter(earlier, steps.others()).filter(({ kind }) => kind === "replacement");
  return (
    later.length > 0 && findLines(beneath(new TextView(path, text), later).raw, earlier.text) !== undefined
  );
}

/** With no owner, only a block that is mostly still there, or a line that is plainly edited, counts as changed. */
function changedCopy({ path, text, steps }: Draft, earlier: LinesStep, block: string): Range | undefined {
  const isPartlyThere = hasRemains(text, earlier);
  if (!steps.owner && earlier.text !== block) return undefined;
  const range = findChangedLines(text, earlier, isPartlyThere);
  if (!range || isPartlyThere) return range;
  // In a list of what to ignore, a like line is a rule of its own, and to replace it could expose files.
  if (!steps.owner && (path.endsWith("ignore") || !isPlainlyEdited(text, range, earlier))) return undefined;
  return steps.isWrittenByOther({ kind: "lines", text: text.slice(range.start, range.end) })
    ? undefined
    : range;
}

/** False if the user's version of the lines stays. */
function updateChanged(file: Draft, earlier: LinesStep, range: Range, block: string): boolean {
  const yours = file.text.slice(range.start, range.end);
  const whole = (lines: string): string => withLineEnding(`${lines}\n`, "\n");
  const merge = (): Merged => mergeText(whole(earlier.text), whole(yours), whole(block));
  // People go on to edit a block, and fill in a line that ends before its value.
  const invitesEdits = /\n|[=:]\s*(?:""|'')?\s*$/.test(block);
  const verdict = claimLines(file, block, {
    found: "other",
    current: yours,
    usualOwner: invitesEdits ? "shared" : "recipe",
    isNewValue: earlier.text === block ? false : undefined,
    mergesCleanly: () => merge().isClean,
  });
  if (isRefused(verdict)) return false;
  rewrite(file, earlier, range, block, verdict === "write" ? block : merge().text.slice(0, -1));
  return true;
}

/**
 * Makes sure of whole lines, at the end or where `locate` says. It is only asked if they are to be added.
 * Returns false if the user's change to the lines wins.
 */
export function addLines(file: Draft, block: string, locate?: () => LinePosition | undefined): boolean {
  const { text, steps } = file;
  const earlier = steps.earlier.findLast((step) => step.kind === "lines");
  const isOutdated = earlier !== undefined && earlier.text !== block;
  const outdated = isOutdated ? likeliestCopy(text, copiesOf(file, earlier.text), earlier) : undefined;
  const overlapsOutdated = ({ start, end }: Range): boolean =>
    outdated !== undefined && start < outdated.end && outdated.start < end;
  const isInOutdated = (copy: Range): boolean =>
    overlapsOutdated(copy) && !findLines(block, earlier?.text ?? "");
  // In another layout, indented lines that the resource did not write may be the same statement in another function.
  const isSameCode = ({ start }: Range): boolean =>
    earlier?.text === block || (!outdated && !/^\s/.test(block) && !/\s/.test(text.charAt(start)));
  const copy =
    findAllLines(text, block).findLast((candidate) => !isInOutdated(candidate)) ??
    findInAnyLayout(file.path, text, block).findLast(isSameCode);
  if (copy) {
    claimLines(file, block, { found: "same" });
    if (earlier && outdated && !overlapsOutdated(copy)) steps.takeBack([earlier]);
    return true;
  }
  if (earlier?.text === block && isBuiltOn(file, earlier)) {
    claimLines(file, block, { found: "same" });
    return true;
  }
  const changed = earlier && !outdated && changedCopy(file, earlier, block);
  if (earlier && changed) return updateChanged(file, earlier, changed, block);
  if (isRefused(claimLines(file, block, { found: outdated ? "own" : "nothing" }))) return false;
  if (earlier && outdated) {
    rewrite(file, earlier, outdated, block);
    return true;
  }
  if (earlier) steps.supersede(earlier);
  const [edited, offset] = insertLines(text, block, locate?.());
  file.text = edited;
  const added = likeliestCopy(edited, findAllLines(edited, block), { kind: "lines", text: block, offset });
  steps.add({ kind: "lines", text: block, offset: added?.start, ...(added && contextOf(edited, added)) });
  return true;
}

/** `blocks` are the texts of the file's other steps. A copy of the lines inside one of those is not this step's. */
export function revertLines(file: Draft, step: LinesStep, blocks: string[]): Reversal {
  const { text } = file;
  const taken = blocks
    .filter((block) => block !== step.text && block.includes(step.text))
    .flatMap((block) => copiesOf(file, block).at(-1) ?? []);
  const copies = copiesOf(file, step.text);
  const free = copies.filter(
    ({ start, end }) => !taken.some((other) => other.start <= start && end <= other.end),
  );
  const found = likeliestCopy(text, free, step);
  const what = `the text that begins "${step.text.trim().split(/\r?\n/)[0]}"`;
  if (found && standsElsewhere(text, found, step)) return left(what, "it is not where it was added");
  if (found) {
    file.text = removeLines(text, found);
    return REVERTED;
  }
  if (copies.length > 0 || !hasRemains(text, step)) return ABSENT;
  return left(what, CHANGED_SINCE);
}
