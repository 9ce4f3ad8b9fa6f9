// Edits of an export as a whole. Each gives the file's new text.
import type { CallExpression, Node } from "@babel/types";
import type { Json } from "../../core/json.js";
import { printValue, rangeOf } from "./js-syntax.js";
import { appendLines, removeStatement, splice } from "../lines.js";
import type { Found } from "./config-tree.js";
import { hoisted, type Source } from "./reshape.js";
import { sourceOf } from "./nodes.js";

/** `blank` is set if an empty line was put before the export. */
export function withExport(
  { text, tree, style }: Source,
  name: string,
  value: Json,
  isModule: boolean,
): { text: string; blank: string } {
  const { body } = tree.program;
  const blank = body.length > 0 ? "\n" : "";
  const isCommonJs = /\b(?:module\.exports|exports\.|require\()/.test(text) || !isModule;
  const usesExport = body.some(({ type }) => /^(?:Import|Export)/.test(type)) || !isCommonJs;
  const asModule = name === "default" ? "export default" : `export const ${name} =`;
  const asCommonJs = name === "default" ? "module.exports =" : `module.exports.${name} =`;
  const printed = printValue(value, { ...style, eol: "\n" }, "");
  return {
    text: appendLines(text, `${blank}${usesExport ? asModule : asCommonJs} ${printed}${style.semicolon}`),
    blank,
  };
}

export function withoutExport({ text }: Source, { member }: Found, blank: string | undefined): string {
  const { start, end } = rangeOf(member);
  const hasBlankLine = blank && /\n\r?\n$/.test(text.slice(0, start));
  const without = removeStatement(text, { start, end });
  if (!hasBlankLine) return without;
  const before = without.slice(0, start).replace(/\r?\n$/, "");
  return before + without.slice(start);
}

/** A function is exported in parentheses only to make it an expression, which the call does too. */
function isFunctionInParentheses(node: Node): node is Node & { expression: Node } {
  return node.type === "ParenthesizedExpression" && node.expression.type === "FunctionExpression";
}

export function withWrapper({ text }: Source, config: Node, callee: string): string {
  const inner = isFunctionInParentheses(config) ? config.expression : config;
  return splice(text, rangeOf(config), `${callee}(${sourceOf(text, inner)})`);
}

/** Undefined if the call has other arguments than the config. */
export function withoutWrapper({ text, tree }: Source, call: CallExpression): string | undefined {
  const [config, ...others] = call.arguments;
  if (!config || others.length > 0 || config.type === "SpreadElement") return undefined;
  const isDefault = tree.scopes.parents.get(call)?.type === "ExportDefaultDeclaration";
  if (!isDefault || config.type !== "FunctionExpression") return hoisted(text, config, call);
  const end = rangeOf(call).end;
  return hoisted(splice(text, { start: end, end }, ")"), config, call, "(");
}
