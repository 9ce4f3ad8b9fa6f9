// Adds and removes the members of a map or a list in flow style, that is, between brackets.
import {
  indentAt,
  lineEnd,
  lineEnding,
  lineStart,
  nextLineStart,
  type Range,
  splice,
  startsLine,
} from "../lines.js";
import { entryIn } from "./yaml-entries.js";
import { countDetached, type Gap, gapAbove, gapBelow, offsetIn } from "./yaml-gap.js";
import type { YamlCollection } from "./yaml-tree.js";

/** What stands between the brackets and the members. */
export type Padding = [before: string, after: string];

export interface FlowMember {
  source: string;
  /** A comment for the end of its line, if it gets a line of its own. */
  note?: string;
  /** For a holder that is empty. */
  padding?: Padding | undefined;
  /** For a holder that has no two members to show it. */
  separator?: string | undefined;
  linesAbove?: (gap: Gap) => number | undefined;
}

function spanOf(node: YamlCollection, index: number): Range {
  const { head, end } = entryIn(node, index);
  return { start: head, end };
}

/** The text from a member to the next, or to the closing bracket. */
function textAfter(text: string, node: YamlCollection, index: number): string {
  return text.slice(spanOf(node, index).end, node.items[index + 1]?.head ?? node.end - 1);
}

function commaAfter(text: string, node: YamlCollection, index: number): Range | undefined {
  const offset = textAfter(text, node, index)
    .replace(/#.*/g, (comment) => " ".repeat(comment.length))
    .indexOf(",");
  const start = spanOf(node, index).end + offset;
  return offset < 0 ? undefined : { start, end: start + 1 };
}

export function hasOwnLine(text: string, node: YamlCollection, index: number): boolean {
  const isLast = index === node.items.length - 1;
  const rest = isLast ? /^[ \t]*(?:,[ \t]*)?(?:#.*)?\r?\n/ : /^[ \t]*,[ \t]*(?:#.*)?\r?\n/;
  return rest.test(textAfter(text, node, index)) && startsLine(text, spanOf(node, index).start);
}

/** The comment at the end of a member's own line, with the spaces before it. */
export function noteOf(text: string, node: YamlCollection, index: number): string {
  if (!hasOwnLine(text, node, index)) return "";
  return /^[ \t]*?,?([ \t]+#.*)/.exec(textAfter(text, node, index))?.[1] ?? "";
}

export function paddingOf(text: string, node: YamlCollection): Padding {
  const before = text.slice(node.start + 1, spanOf(node, 0).start);
  const after = textAfter(text, node, node.items.length - 1);
  const [first = "", last = ""] = [before, after].map((part) =>
    part.replace(/\s*#.*/g, "").replace(/\s*?(\r?\n[ \t]*)$/, "$1"),
  );
  return [first, last];
}

export function separatorOf(text: string, node: YamlCollection): string | undefined {
  const between = node.items.length > 1 ? textAfter(text, node, node.items.length - 2) : "";
  return /^, *$/.test(between) ? between : undefined;
}

export function insideOf(text: string, node: YamlCollection): string {
  return text.slice(node.start + 1, node.end - 1);
}

function insertAt(text: string, start: number, addition: string): string {
  return splice(text, { start, end: start }, addition);
}

/** Some readers need a space after the colon of a key that has no value. */
function spaceAt(text: string, end: number): string {
  return text[end - 1] === ":" ? " " : "";
}

function addFirst(text: string, node: YamlCollection, { source, note = "", padding }: FlowMember): string {
  const inside = insideOf(text, node);
  const eol = lineEnding(text);
  const indent = indentAt(text, node.start);
  if (inside.includes("#"))
    return insertAt(text, lineStart(text, node.end - 1), `${indent}  ${source}${note}${eol}`);
  const space = node.kind === "map" ? " " : "";
  const usual: Padding = inside.includes("\n") ? [`${eol}${indent}  `, eol + indent] : [space, space];
  const [before, after] = padding ?? usual;
  const closing = after.replace(/(?=\r?\n)/, () => note);
  return splice(text, { start: node.start + 1, end: node.end - 1 }, before + source + closing);
}

export function addToFlow(text: string, node: YamlCollection, index: number, member: FlowMember): string {
  const count = node.items.length;
  if (count === 0) return addFirst(text, node, member);
  const isLast = index === count;
  const nearest = isLast ? index - 1 : index;
  const neighbour = spanOf(node, nearest);
  if (!hasOwnLine(text, node, nearest)) {
    const separator = separatorOf(text, node) ?? member.separator ?? ", ";
    if (isLast)
      return insertAt(text, neighbour.end, spaceAt(text, neighbour.end) + separator + member.source);
    return insertAt(text, neighbour.start, member.source + separator);
  }
  const hasComma = !isLast || commaAfter(text, node, nearest) !== undefined;
  const gap = isLast ? gapBelow(text, neighbour.end) : gapAbove(text, neighbour.start);
  const start = offsetIn(gap, member.linesAbove?.(gap) ?? (isLast ? 0 : countDetached(gap)));
  const line = indentAt(text, neighbour.start) + member.source + (hasComma ? "," : "") + (member.note ?? "");
  const added = insertAt(text, start, line + lineEnding(text));
  return hasComma ? added : insertAt(added, neighbour.end, ",");
}

/** Whether `addToFlow` writes the member's note. */
export function takesNote(text: string, node: YamlCollection, index: number, padding?: Padding): boolean {
  if (node.items.length > 0) return hasOwnLine(text, node, Math.min(index, node.items.length - 1));
  return insideOf(text, node).includes("#") || padding?.[1].includes("\n") === true;
}

interface FlowRemoval {
  /** What is left between the brackets of an emptied holder. */
  blank: string;
  keepsNote: boolean;
}

export function removeFromFlow(text: string, node: YamlCollection, index: number, how: FlowRemoval): string {
  const span = spanOf(node, index);
  const note = noteOf(text, node, index);
  const after = textAfter(text, node, index);
  const count = node.items.length;
  if (count === 1) {
    const around = text.slice(node.start, span.start) + (how.keepsNote ? after : after.replace(note, ""));
    if (!around.includes("#")) return splice(text, { start: node.start + 1, end: node.end - 1 }, how.blank);
  }
  const comma = commaAfter(text, node, index);
  // The last member has no comma of its own to take along.
  const spareComma = comma || index === 0 ? undefined : commaAfter(text, node, index - 1);
  const without = (rest: string, range: Range | undefined): string =>
    range ? splice(rest, range, "") : rest;
  if (hasOwnLine(text, node, index)) {
    if (note !== "" && how.keepsNote)
      return without(splice(text, { ...span, end: lineEnd(text, span.end) }, note.trimStart()), spareComma);
    const lines = { start: lineStart(text, span.start), end: nextLineStart(text, span.end) };
    return without(without(text, lines), spareComma);
  }
  if (index < count - 1 && !after.includes("#"))
    return without(text, { ...span, end: span.end + after.length });
  if (index > 0 && !textAfter(text, node, index - 1).includes("#")) {
    const start = spanOf(node, index - 1).end;
    return splice(text, { ...span, start }, /\s/.test(text.charAt(span.end)) ? "" : spaceAt(text, start));
  }
  return without(without(without(text, comma), span), spareComma);
}
