import { countLines, textChanges } from "./text-changes.js";

/** Nobody can read a longer line, and each step on the way to the screen would copy it. */
const LONGEST_LINE = 1024 * 1024;

export interface DiffOptions {
  /** What to show in place of each text, line for line. Unchanged lines are then left out. */
  shown?: { before: string; after: string };
}

function withFinalNewline(text: string): string {
  return text === "" || text.endsWith("\n") ? text : `${text}\n`;
}

/** Of a text that is empty or ends with a newline. */
function linesOf(text: string): string[] {
  return text.split("\n").slice(0, -1);
}

function firstLine(text: string): string {
  return text.slice(0, text.indexOf("\n"));
}

function lastLine(text: string): string {
  const content = text.slice(0, -1);
  return content.slice(content.lastIndexOf("\n") + 1);
}

function row(sign: " " | "-" | "+", line = ""): string {
  // None of it is shown, because a cut could fall inside a secret, which would then not be masked.
  if (line.length > LONGEST_LINE) return `${sign}(a line of ${line.length} characters)`;
  return sign + (line.endsWith("\r") ? line.slice(0, -1) : line);
}

/** Each change with one unchanged line on either side. Only those lines are split off, so a large file costs little. */
function rowsWithContext(before: string, after: string): string[] {
  const rows: string[] = [];
  let end = 0;
  let lineNumber = 1;
  for (const hunk of textChanges(before, after)) {
    const unchanged = after.slice(end, hunk.after.start);
    const count = countLines(unchanged);
    lineNumber += count;
    const followsChange = rows.length > 0;
    if (followsChange && count > 1) rows.push(row(" ", firstLine(unchanged)));
    if (followsChange && count > 2) rows.push(`@@ ${lineNumber - 1} @@`);
    if (count > 0) rows.push(row(" ", lastLine(unchanged)));
    for (const line of linesOf(before.slice(hunk.before.start, hunk.before.end))) rows.push(row("-", line));
    for (const line of linesOf(after.slice(hunk.after.start, hunk.after.end))) {
      rows.push(row("+", line));
      lineNumber++;
    }
    end = hunk.after.end;
  }
  if (rows.length > 0 && end < after.length) rows.push(row(" ", firstLine(after.slice(end))));
  return rows;
}

function substitutedRows(before: string, after: string, shown: NonNullable<DiffOptions["shown"]>): string[] {
  const [shownBefore, shownAfter] = [shown.before.split("\n"), shown.after.split("\n")];
  const rows: string[] = [];
  let [end, left, right] = [0, 0, 0];
  for (const hunk of textChanges(before, after)) {
    const unchanged = countLines(after.slice(end, hunk.after.start));
    left += unchanged;
    right += unchanged;
    if (rows.length > 0) rows.push(`@@ ${right + 1} @@`);
    const leftEnd = left + countLines(before.slice(hunk.before.start, hunk.before.end));
    const rightEnd = right + countLines(after.slice(hunk.after.start, hunk.after.end));
    for (; left < leftEnd; left++) rows.push(row("-", shownBefore[left]));
    for (; right < rightEnd; right++) rows.push(row("+", shownAfter[right]));
    end = hunk.after.end;
  }
  return rows;
}

/** Lines that start with `+`, `-` or a space. A line `@@ N @@` stands where unchanged lines are left out. */
export function diffText(before: string, after: string, { shown }: DiffOptions = {}): string {
  const [left, right] = [withFinalNewline(before), withFinalNewline(after)];
  const rows = shown ? substitutedRows(left, right, shown) : rowsWithContext(left, right);
  if (before !== "" && after !== "" && before.endsWith("\n") !== after.endsWith("\n")) {
    rows.push(`\\ the final newline is ${after.endsWith("\n") ? "added" : "removed"}`);
  }
  return rows.join("\n");
}
