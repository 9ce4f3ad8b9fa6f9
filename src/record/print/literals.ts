// Text and data as JavaScript, the way a person would type them.
import { escapeString } from "../../core/escape.js";
import { isObject, isRegExp, type Json } from "../../core/json.js";
import { isCode } from "../../edit/values/document.js";
import type { Match } from "../params.js";

export const WIDTH = 100;

/** Finds the parts of a text that code stands for. `isSource` is set where the text is itself code. */
export type FindMatches = (text: string, isSource?: boolean) => Match[];

/** An editor, git or MDX might change or lose these. */
export const FRAGILE = /[^\P{Cc}\n\t]|[\u2028\u2029\uFEFF]|\p{Cs}/u;

function inTemplate(text: string): string {
  return text
    .replace(/[\\`]|\$(?=\{)/g, "\\$&")
    .replace(new RegExp(FRAGILE, "gu"), (character) =>
      character === "\r" ? "\\r" : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
}

export function templateLiteral(text: string, matches: Match[]): string {
  let [literal, copied] = ["", 0];
  for (const { start, end, code } of matches) {
    literal += `${inTemplate(text.slice(copied, start))}\${${code}}`;
    copied = end;
  }
  return `\`${literal}${inTemplate(text.slice(copied))}\``;
}

export function textLiteral(text: string, matches: Match[]): string {
  const [first] = matches;
  if (first?.start === 0 && first.end === text.length) return first.code;
  if (first || /\S\n+.*\S/.test(text)) return templateLiteral(text, matches);
  const quote = text.includes('"') && !text.includes("'") ? "'" : '"';
  return quote + escapeString(text, quote) + quote;
}

function keyLiteral(key: string, find: FindMatches): string {
  const matches = find(key);
  if (matches.length > 0 || key === "__proto__") return `[${textLiteral(key, matches)}]`;
  return /^[A-Za-z_$][\w$]*$/.test(key) ? key : JSON.stringify(key);
}

/** On one line if it fits there, behind `indent`. */
export function literal(value: Json | RegExp | undefined, find: FindMatches, indent: string): string {
  if (typeof value === "string") return textLiteral(value, find(value));
  const [ofNumber] = typeof value === "number" ? find(String(value)) : [];
  if (ofNumber?.start === 0 && ofNumber.end === String(value).length) return `Number(${ofNumber.code})`;
  if (isCode(value)) return `code(${textLiteral(value.$code, find(value.$code, true))})`;
  if (isRegExp(value) || (!isObject(value) && !Array.isArray(value))) return String(value);
  const inner = `${indent}  `;
  const members = Array.isArray(value)
    ? value.map((item) => literal(item, find, inner))
    : Object.entries(value).map(([key, item]) => `${keyLiteral(key, find)}: ${literal(item, find, inner)}`);
  const [opening, closing] = Array.isArray(value) ? "[]" : "{}";
  const padding = Array.isArray(value) || members.length === 0 ? "" : " ";
  const line = `${opening}${padding}${members.join(", ")}${padding}${closing}`;
  if (!line.includes("\n") && inner.length + line.length <= WIDTH - 20) return line;
  return `${opening}\n${members.map((member) => `${inner}${member},\n`).join("")}${indent}${closing}`;
}

export function attribute(name: string, value: Json | RegExp, find: FindMatches, indent: string): string {
  if (value === true && name !== "value") return name;
  // In quotes there is no escape, and MDX reads `&amp;` as one character.
  const isPlain =
    typeof value === "string" &&
    !/[\n\t]|&#?\w+;/.test(value) &&
    !FRAGILE.test(value) &&
    find(value).length === 0;
  const quote = isPlain ? ['"', "'"].find((one) => !value.includes(one)) : undefined;
  return quote ? `${name}=${quote}${String(value)}${quote}` : `${name}={${literal(value, find, indent)}}`;
}

/** A fenced block that nothing in the text can end. The text ends with a line break. */
export function fence(text: string, language: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const marks = "`".repeat(longest + 1);
  return `${marks}${language}\n${text}${marks}`;
}
