// The texts that an edit may give, the best first. Every text here ends with a line break.
import type { Json } from "../core/json.js";
import { indentAt, insertBeforeLine, lineEnd, lineEnding, splice, withLineEnding } from "./lines.js";
import { addToBlock, endingAt, endsOf, fillEmpty, removeFromBlock } from "./yaml-block.js";
import { columnOf, entryIn, type Holder, keyEnd, type YamlEntry } from "./yaml-entries.js";
import { addToFlow, insideOf, removeFromFlow } from "./yaml-flow.js";
import { commentsOf, printBlock, printFlow, type PrintOptions, reprint, shifted } from "./yaml-print.js";
import { stepOf, type YamlStyle } from "./yaml-style.js";
import { isCollection, type YamlNode } from "./yaml-tree.js";

/** Stands for the source of a key that has no colon, as in `{ a, b }`. No value is written so. */
const NO_COLON = "?";

export interface Written {
  text: string;
  /** What `removals` needs to restore the layout. */
  blank?: string | undefined;
}

/** A block of text reads best, but is not safe everywhere. */
function optionsFor(style: PrintOptions): PrintOptions[] {
  return [style, { ...style, avoidsBlocks: true }];
}

function columnIn(text: string, { node, parent, head }: Holder, style: YamlStyle): number {
  if (!node.isFlow || !parent) return columnOf(text, node.start);
  return columnOf(text, head) + (parent.kind === "list" ? "- ".length : stepOf(node.kind, style));
}

export function* insertions(
  text: string,
  holder: Holder,
  { index, key, value }: { index: number; key: string | undefined; value: Json },
  style: YamlStyle,
): Generator<Written> {
  const { node, parent } = holder;
  const isEmpty = node.items.length === 0;
  const empty = isEmpty ? text.slice(holder.propsEnd, holder.end) : undefined;
  const addition = key === undefined ? [value] : { [key]: value };
  if (!node.isFlow || (isEmpty && !parent?.isFlow && !empty?.includes("#"))) {
    const column = columnIn(text, holder, style);
    const eol = endingAt(text, index > 0 ? entryIn(node, index - 1).end : node.start);
    for (const options of optionsFor(style)) {
      const source = withLineEnding(`${shifted(printBlock(addition, options), column)}\n`, eol);
      const member = { column, source, isCompact: isEmpty };
      yield {
        text: isEmpty ? fillEmpty(text, holder, member) : addToBlock(text, holder, index, member),
        blank: empty,
      };
    }
  }
  if (!node.isFlow) return;
  const inside = insideOf(text, node);
  const source = printFlow(addition, style).slice(1, -1);
  yield { text: addToFlow(text, node, index, { source }), blank: inside.trim() === "" ? inside : undefined };
}

/**
 * A flow's `blank` is the space between its brackets, and a block's is the whole empty collection that it replaced.
 * The user may have changed the style since, and then the blank no longer fits.
 */
export function* removals(text: string, holder: Holder, index: number, blank = ""): Generator<Written> {
  const { node } = holder;
  if (node.isFlow) {
    yield {
      text: removeFromFlow(text, node, index, { blank: blank.trim() === "" ? blank : "", keepsNote: true }),
    };
    return;
  }
  const brackets = node.kind === "map" ? " {}" : " []";
  const empty = blank.endsWith(brackets.slice(-1)) ? blank : brackets;
  const { head, end } = entryIn(node, index);
  yield { text: removeFromBlock(text, holder, index, { end, blank: empty }) };
  // What lies below would become part of a block of text above, so comments move out and blank lines go.
  const last = endsOf(text, end, columnOf(text, head)).at(-1) ?? end;
  const comments = commentsOf(text.slice(end, last)).join(lineEnding(text) + indentAt(text, head));
  const tidied = splice(text, { start: end, end: last }, comments && ` ${comments}`);
  yield { text: removeFromBlock(tidied, holder, index, { end, blank: empty }) };
}

function quotesOf(node: YamlNode | undefined): PrintOptions["quotes"] {
  return node?.kind === "scalar" && node.style?.startsWith("QUOTE") ? node.style : undefined;
}

function hasNoColon({ parent, index }: YamlEntry): boolean {
  return parent !== undefined && parent.items[index]?.start === undefined;
}

export function sourceOf(text: string, entry: YamlEntry): string {
  return hasNoColon(entry) ? NO_COLON : text.slice(entry.start, entry.end);
}

function colonFor(text: string, entry: YamlEntry): string {
  if (!hasNoColon(entry)) return "";
  return entry.parent?.isFlow ? ":" : `\n${" ".repeat(columnOf(text, entry.head))}:`;
}

/** An anchor stays. A tag says what kind of value it has, so it stays only on a map or a list that remains one. */
function keepsProps({ node }: YamlEntry, value: Json): boolean {
  if (node?.tag === undefined) return true;
  const isNested = typeof value === "object" && value !== null;
  return isCollection(node) && isNested && Array.isArray(value) === (node.kind === "list");
}

export function* replacements(
  text: string,
  entry: YamlEntry,
  value: Json,
  style: YamlStyle,
): Generator<Written> {
  const { parent, end } = entry;
  const start = keepsProps(entry, value) ? entry.propsEnd : entry.start;
  const hasProps = start > entry.start;
  const write = (source: string): Written => ({
    text: splice(text, { start, end }, withLineEnding(colonFor(text, entry) + source, lineEnding(text))),
  });
  const quoted = { ...style, quotes: typeof value === "string" ? quotesOf(entry.node) : undefined };
  const printAfterHead = (options: PrintOptions): string => {
    if (!parent)
      return printBlock(value, {
        ...options,
        avoidsBlocks: options.avoidsBlocks || typeof value === "string",
      });
    if (parent.kind === "map") return printBlock({ k: value }, options).slice("k:".length);
    if (hasProps) return printBlock({ k: value }, { ...options, indentSeq: true }).slice("k:".length);
    return printBlock([value], options).slice("-".length);
  };
  if (!parent?.isFlow)
    for (const options of optionsFor(quoted))
      yield write(shifted(printAfterHead(options), columnOf(text, entry.head)));
  yield write((start > entry.head ? " " : "") + printFlow(value, quoted));
}

/** The source as it was, then as it fits a file that has since been indented or bracketed in another way. */
function* sourcesFor(text: string, entry: YamlEntry, source: string, style: YamlStyle): Generator<string> {
  const { parent, head } = entry;
  if (parent?.isFlow && (parent.kind === "list" ? /^\s/.test(source) : source.includes("\n"))) {
    const printed = reprint(`${parent.kind === "map" ? "k:" : "-"}${source}\n`, style, true);
    const isSafe = printed !== undefined && commentsOf(source).length === 0;
    if (isSafe && !/^\s*[[{]/.test(source)) yield printed.slice(parent.kind === "map" ? "{k:".length : 1, -1);
  }
  // An item that was in brackets has no space to follow a dash.
  yield parent && !parent.isFlow && /^\S/.test(source) ? ` ${source}` : source;
  const depth = /\n( *)[^\s#]/.exec(source)?.[1]?.length;
  if (depth !== undefined) yield shifted(source, columnOf(text, head) + stepOf("map", style) - depth);
}

/** `end` is where the restored value is to end. */
export function* restorations(
  text: string,
  entry: YamlEntry,
  was: string,
  style: YamlStyle,
): Generator<Written & { end: number }> {
  const item = entry.parent?.items[entry.index];
  if (was === NO_COLON && item?.key) {
    yield { text: splice(text, { start: keyEnd(item), end: entry.end }, ""), end: keyEnd(item) };
    return;
  }
  const eol = lineEnding(text);
  const comment = text.slice(entry.end, Math.max(entry.end, lineEnd(text, entry.end)));
  for (const written of sourcesFor(text, entry, was, style)) {
    const isOtherEnding = eol === "\n" ? !text.includes("\r") : !/(?<!\r)\n/.test(text);
    const source =
      isOtherEnding && text.indexOf("\n") < text.length - 1 ? withLineEnding(written, eol) : written;
    const end = entry.start + source.length;
    yield { text: splice(text, entry, source), end };
    if (!/^\s+#/.test(comment)) continue;
    // A comment cannot follow a block of text on its line, so it goes above.
    const bare = splice(text, { start: entry.start, end: entry.end + comment.length }, source);
    const moved = insertBeforeLine(bare, entry.head, indentAt(text, entry.head) + comment.trim());
    yield { text: moved, end: end + moved.length - bare.length };
  }
}
