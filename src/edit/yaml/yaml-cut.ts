// Takes a member out, and notes what it takes to put it back. Every text here ends with a line break.
import { createHash } from "node:crypto";
import { lineEnd, lineEnding, lineStart, nextLineStart, type Range, startsLine } from "../lines.js";
import { changedSpan } from "../text-changes.js";
import { endsOf, gapBefore, removeFromBlock } from "./yaml-block.js";
import { columnOf, entryIn, type Holder } from "./yaml-entries.js";
import { hasOwnLine, noteOf, type Padding, paddingOf, removeFromFlow, separatorOf } from "./yaml-flow.js";
import { gapAbove, gapBelow } from "./yaml-gap.js";
import type { YamlStyle } from "./yaml-style.js";
import { keyName, type YamlCollection } from "./yaml-tree.js";

/** The blank lines and comments on one side of a member, and the member beyond them. */
export interface Side {
  lines: string[];
  neighbour: string;
}

/** It is stored in the state, so a field keeps its meaning. */
export interface Cut {
  kind: "map" | "list";
  /** The member's text, from its key or dash on. In a block, that is whole lines. */
  source: string;
  column: number;
  above: Side;
  below: Side;
  /** How many keys without a name, such as `<<`, stood right above it. */
  unnamedAbove: number;
  /** The line ending and the style of the file that was left. */
  eol: string;
  style: YamlStyle;
  /** It ended a file that had no final line break. */
  wasUnterminated?: boolean;
  block?: {
    /** How far it stood to the right of its holder's key or dash. */
    step: number;
    /** Its holder began on the line of a dash. */
    isCompact: boolean;
  };
  flow?: {
    note: string;
    padding: Padding;
    separator: string | undefined;
    /** The exact way back, while the holder's text has this hash. */
    patch: Range & { hash: string; index: number; text: string };
  };
}

export interface Cutting {
  text: string;
  cut: Omit<Cut, "style">;
}

export function hashOf(text: string): string {
  return createHash("sha256").update(text).digest("base64url").slice(0, 16);
}

/** Tells a member from its siblings. It is empty before the first and after the last. */
export function labelOf(text: string, node: YamlCollection, index: number): string {
  const item = node.items[index];
  if (!item) return "";
  const end = Math.min(entryIn(node, index).end, lineEnd(text, item.head));
  return hashOf(keyName(item) ?? text.slice(item.head, end));
}

function describe(text: string, node: YamlCollection, index: number, above: string[], below: string[]) {
  const side = (lines: string[], neighbour: number): Side => ({
    lines: lines.map((line) => line.trim()),
    neighbour: labelOf(text, node, neighbour),
  });
  const lastNamed = node.items.slice(0, index).findLastIndex((item) => keyName(item) !== undefined);
  return {
    kind: node.kind,
    column: columnOf(text, entryIn(node, index).head),
    above: side(above, index - 1),
    below: side(below, index + 1),
    unnamedAbove: node.kind === "map" ? index - 1 - lastNamed : 0,
  };
}

function cutFromFlow(text: string, node: YamlCollection, index: number): Cutting {
  const { head, end } = entryIn(node, index);
  const rest = removeFromFlow(text, node, index, { blank: "", keepsNote: false });
  const before = text.slice(node.start, node.end);
  const after = rest.slice(node.start, node.end + rest.length - text.length);
  const span = changedSpan(after, before);
  const patch = {
    ...span.before,
    hash: hashOf(after),
    index,
    text: before.slice(span.after.start, span.after.end),
  };
  const isAlone = hasOwnLine(text, node, index);
  const [above, below] = isAlone ? [gapAbove(text, head).lines, gapBelow(text, end).lines] : [[], []];
  const [note, padding, separator] = [
    noteOf(text, node, index),
    paddingOf(text, node),
    separatorOf(text, node),
  ];
  return {
    text: rest,
    cut: {
      ...describe(text, node, index, above, below),
      source: text.slice(head, end),
      eol: lineEnding(rest),
      flow: { note, padding, separator, patch },
    },
  };
}

/** The ways to cut a member, the best first. */
export function cuttings(text: string, holder: Holder, index: number): Cutting[] {
  const { node } = holder;
  if (node.isFlow) return [cutFromFlow(text, node, index)];
  const entry = entryIn(node, index);
  const column = entry.head - lineStart(text, entry.head);
  const block = { step: column - columnOf(text, holder.head), isCompact: !startsLine(text, node.start) };
  return endsOf(text, entry.end, column).map((end) => {
    const rest = removeFromBlock(text, holder, index, { end, blank: node.kind === "map" ? " {}" : " []" });
    return {
      text: rest,
      cut: {
        ...describe(text, node, index, gapBefore(text, holder, index).lines, gapBelow(text, end).lines),
        source: text.slice(entry.head, nextLineStart(text, end)),
        eol: lineEnding(rest),
        block,
      },
    };
  });
}
