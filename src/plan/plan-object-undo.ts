import { groupBy } from "../core/collections.js";
import { mergeJson, type JsonObject, sameJson } from "../core/json.js";
import { eventsOf, type PastRun } from "../state/journal.js";
import { changeState, copyState, type ResourceRecord, setResource } from "../state/state.js";
import { siblingKey } from "../world/world.js";
import { planPuttingBack } from "./plan-object-removals.js";
import { planObject, refFromRecord } from "./plan-objects.js";
import { planRemovals, warnOfLostType } from "./plan-removals.js";
import type { Planning } from "./planning.js";

/** A resource that the run changed, and the record to go back to. */
export interface Reversal {
  address: string;
  now: ResourceRecord | undefined;
  earlier: ResourceRecord | undefined;
}

/** What a run did to an object itself, beyond its record. */
interface Deeds {
  wasTouched: boolean;
  /** The props that would put back what its updates overwrote. */
  replaced: JsonObject | undefined;
}

async function planReturn(
  planning: Planning,
  { address, now, earlier }: Reversal & { earlier: ResourceRecord },
  { wasTouched, replaced }: Deeds,
  earlierRecords: Map<string, ResourceRecord>,
): Promise<void> {
  const { world } = planning;
  // A record that was only dropped, such as that of a command with no undo, comes back with nothing being done.
  const isOnlyNoted = now ? !replaced && sameJson(now.applied, earlier.applied) : !wasTouched;
  const noted = setResource(address, now ? { ...now, recipes: earlier.recipes } : earlier);
  if (isOnlyNoted) return void planning.state.push(noted);
  const recordAt = (key: string): ResourceRecord | undefined =>
    earlierRecords.get(key) ?? world.state.resources.get(key);
  const ref = refFromRecord(planning, address, recordAt);
  if (!ref) return warnOfLostType(planning, address, earlier);
  const current = now && replaced && (await world.objects.read(ref));
  if (current && replaced) {
    const props = mergeJson(ref.props as JsonObject, replaced);
    const state = [setResource(address, { ...earlier, identity: now.identity })];
    if (!planPuttingBack(planning, { ...ref, props }, current, state, earlier.order))
      planning.state.push(...state);
    return;
  }
  const reference = earlier.origin === "adopted" && !now ? "implied" : undefined;
  await planObject(planning, {
    ref,
    owners: () => earlier.recipes,
    reference,
    step: 0,
    position: earlier.order,
  });
}

/** Removes the objects that `run` made, makes again those that it removed, and puts back what it overwrote. */
export async function planObjectUndo(planning: Planning, run: PastRun, reversals: Reversal[]): Promise<void> {
  const { world } = planning;
  const rows = reversals.map(({ address, earlier }) => setResource(address, earlier));
  const { resources: earlierRecords } = changeState(copyState(world.state), rows);
  // No recipe is rendered, so the earlier records stand in for what it declared.
  const records = [...earlierRecords.values()].filter(({ file }) => file === undefined);
  world.declared = groupBy(
    records.sort((a, b) => a.order - b.order).map((record) => ({ ...record, props: record.applied })),
    ({ type, parent }) => siblingKey(type, parent),
  );

  const chosen = reversals.filter(({ address }) => planning.options.isSelected(address));
  const kept = reversals.filter(({ address }) => !planning.options.isSelected(address));
  const removed = chosen.filter(
    ({ address, earlier }) => !earlier && !kept.some((other) => other.address.startsWith(`${address}/`)),
  );
  const lasting = eventsOf(run.events, "state").flatMap((event) => (event.lasting ? event.after : []));
  const touched = new Set(lasting.map(({ key }) => key));
  const replacements = groupBy(eventsOf(run.events, "replaced"), ({ address }) => address);
  const returns = chosen.map(async ({ address, now, earlier }) => {
    if (!earlier) return;
    const deeds = { wasTouched: touched.has(address), replaced: replacements.get(address)?.[0]?.props };
    await planReturn(planning, { address, now, earlier }, deeds, earlierRecords);
  });
  await Promise.all(returns.map((planned) => planned.catch((error: unknown) => planning.fail(error))));
  await planRemovals(
    planning,
    removed.map(({ address }) => address),
  );
}
