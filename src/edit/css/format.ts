// New text, laid out as Prettier would. Long lines are not wrapped, and a value of several lines keeps them.
import { atNameOf, isCondition } from "./meaning.js";
import type { Style } from "./stylesheet.js";
import {
  dimensionOf,
  isHexColour,
  isSpace,
  isString,
  listItems,
  selectorTokens,
  splitAt,
  valueTokens,
} from "./tokens.js";
import { type CssNode, hasBlankLine, hasLineBreak, isTrailing } from "./tree.js";

/** In other at-rules, such as `@apply`, every character may count. */
const HAS_PLAIN_PARAMS = /^(?:import|layer|plugin|source|config|reference|use|forward|namespace)$/;

function isOpening(token: string): boolean {
  return token === "[" || token === "{";
}

function requoted(token: string, { quote }: Style): string {
  const content = token.slice(1, -1);
  return isString(token) && !/["']/.test(content) ? quote + content + quote : token;
}

function respelled(token: string, previous: string, style: Style): string {
  // Only a token that stands by itself is a number or a colour, and not the end of a name such as `py0.5`.
  if (!/^$|[\s(,/]$/.test(previous)) return requoted(token, style);
  if (isHexColour(token)) return token.toLowerCase();
  const { number, unit } = dimensionOf(token) ?? {};
  if (!number || /e/i.test(number)) return requoted(token, style);
  const digits = number.replace(/^(-?)\./, "$10.").replace(/(\.\d*?)0+$/, "$1");
  return digits.replace(/\.$/, "") + unit;
}

/** One space where there was any, none inside brackets, and one on the right sides of the signs given. */
function spaced(tokens: string[], signs: { after: RegExp; around?: RegExp }): string {
  let text = "";
  let previous = "";
  let wasApart = false;
  for (const token of tokens) {
    if (!isSpace(token)) {
      const isForced =
        signs.after.test(previous) || signs.around?.test(previous) || signs.around?.test(token);
      const isTight = /^\[?$|(?<!\\)\($/.test(previous) || /^[,)\]]$/.test(token);
      text += (isForced || wasApart) && !isTight ? ` ${token}` : token;
      previous = token;
    }
    wasApart = isSpace(token);
  }
  return text;
}

/** Moves the lines after the first from the indentation that they had in the content to `indent`. */
function reindented(node: CssNode, text: string, indent: string, style: Style): string {
  const own = node.before.replace(/^[^]*\n/, "");
  const [first = "", ...rest] = text.split("\n");
  const lines = rest.map((line) => (line.startsWith(own) ? line.slice(own.length) : line.trimStart()));
  const depthOf = (line: string): number => line.search(/\S/);
  const step = Math.min(...lines.map(depthOf).filter((depth) => depth > 0));
  const moved = lines.map((line, index) => {
    // The line goes on with a string, in which spaces are content.
    if ((rest[index - 1] ?? first).endsWith("\\")) return rest[index];
    if (line.trim() === "") return "";
    if (node.kind === "comment") return indent + line;
    return indent + style.unit.repeat(Math.round(depthOf(line) / step)) + line.trimStart();
  });
  return [first, ...moved].join("\n");
}

function formatDeclaration(node: CssNode, indent: string, style: Style): string {
  const colon = node.code.indexOf(":");
  const property = node.code.slice(0, colon).trim();
  const value = node.code.slice(colon + 1).replace(/\s*!\s*important\s*$/i, " !important");
  const given = valueTokens(value);
  // Such a value may be for another tool to read, to which every space counts.
  const isOpaque = /^\s*progid:/i.test(value) || (property.startsWith("--") && given.some(isOpening));
  const tokens = isOpaque ? given : given.map((token, at) => respelled(token, given[at - 1] ?? "", style));
  const items = listItems(tokens);
  const hasSeveralWords = (item: string[]): boolean =>
    splitAt(valueTokens(item.join("").replace(/ !important$/, "")), isSpace).length > 1;
  const spacedItems = items.map((item) => spaced(item, { after: /^,$/ }));
  if (!isOpaque && items.length > 1 && !property.startsWith("--") && items.some(hasSeveralWords))
    return `${property}:${spacedItems.map((item) => `\n${indent}${style.unit}${item}`).join(",")}`;
  if (!isOpaque && !hasLineBreak(value.trimEnd())) return `${property}: ${spacedItems.join(", ")}`;
  const start = /^\s*\n[ \t]*(?=\S)/.exec(value)?.[0] ?? " ";
  return reindented(node, `${property}:${start}${tokens.join("")}`, indent, style);
}

function formatSelectors(node: CssNode, indent: string, style: Style): string {
  const tokens = selectorTokens(node.code).map((token, index, all) => {
    const isBareValue = /^[~|^$*]?=$/.test(all[index - 1] ?? "") && /^[\w-]+$/.test(token);
    return requoted(isBareValue ? `"${token}"` : token, style);
  });
  return listItems(tokens)
    .map((selector) => spaced(selector, { after: /^,$/, around: /^[>+~]$/ }))
    .join(`,\n${indent}`);
}

/** A node up to its semicolon or its opening brace. */
export function formatHead(node: CssNode, indent: string, style: Style): string {
  const name = atNameOf(node);
  const text = node.text.trim();
  // A comment inside it must keep its place, and one that begins with two slashes its line.
  if (node.text !== node.code || node.holdsSecret) {
    const end = /\/\/.*$/.test(text) && node.kind !== "comment" ? `\n${indent}` : "";
    return reindented(node, text, indent, style) + end;
  }
  if (node.kind === "declaration") return formatDeclaration(node, indent, style);
  if (name === "") return node.kind === "block" ? formatSelectors(node, indent, style) : text;
  if (name === "charset") return text.replaceAll("'", '"');
  if (!isCondition(node) && !HAS_PLAIN_PARAMS.test(name)) return reindented(node, text, indent, style);
  const params = valueTokens(text.slice(name.length + 1)).map((token) => requoted(token, style));
  const after = isCondition(node) && !/selector\(/i.test(text) ? /^[,:]$/ : /^,$/;
  return `@${name} ${spaced(params, { after })}`.trim();
}

/** A node with all that it holds. Its lines end in LF, and the first is not indented. */
export function formatNode(node: CssNode, indent: string, style: Style): string {
  const head = formatHead(node, indent, style);
  if (node.kind === "comment") return head;
  if (node.kind !== "block") return `${head};`;
  const inner = indent + style.unit;
  const children = node.children
    .filter(({ kind }) => kind !== "semicolon")
    .map((child, index) => {
      const text = formatNode(child, inner, style);
      if (index > 0 && isTrailing(child)) return ` ${text}`;
      return `${index > 0 && hasBlankLine(child.before) ? "\n" : ""}\n${inner}${text}`;
    });
  return `${head} {${children.join("")}\n${indent}}`;
}
