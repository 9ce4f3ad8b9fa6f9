import type { ReactNode } from "react";
import type { Room } from "../ink-screen.js";
import type { Text } from "../line.js";
import type { FieldState, ShownOption } from "../prompts/field.js";
import { inline, widthOf, wrapCells, wrapWords } from "../terminal/cells.js";
import { hiddenCounts, windowStart } from "../terminal/window.js";
import type { Cursor } from "../terminal/live-area.js";
import { type Hint, Hints, Row } from "./row.js";

const MOST_REMARK_ROWS = 3;
const WIDEST_LABELS = 32;

/** A question, fitted to the room that it has. */
export interface PromptLayout {
  /** The question and what has been typed. */
  field: Text[][];
  options: ShownOption[];
  /** Among `options`. */
  focus: number;
  hiddenOptions: string;
  /** An error, or why the option in focus does not fit. */
  remark: Text[][];
  hints: Hint[];
  height: number;
  cursor: Cursor | undefined;
}

function hintsFor({ spec: { kind, isSearchable, canGoBack, initial }, typed }: FieldState): Hint[] {
  const hints: (Hint | false | undefined)[] = [
    kind.endsWith("select") && ["↑↓", "move", ""],
    kind === "multiselect" && ["space", "choose"],
    kind === "multiselect" && ["enter", "go on", ""],
    isSearchable && ["type", "to search", canGoBack ? "" : "to search"],
    kind === "text" && typed.join("") === "" && Boolean(initial) && ["→", "edit"],
    canGoBack && ["shift-tab", "back"],
  ];
  return hints.filter((hint) => Array.isArray(hint));
}

/** The texts up to the cursor, and those after it. */
function fieldTexts({
  spec: { kind, message, initial, hint, options, isSearchable },
  chosen,
  typed: [before, after],
}: FieldState): [Text[], Text[]] {
  const question: Text[] = [
    { text: "? ", tone: "code" },
    { text: inline(message), tone: "strong" },
  ];
  if (isSearchable && chosen.length > 0)
    question.push({ text: ` ${inline(chosen.join(", "))}`, tone: "code" });
  if (kind === "confirm") return [[...question, { text: initial ? " (Y/n) " : " (y/N) ", tone: "dim" }], []];
  const placeholder = before + after === "" && !options ? (hint ?? String(initial ?? "")) : "";
  return [
    [...question, { text: options && before === "" ? "" : " › ", tone: "dim" }, { text: inline(before) }],
    [{ text: inline(after) }, { text: inline(placeholder), tone: "dim" }],
  ];
}

export function layOutPrompt(state: FieldState, { width, height }: Room): PromptLayout {
  const { spec, options, focus, error } = state;
  const hints = hintsFor(state);
  const reason = options[focus]?.reason;
  const said: Text = { text: error ?? reason ?? "", tone: error === undefined ? "changed" : "error" };
  const mostRemarkRows = Math.min(MOST_REMARK_ROWS, Math.ceil(height / 5));
  const remark = said.text === "" ? [] : wrapWords(said, width - 2).slice(0, mostRemarkRows);
  // The list would jump if a reason took its rows only while it is shown.
  const remarkRows = spec.options?.some((option) => option.reason) ? mostRemarkRows : remark.length;
  const room = Math.max(1, height - remarkRows - Math.min(hints.length, 1));

  const [before, after] = fieldTexts(state);
  const all = wrapCells([...before, ...after], width);
  const upToCursor = wrapCells(before, width);
  const cursorRow = upToCursor.length - 1;
  const fieldRows = Math.min(all.length, spec.options ? Math.ceil(room / 2) : room);
  const firstRow = windowStart(cursorRow, fieldRows, all.length);

  const listRoom = Math.max(1, room - fieldRows);
  const size = options.length > listRoom ? Math.max(1, listRoom - 1) : options.length;
  const start = windowStart(focus, size, options.length, focus - Math.floor(size / 2));
  const hiddenOptions =
    spec.options && options.length === 0
      ? "Nothing matches."
      : hiddenCounts(start, options.length - start - size);
  const below = size + (hiddenOptions ? 1 : 0) + remark.length + Math.min(hints.length, 1);
  const cursor = {
    column: widthOf(upToCursor.at(-1) ?? []),
    rowsBelow: below + firstRow + fieldRows - 1 - cursorRow,
  };
  return {
    field: all.slice(firstRow, firstRow + fieldRows),
    options: options.slice(start, start + size),
    focus: focus - start,
    hiddenOptions,
    remark,
    hints,
    height: fieldRows + below,
    cursor: spec.options && state.typed[0] === "" ? undefined : cursor,
  };
}

interface OptionProps {
  option: ShownOption;
  state: FieldState;
  isFocused: boolean;
  width: number;
}

function OptionRow({ option, state: { spec }, isFocused, width }: OptionProps): ReactNode {
  const { label, description, fits, isChosen } = option;
  const labelWidth = (spec.options ?? []).reduce((widest, one) => Math.max(widest, widthOf(one.label)), 0);
  const padding = " ".repeat(
    Math.max(0, Math.min(labelWidth, WIDEST_LABELS, Math.floor(width / 2)) - widthOf(label)) + 2,
  );
  const box: Text = isChosen ? { text: "◉ ", tone: "added" } : { text: "◯ ", tone: "dim" };
  const restingTone = fits === false ? "dim" : undefined;
  const verdict: Text = fits ? { text: "✓ fits", tone: "added" } : { text: "does not fit", tone: "dim" };
  return (
    <Row
      width={Math.min(width, 78)}
      gutter={[
        { text: isFocused ? "❯ " : "  ", tone: "focus" },
        ...(spec.kind === "multiselect" ? [box] : []),
      ]}
      parts={[
        { text: label, tone: isFocused ? "focus" : restingTone },
        { text: description ? padding + description : "", tone: "dim" },
      ]}
      aside={fits === undefined ? [] : [verdict]}
    />
  );
}

export function PromptView({
  layout,
  state,
  width,
}: {
  layout: PromptLayout;
  state: FieldState;
  width: number;
}): ReactNode {
  const { field, options, focus, hiddenOptions, remark, hints } = layout;
  const indent = [{ text: "  " }];
  return (
    <>
      {field.map((parts, index) => (
        <Row key={index} width={width} parts={parts} />
      ))}
      {options.map((option, index) => (
        <OptionRow key={index} option={option} state={state} isFocused={index === focus} width={width} />
      ))}
      {hiddenOptions !== "" && (
        <Row width={width} gutter={indent} parts={[{ text: hiddenOptions, tone: "dim" }]} />
      )}
      {remark.map((parts, index) => (
        <Row key={index} width={width} gutter={indent} parts={parts} />
      ))}
      {hints.length > 0 && <Hints hints={hints} width={width} indent="  " />}
    </>
  );
}
