// Puts tags around a piece of JSX, and takes them off again.
import type { Node } from "@babel/types";
import { nodesIn, sourceOf } from "../js/nodes.js";
import { rangeOf } from "../js/js-syntax.js";
import { indentAt, indentUnit, lineEnding, splice, startsLine } from "../lines.js";
import { type ElementPlace, isAmongChildren, type JsxFile, type Place } from "./jsx-tree.js";

/** A line that starts inside a string or a template is content, and stays as it is. */
function reindented(file: JsxFile, node: Node, change: (line: string) => string): string {
  const literals = nodesIn(node)
    .filter(({ type }) => type === "TemplateElement" || type === "StringLiteral")
    .map(rangeOf);
  return sourceOf(file.text, node).replace(/(?<=[\r\n])[^\r\n]+/g, (line, index: number) => {
    const offset = rangeOf(node).start + index;
    return literals.some(({ start, end }) => start < offset && offset <= end) ? line : change(line);
  });
}

/** What has a line of its own gets each tag on a line too. */
export function withTags(file: JsxFile, { node }: Place, opening: string, closing: string): string {
  const { text } = file;
  const range = rangeOf(node);
  if (!node.type.startsWith("JSX"))
    return splice(text, range, `${opening}{${sourceOf(file.text, node)}}${closing}`);
  if (!startsLine(text, range.start))
    return splice(text, range, opening + sourceOf(file.text, node) + closing);
  const [eol, indent, unit] = [lineEnding(text), indentAt(text, range.start), indentUnit(text)];
  const content = reindented(file, node, (line) => unit + line);
  return splice(text, range, opening + eol + unit + indent + content + eol + indent + closing);
}

/** Undefined if the content cannot stand where the wrapper does. */
export function withoutTags(file: JsxFile, wrapper: ElementPlace, content: Node): string | undefined {
  const { text } = file;
  const range = rangeOf(wrapper.node);
  if (!isAmongChildren(wrapper) && content.type !== "JSXElement" && content.type !== "JSXFragment") {
    const name = /^\{\s*([\w.]+)\s*\}$/.exec(sourceOf(file.text, content))?.[1];
    return name && splice(text, range, name);
  }
  const { start } = rangeOf(content);
  const inner = startsLine(text, start) ? indentAt(text, start) : "";
  const extra = inner.slice(0, Math.max(0, inner.length - indentAt(text, range.start).length));
  const outdent = (line: string): string => (line.startsWith(extra) ? line.slice(extra.length) : line);
  return splice(text, range, reindented(file, content, outdent));
}
