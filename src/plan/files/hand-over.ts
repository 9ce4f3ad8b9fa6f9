import { sameJson } from "../../core/json.js";
import { type Step, targetOf } from "../../edit/steps.js";
import type { FileState, Fold } from "./fold.js";
import { isEffective } from "./turn.js";

export interface HandOver {
  start: FileState;
  /** The recipes that go on needing it, for each resource that has given up a step. */
  heirs: Map<string, string[]>;
}

function writtenBy(step: Step): unknown {
  return "value" in step ? step.value : undefined;
}

/**
 * Where one resource's step was taken back and another resource made the same again, the step changes owner instead.
 * That keeps a line or an item in its place, where order may matter. Undefined if there is no such step.
 */
export function handOverSteps(first: Fold, second: Fold): HandOver | undefined {
  const made = [first, second]
    .flatMap(({ steps }) => steps.checkpoint.made)
    .filter(({ step }) => isEffective(step));
  const remade = new Map(made.map((entry) => [targetOf(entry.step), entry]));
  const records = new Map(first.start.records);
  const heirs = new Map<string, string[]>();
  for (const { address, step, stored } of first.steps.reverted) {
    const again = step.kind === "custom" ? undefined : remade.get(targetOf(step));
    if (!again || again.address === address || !sameJson(writtenBy(step), writtenBy(again.step))) continue;
    const giver = records.get(address);
    const heir = records.get(again.address);
    if (!giver?.steps?.includes(stored) || !heir) continue;
    const origin = heir.origin === "adopted" ? giver.origin : heir.origin;
    records.set(address, { ...giver, steps: giver.steps.filter((other) => other !== stored) });
    records.set(again.address, { ...heir, origin, steps: [...(heir.steps ?? []), stored] });
    heirs.set(address, heir.recipes);
  }
  return heirs.size > 0 ? { start: { ...first.start, records }, heirs } : undefined;
}
