import type { Action, Change } from "../plan/plan.js";
import { type Line, spaces, type Text, type Tone } from "./line.js";

/** `whole` shows everything; `piped` collapses what is unchanged; `terminal` also folds; `outline` has no diffs. */
export type Detail = "whole" | "piped" | "terminal" | "outline";

export const marks: Record<Action, Text> = {
  create: { text: "+ ", tone: "added" },
  update: { text: "~ ", tone: "changed" },
  replace: { text: "± ", tone: "changed" },
  delete: { text: "- ", tone: "removed" },
  conflict: { text: "! ", tone: "error" },
  none: { text: "= ", tone: "dim" },
};

const diffTones: Record<string, Tone> = { "+": "added", "-": "removed" };

/** In a terminal, a diff of more than `longest` rows is cut to `shown` rows. */
const FOLD = { longest: 12, shown: 8 };
const CONFLICT_FOLD = { longest: 40, shown: 40 };

function isChanged(row: string): boolean {
  return !row.startsWith(" ");
}

function withoutSignOrComma(row: string): string {
  return row.slice(1).replace(/,$/, "");
}

/** The rows of a key or an item that is added or removed. A neighbour that only gains or loses a comma is left out. */
export function ownRows(rows: string[]): string[] {
  const changed = rows.filter(isChanged);
  const first = changed[0] ?? "";
  const counterpart = changed.findIndex(
    (row) => row[0] !== first[0] && withoutSignOrComma(row) === withoutSignOrComma(first),
  );
  if (counterpart > 0) return changed.filter((_, index) => index !== 0 && index !== counterpart);
  // If the neighbour ends with a bracket, the diff takes that for the new value's last row, and shows `},` as added.
  const following = rows[rows.findLastIndex(isChanged) + 1] ?? "";
  const isShifted = first.endsWith(",") && withoutSignOrComma(first) === following.slice(1);
  return isShifted ? [...changed.slice(1), first.slice(0, -1)] : changed;
}

export function textOf(row: string): string {
  if (row.startsWith("@")) return "⋮";
  // A remark, such as "\ No newline at end of file", has a space after its sign.
  if (row.startsWith("\\")) return row.slice(2);
  return row.slice(1);
}

function diffLine(row: string, indent: number, isCut: boolean): Line {
  const sign = row.charAt(0);
  const tone = diffTones[sign] ?? "dim";
  return {
    gutter: [spaces(indent), { text: sign in diffTones ? `${sign} ` : "  ", tone }],
    parts: [{ text: textOf(row), tone }],
    isCut,
  };
}

export function diffLines({ diff, action }: Change, indent: number, detail: Detail): Line[] {
  if (diff === "" || detail === "outline") return [];
  const allRows = diff.split("\n");
  if (detail !== "terminal") return allRows.map((row) => diffLine(row, indent, false));

  const rows = action === "create" || action === "delete" ? ownRows(allRows) : allRows;
  const { longest, shown } = action === "conflict" ? CONFLICT_FOLD : FOLD;
  const lineOf = (row: string): Line => diffLine(row, indent, action === "create");
  if (rows.length <= longest) return rows.map(lineOf);
  const rest: Text = { text: `… ${rows.length - shown} more lines (--verbose)`, tone: "dim" };
  return [...rows.slice(0, shown).map(lineOf), { gutter: [spaces(indent)], parts: [rest] }];
}

export function changeLine({ action, title, detail, note }: Change, indent: number): Line {
  const parts: Text[] = [{ text: title, tone: action === "none" ? "dim" : "strong" }];
  if (detail) parts.push({ text: `  ${detail}`, tone: action === "none" ? "dim" : undefined });
  if (note && action === "conflict") parts.push({ text: `  (conflict: ${note})`, tone: "error" });
  else if (note) parts.push({ text: `  (${note})`, tone: "dim" });
  return { gutter: [spaces(indent), marks[action]], parts };
}
