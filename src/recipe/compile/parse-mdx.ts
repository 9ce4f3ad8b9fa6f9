import { createProcessor } from "@mdx-js/mdx";
import type { Root } from "mdast";
import { fieldOf, lineAndColumn, messageOf, RecipeError } from "../../core/problem.js";
import { FRONT_MATTER } from "./front-matter.js";

/** Stands for the brackets of an autolink, and is dropped from prose. */
export const INVISIBLE = "\u200B";

export interface ParsedMdx {
  tree: Root;
  /** The source with its repairs. Every offset is as it was. */
  source: string;
  /** The offsets of `---` lines that had to be blanked. */
  breaks: number[];
}

const RULE = /-{3,}[ \t]*(?=\n|$)/y;
const AUTOLINK = /<(?:[a-z][a-z\d+.-]+:\/\/[^\s<>]+|mailto:[^\s<>]+|[\w.+-]+@[\w-]+(?:\.[\w-]+)+)>/iy;

function blank(text: string): string {
  return text.replace(/[^\n]/g, " ");
}

function overwrite(source: string, offset: number, text: string): string {
  return source.slice(0, offset) + text + source.slice(offset + text.length);
}

function offsetOf(source: string, error: unknown): number {
  const place = fieldOf(error, "place");
  const point = fieldOf(place, "start") ?? place;
  const offset = fieldOf(point, "offset");
  if (typeof offset === "number") return offset;
  // An unclosed tag has its position only in the message.
  const [, line = 1, column = 1] = /\((\d+):(\d+)-/.exec(messageOf(error)) ?? [];
  return source
    .split("\n", Number(line) - 1)
    .reduce((sum, text) => sum + text.length + 1, Number(column) - 1);
}

type Repairable = Omit<ParsedMdx, "tree">;

function blankComment(parsed: Repairable, offset: number): boolean {
  const { source } = parsed;
  const start = source.lastIndexOf("<", offset);
  if (start < 0 || !source.startsWith("<!--", start)) return false;
  const end = source.indexOf("-->", start) + "-->".length;
  if (end <= Math.max(offset, start + "-->".length)) return false;
  parsed.source = overwrite(source, start, blank(source.slice(start, end)));
  return true;
}

function unwrapAutolink(parsed: Repairable, offset: number): boolean {
  const { source } = parsed;
  const start = source.lastIndexOf("<", offset);
  AUTOLINK.lastIndex = Math.max(start, 0);
  const [link] = AUTOLINK.exec(source) ?? [];
  if (!link || start + link.length < offset) return false;
  parsed.source = overwrite(source, start, INVISIBLE + link.slice(1, -1) + INVISIBLE);
  return true;
}

/** A `---` on the line of the offset, or else on the line above or below. */
function ruleNear(source: string, offset: number): { start: number; text: string } | undefined {
  const here = source.lastIndexOf("\n", offset - 1) + 1;
  const above = source.lastIndexOf("\n", here - 2) + 1;
  const below = source.indexOf("\n", here) + 1;
  for (const start of [here, above, below].filter((lineStart) => lineStart > 0)) {
    RULE.lastIndex = start;
    const [text] = RULE.exec(source) ?? [];
    if (text) return { start, text };
  }
  return undefined;
}

/** An import or export runs on to the next blank line, so it swallows a `---` directly under it. */
function blankRule(parsed: Repairable, offset: number): boolean {
  const rule = ruleNear(parsed.source, offset);
  if (!rule) return false;
  parsed.source = overwrite(parsed.source, rule.start, blank(rule.text));
  parsed.breaks.push(rule.start);
  return true;
}

// Markdown that MDX rejects is repaired where the parser stops. A literal or a fence never stops it, so stays untouched.
function repair(parsed: Repairable, error: unknown): boolean {
  const offset = offsetOf(parsed.source, error);
  // In code the rule comes first, because the last `<!--` before it may be part of a string.
  const isInCode = fieldOf(error, "source") === "micromark-extension-mdxjs-esm";
  if (isInCode && blankRule(parsed, offset)) return true;
  return blankComment(parsed, offset) || unwrapAutolink(parsed, offset);
}

function syntaxError(source: string, file: string, error: unknown): RecipeError {
  const cause = fieldOf(error, "cause");
  const reason = messageOf(error)
    .replace(/ with acorn$/, cause ? `: ${messageOf(cause).replace(/ \(\d+:\d+\)$/, "")}` : "")
    .replace(/ \(note: .*\)$/, "")
    .replace(/ \(\d+:\d+-\d+:\d+\)/, "");
  // Where the file ends inside a tag or a quote, the place to look is where that began.
  const offset = offsetOf(source, error);
  const opening = /end of file/.test(reason) ? source.slice(0, offset).search(/<[A-Z][^<]*$/) : -1;
  return new RecipeError(reason.replace(/\.?$/, "."), {
    file,
    ...lineAndColumn(source, opening >= 0 ? opening : Math.min(offset, source.trimEnd().length)),
    hint: "Close every tag, quote and brace. In prose, write \\< and \\{ for the characters themselves.",
  });
}

export function parseMdx(text: string, file: string): ParsedMdx {
  const processor = createProcessor({ format: "mdx" });
  const parsed: Repairable = { source: text.replace(FRONT_MATTER, blank), breaks: [] };
  const { stackTraceLimit } = Error;
  for (;;) {
    try {
      // MDX finds an expression's end by trial and error, and recording each error's stack is a tenth of its time.
      Error.stackTraceLimit = 0;
      return { ...parsed, tree: processor.parse(parsed.source) };
    } catch (error) {
      if (!repair(parsed, error)) throw syntaxError(parsed.source, file, error);
    } finally {
      Error.stackTraceLimit = stackTraceLimit;
    }
  }
}
