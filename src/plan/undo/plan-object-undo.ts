import { groupBy } from "../../core/collections.js";
import { type JsonObject, sameJson } from "../../core/json.js";
import { eventsOf, type PastRun } from "../../state/journal.js";
import { changeState, copyState, type ResourceRecord, setResource } from "../../state/state.js";
import { siblingKey } from "../../project/project.js";
import { planPuttingBack } from "../objects/plan-object-removals.js";
import { isAnotherObject, overlayProps, planObject, refFromRecord } from "../objects/plan-objects.js";
import { planRemovals, warnOfLostType } from "../plan-removals.js";
import type { PlanBuilder } from "../plan-builder.js";

/** A resource that the run changed, and the record to go back to. */
export interface Reversal {
  address: string;
  now: ResourceRecord | undefined;
  earlier: ResourceRecord | undefined;
  /** Neither `--only` nor `--skip` leaves it out, and no other recipe has come to declare it. */
  isChosen: boolean;
}

/** What a run did to an object itself, beyond its record. */
interface ObjectHistory {
  wasTouched: boolean;
  /** The props that would put back what its updates overwrote. */
  replaced: JsonObject | undefined;
}

async function planReturn(
  builder: PlanBuilder,
  { address, now, earlier }: Omit<Reversal, "isChosen"> & { earlier: ResourceRecord },
  { wasTouched, replaced }: ObjectHistory,
  earlierRecords: Map<string, ResourceRecord>,
): Promise<void> {
  const { project } = builder;
  // A record that was only dropped, such as that of a command with no undo, comes back with nothing being done.
  const isOnlyNoted = now ? !replaced && sameJson(now.applied, earlier.applied) : !wasTouched;
  const noted = setResource(address, now ? { ...now, recipes: earlier.recipes } : earlier);
  if (isOnlyNoted) return void builder.state.push(noted);
  const recordAt = (key: string): ResourceRecord | undefined =>
    earlierRecords.get(key) ?? project.state.resources.get(key);
  const ref = refFromRecord(builder, address, recordAt);
  if (!ref) return warnOfLostType(builder, address, earlier);
  const current = await project.objects.read(ref);
  if (current && isAnotherObject(ref, now, current)) {
    builder.warnings.push({ message: `Another object has taken the name ${address}, and is left alone.` });
    return void builder.state.push(setResource(address, earlier));
  }
  if (current && now && replaced) {
    const original = { ...ref, props: overlayProps(ref, ref.props, replaced) };
    const row = setResource(address, earlier);
    if (!planPuttingBack(builder, original, current, [row], earlier.order)) builder.state.push(row);
    return;
  }
  if (!current && earlier.origin === "created" && !ref.definition.local) {
    builder.warnings.push({
      message: "What was deleted is made anew, with other ids and tokens.",
      hint: "Afterwards, `recipe run` brings the files that hold them up to date.",
    });
  }
  const reference = earlier.origin === "adopted" && !now ? "implied" : undefined;
  await planObject(builder, {
    ref,
    owners: () => earlier.recipes,
    reference,
    step: 0,
    position: earlier.order,
  });
}

/** Removes the objects that `run` made, makes again those that it removed, and puts back what it overwrote. */
export async function planObjectUndo(
  builder: PlanBuilder,
  run: PastRun,
  reversals: Reversal[],
): Promise<void> {
  const { project } = builder;
  const rows = reversals.map(({ address, earlier }) => setResource(address, earlier));
  const { resources: earlierRecords } = changeState(copyState(project.state), rows);
  // No recipe is rendered, so the earlier records stand in for what it declared.
  const records = [...earlierRecords.values()].filter(({ file }) => file === undefined);
  project.declared = groupBy(
    records.sort((a, b) => a.order - b.order).map((record) => ({ ...record, props: record.applied })),
    ({ type, parent }) => siblingKey(type, parent),
  );

  const chosen = reversals.filter(({ isChosen }) => isChosen);
  const kept = reversals.filter(({ isChosen }) => !isChosen);
  const removed = chosen.filter(
    ({ address, earlier }) => !earlier && !kept.some((other) => other.address.startsWith(`${address}/`)),
  );
  const lasting = eventsOf(run.events, "state").flatMap((event) => (event.lasting ? event.after : []));
  const touched = new Set(lasting.map(({ key }) => key));
  const replacements = groupBy(eventsOf(run.events, "replaced"), ({ address }) => address);
  const returns = chosen.map(async ({ address, now, earlier }) => {
    if (!earlier) return;
    const history = { wasTouched: touched.has(address), replaced: replacements.get(address)?.[0]?.props };
    await planReturn(builder, { address, now, earlier }, history, earlierRecords);
  });
  await Promise.all(returns.map((planned) => planned.catch((error: unknown) => builder.fail(error))));
  await planRemovals(
    builder,
    removed.map(({ address }) => address),
  );
}
