// The texts that an edit may give, the best first. Every text here ends with a line break.
import type { Json } from "../../core/json.js";
import { lineEnding, splice, withLineEnding } from "../lines.js";
import { addToBlock, endingAt, fillEmpty, removeFromBlock, tidiedBelow } from "./yaml-block.js";
import { columnOf, entryIn, type Holder, hasNoColon, type YamlEntry } from "./yaml-entries.js";
import { addToFlow, insideOf, removeFromFlow } from "./yaml-flow.js";
import { printBlock, printFlow, type PrintOptions, shifted } from "./yaml-print.js";
import { stepOf, type YamlStyle } from "./yaml-style.js";
import { isCollection, type YamlNode } from "./yaml-tree.js";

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
  const { head, end } = entryIn(node, index);
  for (const empty of blank.endsWith(brackets.slice(-1)) ? [blank, brackets] : [brackets]) {
    const removal = { end, blank: empty };
    yield { text: removeFromBlock(text, holder, index, removal) };
    yield { text: removeFromBlock(tidiedBelow(text, end, columnOf(text, head)), holder, index, removal) };
  }
}

function quotesOf(node: YamlNode | undefined): PrintOptions["quotes"] {
  return node?.kind === "scalar" && node.style?.startsWith("QUOTE") ? node.style : undefined;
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
  // The tag of a whole document stands outside its place.
  if (!parent && !keepsProps(entry, value)) return;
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
    if (hasProps) return printBlock({ k: value }, { ...options, listIndent: 2 }).slice("k:".length);
    return printBlock([value], options).slice("-".length);
  };
  if (!parent?.isFlow)
    for (const options of optionsFor(quoted))
      yield write(shifted(printAfterHead(options), columnOf(text, entry.head)));
  yield write((start > entry.head ? " " : "") + printFlow(value, quoted));
}
