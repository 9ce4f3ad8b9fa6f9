// Puts a removed import back. Others may have been removed, restored or added around it since, in any order. So the
// step keeps the head of the script, and the import returns to its place among those that the file has now.
import type { Node, Statement } from "@babel/types";
import { sameJson } from "../../core/json.js";
import { rangeOf, valueOf } from "../js/js-syntax.js";
import { lineEnding, type Range, splice, withLineEnding } from "../lines.js";
import { bindingsIn, importsOf, keyFor, type Present } from "./bindings.js";
import { bracesAround, companionsOf, editNames, withoutBinding } from "./names.js";
import { plainScript, type Script } from "./source.js";
import {
  insertAbove,
  insertBelow,
  ownRange,
  rangeWithComments,
  statementsOf,
  withStatement,
} from "./statements.js";

/** A script as far as its last import, with a stand-in for the code that follows. */
export function headOf({ text, start, end, program: { body } }: Script): string {
  const next = body[body.findLastIndex((statement) => bindingsIn(statement).length > 0) + 1];
  return next ? `${text.slice(start, rangeOf(next).start)}0` : text.slice(start, end);
}

function keysIn(statement: Node): string[] {
  return bindingsIn(statement as Statement).map(keyFor);
}

function keysOf({ program }: Script): string[] {
  return importsOf(program).map(keyFor);
}

function reparsed(script: Script, text: string): Script {
  return plainScript(text, `script.${script.language}`);
}

function keepingOnly(script: Script, isKept: (key: string) => boolean): Script {
  const extra = importsOf(script.program).find((found) => !isKept(keyFor(found)));
  return extra ? keepingOnly(reparsed(script, withoutBinding(script, extra, true)), isKept) : script;
}

function sourceOf({ text }: Script, { start, end }: Range): string {
  return text.slice(start, end);
}

/** What lies between two statements, by their indexes. */
function between(script: Script, above: number, below: number): Range {
  const { [above]: first, [below]: second } = statementsOf(script);
  return {
    start: first ? ownRange(script.text, first).end : script.start,
    end: second ? rangeOf(second).start : script.end,
  };
}

function indexOfSame(script: Script, statement: Node): number {
  const keys = keysIn(statement);
  const isSame = (other: Node): boolean =>
    keys.length > 0
      ? keysIn(other).some((key) => keys.includes(key))
      : other.type === statement.type && sameJson(valueOf(other), valueOf(statement));
  return statementsOf(script).findIndex(isSame);
}

/** The index of the nearest statement above the import that the script still has. */
function indexOfAnchor(script: Script, goal: Script, found: Present): number {
  const statements = statementsOf(goal);
  const above = statements.slice(0, statements.indexOf(found.statement));
  return above.map((statement) => indexOfSame(script, statement)).findLast((index) => index >= 0) ?? -1;
}

/** Exact, where the comments and blank lines of its place are still as its removal left them. */
function intoGap(script: Script, goal: Script, base: Script, found: Present): string | undefined {
  const index = statementsOf(goal).indexOf(found.statement);
  const gap = sourceOf(base, between(base, index - 1, index));
  const filled = sourceOf(goal, between(goal, index - 1, index + 1));
  const [statements, later] = [statementsOf(script), keysOf(goal)];
  for (let above = indexOfAnchor(script, goal, found); above < statements.length; above++) {
    const range = between(script, above, above + 1);
    const current = sourceOf(script, range);
    if (current === gap || (gap.trim() !== "" && current.endsWith(gap)))
      return splice(script.text, { start: range.end - gap.length, end: range.end }, filled);
    const next = statements[above + 1];
    const isNewImport = next && keysIn(next).length > 0 && !keysIn(next).some((key) => later.includes(key));
    if (!isNewImport) break;
  }
  return undefined;
}

/** Exact, where the rest of its statement is still as its removal left it. */
function intoStatement(script: Script, goal: Script, base: Script, found: Present): string | undefined {
  const rest = statementsOf(base)[statementsOf(goal).indexOf(found.statement)] as Node;
  const wanted = sourceOf(base, ownRange(base.text, rest));
  const ranges = script.program.body.map((statement) => ownRange(script.text, statement));
  const range = ranges.find((candidate) => sourceOf(script, candidate) === wanted);
  return range && splice(script.text, range, sourceOf(goal, ownRange(goal.text, found.statement)));
}

function intoList(script: Script, goal: Script, found: Present): string | undefined {
  const listed = companionsOf(found).filter(({ isListed }) => isListed);
  const sibling = importsOf(script.program).find(
    (other) => other.isListed && listed.map(keyFor).includes(keyFor(other)),
  );
  if (!found.isListed || sibling?.statement.type !== found.statement.type) return undefined;
  const earlier = listed
    .filter(({ node }) => rangeOf(node).start < rangeOf(found.node).start)
    .map(({ local }) => local);
  return editNames(script, sibling, (list) => {
    const index = list.members.findLastIndex(({ key }) => earlier.includes(key)) + 1;
    list.insert(index, found.local, sourceOf(goal, rangeOf(found.node)), false);
  });
}

/** A default import and the names that stood beside it become one statement again. */
function intoClause(script: Script, goal: Script, found: Present): string | undefined {
  const keys = companionsOf(found).map(keyFor);
  const sibling = importsOf(script.program).find((other) => keys.includes(keyFor(other)));
  if (sibling?.statement.type !== "ImportDeclaration" || sibling.statement.importKind === "type")
    return undefined;
  const isDefault = ({ node }: Present): boolean => node.type === "ImportDefaultSpecifier";
  const [parts, code] = [companionsOf(sibling), sourceOf(goal, rangeOf(found.node))];
  if (isDefault(found) && !parts.some(isDefault)) {
    const { start } = sibling.isListed ? bracesAround(script, sibling) : rangeOf(sibling.node);
    return splice(script.text, { start, end: start }, `${code}, `);
  }
  if (isDefault(found) || !parts.every(isDefault)) return undefined;
  const { end } = rangeOf(sibling.node);
  return splice(script.text, { start: end, end }, found.isListed ? `, { ${code} }` : `, ${code}`);
}

function byItself(script: Script, goal: Script, found: Present): string {
  const own = keysIn(found.statement);
  const alone = keepingOnly(goal, (key) => key === keyFor(found) || !own.includes(key));
  const statement = statementsOf(alone)[indexOfSame(alone, found.statement)] as Node;
  const code = withLineEnding(sourceOf(alone, rangeWithComments(alone, statement)), lineEnding(script.text));
  const anchor = statementsOf(script)[indexOfAnchor(script, goal, found)];
  if (anchor) return insertBelow(script, anchor, code);
  const [first] = script.program.body;
  return first ? insertAbove(script, first, code) : withStatement(script, code);
}

/** `heads` are the script's just before the removal and, if that differs, before all edits. */
export function putBack(script: Script, heads: string[], key: string): string {
  const present = new Set(keysOf(script));
  const versions = heads
    .map((head) => reparsed(script, head))
    .filter((version) => keysOf(version).includes(key));
  const [recent, original] = versions as [Script, Script?];
  const known = new Set(keysOf(recent));
  const hasOthersBack = original && keysOf(original).some((other) => present.has(other) && !known.has(other));
  const goal = keepingOnly(hasOthersBack ? original : recent, (other) => other === key || present.has(other));
  const found = importsOf(goal.program).findLast((other) => keyFor(other) === key) as Present;
  const base = reparsed(goal, withoutBinding(goal, found, true));
  const isAlone = statementsOf(base).length < statementsOf(goal).length;
  const exact = isAlone ? intoGap(script, goal, base, found) : intoStatement(script, goal, base, found);
  return (
    exact ?? intoList(script, goal, found) ?? intoClause(script, goal, found) ?? byItself(script, goal, found)
  );
}
