// A place in a file is known again by marks of its neighbours, wherever it has moved.
import { remembered } from "../../core/collections.js";
import type { Range } from "../lines.js";
import type { Place, Site } from "./step.js";
import type { TextView } from "./text-view.js";

const CONTEXT_LINES = 3;
/** A minified file is one long line. */
const WIDEST_CONTEXT = 80;
const FILE_EDGE = "$";
const MASK = "\uE000";
const WORD = /[\p{L}\d_\uE000]/u;
/** Where lines have come between the neighbours, a place stays with those above it. */
const PULL_FROM_ABOVE = 1.001;

/** One byte, or half of one for a text with no word. What a formatter changes is left out. */
function markOf(masked: string): string {
  const plain = masked.replace(/\uE000+/g, MASK).replace(/[\s"';]|,\s*$/g, "");
  let hash = 0x811c9dc5;
  for (let index = 0; index < plain.length; index++)
    hash = Math.imul(hash ^ plain.charCodeAt(index), 0x01000193);
  const byte = ((hash ^ (hash >>> 8) ^ (hash >>> 16)) & 0xff).toString(16).padStart(2, "0");
  if (plain === "") return "";
  return WORD.test(plain) ? byte : byte.slice(1);
}

function kindOf(character = "\n"): string {
  if (WORD.test(character)) return "w";
  if (character === "\n") return "n";
  return /\s/.test(character) ? "s" : "p";
}

/** Whether a range begins or ends in the middle of a word, where its recorded `edges` did not. */
export function splitsWord(text: string, { start, end }: Range, edges = "nn"): boolean {
  const isInWord = (offset: number): boolean => kindOf(text[offset - 1]) + kindOf(text[offset]) === "ww";
  return (edges[0] !== "w" && isInWord(start)) || (edges[1] !== "w" && isInWord(end));
}

export function isWorded(mark = ""): boolean {
  return mark.length === 2;
}

/** A near neighbour counts for more than a far one, and one with words for more than a brace. */
function sideScore(recorded: string[], found: string[]): number {
  return recorded.reduce((sum, mark, index) => {
    const weight = (CONTEXT_LINES + 1 - index) * (isWorded(mark) ? 3 : 1);
    if (found[index] === mark) return sum + weight;
    return isWorded(mark) && found.includes(mark) ? sum + weight / 2 : sum;
  }, 0);
}

/** How much of a recorded place is found, from 0 to 1. */
export function likeness(recorded: Place, found: Place): number {
  const score = ({ above, below }: Place): number =>
    sideScore(recorded.above, above) * PULL_FROM_ABOVE + sideScore(recorded.below, below);
  return score(found) / score(recorded);
}

export function sharesNearest(recorded: Place, found: Place, count: number): boolean {
  const nearest = ({ above, below }: Place): string => `${above.slice(0, count)}|${below.slice(0, count)}`;
  return nearest(recorded) === nearest(found);
}

export function placeKey({ above, below }: Place): string {
  return `${above}|${below}`;
}

/** The places of one text. */
export class Places {
  /** A neighbour may be private, and its mark is committed. So the words that follow a name are masked. */
  private readonly masked: string;
  private readonly marks = new Map<number, string>();
  private readonly lineCount: number;
  private depths: number[] | undefined;

  constructor(readonly view: TextView) {
    this.masked = view.text.replace(/[=:].*/g, (value) =>
      value.replace(/[\p{L}\d_]+/gu, ({ length }) => MASK.repeat(length)),
    );
    this.lineCount = view.starts.length - (view.isLineStart(view.text.length) ? 1 : 0);
  }

  of({ start, end }: Range, isLines = false): Place {
    const { view, masked } = this;
    const [first, last] = [view.lineAt(start), view.lineAt(end)];
    const edges = kindOf(view.text[start - 1]) + kindOf(view.text[end]);
    if (isLines) {
      const above = this.linesFrom(view.isLineStart(start) ? first - 1 : first, -1);
      return { above, below: this.linesFrom(view.isLineStart(end) ? last : last + 1, 1), edges };
    }
    const head = masked.slice(Math.max(view.line(first).start, start - WIDEST_CONTEXT), start);
    const tail = masked.slice(end, Math.min(view.line(last).end, end + WIDEST_CONTEXT));
    return {
      above: [markOf(head), ...this.linesFrom(first - 1, -1)],
      below: [markOf(tail), ...this.linesFrom(last + 1, 1)],
      edges,
    };
  }

  inLine({ start, end }: Range): NonNullable<Site["inLine"]> {
    const { view } = this;
    const first = view.lineAt(start);
    const tail = view.line(view.lineAt(end)).end - end;
    return { mark: this.lineMark(first), head: start - this.indentEnd(first), tail };
  }

  /** How many brackets are open at the start of an offset's line. */
  depthAt(offset: number): number {
    let depth = 0;
    this.depths ??= this.view.text.split("\n").map((line) => {
      const before = depth;
      depth += line.split(/[{[(]/).length - line.split(/[}\])]/).length;
      return before;
    });
    return this.depths[this.view.lineAt(offset)] ?? 0;
  }

  indentEnd(line: number): number {
    const range = this.view.line(line);
    return range.end - this.view.slice(range).trimStart().length;
  }

  lineMark(line: number): string {
    const { start, end } = this.view.line(line);
    return remembered(this.marks, line, () => markOf(this.masked.slice(start, end)));
  }

  private linesFrom(first: number, direction: 1 | -1): string[] {
    const marks: string[] = [];
    for (let line = first; marks.length < CONTEXT_LINES; line += direction) {
      if (line < 0 || line >= this.lineCount) return [...marks, FILE_EDGE];
      marks.push(this.lineMark(line));
    }
    return marks;
  }
}
