export interface Range {
  start: number;
  end: number;
}

/** The last character of each line: CR only in a file that has no LF at all. */
function terminator(text: string): string {
  return text.includes("\n") || !text.includes("\r") ? "\n" : "\r";
}

export function lineEnding(text: string): string {
  return text[text.indexOf("\n") - 1] === "\r" ? "\r\n" : terminator(text);
}

export function withLineEnding(text: string, eol: string): string {
  return text.replace(/\r?\n/g, eol);
}

export function splice(text: string, { start, end }: Range, replacement: string): string {
  return text.slice(0, start) + replacement + text.slice(end);
}

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf(terminator(text), offset - 1) + 1;
}

/** The offset of the line's ending, or of the end of the text. */
export function lineEnd(text: string, offset: number): number {
  const newline = text.indexOf(terminator(text), offset);
  if (newline < 0) return text.length;
  return text[newline - 1] === "\r" && text[newline] === "\n" ? newline - 1 : newline;
}

/** Whether only indentation comes before the offset on its line. */
export function startsLine(text: string, offset: number): boolean {
  return text.slice(lineStart(text, offset), offset).trim() === "";
}

export function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))?.[0] ?? "";
}

export function indentUnit(text: string): string {
  return /^(\t| +)(?=[^\s*#/])/m.exec(text)?.[1] ?? "  ";
}

export function insertBeforeLine(text: string, offset: number, block: string): string {
  const start = lineStart(text, offset);
  return splice(text, { start, end: start }, withLineEnding(`${block}\n`, lineEnding(text)));
}

export function insertAfterLine(text: string, offset: number, block: string): string {
  const end = lineEnd(text, offset);
  // In a file of mixed endings, that line must keep its own.
  const ending = end < text.length ? lineEnding(text.slice(end)) : lineEnding(text);
  return splice(text, { start: end, end }, withLineEnding(`\n${block}`, ending));
}

/** A file with no final newline keeps having none. */
export function appendLines(text: string, block: string): string {
  return text === "" || text.endsWith(terminator(text))
    ? insertBeforeLine(text, text.length, block)
    : insertAfterLine(text, text.length, block);
}

/** The exact reverse of each insertion above. */
export function removeLines(text: string, range: Range): string {
  const start = lineStart(text, range.start);
  const newline = text.indexOf(terminator(text), range.end);
  return newline >= 0
    ? splice(text, { start, end: newline + 1 }, "")
    : text.slice(0, start).replace(/\r?\n$|\r$/, "");
}

/** The same, but a comment that follows the range on its line is the user's, and takes its place. */
export function removeStatement(text: string, range: Range): string {
  const rest = text.slice(range.end, Math.max(range.end, lineEnd(text, range.end)));
  if (rest.trim() === "") return removeLines(text, range);
  return splice(text, { start: range.start, end: range.end + rest.length }, rest.trimStart());
}

/** The offset after the line's ending, or the end of the text. */
export function nextLineStart(text: string, offset: number): number {
  return text.indexOf(terminator(text), offset) + 1 || text.length;
}

/** Where the lines end, if they stand at this offset. */
function endOfLinesAt(text: string, start: number, lines: string[]): number | undefined {
  let next = start;
  let end = start;
  for (const line of lines) {
    if (next >= text.length) return undefined;
    end = Math.max(next, lineEnd(text, next));
    if (text.slice(next, end).trimEnd() !== line) return undefined;
    next = nextLineStart(text, end);
  }
  return end;
}

/** Each place where these whole lines stand, whatever their line ending and trailing spaces. */
export function findAllLines(text: string, block: string): Range[] {
  const lines = block.split(/\r?\n/).map((line) => line.trimEnd());
  const [first = ""] = lines;
  const found: Range[] = [];
  let start = text.indexOf(first);
  while (start >= 0 && start < text.length) {
    const end = start === lineStart(text, start) ? endOfLinesAt(text, start, lines) : undefined;
    if (end !== undefined) found.push({ start, end });
    start = text.indexOf(first, nextLineStart(text, start));
  }
  return found;
}

/** The last such place. */
export function findLines(text: string, block: string): Range | undefined {
  return findAllLines(text, block).at(-1);
}
