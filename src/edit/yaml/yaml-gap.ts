// The blank lines and comments between two members. Every text here ends with a line break.
import { indentAt, insertBeforeLine, lineEnd, lineStart, nextLineStart } from "../lines.js";

export interface Gap {
  lines: string[];
  /** Where each line starts, and then where the gap ends. */
  offsets: number[];
}

/** A comment that speaks for the whole file, and must stay at its top. */
const FILE_HEADER = /^#(?:!|cloud-config|\s*yaml-language-server:)/;

function lineAt(text: string, start: number): string {
  return text.slice(start, lineEnd(text, start));
}

function isFiller(line: string): boolean {
  return /^[ \t]*(?:#|$)/.test(line);
}

/** The gap that begins at the start of a line. */
export function gapFrom(text: string, start: number): Gap {
  const gap: Gap = { lines: [], offsets: [start] };
  for (let offset = start; offset < text.length && isFiller(lineAt(text, offset));) {
    gap.lines.push(lineAt(text, offset));
    offset = nextLineStart(text, offset);
    gap.offsets.push(offset);
  }
  return gap;
}

/** The gap that reaches the offset's line from above. */
export function gapAbove(text: string, offset: number): Gap {
  let start = lineStart(text, offset);
  while (start > 0 && isFiller(lineAt(text, lineStart(text, start - 1)))) start = lineStart(text, start - 1);
  return gapFrom(text, start);
}

export function gapBelow(text: string, offset: number): Gap {
  return gapFrom(text, nextLineStart(text, offset));
}

/** How many of the lines are comments that stand deeper than the column, and so belong to the member above. */
export function countDeeper({ lines }: Gap, column: number): number {
  const count = lines.findIndex((line) => line.indexOf("#") <= column);
  return count < 0 ? lines.length : count;
}

/** How many of the lines come before the comments that belong to the member below. */
export function countDetached({ lines }: Gap): number {
  return lines.findLastIndex((line) => line.trim() === "" || FILE_HEADER.test(line)) + 1;
}

export function withCommentsAbove(text: string, offset: number, comments: string[]): string {
  const lines = comments.map((comment) => indentAt(text, offset) + comment);
  return lines.length > 0 ? insertBeforeLine(text, offset, lines.join("\n")) : text;
}

export function offsetIn({ offsets }: Gap, linesAbove: number): number {
  return offsets[Math.min(linesAbove, offsets.length - 1)] ?? 0;
}
