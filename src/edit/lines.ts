export interface Range {
  start: number;
  end: number;
}

export function lineEnding(text: string): string {
  return text[text.indexOf("\n") - 1] === "\r" ? "\r\n" : "\n";
}

export function withLineEnding(text: string, eol: string): string {
  return text.replace(/\r?\n/g, eol);
}

export function splice(text: string, { start, end }: Range, replacement: string): string {
  return text.slice(0, start) + replacement + text.slice(end);
}

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

/** The offset of the line's ending, or of the end of the text. */
export function lineEnd(text: string, offset: number): number {
  const newline = text.indexOf("\n", offset);
  return newline < 0 ? text.length : text[newline - 1] === "\r" ? newline - 1 : newline;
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
  return splice(text, { start: end, end }, withLineEnding(`\n${block}`, lineEnding(text)));
}

/** A file with no final newline keeps having none. */
export function appendLines(text: string, block: string): string {
  return text === "" || text.endsWith("\n")
    ? insertBeforeLine(text, text.length, block)
    : insertAfterLine(text, text.length, block);
}

/** The exact reverse of each insertion above. */
export function removeLines(text: string, range: Range): string {
  const start = lineStart(text, range.start);
  const newline = text.indexOf("\n", range.end);
  return newline >= 0
    ? splice(text, { start, end: newline + 1 }, "")
    : text.slice(0, start).replace(/\r?\n$/, "");
}

/** The last place where these whole lines stand, whatever their line ending and trailing spaces. */
export function findLines(text: string, block: string): Range | undefined {
  const wanted = block.split(/\r?\n/).map((line) => line.trimEnd());
  const [first = ""] = wanted;
  for (let at = text.lastIndexOf(first); at >= 0; at = at === 0 ? -1 : text.lastIndexOf(first, at - 1)) {
    if (at !== lineStart(text, at)) continue;
    let [next, end] = [at, at];
    const isMatch = wanted.every((line) => {
      if (next >= text.length) return false;
      end = Math.max(next, lineEnd(text, next));
      const found = text.slice(next, end).trimEnd();
      next = text.indexOf("\n", end) + 1 || Infinity;
      return found === line;
    });
    if (isMatch) return { start: at, end };
  }
  return undefined;
}
