import { diffArrays } from "diff";
import type { Range } from "./lines.js";

/** A part of one text or list, and what stands in its place in another. */
export interface Hunk {
  before: Range;
  after: Range;
}

// The search is bounded by work and not by time, so that every machine finds the same changes.
const LONGEST_EDIT = 2000;
const SPARE_COMPARISONS = 2_000_000;
const COST_OF_STARTING = 20;
const MOST_LINES_TO_INDEX = 400_000;
const MOST_LINES_TO_SEARCH = 4_000_000;
/** Comparing slices is many times faster than comparing their characters one by one. */
const STRIDES = [4096, 1];

export function hunkOf(beforeStart: number, beforeEnd: number, afterStart: number, afterEnd: number): Hunk {
  return { before: { start: beforeStart, end: beforeEnd }, after: { start: afterStart, end: afterEnd } };
}

function lengthOf({ start, end }: Range): number {
  return end - start;
}

function nextLine(text: string, offset: number): number {
  return text.indexOf("\n", offset) + 1 || text.length;
}

export function countLines(text: string): number {
  let count = 0;
  for (let offset = 0; offset < text.length; offset = nextLine(text, offset)) count++;
  return count;
}

/** Each line with its ending. */
export function splitLines(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function commonLength(limit: number, isSame: (from: number, to: number) => boolean): number {
  let length = 0;
  for (const stride of STRIDES)
    while (length + stride <= limit && isSame(length, length + stride)) length += stride;
  return length;
}

/** The whole lines from the first difference to the last, as offsets. */
export function changedSpan(before: string, after: string): Hunk {
  const shortest = Math.min(before.length, after.length);
  const head = commonLength(shortest, (from, to) => before.slice(from, to) === after.slice(from, to));
  const start = head === 0 ? 0 : before.lastIndexOf("\n", head - 1) + 1;
  const fromEnd = (text: string, from: number, to: number): string =>
    text.slice(text.length - to, text.length - from);
  let tail = commonLength(
    shortest - start,
    (from, to) => fromEnd(before, from, to) === fromEnd(after, from, to),
  );
  const isWholeLines = [before, after].every(
    (text) => text.length - tail === start || text[text.length - tail - 1] === "\n",
  );
  if (!isWholeLines) tail = before.length - nextLine(before, before.length - tail);
  return hunkOf(start, before.length - tail, start, after.length - tail);
}

/** Finds shortest diffs between parts of two lists of lines, until its allowance of work is spent. */
class Search {
  private allowance: number;

  constructor(
    private readonly before: string[],
    private readonly after: string[],
  ) {
    this.allowance = SPARE_COMPARISONS + before.length + after.length;
  }

  within(part: Hunk): Hunk[] | undefined {
    const { before, after } = this.trimmed(part);
    if (lengthOf(before) + lengthOf(after) === 0) return [];
    const isPlain = lengthOf(before) * lengthOf(after) <= 1;
    if (isPlain) return [{ before, after }];
    this.allowance -= COST_OF_STARTING;
    if (this.allowance <= 0) return undefined;
    const runs = diffArrays(
      this.before.slice(before.start, before.end),
      this.after.slice(after.start, after.end),
      {
        maxEditLength: Math.min(LONGEST_EDIT, Math.ceil(Math.sqrt(this.allowance * 2))),
        // Lines that are wrongly called different make a diff longer, but never wrong.
        comparator: (left, right) => this.allowance-- > 0 && left === right,
      },
    );
    if (!runs) return undefined;
    const hunks: Hunk[] = [];
    let [left, right] = [before.start, after.start];
    for (const { added, removed, count } of runs) {
      const last = hunks.at(-1);
      const continues = last?.before.end === left && last.after.end === right;
      const hunk = continues ? last : hunkOf(left, left, right, right);
      if (!added) left += count;
      if (!removed) right += count;
      if (!added && !removed) continue;
      hunk.before.end = left;
      hunk.after.end = right;
      if (!continues) hunks.push(hunk);
    }
    return hunks;
  }

  trimmed(part: Hunk): Hunk {
    const [before, after] = [{ ...part.before }, { ...part.after }];
    const haveLines = (): boolean => lengthOf(before) > 0 && lengthOf(after) > 0;
    while (haveLines() && this.before[before.start] === this.after[after.start]) {
      before.start++;
      after.start++;
    }
    while (haveLines() && this.before[before.end - 1] === this.after[after.end - 1]) {
      before.end--;
      after.end--;
    }
    return { before, after };
  }
}

interface Landmark {
  before: number;
  after: number;
  previous: Landmark | undefined;
}

/** The index of each line, or -1 for one that is repeated. */
function indexLines(lines: string[]): Map<string, number> {
  const indices = new Map<string, number>();
  for (const [index, line] of lines.entries()) indices.set(line, indices.has(line) ? -1 : index);
  return indices;
}

/** The longest chain of lines that each side has exactly once, and in the same order. */
function landmarks(before: string[], after: string[]): Landmark[] {
  if (before.length + after.length > MOST_LINES_TO_INDEX) return [];
  const afterIndices = indexLines(after);
  // For each length, the chain of that length that ends earliest.
  const chains: Landmark[] = [];
  for (const [line, index] of indexLines(before)) {
    const match = afterIndices.get(line) ?? -1;
    if (index < 0 || match < 0) continue;
    let [low, high] = [0, chains.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((chains[middle]?.after ?? 0) < match) low = middle + 1;
      else high = middle;
    }
    chains[low] = { before: index, after: match, previous: chains[low - 1] };
  }
  const chain: Landmark[] = [];
  for (let mark = chains.at(-1); mark; mark = mark.previous) chain.push(mark);
  return chain.toReversed();
}

function changedLines(before: string[], after: string[]): Hunk[] {
  const shortest = new Search(before, after).within(hunkOf(0, before.length, 0, after.length));
  if (shortest) return shortest;
  const search = new Search(before, after);
  const ends = [...landmarks(before, after), { before: before.length, after: after.length }];
  let [left, right] = [0, 0];
  return ends.flatMap((end) => {
    const part = hunkOf(left, end.before, right, end.after);
    [left, right] = [end.before + 1, end.after + 1];
    return search.within(part) ?? [search.trimmed(part)];
  });
}

/** Turns rising indices of lines into offsets. */
function offsetReader(lines: string[], start: number): (index: number) => number {
  let [line, offset] = [0, start];
  return (index) => {
    for (; line < index; line++) offset += lines[line]?.length ?? 0;
    return offset;
  };
}

/** Hunks that count lines, as hunks that count characters. `start` is the offset of the first line. */
export function inOffsets(hunks: Hunk[], beforeLines: string[], afterLines: string[], start = 0): Hunk[] {
  const [left, right] = [offsetReader(beforeLines, start), offsetReader(afterLines, start)];
  return hunks.map(({ before, after }) =>
    hunkOf(left(before.start), left(before.end), right(after.start), right(after.end)),
  );
}

/** The runs of whole lines that differ, as offsets. A part that would take too long to search counts as one change. */
export function textChanges(before: string, after: string): Hunk[] {
  if (before === after) return [];
  const span = changedSpan(before, after);
  const removed = before.slice(span.before.start, span.before.end);
  const added = after.slice(span.after.start, span.after.end);
  if (removed === "" || added === "") return [span];
  if (Math.max(countLines(removed), countLines(added)) > MOST_LINES_TO_SEARCH) return [span];
  const [left, right] = [splitLines(removed), splitLines(added)];
  return inOffsets(changedLines(left, right), left, right, span.before.start);
}
