import { sha256 } from "../core/hash.js";
import { sameJson } from "../core/json.js";
import type { Draft } from "./draft.js";
import {
  appendLines,
  findAllLines,
  findLines,
  insertAfterLine,
  insertBeforeLine,
  lineEnd,
  lineEnding,
  lineStart,
  nextLineStart,
  type Range,
  removeLines,
  splice,
  withLineEnding,
} from "./lines.js";
import { ABSENT, CHANGED_SINCE, left, type LinesStep, type Reversal, REVERTED } from "./steps.js";

/** Before or after the line that an offset is on. */
export type LinePosition = { before: number } | { after: number };

const CONTEXT_LINES = 2;

/** A neighbour may be private, and its mark is committed. So the mark is one byte, and ignores what follows a name. */
function markOf(line: string): string {
  return sha256(line.replace(/[=:].*/, "").trim()).slice(0, 2);
}

type Neighbours = { above: string[]; below: string[] };

/** The marks of the lines that end at `top`, and of those that start at `bottom`. */
function linesAround(text: string, top: number, bottom: number): Neighbours {
  const above: string[] = [];
  const below: string[] = [];
  for (let start = top; start > 0 && above.length < CONTEXT_LINES;) {
    const end = start;
    start = lineStart(text, start - 1);
    above.push(markOf(text.slice(start, end).trim()));
  }
  let start = bottom;
  while (start < text.length && below.length < CONTEXT_LINES) {
    below.push(markOf(text.slice(start, Math.max(start, lineEnd(text, start)))));
    start = nextLineStart(text, start);
  }
  return { above, below };
}

function contextOf(text: string, range: Range): Neighbours {
  return linesAround(text, range.start, nextLineStart(text, range.end));
}

function beforeLines(text: string, offset: number, lines: number): number {
  let start = offset;
  for (let count = 0; count < lines && start > 0; count++) start = lineStart(text, start - 1);
  return start;
}

function afterLines(text: string, offset: number, lines: number): number {
  let end = offset;
  for (let count = 0; count < lines; count++) end = nextLineStart(text, end);
  return end;
}

/** Whether the step's neighbours stand around so many lines at an offset. */
function isPlaceAt(text: string, offset: number, lines: number, { above, below }: LinesStep): boolean {
  return sameJson(linesAround(text, offset, afterLines(text, offset, lines)), { above, below });
}

/** How many of the step's neighbours stand around a range. */
export function neighboursAround(text: string, range: Range, { above = [], below = [] }: LinesStep): number {
  const found = contextOf(text, range);
  const count = (marks: string[], others: string[]): number =>
    marks.filter((mark) => others.includes(mark)).length;
  return count(above, found.above) + count(below, found.below);
}

/** Of several copies, the one with the step's neighbours, and then the nearest to where the step put it. */
export function likeliestCopy(text: string, copies: Range[], step: LinesStep): Range | undefined {
  if (copies.length < 2) return copies[0];
  const ranked = copies.map((range) => ({
    range,
    neighbours: neighboursAround(text, range, step),
    distance: Math.abs(range.start - (step.offset ?? 0)),
  }));
  return ranked.sort((a, b) => b.neighbours - a.neighbours || a.distance - b.distance)[0]?.range;
}

/** Whether the step's own place is empty or rewritten, and a copy stands among other lines, so may be the user's. */
function standsElsewhere(text: string, copy: Range, step: LinesStep): boolean {
  const [above, below] = [step.above?.length ?? 0, step.below?.length ?? 0];
  if (neighboursAround(text, copy, step) * 2 >= above + below) return false;
  const lengths = [0, step.text.split("\n").length];
  // The copy's own lines may resemble the neighbours, and prove nothing.
  const isClearOfCopy = (offset: number, lines: number): boolean =>
    beforeLines(text, offset, above) >= copy.end || afterLines(text, offset, lines + below) <= copy.start;
  const isOwnPlace = (offset: number): boolean =>
    lengths.some((lines) => isClearOfCopy(offset, lines) && isPlaceAt(text, offset, lines, step));
  for (let offset = 0; offset < text.length; offset = nextLineStart(text, offset))
    if (isOwnPlace(offset)) return true;
  return isOwnPlace(text.length);
}

/** Whether half the lines of a block, or more, are still in the file, and its place is not empty. */
function hasRemains(text: string, step: LinesStep): boolean {
  if (isPlaceAt(text, Math.min(step.offset ?? 0, text.length), 0, step)) return false;
  const lines = step.text.split(/\r?\n/).filter((line) => /\w/.test(line));
  return lines.length > 1 && lines.filter((line) => findLines(text, line)).length * 2 >= lines.length;
}

function insertLines(text: string, block: string, position: LinePosition | undefined): [string, number] {
  if (!position) return [appendLines(text, block), text.length];
  if ("before" in position) return [insertBeforeLine(text, position.before, block), position.before];
  return [insertAfterLine(text, position.after, block), lineEnd(text, position.after) + 1];
}

/**
 * Makes sure of whole lines, at the end or where `locate` says. It is only asked if they are to be added.
 * Returns false if the user has changed the lines that the resource added: they then stay as they are.
 */
export function addLines(file: Draft, block: string, locate?: () => LinePosition | undefined): boolean {
  const { text, steps } = file;
  if (findLines(text, block)) return true;
  const earlier = steps.earlier.findLast((step) => step.kind === "lines");
  if (earlier?.text === block && hasRemains(text, earlier)) return false;
  const outdated = earlier && likeliestCopy(text, findAllLines(text, earlier.text), earlier);
  if (earlier && outdated) {
    file.text = splice(text, outdated, withLineEnding(block, lineEnding(text)));
    steps.amend(earlier, { ...earlier, text: block });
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
    .flatMap((block) => findLines(text, block) ?? []);
  const copies = findAllLines(text, step.text);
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
