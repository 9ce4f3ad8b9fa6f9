import { createProcessor } from "@mdx-js/mdx";
import type { Root } from "mdast";
import { fieldOf, lineAndColumn, messageOf, RecipeError } from "../../core/problem.js";

/** Stands for the brackets of an autolink, and is dropped from prose. */
export const INVISIBLE = "\u200B";

export interface ParsedMdx {
  tree: Root;
  /** The source with its repairs. Every offset is as it was. */
  source: string;
  /** The offsets of `---` lines that had to be blanked. */
  breaks: number[];
}

const FRONT_MATTER =
  /^---[ \t]*\n(?:#.*\n)*[\w-]+:(?: .*)?\n(?:(?:[\w-]+:(?: .*)?|[ \t].*|- .*|#.*)?\n)*?---[ \t]*(?=\n|$)/;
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

// Markdown that MDX rejects is repaired where the parser stops. A literal or a fence never stops it, so stays untouched.
function repair(parsed: Omit<ParsedMdx, "tree">, error: unknown): boolean {
  const { source } = parsed;
  const offset = offsetOf(source, error);
  const start = source.lastIndexOf("<", offset);
  const commentEnd = source.startsWith("<!--", start) ? source.indexOf("-->", start) + 3 : -1;
  if (start >= 0 && commentEnd > offset) {
    parsed.source = overwrite(source, start, blank(source.slice(start, commentEnd)));
    return true;
  }
  AUTOLINK.lastIndex = Math.max(start, 0);
  const [link] = AUTOLINK.exec(source) ?? [];
  if (link && start + link.length >= offset) {
    parsed.source = overwrite(source, start, INVISIBLE + link.slice(1, -1) + INVISIBLE);
    return true;
  }
  // An import or export runs on to the next blank line, so it swallows a `---` directly under it.
  const lineStart = source.lastIndexOf("\n", offset - 1) + 1;
  const [rule] = /^-{3,}[ \t]*(?=\n|$)/.exec(source.slice(lineStart)) ?? [];
  const above = /\n(-{3,}[ \t]*)\n$/.exec(source.slice(Math.max(0, lineStart - 80), lineStart));
  const below = /^.*\n(?=(-{3,}[ \t]*)(?:\n|$))/.exec(source.slice(lineStart));
  const [at, text] = rule
    ? [lineStart, rule]
    : above?.[1]
      ? [lineStart - above[1].length - 1, above[1]]
      : [lineStart + (below?.[0].length ?? 0), below?.[1]];
  if (!text || fieldOf(error, "source") !== "micromark-extension-mdxjs-esm") return false;
  parsed.source = overwrite(source, at, blank(text));
  parsed.breaks.push(at);
  return true;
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
  const parsed: Omit<ParsedMdx, "tree"> = { source: text.replace(FRONT_MATTER, blank), breaks: [] };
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
