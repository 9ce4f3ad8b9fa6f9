import { groupBy } from "../../core/collections.js";
import { isSealed } from "../../core/secrets.js";
import type { ResourceRecord } from "../../state/state.js";
import type { PlanBuilder } from "../plan-builder.js";
import { asRecorded, type Edit, editFromRecord, prepareEdits } from "./edit.js";
import { type FileState, Fold } from "./fold.js";
import { Probe } from "./probe.js";
import { cancelsOut } from "./steady.js";

export type Recorded = [address: string, record: ResourceRecord];

/** Undefined if the record does not tell enough. On another clone it has only the names of its secrets. */
export function remake(builder: PlanBuilder, [address, record]: Recorded): Edit | undefined {
  return isSealed(record.applied) ? undefined : asRecorded(editFromRecord(builder, address, record), record);
}

/** An edit that has written nothing found what the others made, so it comes after them. */
function lastWritten({ steps }: ResourceRecord): number {
  return steps?.at(-1)?.order ?? Number.MAX_SAFE_INTEGER;
}

/** Of the edits that are no part of the plan, those that the file holds now. They must hold afterwards too. */
export async function bystandersIn(
  builder: PlanBuilder,
  start: FileState,
  others: Recorded[],
): Promise<Edit[]> {
  const oldestFirst = others.toSorted(([, a], [, b]) => lastWritten(a) - lastWritten(b) || a.order - b.order);
  const edits = oldestFirst.flatMap((other) => remake(builder, other) ?? []);
  await prepareEdits(edits);
  const probe = new Probe(builder, start.path, start.entry);
  const holding = new Set(edits.filter((edit) => probe.holds(edit, edit.wanted?.record)));
  // One recipe's edits may build on each other, and then hold only together.
  const pairs = edits.flatMap((edit) =>
    (edit.wanted?.record.recipes ?? []).map((recipe) => ({ recipe, edit })),
  );
  for (const group of groupBy(pairs, ({ recipe }) => recipe).values()) {
    const together = group.map(({ edit }) => edit);
    if (together.length < 2 || together.every((edit) => holding.has(edit))) continue;
    const fold = new Fold(builder, start, together, { isTrial: true });
    if (!cancelsOut(fold)) continue;
    // An edit that fails changes nothing either, but it does not hold.
    for (const edit of together) if (!fold.turns.of(edit.address)?.failure) holding.add(edit);
  }
  return edits.filter((edit) => holding.has(edit));
}

/** Leaves out those that failed in the fold although they held before it, and so had no need to be made again. */
export function withoutNeedlessFailures(
  builder: PlanBuilder,
  bystanders: Edit[],
  { start, turns }: Fold,
): Edit[] {
  const probe = new Probe(builder, start.path, start.entry);
  return bystanders.filter(
    (edit) => !turns.of(edit.address)?.failure || !probe.holds(edit, start.records.get(edit.address)),
  );
}
