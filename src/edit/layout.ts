// What a formatter changes in code: spaces, line breaks, semicolons, trailing commas, quotes and some parentheses.
import { lineEnd, lineStart, type Range } from "./lines.js";
import { RecentTexts } from "./recent-texts.js";

/** A word, a sign, a string or a comment, in one spelling for all its layouts. */
interface Piece extends Range {
  text: string;
}

/** In other files, such as YAML, Python or Markdown, spaces can be content. */
const FREE_LAYOUT = /\.(?:[cm]?[jt]sx?|jsonc?|json5|css|scss|less)$/;
const IS_DATA = /\.json[c5]?$/;
const PIECE =
  /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`|[\p{L}\d_$]+|=>|\S/gu;
export const WORD = /[\p{L}\d_$]+/gu;
/** A pattern with alternatives needs a stack as deep as its match is long. */
const LONGEST_TEXT = 512 * 1024;

const recentPieces = new RecentTexts<Piece[]>();

function hasFreeLayout(path: string, ...texts: string[]): boolean {
  return FREE_LAYOUT.test(path) && texts.every(({ length }) => length <= LONGEST_TEXT);
}

function spelledPlainly(piece: string): string {
  if (/^\/[/*]/.test(piece)) return piece.replace(/\s+/g, " ").trimEnd();
  return /^["']./.test(piece)
    ? `"${piece.slice(1, -1).replace(/\\(["'])/g, "$1")}"`
    : piece.replaceAll("\r", "");
}

/** The code without the signs that a formatter adds and removes. */
function piecesOf(code: string): Piece[] {
  const all = [...code.matchAll(PIECE)].map(({ 0: text, index: start }) => ({
    text: spelledPlainly(text),
    start,
    end: start + text.length,
  }));
  const textAt = (index: number): string => all[index]?.text ?? "";
  const opensLoneParameter = (index: number): boolean =>
    textAt(index) === "(" && textAt(index + 2) === ")" && textAt(index + 3) === "=>";
  return all.filter(({ text, end }, index) => {
    if (text === ";") return !/^[ \t]*(?:[\r\n}]|\/[/*]|$)/.test(code.slice(end, end + 80));
    if (text === ",") return !/^[)\]}]?$/.test(textAt(index + 1));
    return !opensLoneParameter(index) && !opensLoneParameter(index - 2);
  });
}

function standsAt(pieces: Piece[], offset: number, wanted: Piece[]): boolean {
  return wanted.every(({ text }, index) => pieces[offset + index]?.text === text);
}

export function differsOnlyInLayout(path: string, first: string, second: string): boolean {
  if (!hasFreeLayout(path, first, second)) return false;
  const [left, right] = [piecesOf(first), piecesOf(second)];
  return left.length === right.length && standsAt(left, 0, right);
}

/** Whether two layouts of one code differ by a space within a line. In JSX text, a RegExp or a selector, that is content. */
export function differsInSpaces(path: string, first: string, second: string): boolean {
  const gapsIn = (code: string): string[] =>
    piecesOf(code).map(({ start }, index, pieces) => code.slice(pieces[index - 1]?.end ?? start, start));
  const others = gapsIn(second);
  return (
    !IS_DATA.test(path) &&
    gapsIn(first).some((gap, index) => {
      const other = others[index] ?? "";
      return !`${gap}${other}`.includes("\n") && /\s/.test(gap) !== /\s/.test(other);
    })
  );
}

/** Each place where these whole lines of code stand in any layout. */
export function findInAnyLayout(path: string, text: string, block: string): Range[] {
  if (!hasFreeLayout(path, text, block) || !block.match(WORD)?.every((word) => text.includes(word)))
    return [];
  const wanted = piecesOf(block);
  const pieces = recentPieces.get(text, () => piecesOf(text));
  return pieces.flatMap((first, index) => {
    const last = pieces[index + wanted.length - 1];
    if (!last || !standsAt(pieces, index, wanted)) return [];
    const [start, end] = [lineStart(text, first.start), lineEnd(text, last.end)];
    const isWholeLines =
      text.slice(start, first.start).trim() === "" && /^[\s;,]*$/.test(text.slice(last.end, end));
    return isWholeLines ? [{ start, end }] : [];
  });
}
