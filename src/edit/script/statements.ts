// Puts a statement among the imports of a script, or takes one out, and keeps each comment with its line.
import type { Node, Statement } from "@babel/types";
import { rangeOf } from "../js/js-syntax.js";
import {
  appendLines,
  indentAt,
  indentUnit,
  insertAfterLine,
  insertBeforeLine,
  lineEnd,
  lineStart,
  nextLineStart,
  type Range,
  removeLines,
  splice,
  startsLine,
} from "../lines.js";
import type { ImportPlace } from "../steps.js";
import { bindingsIn } from "./bindings.js";
import { childrenOf } from "../js/nodes.js";
import type { Script } from "./source.js";

export const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;
const FOR_NEXT_LINE =
  /-next-line|@ts-(?:ignore|expect-error)|\b(?:prettier|biome|svelte|deno-lint)-ignore(?!-)|\b(?:istanbul|[cv]8) ignore (?!file)/;
const FOR_FILE =
  /^\/\/\/|@(?:ts-(?:no)?check|jsx\w*|flow|\w+-environment|license|copyright|file|fileoverview|module|format)\b/;

/** Code with no semicolons starts some lines with one, which the parser gives to the statement above. */
export function ownRange(text: string, statement: Node): Range {
  const { start, end } = rangeOf(statement);
  const last = Math.max(start, ...childrenOf(statement).map((child) => rangeOf(child).end));
  const rest = text.slice(last, end);
  return { start, end: rest.includes("\n") && rest.replace(COMMENT, "").trim() === ";" ? last : end };
}

export function statementsOf({ program }: Script): Node[] {
  const body = program.body.filter(({ type }) => type !== "EmptyStatement");
  return [...(program.interpreter ? [program.interpreter] : []), ...program.directives, ...body];
}

/** The end of the comments that follow on the line. Undefined if code follows too. */
function endOfComments({ text, end }: Script, offset: number): number | undefined {
  const pattern = /(?:[ \t]*\/\*(?:(?!\*\/)[^])*\*\/)*[ \t]*(?:\/\/.*)?(?=[\r\n]|$)/y;
  pattern.lastIndex = offset;
  return pattern.test(text) && pattern.lastIndex <= end ? pattern.lastIndex : undefined;
}

/** Where a statement starts, with the comments that only make sense right above it. Headers stay on top. */
function startWithComments(script: Script, statement: Node, takesDocs: boolean): number {
  const { text } = script;
  const statements = statementsOf(script);
  const previous = statements[statements.indexOf(statement) - 1];
  const top = previous ? rangeOf(previous).end : script.start;
  let { start } = rangeOf(statement);
  let below = start;
  for (const { 0: comment, index } of [...text.slice(top, start).matchAll(COMMENT)].reverse()) {
    if (FOR_FILE.test(comment) || !startsLine(text, top + index)) break;
    const isAdjacent = !/\n\s*\n/.test(text.slice(top + index + comment.length, below));
    const isDoc = takesDocs && isAdjacent && comment.startsWith("/**");
    if (isDoc || FOR_NEXT_LINE.test(comment)) start = top + index;
    else if (!isAdjacent) break;
    below = top + index;
  }
  return start;
}

/** For a place within a line, where only a semicolon ends a statement. */
function closed(code: string): string {
  return code.endsWith(";") ? code : `${code};`;
}

export function insertAbove(script: Script, statement: Node, code: string): string {
  const { text } = script;
  const start = startWithComments(script, statement, true);
  if (startsLine(text, start)) return insertBeforeLine(text, start, indentAt(text, start) + code);
  return splice(text, { start, end: start }, `${closed(code)} `);
}

export function insertBelow(script: Script, statement: Node, code: string): string {
  const { text } = script;
  const { start, end } = ownRange(text, statement);
  const lineEnds = endOfComments(script, end);
  if (lineEnds !== undefined) return insertAfterLine(text, lineEnds, indentAt(text, start) + code);
  const statements = statementsOf(script);
  const next = statements[statements.indexOf(statement) + 1];
  // A directive such as "use client" counts only before every import.
  return insertAbove(script, statement.type === "Directive" && next ? next : statement, code);
}

function insertFirst(script: Script, code: string): string {
  const { text, end, framework } = script;
  if (!framework) return appendLines(text, code);
  if (!startsLine(text, end)) return splice(text, { start: end, end }, code);
  return insertBeforeLine(
    text,
    end,
    indentAt(text, end) + (framework === "svelte" ? indentUnit(text) : "") + code,
  );
}

/** The imports that come before all other code. */
export function leadingImports({ program: { body } }: Script): Statement[] {
  const count = body.findIndex((statement) => bindingsIn(statement).length === 0);
  return count < 0 ? body : body.slice(0, count);
}

/** Puts a statement among the imports at the top, by default as the last. */
export function withStatement(
  script: Script,
  statement: string,
  { before, after }: ImportPlace = {},
): string {
  const { program, text } = script;
  const imports = leadingImports(script);
  const importsOfModule = (module: string | undefined): Statement[] =>
    imports.filter((one) => bindingsIn(one).some(({ from }) => from === module));
  const [below, above] = [importsOfModule(before)[0], importsOfModule(after).at(-1)];
  if (below) return insertAbove(script, below, statement);
  if (above && above !== imports.at(-1)) return insertBelow(script, above, statement);
  const next = program.body[imports.length];
  const wouldRunOn = next !== undefined && /[([`+\-/<]/.test(text.charAt(rangeOf(next).start));
  const code = wouldRunOn ? closed(statement) : statement;
  const last = imports.at(-1) ?? program.directives.at(-1);
  if (last) return insertBelow(script, last, code);
  return next ? insertAbove(script, next, code) : insertFirst(script, code);
}

/** A statement with the comments that are about it alone. */
export function rangeWithComments(script: Script, statement: Node): Range {
  const range = ownRange(script.text, statement);
  const end = startsLine(script.text, range.start) ? endOfComments(script, range.end) : undefined;
  return end === undefined ? range : { start: startWithComments(script, statement, false), end };
}

/** It leaves no blank line at the top, and none doubled. */
export function withoutRange(script: Script, range: Range): string {
  const { text } = script;
  const rest = text.slice(range.end, lineEnd(text, range.end));
  if (!startsLine(text, range.start) || rest.trim() !== "")
    return splice(text, { start: range.start, end: range.end + rest.length - rest.trimStart().length }, "");
  const [top, bottom] = [lineStart(text, range.start), nextLineStart(text, range.end)];
  const isBlankAbove =
    top === 0 || text.slice(Math.max(script.start, lineStart(text, top - 1)), top).trim() === "";
  const isBlankBelow = /^[ \t]*\r?\n/.test(text.slice(bottom, script.end));
  return removeLines(text, isBlankAbove && isBlankBelow ? { start: range.start, end: bottom } : range);
}
