// Where indentation is structure, a line that is added among re-indented ones lands at another depth.
import type { Range } from "./lines.js";

const INDENTED_SYNTAX = /\.(?:ya?ml|py|sass|styl|pug|coffee|mdx?)$/;
/** How many characters of blank lines and comments are looked through. */
const REACH = 4096;

/** Tells whether the user has re-indented the nearest content above or below a part of the base. */
export function reindentedAround(path: string, base: string, yours: string): (range: Range) => boolean {
  if (!INDENTED_SYNTAX.test(path)) return () => false;
  const lines = yours.split(/\r?\n/);
  const indentOf = (line: string): number => line.length - line.trimStart().length;
  // A formatter may change quotes too, so a line is known by its words.
  const wordsOf = (line: string): string => line.replace(/[^\p{L}\d]+/gu, "");
  const anywhere = new Set(lines.map(wordsOf));
  const inPlace = new Set(lines.map((line) => `${indentOf(line)} ${wordsOf(line)}`));
  const isContent = (line: string): boolean => /^\s*[^\s#]/.test(line);
  const isReindented = (line: string | undefined): boolean =>
    line !== undefined && anywhere.has(wordsOf(line)) && !inPlace.has(`${indentOf(line)} ${wordsOf(line)}`);
  const near = (start: number, end: number): string[] => base.slice(Math.max(0, start), end).split(/\r?\n/);
  return ({ start, end }) =>
    isReindented(near(start - REACH, start).findLast(isContent)) ||
    isReindented(near(end, end + REACH).find(isContent));
}

/** Whether new lines need no indentation but that of the lines they replace: they start a top-level block, or reword. */
export function isAtSameDepths(old: string, fresh: string): boolean {
  const depthsOf = (text: string): string[] => text.match(/^(?:[ \t]*- |[ \t]*(?=\S))/gm) ?? [];
  const [first = ""] = depthsOf(fresh);
  return first === "" || depthsOf(old).join() === depthsOf(fresh).join();
}
