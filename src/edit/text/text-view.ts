import { lineEnding, type Range } from "../lines.js";

/** `raw` takes the place of a range of the view, just as it is. */
export interface RawSplice extends Range {
  raw: string;
}

export function withLf(text: string): string {
  return text.includes("\n") ? text.replaceAll("\r\n", "\n") : text.replaceAll("\r", "\n");
}

/** How many of the sorted numbers are below the limit. */
function countBelow(sorted: number[], limit: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] ?? limit) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A file's text with LF for every line ending, so that nothing else has to know of the others. */
export class TextView {
  readonly text: string;
  readonly eol: string;
  /** After a final newline comes one more line, which is empty. */
  readonly starts = [0];
  /** The offsets of the newlines that are CRLF in the file. */
  private readonly crlfs: number[];

  constructor(
    readonly path: string,
    readonly raw: string,
  ) {
    this.text = withLf(raw);
    this.eol = lineEnding(raw);
    for (const { index } of this.text.matchAll(/\n/g)) this.starts.push(index + 1);
    this.crlfs = Array.from(raw.matchAll(/\r\n/g), ({ index }, before) => index - before);
  }

  /** From 0. */
  lineAt(offset: number): number {
    return countBelow(this.starts, offset + 1) - 1;
  }

  /** Without its newline. */
  line(index: number): Range {
    const { length } = this.text;
    return { start: this.starts[index] ?? length, end: (this.starts[index + 1] ?? length + 1) - 1 };
  }

  isLineStart(offset: number): boolean {
    return offset === 0 || this.text[offset - 1] === "\n";
  }

  slice({ start, end }: Range): string {
    return this.text.slice(start, end);
  }

  rawSlice({ start, end }: Range): string {
    return this.raw.slice(this.rawOffset(start), this.rawOffset(end));
  }

  /** Puts text in a range, with the ending of the line that it starts on. */
  writing({ start, end }: Range, text: string): RawSplice {
    const newline = this.line(this.lineAt(start)).end;
    const eol = this.rawSlice({ start: newline, end: newline + 1 }) || this.eol;
    return { start, end, raw: text.replaceAll("\n", eol) };
  }

  spliced(splices: RawSplice[]): TextView {
    if (splices.length === 0) return this;
    const parts: string[] = [];
    let copied = 0;
    for (const { start, end, raw } of splices.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
      parts.push(this.rawSlice({ start: copied, end: start }), raw);
      copied = end;
    }
    return new TextView(this.path, parts.join("") + this.raw.slice(this.rawOffset(copied)));
  }

  /** For a message: "line 3", or "lines 3, 8". */
  describeLines(offsets: number[]): string {
    const numbers = [...new Set(offsets.map((offset) => this.lineAt(offset) + 1))];
    const shown = numbers.slice(0, 20).join(", ") + (numbers.length > 20 ? ", …" : "");
    return `${numbers.length > 1 ? "lines" : "line"} ${shown}`;
  }

  private rawOffset(offset: number): number {
    return offset + countBelow(this.crlfs, offset);
  }
}
