import { groupBy } from "../../core/collections.js";
import { type JsonObject, sameJson } from "../../core/json.js";
import { revived } from "../../core/revive.js";
import { eventsOf, type PastRun } from "../../state/journal.js";
import {
  changeState,
  copyState,
  type ResourceRecord,
  setResource,
  type StateChange,
} from "../../state/state.js";
import type { ObjectRef } from "../../project/objects.js";
import type { Difference, Fields } from "../../resource/types.js";
import { siblingKey } from "../../project/project.js";
import { planPuttingBack } from "../objects/plan-object-removals.js";
import {
  describe,
  isAnotherObject,
  overlayProps,
  planObject,
  refFromRecord,
} from "../objects/plan-objects.js";
import { planRemovals, warnOfLostType } from "../plan-removals.js";
import type { PlanBuilder } from "../plan-builder.js";
import type { RecordChange } from "./record-change.js";

/** What a run did to an object itself, beyond its record. */
interface ObjectHistory {
  wasTouched: boolean;
  wasCommitted: boolean;
  /** The props that would put back what its updates overwrote. */
  replaced: JsonObject | undefined;
}

/** A field that someone has changed since the run is theirs, so putting it back is a conflict. */
function mayOverwrite(
  builder: PlanBuilder,
  original: ObjectRef,
  now: ResourceRecord,
  current: Fields,
): boolean {
  const { objects } = builder.project;
  const { address } = original;
  const left = { ...original, props: revived(now.applied, now.classes) };
  const putBack = new Set(objects.differences(original, current).map(({ field }) => field));
  // A field that is no prop, such as a position among siblings, is compared with the earlier records and says nothing.
  const isAtStake = ({ field }: Difference): boolean =>
    putBack.has(field) && (field.split(".")[0] ?? "") in left.props;
  const changed = objects.differences(left, current).filter(isAtStake);
  const resolution = builder.options.resolutionFor(address);
  if (changed.length === 0 || resolution === "overwrite") return true;
  const reason = `you changed its ${changed.map(({ field }) => field).join(" and ")} after the run`;
  const change = describe(original, resolution ? "none" : "conflict", 0);
  builder.changes.set(address, { ...change, note: resolution ? `kept as it is: ${reason}` : reason });
  return false;
}

async function planReturn(
  builder: PlanBuilder,
  { address, now, earlier }: Omit<RecordChange, "isChosen"> & { earlier: ResourceRecord },
  { wasTouched, wasCommitted, replaced }: ObjectHistory,
  earlierRecords: Map<string, ResourceRecord>,
): Promise<void> {
  const { project } = builder;
  // A record that was only dropped, such as that of a command with no undo, comes back with nothing being done.
  const isOnlyNoted = now ? !replaced && sameJson(now.applied, earlier.applied) : !wasTouched;
  const noted = setResource(address, now ? { ...now, recipes: earlier.recipes } : earlier);
  if (isOnlyNoted) return builder.record([noted]);
  const recordAt = (key: string): ResourceRecord | undefined =>
    earlierRecords.get(key) ?? project.state.resources.get(key);
  const ref = refFromRecord(builder, address, recordAt);
  if (!ref) return warnOfLostType(builder, address, earlier);
  const current = await project.objects.read(ref);
  if (current && isAnotherObject(ref, now, current)) {
    builder.warnings.push({ message: `Another object has taken the name ${address}, and is left alone.` });
    return builder.record([setResource(address, earlier)]);
  }
  const original = replaced ? { ...ref, props: overlayProps(ref, ref.props, replaced) } : ref;
  // An update that was cut off has not recorded what it wrote.
  const isLeftKnown = now && (wasCommitted || !sameJson(now.applied, earlier.applied));
  if (current && isLeftKnown && !mayOverwrite(builder, original, now, current))
    return builder.record([setResource(address, earlier)]);
  if (current && now && replaced) {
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

/** The objects that were recorded but gone, and that the run made again without deleting anything. */
function remadeObjects(changes: RecordChange[], lasting: StateChange[]): string[] {
  const marked = (mark: "unconfirmed" | "deleting"): Set<string> =>
    new Set(lasting.flatMap((row) => (row.table === "resources" && row.value?.[mark] ? [row.key] : [])));
  const created = marked("unconfirmed");
  const deleted = marked("deleting");
  return changes
    .filter(
      ({ address, earlier }) =>
        earlier && !earlier.unconfirmed && created.has(address) && !deleted.has(address),
    )
    .map(({ address }) => address);
}

/** Removes the objects that `run` made, makes again those that it removed, and puts back what it overwrote. */
export async function planObjectUndo(
  builder: PlanBuilder,
  run: PastRun,
  changes: RecordChange[],
): Promise<void> {
  const { project } = builder;
  const rows = changes.map(({ address, earlier }) => setResource(address, earlier));
  const { resources: earlierRecords } = changeState(copyState(project.state), rows);
  // No recipe is rendered, so the earlier records stand in for what it declared.
  const records = [...earlierRecords.values()].filter(({ file }) => file === undefined);
  project.declared = groupBy(
    records.sort((a, b) => a.order - b.order).map((record) => ({ ...record, props: record.applied })),
    ({ type, parent }) => siblingKey(type, parent),
  );

  const lasting = eventsOf(run.events, "state").flatMap((event) => (event.lasting ? event.after : []));
  const remade = remadeObjects(changes, lasting);
  const isNew = ({ address, earlier }: RecordChange): boolean =>
    !earlier || remade.some((above) => `${address}/`.startsWith(`${above}/`));
  const chosen = changes.filter(({ isChosen }) => isChosen);
  const kept = changes.filter(({ isChosen }) => !isChosen);
  const removed = chosen.filter(
    (change) => isNew(change) && !kept.some((other) => other.address.startsWith(`${change.address}/`)),
  );
  const wasCommitted = eventsOf(run.events, "commit").length > 0;
  const touched = new Set(lasting.map(({ key }) => key));
  const replacements = groupBy(eventsOf(run.events, "replaced"), ({ address }) => address);
  const returns = chosen
    .filter((change) => !isNew(change))
    .map(async ({ address, now, earlier }) => {
      if (!earlier) return;
      const history = {
        wasTouched: touched.has(address),
        wasCommitted,
        replaced: replacements.get(address)?.[0]?.props,
      };
      await planReturn(builder, { address, now, earlier }, history, earlierRecords);
    });
  await Promise.all(returns.map((planned) => planned.catch((error: unknown) => builder.fail(error))));
  await planRemovals(
    builder,
    removed.map(({ address }) => address),
  );
}
