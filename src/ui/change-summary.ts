// One or more changes to a file or an object, in one row.
import { groupBy } from "../core/collections.js";
import type { Action, Change } from "../plan/plan.js";
import { ownRows } from "./change-view.js";
import type { Text } from "./line.js";

export interface ShownChange extends Change {
  /** Its file is there both before and after. */
  isEdit?: boolean | undefined;
}

/** Of a row with thousands of edits, only so many are named. */
export const MOST_NAMED = 40;
const LONGEST_VALUE = 40;
const ASSIGNMENT = /^\s*(["']?[^\s:=]+["']?)\s*[:=]\s*(.*?),?$/;

/** A diff without the neighbour that only gains or loses a comma. */
export function diffRows({ diff, action, detail }: Change): string[] {
  if (diff === "") return [];
  const rows = diff.split("\n");
  const context = rows.filter((row) => row.startsWith(" "));
  if (context.length === 0 || detail === undefined || action === "conflict") return rows;
  const own = ownRows(rows);
  return own.length + context.length < rows.length ? own : rows;
}

/** The edits of one file are one row. An object's address need not hold its title, and it stands by itself. */
export function byFile<Item>(
  items: Item[],
  changeOf: (item: Item) => Change,
  apart = (_: Item): unknown => "",
): Item[][] {
  const keyOf = (item: Item): string => {
    const { address, type, title } = changeOf(item);
    return `${String(apart(item))}\n${address.startsWith(`${type}:${title}`) ? title : address}`;
  };
  return [...groupBy(items, keyOf).values()];
}

/** What happens to the file. A key that is added to it or removed from it is an update. */
export function actionOf(changes: ShownChange[]): Action {
  const [first] = changes;
  if (!first || first.action === "none") return "none";
  if (first.action === "conflict") return "conflict";
  if (first.isEdit) return "update";
  return changes.find(({ action }) => action === "create" || action === "delete")?.action ?? first.action;
}

export function detailsOf(changes: ShownChange[]): string {
  const notes = changes.flatMap(({ note }) => (note ? `(${note})` : []));
  const named = (isRemoved: boolean): string =>
    changes
      .flatMap(
        ({ detail, action, isEdit = false }) =>
          ((isEdit && action === "delete") === isRemoved && detail) || [],
      )
      .join(", ");
  const removed = named(true);
  const details = [named(false), removed && `remove ${removed}`].filter(Boolean).join("; ");
  return [details, ...new Set(notes)].filter(Boolean).join("  ");
}

export function lineCounts(changes: Change[]): Text[] {
  const rows = changes.flatMap(diffRows);
  const count = (sign: string): number => rows.filter((row) => row.startsWith(sign)).length;
  const [added, removed] = [count("+"), count("-")];
  const texts: Text[] = [
    { text: added > 0 ? `+${added}` : "", tone: "added" },
    { text: added > 0 && removed > 0 ? " " : "" },
    { text: removed > 0 ? `−${removed}` : "", tone: "removed" },
  ];
  return texts.filter(({ text }) => text !== "");
}

/** Without the words that both begin and end with, if each has some left. */
function differingWords(from: string, to: string): [string, string] {
  const [old = [], fresh = []] = [from, to].map((text) => text.split(/\b/));
  const sharedStart = (a: string[], b: string[]): number => a.findIndex((word, index) => word !== b[index]);
  const start = Math.max(0, sharedStart(old, fresh));
  const end = Math.max(0, sharedStart(old.toReversed(), fresh.toReversed()));
  const [left = "", right = ""] = [old, fresh].map((words) =>
    words.slice(start, words.length - end).join(""),
  );
  return left === "" || right === "" ? [from, to] : [left, right];
}

/** For a change of one line: the value before and after. */
export function beforeAndAfter(change: Change): Text[] | undefined {
  const [removed, added, ...others] = diffRows(change).filter((row) => /^[+-]/.test(row));
  if (!removed?.startsWith("-") || !added?.startsWith("+") || others.length > 0) return undefined;
  const [old, fresh] = [removed, added].map((row) => ASSIGNMENT.exec(row.slice(1)));
  const values = old && old[1] === fresh?.[1] ? [old[2], fresh?.[2]] : [removed.slice(1), added.slice(1)];
  const [from = "", to = ""] = values.map((value = "") => value.trim().replace(/^(["'])(.+)\1$/, "$2"));
  const [shownFrom, shownTo] = from.length > LONGEST_VALUE ? differingWords(from, to) : [from, to];
  return [
    { text: shownFrom, tone: "removed" },
    { text: " → ", tone: "dim" },
    { text: shownTo, tone: "added" },
  ];
}
