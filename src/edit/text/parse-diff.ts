// Reads a unified diff as people write them. The `diff` package insists on line numbers and on right counts.
import { RecipeError } from "../../core/problem.js";
import { withLf } from "./text-view.js";

export interface Row {
  sign: " " | "-" | "+";
  text: string;
  /** It is marked "\ No newline at end of file". */
  isUnended?: boolean;
}

export interface DiffHunk {
  rows: Row[];
  /** Where it began in the old file, from 0. */
  line?: number | undefined;
  /** What follows the second `@@`: the start of a line above the hunk. */
  heading: string;
}

export interface Diff {
  hunks: DiffHunk[];
  createsFile: boolean;
}

const HUNK_HEADER = /^@@(?:\s*-(\d+)(?:,(\d+))?\s+\+\d+(?:,\d+)?)?(?:[ .]*@@)?(.*)$/;
const REFUSED_HEADERS: [RegExp, string, string][] = [
  [/^\+\+\+ \/dev\/null|^deleted file mode /, "deletes its file", "Use <File absent> for that."],
  [/^(?:rename|copy) from /, "renames or copies its file", "Use <Move>, and patch the file at its new path."],
  [/^GIT binary patch|^Binary files /, "is of a binary file", "Use <File src> for that."],
  [/^new mode /, "changes its file's mode", "Remove the lines about modes, which a patch cannot set."],
];

/** A removed line may begin with `--` too, so a header is known by what comes after it. */
function isFileHeader(lines: string[], index: number): boolean {
  const [first = "", second = "", third = ""] = lines.slice(index, index + 3);
  const namesFiles = /^--- (?:a\/|\/dev\/null)/.test(first) || third.startsWith("@@");
  return first.startsWith("--- ") && second.startsWith("+++ ") && namesFiles;
}

function severalFiles(): RecipeError {
  return new RecipeError("The diff is of several files.", { hint: "Give each file a <Patch> of its own." });
}

/** Where the hunks begin. What stands before them may be headers, or a commit's message. */
function endOfHeaders(lines: string[]): number {
  const isRow = (line: string): boolean => /^(?:[ +-]|$)/.test(line);
  const marked = lines.findIndex((line) => line.startsWith("@@"));
  const header = lines.findIndex((_, index) =>
    /^--- .*\n\+\+\+ /.test(lines.slice(index, index + 2).join("\n")),
  );
  if (header >= 0 && (marked < 0 ? header === 0 || isFileHeader(lines, header) : header < marked))
    return header + 2;
  if (marked < 0) return lines[0]?.startsWith("diff ") ? lines.length : 0;
  // The first hunk may lack its `@@`.
  return lines.slice(0, marked).every(isRow) ? 0 : marked;
}

function checkHeaders(headers: string[]): void {
  if (headers.filter((line) => line.startsWith("diff ")).length > 1) throw severalFiles();
  for (const [pattern, what, hint] of REFUSED_HEADERS)
    if (headers.some((line) => pattern.test(line))) throw new RecipeError(`The diff ${what}.`, { hint });
}

function hunkFrom(header: string): DiffHunk {
  const [, start, count, heading = ""] = HUNK_HEADER.exec(header) ?? [];
  // A hunk with no old lines names the line before it.
  const line = start === undefined ? undefined : Math.max(Number(start) - (count === "0" ? 0 : 1), 0);
  return { rows: [], line, heading: heading.trim() };
}

export function parseDiff(diff: string): Diff {
  // `git format-patch` signs its mails, and a template literal may end with its own indentation.
  const lines = withLf(diff)
    .replace(/\n(?:[ \t]{2,}|\t)\n*$/, "")
    .replace(/\n-- \n\d+\.\d+.*\s*$/, "")
    .split("\n");
  const first = endOfHeaders(lines);
  const headers = lines.slice(0, first);
  if (
    lines.some((line, index) => index >= first && (line.startsWith("diff -") || isFileHeader(lines, index)))
  )
    throw severalFiles();
  checkHeaders(headers);
  const hunks: DiffHunk[] = [hunkFrom("@@")];
  // An empty line is context that has lost its space, unless it only sets hunks apart.
  let blanks = 0;
  for (const [index, line] of lines.entries()) {
    const rows = hunks.at(-1)?.rows ?? [];
    const [sign, last] = [line[0], rows.at(-1)];
    if (index < first) continue;
    if (line.startsWith("@@")) hunks.push(hunkFrom(line));
    else if (sign === "\\" && last) last.isUnended = true;
    else if (sign === " " || sign === "-" || sign === "+") {
      for (; blanks > 0; blanks--) rows.push({ sign: " ", text: "" });
      rows.push({ sign, text: line.slice(1) });
    } else if (line !== "")
      throw new RecipeError(`Line ${index + 1} of the diff is no part of a hunk: ${line}`, {
        hint: 'Begin each line with "+", "-" or a space, and each hunk with "@@".',
      });
    blanks = line === "" && (last || hunks.length > 1) ? blanks + 1 : 0;
  }
  const changing = hunks.filter(({ rows }) => rows.some(({ sign }) => sign !== " "));
  if (changing.length === 0)
    throw new RecipeError("The diff changes nothing.", {
      hint: 'Begin each line to add with "+", and each line to remove with "-".',
    });
  return { hunks: changing, createsFile: headers.some((line) => line.startsWith("--- /dev/null")) };
}
