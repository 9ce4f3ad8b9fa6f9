// What → opens: the diffs of a row, with the changed words marked.
import { diffWordsWithSpace } from "diff";
import { type Change, isActive } from "../../plan/plan.js";
import { diffRows } from "../change-summary.js";
import { textOf } from "../change-view.js";
import { capitalised, joined, type Text } from "../line.js";
import { inline, wrapCells, wrapWords } from "../terminal/cells.js";
import type { Entry, Item } from "./items.js";

/** Past these, marking the words would take longer than reading the lines. */
const LONGEST_MARKED_LINE = 2000;
const MOST_MARKED_LINES = 2000;
const MOST_WORD_EDITS = 60;

export interface DetailLine {
  sign?: "+" | "-" | " ";
  parts: Text[];
}

export interface DetailRow {
  gutter: Text[];
  parts: Text[];
}

const SIDES = {
  "-": { tone: "removed", words: "removedWords", brackets: ["[-", "-]"] },
  "+": { tone: "added", words: "addedWords", brackets: ["{+", "+}"] },
} as const;

/** Both lines with their differing words marked, in brackets as git has them where there are no tones. */
function markWords(old: string, fresh: string, hasTones: boolean): [Text[], Text[]] | undefined {
  if (old.length + fresh.length > LONGEST_MARKED_LINE) return undefined;
  const pieces = diffWordsWithSpace(old, fresh, { maxEditLength: MOST_WORD_EDITS });
  if (!pieces?.some(({ added, removed, value }) => !added && !removed && /[\p{L}\p{N}]/u.test(value)))
    return undefined;
  const side = (sign: "-" | "+"): Text[] =>
    pieces.flatMap(({ added, removed, value }): Text[] => {
      const { tone, words, brackets } = SIDES[sign];
      if (!added && !removed) return [{ text: value, tone }];
      if (added !== (sign === "+")) return [];
      return [{ text: hasTones ? value : brackets.join(value), tone: words }];
    });
  return [side("-"), side("+")];
}

function diffLines(rows: string[], hasTones: boolean): DetailLine[] {
  const lines = rows.map((row): DetailLine => {
    const sign = row.startsWith("+") || row.startsWith("-") ? (row[0] as "+" | "-") : " ";
    return { sign, parts: [{ text: inline(textOf(row)), tone: sign === " " ? "dim" : SIDES[sign].tone }] };
  });
  // In each run of removed lines and then added ones, the first is compared with the first, and so on.
  const signs = lines
    .slice(0, MOST_MARKED_LINES)
    .map(({ sign }) => sign)
    .join("");
  for (const { index, 1: removed = "", 2: added = "" } of signs.matchAll(/(-+)(\+*)/g)) {
    for (let offset = 0; offset < Math.min(removed.length, added.length); offset++) {
      const [old, fresh] = [lines[index + offset], lines[index + removed.length + offset]];
      const marked = old && fresh && markWords(joined(old.parts), joined(fresh.parts), hasTones);
      if (old && fresh && marked) [old.parts, fresh.parts] = marked;
    }
  }
  return lines;
}

function entryLines(
  { now, offered, conflict }: Entry,
  hasTones: boolean,
  isOneOfSeveral: boolean,
): DetailLine[] {
  const change = conflict && conflict.resolution !== "markers" ? conflict.change : offered;
  const ownNote = isActive(offered) ? offered.note : now.note;
  // A conflict's reason stays in view above its diff.
  const remark = conflict ? undefined : ownNote;
  const heading = isOneOfSeveral ? (change.detail ?? change.title) : undefined;
  return [
    ...(heading === undefined ? [] : [{ parts: [{ text: heading, tone: "strong" } as const] }]),
    ...(remark === undefined ? [] : [{ parts: [{ text: `${capitalised(remark)}.` }] }]),
    ...diffLines(diffRows(change), hasTones),
  ];
}

/** `all` are the plan's changes. A file with very many edits has one diff, on the last of them. */
export function detailOf(item: Item, all: Change[], hasTones: boolean): DetailLine[] {
  if (item.kind === "heading") return [];
  if (item.kind === "note")
    return [{ parts: item.parts }, ...(item.hint ? [{ parts: [{ text: item.hint }] }] : [])];
  const withDiffs = item.entries.filter(({ offered, conflict }) => (conflict?.change ?? offered).diff !== "");
  const entries = withDiffs.length > 0 ? withDiffs : item.entries;
  const lines = entries.flatMap((entry) =>
    entryLines(entry, hasTones, withDiffs.length > 1 || (withDiffs.length === 0 && entries.length > 1)),
  );
  if (withDiffs.length > 0) return lines;
  const { title, detail } = item.entries[0]?.offered ?? {};
  const shared =
    detail === undefined ? undefined : all.findLast((other) => other.title === title && other.diff !== "");
  const none: DetailLine = { parts: [{ text: "There are no lines to show.", tone: "dim" }] };
  return [...lines, ...(shared ? diffLines(shared.diff.split("\n"), hasTones) : [none])];
}

/** Long lines are wrapped, since a review must hide nothing. */
export function wrapDetail(lines: DetailLine[], width: number): DetailRow[] {
  return lines.flatMap(({ sign, parts }) => {
    if (sign === undefined)
      return wrapWords({ text: joined(parts), tone: parts[0]?.tone }, width).map((row) => ({
        gutter: [],
        parts: row,
      }));
    const tone = sign === " " ? "dim" : SIDES[sign].tone;
    return wrapCells(parts, width - 2).map((row, index): DetailRow => ({
      gutter: [{ text: index === 0 ? `${sign} ` : "  ", tone }],
      parts: row,
    }));
  });
}
