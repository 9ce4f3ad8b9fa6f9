// What the steps of a file's other resources mean for an edit of its text.
import { reveal } from "../../core/secrets.js";
import type { Range } from "../lines.js";
import type { Step } from "../steps.js";
import { known, shapeOf } from "./candidates.js";
import { type Found, locate, MANY_SITES } from "./locate.js";
import { beneath } from "./revert.js";
import { isTextStep, type Site, type TextStep } from "./step.js";
import { type TextView, withLf } from "./text-view.js";

export function madeAfter({ order = 0 }: Step, others: Step[]): Step[] {
  return others.filter((other) => (other.order ?? 0) > order);
}

function heldRanges(view: TextView, steps: Step[]): Range[] {
  const found = steps.filter(isTextStep).flatMap((step) => locate(view, step));
  return found.flatMap(({ state, range }) => (state === "held" ? [range] : []));
}

/** What an edit has written, and what others have written since. A match in there is not to be replaced again. */
export function settledRanges(view: TextView, own: TextStep[], others: Step[]): Range[] {
  return heldRanges(view, [...own, ...(own[0] ? madeAfter(own[0], others) : [])]);
}

function holds(found: Found | undefined): boolean {
  return found?.state === "held" || found?.state === "unclear";
}

function hasUnknownOriginal(step: Step): boolean {
  return isTextStep(step) && step.sites.some(({ was }) => known(was) === undefined);
}

/** The sites of a step that no longer hold, and not because of a later edit. */
export function faultsOf(view: TextView, step: TextStep, others: Step[]): Found[] {
  const later = madeAfter(step, others);
  // Beneath later edits a step has the neighbours that it recorded, so many sites are found sooner there.
  const isLarge = step.sites.length > MANY_SITES;
  const direct = isLarge ? undefined : locate(view, step);
  if (direct?.every(holds)) return [];
  const bare = locate(beneath(view, later), step);
  if (bare.every(holds)) return [];
  const all = direct ?? locate(view, step);
  // On a clone, a later edit whose original is private cannot be taken back to see what it covers.
  const covers = heldRanges(view, later.filter(hasUnknownOriginal));
  const mayBeCovered = ({ range }: Found): boolean =>
    covers.some(({ start, end }) => !range || (start <= range.end && range.start <= end));
  return all.filter((found, index) => !holds(found) && !holds(bare[index]) && !mayBeCovered(found));
}

/** Whether a change loses text that no other edit wrote. */
export function isTakenFromUser({ was, text }: Pick<Site, "was" | "text">, others: Step[]): boolean {
  const taken = withLf(reveal(was) ?? "").trim();
  const hasIt = (piece: unknown): boolean => typeof piece === "string" && withLf(piece).includes(taken);
  const wrote = (step: Step): boolean =>
    isTextStep(step)
      ? step.sites.some((site) => shapeOf(site).some(hasIt))
      : step.kind === "lines" && hasIt(step.text);
  return !hasIt(known(text)) && !others.some(wrote);
}
