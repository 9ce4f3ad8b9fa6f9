import type { ReactNode } from "react";
import type { Resolution } from "../../resource/types.js";
import { actionOf, beforeAndAfter, detailsOf, lineCounts, MOST_NAMED } from "../change-summary.js";
import { marks } from "../change-view.js";
import type { Text } from "../line.js";
import { canToggle, type Entry, isLeftOut, type Item } from "../review/items.js";
import { charactersOf, widthOf } from "../terminal/cells.js";
import { Row } from "./row.js";

const LEFT_OUT: Text[] = [{ text: "left out", tone: "dim" }];
const SETTLED: Record<Resolution, string> = {
  keep: "keep mine",
  overwrite: "overwrite",
  markers: "write markers",
};
/** The marks at the left, and the gap before the right edge's text. */
const MARGINS = 8;
/** In fewer columns, the old and the new value would only crowd out what they are of. */
const NARROWEST_VALUES = 14;

/** A path loses its start, since its end tells more. */
function shortened(title: string, width: number): string {
  if (widthOf(title) <= width || !/^\S*\/\S*$/.test(title)) return title;
  const characters = charactersOf(title).slice(-width);
  while (widthOf(characters.join("")) >= width && characters.length > 1) characters.shift();
  return `…${characters.join("")}`;
}

/** `room` is what the names leave of the row. */
function asideOf(entries: Entry[], isAtRisk: boolean, room: number): Text[] {
  const [first] = entries;
  if (!first) return [];
  if (isLeftOut(first)) return LEFT_OUT;
  const resolution = first.conflict?.resolution;
  if (resolution) return [{ text: SETTLED[resolution], tone: "code" }];
  if (isAtRisk && room < NARROWEST_VALUES) return [];
  return (isAtRisk && beforeAndAfter(first.offered)) || lineCounts(entries.map(({ offered }) => offered));
}

function ChangeRow({
  entries,
  isAtRisk,
  pointer,
  isFocused,
  width,
}: Omit<Extract<Item, { kind: "change" }>, "key"> & Place): ReactNode {
  const [first] = entries;
  if (!first) return null;
  const isOut = isLeftOut(first);
  const isIdle = isOut || !canToggle(first);
  const changes = entries.slice(0, MOST_NAMED).map(({ now, offered }) => {
    // The right edge says that it is left out. Only what it is left out with is news.
    if (isOut)
      return {
        ...offered,
        note: now.leftOut === now.address ? undefined : now.note?.replace("left out ", ""),
      };
    return first.conflict?.resolution ? { ...offered, note: undefined } : offered;
  });
  const box: Text = isOut
    ? { text: "◯ ", tone: "dim" }
    : { text: canToggle(first) ? "◉ " : "  ", tone: "added" };
  const mark = marks[actionOf(changes)];
  const details = detailsOf(changes);
  const aside = asideOf(
    entries,
    isAtRisk,
    width - MARGINS - widthOf(`${first.offered.title}  ${first.offered.detail ?? ""}`),
  );
  const restingTone = isIdle ? "dim" : undefined;
  const room = width - MARGINS - Math.min(widthOf(aside), Math.floor(width / 2));
  return (
    <Row
      width={width}
      gutter={[pointer, box, isOut ? { ...mark, tone: "dim" } : mark]}
      parts={[
        { text: shortened(first.offered.title, room), tone: isFocused ? "focus" : restingTone },
        { text: details && `  ${details}`, tone: isAtRisk ? restingTone : "dim" },
      ]}
      aside={aside}
    />
  );
}

interface Place {
  pointer: Text;
  isFocused: boolean;
  width: number;
}

export function ItemRow({
  item,
  isFocused,
  width,
}: {
  item: Item;
  isFocused: boolean;
  width: number;
}): ReactNode {
  const pointer: Text = { text: isFocused ? "❯ " : "  ", tone: "focus" };
  if (item.kind === "change") {
    const { key: _key, ...row } = item;
    return <ChangeRow {...row} pointer={pointer} isFocused={isFocused} width={width} />;
  }
  if (item.kind === "note")
    return <Row width={width} gutter={[pointer, { text: "  " }, item.mark]} parts={item.parts} />;
  const { number, title, entries } = item;
  const isOut = entries.some(isLeftOut) && !entries.some((entry) => canToggle(entry) && !isLeftOut(entry));
  const restingTone = isOut ? "dim" : title.tone;
  return (
    <Row
      width={width}
      gutter={[
        ...(isFocused ? [pointer] : []),
        { text: number === undefined ? "" : `${number} `, tone: "dim" },
      ]}
      parts={[{ text: title.text, tone: isFocused ? "focus" : restingTone }]}
      aside={isOut ? LEFT_OUT : []}
    />
  );
}
