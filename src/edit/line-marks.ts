// Added lines are told from a copy of them by their neighbours.
import { sha256 } from "../core/hash.js";
import { sameJson } from "../core/json.js";
import { lineEnd, lineStart, nextLineStart, type Range } from "./lines.js";
import type { LinesStep } from "./steps.js";

const CONTEXT_LINES = 2;

/** A neighbour may be private, and its mark is committed. So the mark is one byte, and ignores what follows a name. */
export function markOf(line: string): string {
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

export function contextOf(text: string, range: Range): Neighbours {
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
export function isPlaceAt(text: string, offset: number, lines: number, { above, below }: LinesStep): boolean {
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
export function standsElsewhere(text: string, copy: Range, step: LinesStep): boolean {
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
