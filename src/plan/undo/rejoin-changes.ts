import { type Step, targetOf } from "../../edit/steps.js";
import type { ResourceRecord } from "../../state/state.js";
import type { PlanBuilder } from "../plan-builder.js";
import type { RecordChange } from "./record-change.js";

function shareStep(first: ResourceRecord, second: ResourceRecord): boolean {
  const nameOf = (step: Step): string => `${step.order} ${targetOf(step)}`;
  const names = new Set(first.steps?.map(nameOf));
  return first.type === second.type && (second.steps ?? []).some((step) => names.has(nameOf(step)));
}

/**
 * A resource that is updated in place gets a new address and keeps its steps, so the run shows one removal and one
 * addition. This makes one change of the two, at the earlier address. `renamed` maps each later address to that one.
 */
export function rejoinChanges(
  builder: PlanBuilder,
  all: RecordChange[],
): { changes: RecordChange[]; renamed: Map<string, string> } {
  const renamed = new Map<string, string>();
  const added = all.filter(({ earlier }) => !earlier);
  const joined = all.map((change) => {
    const { earlier } = change;
    const definition = earlier && !change.now && builder.project.definitions.find(earlier);
    if (!definition || definition.kind !== "file" || !definition.updatesInPlace) return change;
    const heir = added.find(({ now }) => now && shareStep(earlier, now));
    if (!heir) return change;
    renamed.set(heir.address, change.address);
    return { ...change, now: heir.now };
  });
  return { changes: joined.filter(({ address }) => !renamed.has(address)), renamed };
}
