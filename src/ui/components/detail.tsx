import { Box } from "ink";
import type { ReactNode } from "react";
import type { Room } from "../ink-screen.js";
import { capitalised, type Text } from "../line.js";
import type { DetailRow } from "../review/detail.js";
import { canToggle, isLeftOut } from "../review/items.js";
import type { ReviewState } from "../review/review-state.js";
import { wrapWords } from "../terminal/cells.js";
import { ItemRow } from "./item-row.js";
import { Gap, type Hint, Hints, Row } from "./row.js";

export const ROOMY = 16;

export function conflictHints({ focusedConflict }: ReviewState): Hint[] {
  if (!focusedConflict) return [];
  const markers: Hint[] = focusedConflict.change.canMerge ? [["m", "write markers", "markers"]] : [];
  return [["k", "keep mine", "keep"], ["o", "overwrite"], ...markers];
}

export function Sides({ width }: { width: number }): ReactNode {
  const parts: Text[] = [
    { text: "- yours", tone: "removed" },
    { text: "   " },
    { text: "+ what would replace it", tone: "added" },
  ];
  return <Row width={width} parts={parts} />;
}

export function DetailRows({ rows, width }: { rows: DetailRow[]; width: number }): ReactNode {
  return rows.map((row, index) => <Row key={index} width={width} {...row} />);
}

/** One row's diff, which scrolls. */
export function DetailView({ state, width, height }: Room & { state: ReviewState }): ReactNode {
  const { focused, focusedConflict, detail, message } = state;
  if (!focused) return null;
  const isRoomy = height >= ROOMY;
  const rows = state.detailRows(width);
  const note = focusedConflict?.change.note;
  const reason =
    note === undefined ? [] : wrapWords({ text: `${capitalised(note)}.` }, width).slice(0, isRoomy ? 4 : 1);
  const otherRows = 2 + reason.length + (isRoomy ? 2 : 0) + (focusedConflict ? 2 : 0) + (message ? 1 : 0);
  const isScrolling = rows.length > height - otherRows;
  detail.size = Math.max(1, Math.min(rows.length, height - otherRows - (isScrolling ? 1 : 0)));
  detail.top = Math.max(0, Math.min(detail.top, rows.length - detail.size));
  const position = `${detail.top + 1}–${detail.top + detail.size} of ${rows.length}`;
  const hints: Hint[] = [["←", "back"]];
  if (isScrolling) hints.push(["↑↓", "scroll"]);
  if (focused.kind === "change" && focused.entries.some(canToggle))
    hints.push(["space", focused.entries.every(isLeftOut) ? "bring back" : "leave out"]);
  return (
    <Box flexDirection="column">
      <ItemRow item={focused} isFocused width={width} />
      <Gap isShown={isRoomy} />
      <DetailRows rows={reason.map((parts) => ({ gutter: [], parts }))} width={width} />
      {focusedConflict && <Sides width={width} />}
      <DetailRows rows={rows.slice(detail.top, detail.top + detail.size)} width={width} />
      {isScrolling && <Row width={width} parts={[]} aside={[{ text: position, tone: "dim" }]} />}
      <Gap isShown={isRoomy} />
      {message && <Row width={width} parts={[{ text: message, tone: "changed" }]} />}
      {focusedConflict && <Hints hints={conflictHints(state)} width={width} />}
      <Hints hints={hints} width={width} />
    </Box>
  );
}
