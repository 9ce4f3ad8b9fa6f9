// Changes of form that make room for an edit, and their reverses. Each gives the file's new text.
import type { Node } from "@babel/types";
import { type JsStyle, rangeOf } from "../js-syntax.js";
import { indentAt, splice } from "../lines.js";
import { splitRoot } from "../path-keys.js";
import type { Reshape } from "../steps.js";
import type { Path } from "../values.js";
import { isEslintConfig } from "./calls.js";
import { type ConfigTree, isTop } from "./config-tree.js";
import { membersOf } from "./literals.js";
import { requiredBy, textOf, unwrapped } from "./scopes.js";

/** Keys whose tools take one value or a list of them. */
const ONE_OR_MANY = new Set(["preprocess", "extends", "setupFiles", "globalSetup"]);

export interface Source {
  text: string;
  file: string;
  tree: ConfigTree;
  style: JsStyle;
}

export function sourceOf(text: string, node: Node): string {
  return text.slice(node.start ?? 0, node.end ?? 0);
}

/** Puts a node in the place of one that holds it, and takes off the indentation that it had inside. */
export function hoisted(text: string, inner: Node, outer: Node, head = ""): string {
  const [from, to] = [indentAt(text, inner.start ?? 0), indentAt(text, outer.start ?? 0)];
  const source = sourceOf(text, inner);
  const isSafe = !/`[^`]*\n[^`]*`/.test(source.replace(/`[^`\n]*`/g, ""));
  return splice(text, rangeOf(outer), head + (isSafe ? source.replaceAll(`\n${from}`, `\n${to}`) : source));
}

function asList({ text, file, tree }: Source, path: Path): [Reshape, string] | undefined {
  const found = tree.find(path);
  if (!found || (isTop(path) && tree.exported(splitRoot(path).root)?.isListed)) return undefined;
  const enclosed = (node: Node, head: string): string =>
    splice(text, rangeOf(node), `${head}${sourceOf(text, node)}]`);
  const node = unwrapped(found.node);
  const variable = tree.scopes.variableOf(node);
  if (isTop(path)) {
    const literal = tree.literal(path);
    if (literal) return isEslintConfig(file) ? ["list", enclosed(literal.node, "[")] : undefined;
    const isImported = variable?.source !== undefined || requiredBy(node) !== undefined;
    return isImported ? ["spread", enclosed(found.node, "[...")] : undefined;
  }
  const [value, ...others] = variable?.values ?? [node];
  const isOne =
    value && others.length === 0 && (value.type === "CallExpression" || textOf(value) !== undefined);
  if (!ONE_OR_MANY.has(path.at(-1) ?? "") || !isOne || variable?.source) return undefined;
  const isShorthand = found.member.type === "ObjectProperty" && found.member.shorthand;
  return isShorthand
    ? ["shorthand", enclosed(found.node, `${path.at(-1)}: [`)]
    : ["list", enclosed(found.node, "[")];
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
  if (only.type === "SpreadElement")
    return how === "spread" ? hoisted(text, only.argument, literal.node) : undefined;
  const member = tree.find(path)?.member;
  if (how === "shorthand" && member && sourceOf(text, only) === path.at(-1))
    return hoisted(text, only, member);
  return how === "spread" ? undefined : hoisted(text, only, literal.node);
}
