// Reads and writes the props of a JSX element.
import type { JSXAttribute, JSXElement, Node } from "@babel/types";
import { type Json, sameJson } from "../../core/json.js";
import { isSealed, sealedPattern } from "../../core/secrets.js";
import { nodesIn, sourceOf } from "../js/nodes.js";
import { parseCode, printValue, rangeOf, styleOf, valueOf } from "../js/js-syntax.js";
import { indentAt, lineEnding, splice } from "../lines.js";
import { isCode } from "../values/document.js";
import { type JsxFile } from "./jsx-tree.js";

export function nameOfProp({ name }: JSXAttribute): string {
  return name.type === "JSXIdentifier" ? name.name : `${name.namespace.name}:${name.name.name}`;
}

export function findProp(element: Node, name: string): JSXAttribute | undefined {
  const attributes = element.type === "JSXElement" ? element.openingElement.attributes : [];
  return attributes
    .filter((attribute) => attribute.type === "JSXAttribute")
    .findLast((prop) => nameOfProp(prop) === name);
}

/** A formatter breaks the lines of JSX text, which changes nothing that is rendered. */
function withPlainText(value: Node): Node {
  const copy = structuredClone(value);
  for (const node of nodesIn(copy)) {
    if (node.type === "JSXText")
      node.value = node.value.replace(/^\s*\n\s*|\s*\n\s*$/g, "").replace(/\s*\n\s*/g, " ");
  }
  for (const node of nodesIn(copy)) {
    if (node.type === "JSXElement" || node.type === "JSXFragment")
      node.children = node.children.filter((child) => child.type !== "JSXText" || child.value !== "");
  }
  return copy;
}

export function valueOfProp({ value }: JSXAttribute): Json {
  if (!value) return true;
  return valueOf(withPlainText(value.type === "JSXExpressionContainer" ? value.expression : value));
}

/** Throws unless each piece of code in it is one expression. */
export function checkValue(value: Json | undefined, path: string): void {
  if (isCode(value)) parseCode(value.$code, path);
  else if (typeof value === "object") for (const inner of Object.values(value ?? {})) checkValue(inner, path);
}

export function holds(file: JsxFile, prop: JSXAttribute, value: Json): boolean {
  const printed = printValue(value, styleOf("", file.program), "");
  const [wanted, found] = [valueOf(withPlainText(parseCode(printed, file.path))), valueOfProp(prop)];
  if (!isSealed(value)) return sameJson(wanted, found);
  // On another clone a step has only the names of its secrets. Each stands for a part of one string.
  const secrets = sealedPattern(JSON.stringify(wanted)).exec(JSON.stringify(found))?.slice(1);
  return secrets?.every((secret) => !secret.includes('"')) ?? false;
}

function quoteIn({ places, text }: JsxFile): string {
  const quotes = places.flatMap(({ node }) =>
    node.type === "JSXAttribute" && node.value?.type === "StringLiteral"
      ? text.charAt(rangeOf(node.value).start)
      : [],
  );
  return quotes.filter((quote) => quote === "'").length * 2 > quotes.length ? "'" : '"';
}

export function printProp(file: JsxFile, name: string, value: Json, indent: string): string {
  if (value === true) return name;
  const quote = quoteIn(file);
  // Between quotes JSX has entities, and no escapes.
  if (typeof value === "string" && !value.includes(quote) && !/&#?\w+;|[\p{Cc}\u2028\u2029]/u.test(value))
    return `${name}=${quote}${value}${quote}`;
  const style = styleOf(file.text, file.program);
  // The quotes of props say nothing of those that the file's code has.
  const codeQuote = file.places.find(
    ({ node, parent }) => node.type === "StringLiteral" && parent?.node.type !== "JSXAttribute",
  );
  const printed = printValue(
    value,
    { ...style, quote: codeQuote ? sourceOf(file.text, codeQuote.node).charAt(0) : '"' },
    indent,
    true,
  );
  const endsInComment = isCode(value) && /(?:^|\s)\/\/.*$/.test(printed);
  return `${name}={${printed}${endsInComment ? style.eol + indent : ""}}`;
}

/** Replaces the prop, or adds it after the others. */
export function withProp(file: JsxFile, element: JSXElement, name: string, source: string): string {
  const { text } = file;
  const prop = findProp(element, name);
  if (prop) return splice(text, rangeOf(prop), source);
  const { attributes, name: tag, typeParameters, typeArguments } = element.openingElement;
  const { start, end } = rangeOf(attributes.at(-1) ?? typeArguments ?? typeParameters ?? tag);
  const indent = indentAt(text, start);
  const hasOwnLine = attributes.length > 0 && text[start - indent.length - 1] === "\n";
  return splice(text, { start: end, end }, (hasOwnLine ? lineEnding(text) + indent : " ") + source);
}

export function withoutProp({ text }: JsxFile, prop: JSXAttribute): string {
  const { start, end } = rangeOf(prop);
  const before = text.slice(0, start).trimEnd();
  const wouldJoinComment = /\s\/\/.*$/.test(before) && !/^[ \t]*[\r\n]/.test(text.slice(end));
  return (wouldJoinComment ? text.slice(0, start) : before) + text.slice(end);
}
