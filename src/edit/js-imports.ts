import type { ImportDeclaration, Node, Program, Statement } from "@babel/types";
import { BracketList } from "./bracket-list.js";
import { exportedConfig, nodesIn } from "./js-config-shape.js";
import { parseProgram, plainQuote, printString, rangeOf, styleOf } from "./js-syntax.js";
import {
  appendLines,
  insertAfterLine,
  insertBeforeLine,
  lineEnd,
  lineStart,
  removeLines,
  splice,
} from "./lines.js";
import { bindingsIn, findBinding, isNamed, type Present } from "./script/bindings.js";
import type { Binding } from "./steps.js";

export { inNamesOf, otherNames } from "./script/other-names.js";

function declaresName(program: Program, name: string): boolean {
  return program.body.some((statement) => {
    const node = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
    const isName = (id: Node | null | undefined): boolean => id?.type === "Identifier" && id.name === name;
    if (node?.type === "VariableDeclaration") return node.declarations.some(({ id }) => isName(id));
    return (node?.type === "FunctionDeclaration" || node?.type === "ClassDeclaration") && isName(node.id);
  });
}

/** Changes the list between the braces of a statement that imports by name. */
function editNames(
  text: string,
  program: Program,
  statement: Statement,
  change: (list: BracketList) => void,
): string {
  const spans = bindingsIn(statement)
    .filter(({ isListed }) => isListed)
    .map(({ node, local }) => ({ key: local, ...rangeOf(node), valueStart: rangeOf(node).start }));
  const range = {
    start: text.lastIndexOf("{", spans[0]?.start),
    end: text.indexOf("}", spans.at(-1)?.end) + 1,
  };
  const list = new BracketList(text, range, spans, styleOf(text, program));
  change(list);
  return splice(text, range, list.toString());
}

/**
 * The same text if the name is imported already, and undefined if the file uses it for something else.
 * `isModule` decides where the file itself does not tell.
 */
export function withImport(
  text: string,
  file: string,
  wanted: Binding,
  isModule: boolean,
): string | undefined {
  const program = parseProgram(text, file);
  const present = program.body.flatMap(bindingsIn);
  const { from, imported, local, isType } = wanted;
  if (findBinding(present, wanted) || (local === undefined && present.some((found) => found.from === from)))
    return text;
  if (local !== undefined && (present.some((found) => found.local === local) || declaresName(program, local)))
    return undefined;
  const hasModuleSyntax = program.body.some(({ type }) => /^(?:Import|Export)/.test(type));
  const usesRequire =
    !hasModuleSyntax && (present.length > 0 || exportedConfig(program) !== undefined || !isModule);
  const name = imported === local ? local : `${imported}${usesRequire ? ":" : " as"} ${local}`;
  const isSameKind = (found: Present): boolean =>
    ((found.statement as ImportDeclaration).importKind === "type") === Boolean(isType);
  const sibling = isNamed(wanted)
    ? present.find((found) => found.from === from && found.isListed && isSameKind(found))
    : undefined;
  if (sibling)
    return editNames(text, program, sibling.statement, (list) =>
      list.insert(list.members.length, local, name ?? "", false),
    );

  const style = styleOf(text, program);
  const source = printString(from, usesRequire ? style.quote : plainQuote(style));
  const whole = imported === "*" && !usesRequire ? `* as ${local}` : local;
  const clause = isNamed(wanted) ? `{ ${name} }` : whole;
  const asRequire = `${clause ? `const ${clause} = ` : ""}require(${source})`;
  const asImport = `import ${isType ? "type " : ""}${clause ? `${clause} from ` : ""}${source}`;
  return withStatement(text, program, (usesRequire ? asRequire : asImport) + style.semicolon);
}

/** Puts a line after the imports at the top of the file. */
function withStatement(text: string, program: Program, line: string): string {
  const firstOther = program.body.find((other) => bindingsIn(other).length === 0);
  const last =
    program.body.slice(0, firstOther && program.body.indexOf(firstOther)).at(-1) ?? program.directives.at(-1);
  if (last) {
    const sharesLine = firstOther && rangeOf(firstOther).start < lineEnd(text, rangeOf(last).end);
    return sharesLine
      ? insertBeforeLine(text, rangeOf(last).start, line)
      : insertAfterLine(text, rangeOf(last).end, line);
  }
  if (!firstOther) return appendLines(text, line);
  // A doc comment belongs to the statement under it. Pragmas and headers stay on top.
  const { start } = rangeOf(firstOther);
  const docComment = /\/\*\*(?:(?!\*\/)[^])*\*\/[ \t]*\r?\n?[ \t]*$/.exec(text.slice(0, start));
  return insertBeforeLine(text, docComment?.index ?? start, line);
}

/** The name in `a.name` or `{ name: 1 }`, which is no variable. */
function labelIn(node: Node): Node[] {
  if (!("computed" in node) || node.computed || ("shorthand" in node && node.shorthand)) return [];
  return ["key" in node ? node.key : node.property];
}

export function countUses(text: string, file: string, name: string): number {
  const nodes = nodesIn(parseProgram(text, file), true);
  const labels = new Set(nodes.flatMap(labelIn));
  const isUse = (node: Node): boolean =>
    (node.type === "Identifier" || node.type === "JSXIdentifier") && node.name === name && !labels.has(node);
  return nodes.filter(isUse).length;
}

export function hasImport(text: string, file: string, wanted: Binding): boolean {
  return findBinding(parseProgram(text, file).body.flatMap(bindingsIn), wanted) !== undefined;
}

export function withoutImport(text: string, file: string, wanted: Binding): string {
  const program = parseProgram(text, file);
  const found = findBinding(program.body.flatMap(bindingsIn), wanted);
  if (!found) return text;
  const { statement, node } = found;
  const others = bindingsIn(statement).filter((other) => other.node !== node);
  if (found.isListed && others.length > 0) {
    return editNames(text, program, statement, (list) =>
      list.members.filter(({ key }) => key === found.local).forEach((member) => list.remove(member)),
    );
  }
  // The user has since added names of their own to the statement.
  if (others.length > 0) return text;
  const range = rangeOf(statement);
  const isAlone =
    text.slice(lineStart(text, range.start), lineEnd(text, range.end)).trim().length ===
    range.end - range.start;
  return isAlone ? removeLines(text, range) : splice(text, range, "");
}
