// Lines that the user has edited no longer match their step. These functions find what became of them.
import { letterPairs, SIMILAR, similarity, words } from "../core/similarity.js";
import type { Range } from "./lines.js";
import { contextOf, markOf } from "./line-marks.js";
import type { LinesStep } from "./steps.js";

interface Line extends Range {
  text: string;
}

/** A line of the file, and the line of the step that it stands for. */
interface Anchor {
  inFile: number;
  inStep: number;
}

/** How many lines the user may have added in a row for the block to go on after them. */
const WIDEST_GAP = 3;
/** How much more a line must resemble the step's than any other line, to count as an edit of it. */
const KINDRED_MARGIN = 0.1;

function linesOf(text: string): Line[] {
  return [...text.matchAll(/^.*/gm)].map(({ 0: line, index: start }) => ({
    text: line.trim(),
    start,
    end: start + line.length,
  }));
}

function isVersionOf(own: string, found: string): boolean {
  return own === found || similarity(letterPairs(own), letterPairs(found)) >= SIMILAR;
}

/** The place where most of a block's lines stand at their distances, and of those the nearest to where it was put. */
function anchorByLines(lines: Line[], own: string[], offset: number): Anchor | undefined {
  const positions = new Map(own.flatMap((text, index) => (/\w/.test(text) ? [[text, index] as const] : [])));
  const places = new Map<number, Anchor & { votes: number; distance: number }>();
  for (const [inFile, { text, start }] of lines.entries()) {
    const inStep = positions.get(text);
    if (inStep === undefined) continue;
    const place = places.get(inFile - inStep);
    if (place) place.votes++;
    else places.set(inFile - inStep, { inFile, inStep, votes: 1, distance: Math.abs(start - offset) });
  }
  return [...places.values()].sort((a, b) => b.votes - a.votes || a.distance - b.distance)[0];
}

/** In a file of like lines, such as a list of exports, one that is as like another as it is like the step's is no edit. */
function isAmongLikeLines(lines: Line[], index: number, own: string[]): boolean {
  const [first = "", found = ""] = [own[0], lines[index]?.text];
  const foundWords = words(found);
  if (own.length > 1 || [...words(first).keys()].every((word) => foundWords.has(word))) return false;
  const pairs = letterPairs(found);
  const least = similarity(letterPairs(first), pairs) - KINDRED_MARGIN;
  return lines.some(({ text }, other) => other !== index && similarity(letterPairs(text), pairs) >= least);
}

/** A line like the step's first, beside one of the step's neighbours, and no neighbour itself. */
function anchorByPlace(lines: Line[], own: string[], step: LinesStep): Anchor | undefined {
  const { above = [], below = [] } = step;
  const markAt = (index: number): string | undefined => lines[index] && markOf(lines[index].text);
  const isInPlace = (index: number): boolean =>
    markAt(index - 1) === above[0] || (below.length > 0 && markAt(index + own.length) === below[0]);
  const inFile = lines.findIndex(
    ({ text }, index) =>
      isVersionOf(own[0] ?? "", text) && isInPlace(index) && ![above[0], below[0]].includes(markOf(text)),
  );
  return inFile < 0 || isAmongLikeLines(lines, inFile, own) ? undefined : { inFile, inStep: 0 };
}

/** The last line in one direction that still stands for a line of the step. */
function edgeOf(lines: Line[], own: string[], { inFile, inStep }: Anchor, direction: 1 | -1): number {
  let edge = inFile;
  for (let index = inStep + direction; index >= 0 && index < own.length; index += direction) {
    const wanted = own[index] ?? "";
    const near = Array.from({ length: WIDEST_GAP + 1 }, (_, gap) => edge + (gap + 1) * direction);
    const textAt = (candidate: number): string => lines[candidate]?.text ?? "";
    const found =
      near.find((candidate) => textAt(candidate) === wanted) ??
      near.slice(0, 1).find((candidate) => isVersionOf(wanted, textAt(candidate)));
    if (wanted !== "" && found !== undefined) edge = found;
  }
  return edge;
}

/** The lines that the user has made of a step's. `hasRemains` is set if enough of them are there unchanged. */
export function findChangedLines(text: string, step: LinesStep, hasRemains: boolean): Range | undefined {
  const lines = linesOf(text);
  const own = linesOf(step.text).map((line) => line.text);
  const anchor = hasRemains ? anchorByLines(lines, own, step.offset ?? 0) : anchorByPlace(lines, own, step);
  if (!anchor) return undefined;
  const [first, last] = [lines[edgeOf(lines, own, anchor, -1)], lines[edgeOf(lines, own, anchor, 1)]];
  return first && last && { start: first.start, end: last.end };
}

/**
 * Whether a range is a step's only line, edited in place. At the end of a file, a like line may have been added below
 * it before it was deleted. So there it must also have kept its name, or all its words.
 */
export function isPlainlyEdited(text: string, range: Range, step: LinesStep): boolean {
  const { above, below } = step;
  if (!above || !below || step.text.includes("\n")) return false;
  const found = contextOf(text, range);
  if (`${found.above}` !== `${above}` || below.some((mark, index) => mark !== found.below[index]))
    return false;
  if (below.length > 0) return true;
  const line = text.slice(range.start, range.end);
  const name = /^\s*[\w.-]+\s*(?:=|: )/.exec(step.text)?.[0];
  const foundWords = words(line);
  return name ? line.startsWith(name) : [...words(step.text).keys()].every((word) => foundWords.has(word));
}
