// Adds and removes the members of a map or a list in block style. Every text here ends with a line break.
import { lineEnd, lineEnding, lineStart, nextLineStart, splice, startsLine } from "../lines.js";
import { columnOf, entryIn, type Holder } from "./yaml-entries.js";
import { countDeeper, countDetached, type Gap, gapAbove, gapBelow, gapFrom, offsetIn } from "./yaml-gap.js";

/** A member that is to be written. */
export interface BlockMember {
  column: number;
  /** Its text from its key or dash on, with the last line break. The lines after the first are indented already. */
  source: string;
  /** Whether it may share the line of the dash above it. */
  isCompact: boolean;
  /** How many lines of the gap go above it. By default, each comment stays with its own member. */
  linesAbove?: (gap: Gap) => number | undefined;
  /** Where the gap has lost a blank line: how many of its lines go above, and the side that gets the line back. */
  lostBlank?: (gap: Gap) => { linesAbove: number; side: "above" | "below" } | undefined;
}

function restOfLine(text: string, offset: number): string {
  return text.slice(offset, Math.max(offset, lineEnd(text, offset)));
}

/** A block may begin on the line of a dash, or of the colon that follows `? key`. */
function mayBeCompact(text: string, { parent, head, start, propsEnd }: Holder): boolean {
  return parent !== undefined && propsEnd === start && /^[-?]\s/.test(text.slice(head, head + 2));
}

/** The gap above a member, or the one below the last. */
export function gapBefore(text: string, { node }: Holder, index: number): Gap {
  if (index > 0) return gapBelow(text, entryIn(node, index - 1).end);
  return startsLine(text, node.start) ? gapAbove(text, node.start) : { lines: [], offsets: [] };
}

function putInGap(text: string, gap: Gap, member: BlockMember, usual: number): string {
  const lost = member.lostBlank?.(gap);
  const start = offsetIn(gap, lost?.linesAbove ?? member.linesAbove?.(gap) ?? usual);
  const blank = (side: string): string => (lost?.side === side ? lineEnding(text) : "");
  return splice(
    text,
    { start, end: start },
    blank("above") + " ".repeat(member.column) + member.source + blank("below"),
  );
}

/** Writes the member after the holder's dash, in place of all up to `end` on that line. */
function putAfterDash(text: string, holder: Holder, end: number, { column, source }: BlockMember): string {
  const spaces = " ".repeat(Math.max(1, column - columnOf(text, holder.start)));
  return splice(text, { start: holder.start, end }, spaces + source.replace(/\r?\n$/, ""));
}

export function addToBlock(text: string, holder: Holder, index: number, member: BlockMember): string {
  const { start } = holder.node;
  if (index === 0 && !startsLine(text, start))
    return splice(text, { start, end: start }, member.source + " ".repeat(member.column));
  const comment = /^[ \t]+(?=#)/.exec(restOfLine(text, holder.start));
  // A formatter moves the comment that followed the member up to the dash.
  if (index === 0 && member.isCompact && comment && mayBeCompact(text, holder)) {
    const indented = { ...member, source: member.source + " ".repeat(member.column) };
    return putAfterDash(text, holder, holder.start + comment[0].length, indented);
  }
  if (index === 0 && member.isCompact && mayBeCompact(text, holder) && restOfLine(text, holder.start) === "")
    return putAfterDash(text, holder, holder.start, member);
  const gap = gapBefore(text, holder, index);
  return putInGap(text, gap, member, index === 0 ? countDetached(gap) : countDeeper(gap, member.column));
}

/** Turns `{}` or `[]` into a block of one member. */
export function fillEmpty(text: string, holder: Holder, member: BlockMember): string {
  const { parent, propsEnd, end } = holder;
  if (!parent) {
    if (!startsLine(text, holder.start) || restOfLine(text, end) !== "")
      return splice(text, holder, member.source.replace(/\r?\n$/, ""));
    const start = lineStart(text, holder.start);
    const emptied = splice(text, { start, end: nextLineStart(text, end) }, "");
    const gap = gapAbove(emptied, start);
    return putInGap(emptied, gap, member, gap.offsets.indexOf(start));
  }
  if (member.isCompact && mayBeCompact(text, holder)) return putAfterDash(text, holder, end, member);
  const emptied = splice(text, { start: propsEnd, end }, "");
  return putInGap(emptied, gapBelow(emptied, propsEnd), member, 0);
}

export interface Removal {
  /** Where the text that goes ends. A comment after it on its line stays. */
  end: number;
  /** How the holder is written if it is left empty. */
  blank: string;
}

function removeOnly(text: string, holder: Holder, { end, blank }: Removal): string {
  const { parent, propsEnd, node } = holder;
  if (!parent) return splice(text, { start: node.start, end }, blank.trimStart());
  const isNextLine = lineStart(text, node.start) === nextLineStart(text, propsEnd);
  if (!startsLine(text, node.start) || (isNextLine && restOfLine(text, propsEnd) === ""))
    return splice(text, { start: propsEnd, end }, blank);
  return splice(removeLinesOf(text, node.start, end), { start: propsEnd, end: propsEnd }, blank);
}

function removeLinesOf(text: string, head: number, end: number): string {
  const rest = restOfLine(text, end);
  if (rest.trim() !== "") return splice(text, { start: head, end: end + rest.length }, rest.trimStart());
  return splice(text, { start: lineStart(text, head), end: nextLineStart(text, end) }, "");
}

export function removeFromBlock(text: string, holder: Holder, index: number, removal: Removal): string {
  const { node } = holder;
  if (node.items.length === 1) return removeOnly(text, holder, removal);
  const { head } = entryIn(node, index);
  const { end } = removal;
  if (startsLine(text, head)) return removeLinesOf(text, head, end);
  // The first key after a dash shares the dash's line, so the second moves up, unless something lies between.
  const next = entryIn(node, index + 1).head;
  if (/^[ \t]*\r?\n *$/.test(text.slice(end, next))) return splice(text, { start: head, end: next }, "");
  return splice(text, { start: holder.start, end }, "");
}

/**
 * The ends that a member's lines may be given: its last line, and then the blank lines and deeper comments below.
 * Those would become part of a block of text above it, once the member is gone.
 */
export function endsOf(text: string, end: number, column: number): number[] {
  const { lines, offsets } = gapFrom(text, nextLineStart(text, end));
  const outer = lines.findIndex((line) => line.trim() !== "" && line.indexOf("#") <= column);
  const last = offsets[(outer < 0 ? lines.length : outer) - 1];
  return (last === undefined ? [end] : [end, last]).map((offset) => offset + restOfLine(text, offset).length);
}

/** Takes those blank lines out, and moves those comments to the column. */
export function tidiedBelow(text: string, end: number, column: number): string {
  const start = nextLineStart(text, end);
  const below = { start, end: nextLineStart(text, endsOf(text, end, column).at(-1) ?? end) };
  const comments = text.slice(below.start, below.end).match(/#.*\r?\n/g) ?? [];
  return splice(text, below, comments.map((comment) => " ".repeat(column) + comment).join(""));
}

/** The line ending to write at an offset. In a file of mixed endings, that is the line's own. */
export function endingAt(text: string, offset: number): string {
  return lineEnding(text.slice(lineEnd(text, offset)));
}
