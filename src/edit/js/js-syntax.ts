import { parse, parseExpression, type ParserOptions } from "@babel/parser";
import type { Node, Program } from "@babel/types";
import { checkEditable, roughTokens } from "../../core/edit-limits.js";
import { escapeString } from "../../core/escape.js";
import { isObject, type Json, type JsonObject } from "../../core/json.js";
import { fieldOf, lineAndColumn, messageOf, RecipeError } from "../../core/problem.js";
import type { Layout } from "../bracket-list.js";
import { indentUnit, lineEnding, type Range } from "../lines.js";
import { isCode } from "../values/document.js";

export interface JsStyle extends Layout {
  quote: string;
  semicolon: string;
}

function parserOptions(file: string): ParserOptions {
  const typescript = /\.[cm]?tsx?$/i.test(file) ? (["typescript"] as const) : [];
  const jsx = /\.[cm]?ts$/i.test(file) ? [] : (["jsx"] as const);
  return {
    sourceType: "unambiguous",
    allowReturnOutsideFunction: true,
    // An import is taken out on trial to see what uses it, and an export may be what does.
    allowUndeclaredExports: true,
    createParenthesizedExpressions: true,
    attachComment: false,
    plugins: [...typescript, ...jsx, "decorators"],
  };
}

function reasonOf(error: unknown): string {
  return messageOf(error).replace(/\.? \(\d+:\d+\)$/, "");
}

export function parseProgram(text: string, file: string): Program {
  checkEditable(text, file, { language: "JavaScript", tokens: roughTokens(text) });
  try {
    return parse(text, parserOptions(file)).program;
  } catch (error) {
    const position = lineAndColumn(text, Number(fieldOf(error, "pos") ?? 0));
    throw new RecipeError(`${file} cannot be parsed: ${reasonOf(error)}.`, {
      file,
      ...position,
      hint: "Correct the file, then run again.",
    });
  }
}

/** For a text that is known to parse. */
export function commentsWithin(text: string, file: string, range: Range): string[] {
  if (!/\/[/*]/.test(text.slice(range.start, range.end))) return [];
  const comments = (parse(text, parserOptions(file)).comments ?? []).map(({ start = 0, end = 0 }) => ({
    start,
    end,
  }));
  const within = comments.filter(({ start, end }) => range.start <= start && end <= range.end);
  return within.map(({ start, end }) => text.slice(start, end));
}

export function parseCode(code: string, file: string): Node {
  const isSpread = code.startsWith("...");
  try {
    const node = parseExpression(isSpread ? `[${code}\n]` : code, {
      ...parserOptions(file),
      allowAwaitOutsideFunction: true,
      sourceType: "module",
    });
    return (isSpread && node.type === "ArrayExpression" && node.elements[0]) || node;
  } catch (error) {
    throw new RecipeError(`\`${code}\` is not one expression: ${reasonOf(error)}.`, {
      hint: "Correct what is passed to code().",
    });
  }
}

export function rangeOf(node: Node): Range {
  return { start: node.start ?? 0, end: node.end ?? 0 };
}

export function keyOf(member: Node): string | undefined {
  if (member.type !== "ObjectProperty" && member.type !== "ObjectMethod") return undefined;
  const { key, computed } = member;
  if (key.type === "Identifier" && !computed) return key.name;
  return key.type === "StringLiteral" || key.type === "NumericLiteral" ? String(key.value) : undefined;
}

const LAYOUT_FIELDS = new Set([
  "start",
  "end",
  "loc",
  "range",
  "extra",
  "errors",
  "comments",
  "tokens",
  "shorthand",
]);

/** A node as data. Code becomes a fingerprint that ignores spacing, comments and quotes. */
export function valueOf(node: Node): Json {
  if (node.type === "StringLiteral" || node.type === "NumericLiteral" || node.type === "BooleanLiteral")
    return node.value;
  if (node.type === "NullLiteral") return null;
  if (node.type === "TemplateLiteral" && node.expressions.length === 0)
    return node.quasis[0]?.value.cooked ?? "";
  if (
    node.type === "ParenthesizedExpression" ||
    node.type === "TSAsExpression" ||
    node.type === "TSSatisfiesExpression"
  )
    return valueOf(node.expression);
  if (node.type === "ArrayExpression") return node.elements.map((element) => element && valueOf(element));
  if (node.type === "ObjectExpression") {
    const fields = node.properties.flatMap((member, index) => {
      const value = member.type === "ObjectProperty" ? member.value : member;
      const isUndefined = value.type === "Identifier" && value.name === "undefined";
      return isUndefined ? [] : [[keyOf(member) ?? `...${index}`, valueOf(value)] as const];
    });
    return Object.fromEntries(fields);
  }
  const simplify = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(simplify);
    return fieldOf(value, "type") ? valueOf(value as Node) : value;
  };
  const fields = Object.entries(node).filter(([field]) => !LAYOUT_FIELDS.has(field));
  return { $code: JSON.stringify(fields.map(([field, value]) => [field, simplify(value)])) };
}

export function styleOf(text: string, program: Program): JsStyle {
  const code = text.replace(/\/\*[^]*?\*\/|(?<=^|[ \t])\/\/.*/gm, "");
  const quotes = [...code.matchAll(/(["'`])(?:\\.|(?!\1|\$\{)[^\n\\])*\1/g)].map((match) => match[1]);
  const [quote = '"'] = ['"', "'", "`"].sort(
    (a, b) => quotes.filter((used) => used === b).length - quotes.filter((used) => used === a).length,
  );
  const statements = program.body.filter(
    (statement) =>
      /Import|Variable|Expression|Export/.test(statement.type) &&
      !/^(?:Function|Class|TSInterface)Declaration$/.test(
        String(fieldOf(fieldOf(statement, "declaration"), "type")),
      ),
  );
  // A file without semicolons still has one at the start of a line that opens with a bracket.
  const ended = statements.filter((statement) =>
    /\S;$/.test(text.slice(rangeOf(statement).end - 2, rangeOf(statement).end)),
  );
  const hasSemicolons = ended.length * 2 >= statements.length;
  const trailingComma = /,[^\S\n]*\n\s*[}\]]/.test(code) || !/[^\s,;{[][^\S\n]*\n\s*[}\]]/.test(code);
  return {
    eol: lineEnding(text),
    unit: indentUnit(text),
    space: " ",
    trailingComma,
    quote,
    semicolon: hasSemicolons ? ";" : "",
  };
}

export function printString(text: string, quote: string): string {
  return quote + escapeString(text, quote) + quote;
}

/** For places where a template literal is not allowed. */
export function plainQuote({ quote }: JsStyle): string {
  return quote === "`" ? '"' : quote;
}

export function printKey(key: string, style: JsStyle): string {
  return /^[A-Za-z_$][\w$]*$/.test(key) ? key : printString(key, plainQuote(style));
}

/** `indent` is that of the line on which the value starts. With `isInline`, an object stays on it if it is short. */
export function printValue(
  value: Json | undefined,
  style: JsStyle,
  indent: string,
  isInline = false,
): string {
  const { eol, unit, trailingComma } = style;
  if (isCode(value))
    return value.$code.includes("`") ? value.$code : value.$code.replace(/\r?\n/g, eol + indent);
  if (typeof value === "string") return printString(value, style.quote);
  if (!Array.isArray(value) && !isObject(value)) return String(value);
  const isArray = Array.isArray(value);
  const defined = Object.entries(value as JsonObject).filter(([, inner]) => inner !== undefined);
  const members = defined.map(
    ([key, inner]) =>
      (isArray ? "" : `${printKey(key, style)}: `) + printValue(inner, style, indent + unit, isInline),
  );
  const [open, close] = isArray ? "[]" : "{}";
  const line =
    isArray || members.length === 0 ? `${open}${members.join(", ")}${close}` : `{ ${members.join(", ")} }`;
  if (members.length === 0 || ((isArray || isInline) && line.length <= 60 && !line.includes("\n")))
    return line;
  return `${open}${members.map((member) => eol + indent + unit + member).join(",")}${trailingComma ? "," : ""}${eol}${indent}${close}`;
}
