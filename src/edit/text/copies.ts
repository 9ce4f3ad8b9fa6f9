// Where a text stands in a file: as it was written, after a formatter, or with holes.
import { escapePattern } from "../../core/escape.js";
import { differsOnlyInLayout } from "../layout.js";
import type { Range } from "../lines.js";
import type { Hole } from "./step.js";
import type { TextView } from "./text-view.js";

/** A longer pattern is more than the engine of regular expressions takes. */
const LONGEST_PATTERN = 4000;

export function rangeOf(match: RegExpExecArray): Range {
  return { start: match.index, end: match.index + match[0].length };
}

export function overlap(a: Range, b: Range): boolean {
  return a.start < b.end && b.start < a.end;
}

export function contains(outer: Range, inner: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** The copies may overlap. With a shape, any text of the right length fills a hole. */
export function copiesOf({ text }: TextView, shape: (string | Hole)[]): Range[] {
  const length = shape.reduce((sum, piece) => sum + piece.length, 0);
  const lead = typeof shape[0] === "string" ? shape[0] : "";
  const fits = (start: number): boolean => {
    let offset = start;
    for (const piece of shape) {
      if (typeof piece === "string" && !text.startsWith(piece, offset)) return false;
      offset += piece.length;
    }
    return true;
  };
  const copies: Range[] = [];
  let start = text.indexOf(lead);
  while (start >= 0 && start + length <= text.length) {
    if (fits(start)) copies.push({ start, end: start + length });
    start = start < text.length ? text.indexOf(lead, start + 1) : -1;
  }
  return copies;
}

function inAnyQuotes(text: string): string {
  return escapePattern(text).replace(/["']/g, `["']`);
}

function inAnyLayout(written: string, isLines: boolean): string {
  const code = written.trim();
  const space = (text: string): string => text.replace(/[ \t]+/g, "[ \\t]*");
  const [lead = "", trail = ""] = written.split(code);
  // Prettier adds or removes the parentheses of an arrow function's only parameter.
  const signs = code.includes("=>") ? code.replace(/\((\w+)\)(?=\s*=>)/g, "$1") : code;
  const between = code.includes("=>") ? "[\\s;,()]*?" : "[\\s;,]*";
  const tokens = signs.match(/^[;,]|[\p{L}\d_$]+|[^\s;,]/gu) ?? [];
  const closing = /[;,]$/.test(code) || trail.includes("\n") ? "[;,]?" : "";
  const indent = isLines && !/[ \t]$/.test(lead) ? "[ \\t]*" : "";
  return `${space(lead)}${indent}${tokens.map(inAnyQuotes).join(between)}${closing}${space(trail)}`;
}

/** What a formatter may have made of a text. In YAML that is only other quotes, since spaces are content. */
export function reformattedCopies(view: TextView, written: string, isLines: boolean): Range[] {
  if (!/\w/.test(written) || written.length > LONGEST_PATTERN) return [];
  const find = (pattern: string): Range[] =>
    Array.from(view.text.matchAll(new RegExp(pattern, "g")), rangeOf);
  if (/\.ya?ml$/.test(view.path)) return find(inAnyQuotes(written));
  const hasFreeLayout = differsOnlyInLayout(view.path, "", "");
  if (!hasFreeLayout) return [];
  // A part of a line may begin or end inside a string, where a lone quote is a sign like any other.
  const inOneQuote = (text: string): string => text.replaceAll("'", '"');
  return find(inAnyLayout(written, isLines)).filter((copy) =>
    differsOnlyInLayout(view.path, inOneQuote(view.slice(copy)), inOneQuote(written)),
  );
}
