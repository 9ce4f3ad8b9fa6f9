// The rows of a review. They keep their places from one plan to the next, so that nothing jumps when one is left out.
import { remembered } from "../../core/collections.js";
import { describePosition } from "../../core/problem.js";
import type { Review } from "../../engine/operator.js";
import { type Change, isActive } from "../../plan/plan.js";
import type { Resolution } from "../../resource/types.js";
import { byFile, type ShownChange } from "../change-summary.js";
import type { Text } from "../line.js";
import { waitTexts } from "../plan-view.js";
import { type Step, stepsOf } from "../steps.js";

/** A resource in the review. */
export interface Entry {
  now: ShownChange;
  /** The change as it was when it was last planned. That is what a row goes on showing once it is left out. */
  offered: ShownChange;
  /** Set if it is a conflict, or was one. */
  conflict: { change: Change; resolution: Resolution | undefined } | undefined;
}

export type Item = { key: string } & (
  | { kind: "heading"; number?: number | undefined; title: Text; entries: Entry[] }
  | { kind: "change"; entries: Entry[]; isAtRisk: boolean }
  | { kind: "note"; mark: Text; parts: Text[]; hint?: string | undefined }
);

const RANKS: Record<Step["level"], number> = { recipe: 0, chapter: 1, step: 2 };

export function isLeftOut({ now }: Entry): boolean {
  return now.leftOut !== undefined;
}

export function canToggle(entry: Entry): boolean {
  return isActive(entry.now) || isLeftOut(entry);
}

export function isOpenConflict({ now }: Entry): boolean {
  return now.action === "conflict";
}

function changeItems(groups: Entry[][], isAtRisk: boolean): Item[] {
  return groups.map((entries) => ({ kind: "change", key: entries[0]?.now.address ?? "", entries, isAtRisk }));
}

function section(title: Text, entries: Entry[]): Item[] {
  if (entries.length === 0) return [];
  const rows = changeItems(
    entries.map((entry) => [entry]),
    true,
  );
  return [{ kind: "heading", key: title.text, title, entries }, ...rows];
}

/** A step's folder stays if another step has something to put in it. */
function withoutSharedFolders(own: Entry[], all: Entry[]): Entry[] {
  const isOwn = new Set(own);
  const isShared = ({ now: { title } }: Entry): boolean =>
    title.endsWith("/") &&
    all.some((other) => !isOwn.has(other) && isActive(other.now) && other.now.title.startsWith(title));
  return own.filter((entry) => !isShared(entry));
}

export class ReviewItems {
  entries: Entry[] = [];
  private readonly offered = new Map<string, ShownChange>();
  private readonly conflicts = new Map<string, Change>();
  private readonly places = new Map<string, number>();

  of({ plan, resolutions }: Review): Item[] {
    const steps = stepsOf(plan).map((step) => {
      const entries = step.changes.flatMap((change) => this.entryFor(change, resolutions) ?? []);
      // What no recipe declares has no order of its own.
      if (step.level === "recipe") entries.sort((a, b) => this.placeOf(a) - this.placeOf(b));
      return { step, entries };
    });
    this.entries = steps.flatMap(({ entries }) => entries);
    const conflicts = this.entries.filter(({ conflict }) => conflict);
    const remote = this.entries.filter(
      ({ conflict, offered }) => !conflict && offered.deletesRemote !== undefined,
    );
    const isElsewhere = new Set([...conflicts, ...remote]);
    const replacing = this.entries.filter((entry) => !isElsewhere.has(entry) && entry.offered.replacesYours);
    for (const entry of replacing) isElsewhere.add(entry);

    const warnings = plan.warnings.map(({ message, hint, ...position }): Item => {
      const text = [describePosition(position), message].filter(Boolean).join("  ");
      return {
        kind: "note",
        key: text,
        mark: { text: "! ", tone: "changed" },
        parts: [{ text, tone: "changed" }],
        hint,
      };
    });
    const above: Item[] = [
      ...section({ text: "Needs your choice", tone: "error" }, conflicts),
      ...section({ text: "Replaces something of yours", tone: "changed" }, replacing),
      ...section({ text: "Deletes remote content, for good", tone: "error" }, remote),
      ...(warnings.length > 0
        ? [
            {
              kind: "heading",
              key: "warnings",
              title: { text: "Warnings", tone: "changed" },
              entries: [],
            } satisfies Item,
          ]
        : []),
      ...warnings,
    ];
    const untitled = above.length > 0 ? "Other changes" : "";
    return [...above, ...steps.flatMap((_, index) => stepItems(steps, index, isElsewhere, untitled))];
  }

  /** What Space on this item is about. */
  toggledBy(item: Item): Entry[] {
    if (item.kind === "note") return [];
    const entries = item.entries.filter(canToggle);
    const isLeaving = item.kind === "heading" && !entries.every(isLeftOut);
    const own = isLeaving ? withoutSharedFolders(entries, this.entries) : entries;
    return own.length > 0 ? own : entries;
  }

  private placeOf({ now: { address } }: Entry): number {
    return this.places.get(address) ?? 0;
  }

  private entryFor(now: ShownChange, resolutions: Review["resolutions"]): Entry | undefined {
    const { address } = now;
    const resolution = resolutions.get(address);
    const isOnOffer = isActive(now) || now.leftOut !== undefined;
    if (!isOnOffer && now.note === undefined && !resolution) return undefined;
    remembered(this.places, address, () => this.places.size);
    if (isActive(now)) this.offered.set(address, now);
    if (now.action === "conflict") this.conflicts.set(address, now);
    const offered = (now.leftOut !== undefined && this.offered.get(address)) || now;
    const change = offered.action === "conflict" || resolution ? this.conflicts.get(address) : undefined;
    return { now, offered, conflict: change && { change, resolution } };
  }
}

function stepItems(
  steps: { step: Step; entries: Entry[] }[],
  index: number,
  isElsewhere: Set<Entry>,
  untitled: string,
): Item[] {
  const { step, entries = [] } = steps[index] ?? {};
  if (!step) return [];
  const { key, number, level, waits } = step;
  const title = step.title || (index === 0 ? untitled : "");
  const own = entries.filter((entry) => !isElsewhere.has(entry));
  const groups = byFile(
    own,
    ({ offered }) => offered,
    (entry) => [canToggle(entry), isLeftOut(entry)],
  );
  const notes = waits.map((wait, place): Item => ({
    kind: "note",
    key: `${key}\n${place}`,
    mark: { text: "? ", tone: "waiting" },
    parts: waitTexts(wait),
  }));
  // A recipe's or a chapter's heading stands for all the steps beneath it.
  let end = index + 1;
  while (RANKS[steps[end]?.step.level ?? "recipe"] > RANKS[level]) end++;
  const beneath = steps.slice(index, end);
  const isEmpty = beneath.every(
    (one) => one.step.waits.length === 0 && one.entries.every((entry) => isElsewhere.has(entry)),
  );
  if (isEmpty) return [];
  const heading: Item = {
    kind: "heading",
    key,
    number: level === "step" ? number : undefined,
    title: { text: title, tone: level === "step" ? "strong" : "title" },
    entries: beneath.flatMap((one) => one.entries),
  };
  return [...(title === "" ? [] : [heading]), ...changeItems(groups, false), ...notes];
}
