import { Box } from "ink";
import type { ReactNode } from "react";
import type { Room } from "../ink-screen.js";
import type { Text } from "../line.js";
import type { DetailRow } from "../review/detail.js";
import { canToggle, isLeftOut } from "../review/items.js";
import type { Overview } from "../review/overview.js";
import type { ReviewState } from "../review/review-state.js";
import { widthOf, wrapWords } from "../terminal/cells.js";
import { hiddenCounts } from "../terminal/window.js";
import { conflictHints, DetailRows, ROOMY, Sides } from "./detail.js";
import { ItemRow } from "./item-row.js";
import { Gap, type Hint, Hints, Row } from "./row.js";

export const CONFIRMATION: Text[] = [
  { text: "? ", tone: "code" },
  { text: "Apply these changes?", tone: "strong" },
  { text: " (y/N) ", tone: "dim" },
];

const NARROW = 64;

interface ReviewProps extends Room {
  state: ReviewState;
  /** What was printed before the review. It is repeated where the review covers the screen. */
  notices: string[];
  isPlanning: boolean;
}

function hintsFor(state: ReviewState): Hint[] {
  const { focused, focusedConflict, canChangeAnswers } = state;
  if (focusedConflict) return [...conflictHints(state), ["→", "both sides", "diff"], ["↑↓", "move", ""]];
  const entries = focused && focused.kind !== "note" ? focused.entries.filter(canToggle) : [];
  const isOut = entries.length > 0 && entries.every(isLeftOut);
  const hints: Hint[] = [["↑↓", "move", ""]];
  if (focused?.kind !== "heading") hints.push(["→", focused?.kind === "note" ? "read" : "diff"]);
  if (entries.length > 0)
    hints.push(isOut ? ["space", "bring back", "take"] : ["space", "leave out", "skip"]);
  if (canChangeAnswers) hints.push(["e", "change answers", "answers"]);
  return hints;
}

function Header({
  overview,
  width,
  isSplit,
}: {
  overview: Overview;
  width: number;
  isSplit: boolean;
}): ReactNode {
  const { title, summary, shortSummary } = overview;
  const parts: Text[] = [{ text: title, tone: "strong" }];
  const fits = widthOf(title + summary) + 2 <= width || widthOf(summary) <= width / 2;
  if (!isSplit) return <Row width={width} parts={parts} aside={[{ text: fits ? summary : shortSummary }]} />;
  return (
    <>
      <Row width={width} parts={parts} />
      <Row width={width} parts={[{ text: widthOf(summary) <= width ? summary : shortSummary }]} />
    </>
  );
}

/** A diff that is too long for its pane shows the first lines of each side. */
function someOfEachSide(rows: DetailRow[], size: number): DetailRow[] {
  if (rows.length <= size) return rows;
  const [removed = [], added = []] = ["- ", "+ "].map((sign) =>
    rows.filter(({ gutter }) => gutter[0]?.text === sign),
  );
  const shown = removed.slice(0, Math.max(Math.ceil(size / 2), size - added.length));
  return [...shown, ...added.slice(0, size - shown.length)];
}

/** Every program that will run is in view at the confirmation, or is at least counted there. */
function Programs({ programs, size, width }: { programs: string[]; size: number; width: number }): ReactNode {
  const rest = programs.length - size;
  return programs
    .slice(0, size)
    .map((text, index) => (
      <Row
        key={index}
        width={width}
        gutter={[{ text: "$ ", tone: "dim" }]}
        parts={[{ text }]}
        aside={rest > 0 && index === size - 1 ? [{ text: `and ${rest} more to run`, tone: "changed" }] : []}
      />
    ));
}

function HiddenRow({
  state,
  start,
  size,
  width,
}: {
  state: ReviewState;
  start: number;
  size: number;
  width: number;
}): ReactNode {
  const atRisk =
    state.atRisk.length - state.atRisk.filter((place) => place >= start && place < start + size).length;
  return (
    <Row
      width={width}
      gutter={[{ text: "  " }]}
      parts={[{ text: hiddenCounts(start, state.items.length - start - size), tone: "dim" }]}
      aside={
        atRisk > 0
          ? [
              {
                text: width < NARROW ? `${atRisk} at risk` : `${atRisk} of them would lose something`,
                tone: "changed",
              },
            ]
          : []
      }
    />
  );
}

/** The whole decision on one screen. Only the rows in view are drawn, however many there are. */
export function ReviewView({ state, notices, isPlanning, width, height }: ReviewProps): ReactNode {
  const { message, overview } = state;
  const focusedConflict = state.focusedConflict?.resolution === undefined && state.focusedConflict;
  const isRoomy = height >= ROOMY;
  const isSplit = widthOf(overview.title + overview.summary) + 2 > width && isRoomy;
  const remark =
    message === undefined
      ? []
      : wrapWords({ text: message, tone: "changed" }, width).slice(0, isRoomy ? 4 : 2);
  const sides = focusedConflict
    ? someOfEachSide(state.detailRows(width), Math.floor(height / 3) - (isRoomy ? 0 : 1))
    : [];
  const sideRows = focusedConflict ? sides.length + (isRoomy ? 2 : 1) : 0;
  const room = height - 3 - (isRoomy ? 2 : 0) - (isSplit ? 1 : 0) - remark.length - sideRows;

  const isWhole = state.planRows + overview.programs.length < room;
  const programs = isWhole ? overview.programs : [...overview.commands, ...overview.programs];
  const programRows = isWhole
    ? programs.length
    : Math.min(programs.length, Math.max(room > 2 ? 1 : 0, Math.floor(room / 5)));
  state.listPrograms(programs.length > programRows);
  const { items, cursor } = state;
  const shownNotices = isWhole ? [] : notices.slice(-2).slice(0, Math.floor(room / 6));
  const listRoom = room - programRows - shownNotices.length;
  const isCut = items.length > listRoom;
  const size = Math.max(1, isCut ? listRoom - 1 : items.length);
  const shown = state.window(size);
  return (
    <Box flexDirection="column">
      <Header overview={overview} width={width} isSplit={isSplit} />
      {shownNotices.map((text) => (
        <Row key={text} width={width} parts={[{ text, tone: "changed" }]} />
      ))}
      <Gap isShown={isRoomy} />
      {shown.items.map((item, offset) => (
        <ItemRow key={offset} item={item} isFocused={shown.start + offset === cursor} width={width} />
      ))}
      {isCut && listRoom > 1 && <HiddenRow state={state} start={shown.start} size={size} width={width} />}
      <Programs programs={programs} size={programRows} width={width} />
      {focusedConflict && (
        <>
          <Gap isShown={isRoomy} />
          <Sides width={width} />
          <DetailRows rows={sides} width={width} />
        </>
      )}
      <Gap isShown={isRoomy} />
      {remark.map((parts, index) => (
        <Row key={index} width={width} parts={parts} />
      ))}
      <Hints hints={hintsFor(state)} width={width} />
      <Row width={width} parts={isPlanning ? [{ text: "Planning again…", tone: "dim" }] : CONFIRMATION} />
    </Box>
  );
}
