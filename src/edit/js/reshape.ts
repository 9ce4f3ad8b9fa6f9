// Changes of form that make room for an edit, and their reverses. Each gives the file's new text.
import type { Node } from "@babel/types";
import { type JsStyle, rangeOf } from "./js-syntax.js";
import { indentAt, splice } from "../lines.js";
import { splitRoot } from "../values/path-keys.js";
import type { Reshape } from "../steps.js";
import type { Path } from "../values/document.js";
import { isEslintConfig } from "./calls.js";
import { type ConfigTree, isTop } from "./config-tree.js";
import { membersOf } from "./literals.js";
import { hasMultilineTemplate, requiredBy, sourceOf, textOf, unwrapped } from "./nodes.js";

/** Keys whose tools take one value or a list of them. */
export const ONE_OR_MANY = new Set(["preprocess", "extends", "setupFiles", "globalSetup"]);

export interface Source {
  text: string;
  file: string;
  tree: ConfigTree;
  style: JsStyle;
}

/** A formatter leaves the inner lines of a block comment alone, unless each starts with a star. So does this. */
function reindented(source: string, from: string, to: string): string {
  const pieces = /(["'`])(?:\\.|(?!\1)[^\\\n])*\1|\/\/.*|\/\*[^]*?\*\/|\n[ \t]*/g;
  return source.replace(pieces, (piece) =>
    piece.startsWith("/*") && /\n[ \t]*[^*\s]/.test(piece) ? piece : piece.replaceAll(`\n${from}`, `\n${to}`),
  );
}

/** Puts a node in the place of one that holds it, and takes off the indentation that it had inside. */
export function hoisted(text: string, inner: Node, outer: Node, head = ""): string {
  const [from, to] = [indentAt(text, inner.start ?? 0), indentAt(text, outer.start ?? 0)];
  const source = sourceOf(text, inner);
  const isSafe = !hasMultilineTemplate(source);
  return splice(text, rangeOf(outer), head + (isSafe ? reindented(source, from, to) : source));
}

/** Whether a value is a list on every branch. One that is imported is taken for what its key calls for. */
function isSpreadable(tree: ConfigTree, value: Node): boolean {
  const node = unwrapped(value);
  if (node.type === "ConditionalExpression")
    return [node.consequent, node.alternate].every((branch) => isSpreadable(tree, branch));
  const isImported = tree.scopes.variableOf(node)?.source !== undefined || requiredBy(node) !== undefined;
  return isImported || tree.behind(node, false)[0]?.kind === "array";
}

function isOneValue(tree: ConfigTree, node: Node): boolean {
  const variable = tree.scopes.variableOf(node);
  const [value, ...others] = variable?.values ?? [node];
  if (!value || others.length > 0 || variable?.source || requiredBy(value) !== undefined) return false;
  return value.type === "CallExpression" || textOf(value) !== undefined;
}

function asList({ text, file, tree }: Source, path: Path): [Reshape, string] | undefined {
  const found = tree.find(path);
  if (!found || (isTop(path) && tree.exported(splitRoot(path).root)?.isListed)) return undefined;
  const literal = tree.literal(path)?.node;
  if (literal) {
    const list = `[${sourceOf(text, literal)}]`;
    return isTop(path) && isEslintConfig(file) ? ["list", splice(text, rangeOf(literal), list)] : undefined;
  }
  const { node, member } = found;
  const key = path.at(-1) ?? "";
  const takesOne = ONE_OR_MANY.has(key);
  // PostCSS takes a map too, which cannot be spread into a list.
  const mayBeMap = /postcss/.test(`${file} ${path.join()}`);
  if (takesOne ? !isOneValue(tree, unwrapped(node)) : mayBeMap || !isSpreadable(tree, node)) return undefined;
  const source = node.type === "ConditionalExpression" ? `(${sourceOf(text, node)})` : sourceOf(text, node);
  const isShorthand = member.type === "ObjectProperty" && member.shorthand;
  const list = `${isShorthand ? `${key}: ` : ""}[${takesOne ? "" : "..."}${source}]`;
  const how = takesOne ? "list" : "spread";
  return [isShorthand ? `${how} of shorthand` : how, splice(text, rangeOf(node), list)];
}

function asExpression({ text, tree, style }: Source, path: Path): [Reshape, string] | undefined {
  const { node, statement } = tree.exported(splitRoot(path).root) ?? {};
  if (node?.type !== "FunctionDeclaration") return undefined;
  // A declaration is hoisted and an expression is not, so nothing else may use the name.
  if (node.id && tree.scopes.variableOf(node.id)?.uses.length) return undefined;
  const source = sourceOf(text, node);
  const expression =
    statement?.type === "ExportNamedDeclaration" ? `const ${node.id?.name} = ${source}` : `(${source})`;
  return ["expression", splice(text, rangeOf(node), expression + style.semicolon)];
}

/** Undefined if the value cannot safely become what is `wanted`. */
export function reshaped(
  source: Source,
  path: Path,
  wanted: "array" | "object" | "expression",
): [Reshape, string] | undefined {
  if (wanted === "expression") return asExpression(source, path);
  const [call] = source.tree.literalsOrEmptyCall(path);
  if (call?.kind !== "emptyCall") return wanted === "array" ? asList(source, path) : undefined;
  const end = rangeOf(call.node).end - 1;
  return ["argument", splice(source.text, { start: end, end }, wanted === "array" ? "[]" : "{}")];
}

function asDeclaration({ text, tree }: Source, path: Path): string | undefined {
  const { node, statement } = tree.exported(splitRoot(path).root) ?? {};
  const inner = node && unwrapped(node);
  if (!statement || inner?.type !== "FunctionExpression") return undefined;
  if (statement.type === "ExportDefaultDeclaration")
    return hoisted(text, inner, statement, "export default ");
  const { id } = tree.scopes.parents.get(inner) as { id?: Node };
  const isAsMade = id && inner.id && sourceOf(text, id) === inner.id.name;
  return isAsMade ? hoisted(text, inner, statement, "export ") : undefined;
}

/** Undefined while the new form holds more than it was made with. */
export function unshaped(source: Source, path: Path, how: Reshape): string | undefined {
  const { text, tree } = source;
  if (how === "expression") return asDeclaration(source, path);
  const literal = tree.literal(path);
  if (!literal) return undefined;
  const [only, ...others] = membersOf(literal);
  if (how === "argument") {
    const call = tree.scopes.parents.get(literal.node);
    const isAlone = call?.type === "CallExpression" && call.arguments.length === 1;
    return isAlone && !only ? splice(text, rangeOf(literal.node), "") : undefined;
  }
  if (!only || others.length > 0 || literal.node.type !== "ArrayExpression") return undefined;
  if ((only.type === "SpreadElement") !== how.startsWith("spread")) return undefined;
  const inner = only.type === "SpreadElement" ? only.argument : only;
  const isCondition =
    inner.type === "ParenthesizedExpression" && inner.expression.type === "ConditionalExpression";
  const member = tree.find(path)?.member;
  const isShorthand = how.endsWith("shorthand") && member && sourceOf(text, inner) === path.at(-1);
  return hoisted(text, isCondition ? inner.expression : inner, isShorthand ? member : literal.node);
}
