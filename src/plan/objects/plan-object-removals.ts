import type { JsonObject } from "../../core/json.js";
import { reveal } from "../../core/secrets.js";
import type { Fields } from "../../resource/types.js";
import { type ResourceRecord, setResource, type StateChange } from "../../state/state.js";
import { type ObjectRef, siblingAddress } from "../../project/objects.js";
import { forgetMoved } from "./moved-objects.js";
import { describe, describeUpdate, idOf, isAnotherObject, learnEarlierSecrets } from "./plan-objects.js";
import { FIRST, LAST, type PlanBuilder } from "../plan-builder.js";

/** Plans an update to the ref's props, after which `state` holds. False if the object is like that already. */
export function planPuttingBack(
  builder: PlanBuilder,
  original: ObjectRef,
  current: Fields,
  state: StateChange[],
  position: number,
): boolean {
  const ref = { ...original, isFromState: false };
  builder.project.objects.markSecrets(ref.definition, ref.props);
  learnEarlierSecrets(builder, ref, current);
  const differences = builder.project.objects.differences(ref, current);
  if (differences.length === 0) return false;
  const change = { note: "put back as it was", ...describeUpdate(ref, differences, 0) };
  builder.changes.set(ref.address, change);
  builder.add({ kind: "ensure", ref, title: change.title, current, record: undefined, state }, position);
  return true;
}

function originalOf(record: ResourceRecord | undefined): JsonObject | undefined {
  return record?.memo === undefined ? undefined : (reveal(record.memo) as JsonObject | undefined);
}

/** Removals are planned last, so every other write of the run is known. */
function plannedProps(builder: PlanBuilder, dropped: ObjectRef[], address: string): Fields | undefined {
  if (dropped.some((ref) => ref.address === address))
    return originalOf(builder.project.state.resources.get(address));
  for (const { operation } of builder.placed)
    if (operation.kind === "ensure" && operation.ref.address === address) return operation.ref.props;
  return undefined;
}

/** Deletes what was created, puts back what was changed, and forgets what was adopted. */
export async function planObjectRemovals(builder: PlanBuilder, dropped: ObjectRef[]): Promise<void> {
  if (dropped.length === 0) return;
  const { objects, state } = builder.project;
  const refs = forgetMoved(builder, dropped);
  const recordOf = (ref: ObjectRef): ResourceRecord | undefined => state.resources.get(ref.address);
  const isDestroyed = (ref: ObjectRef): boolean =>
    recordOf(ref)?.origin === "created" &&
    ref.definition.destroy !== undefined &&
    (!ref.definition.describeDestroy || ref.definition.describeDestroy(ref.props) !== undefined);
  const destroyed = new Set(refs.filter(isDestroyed).map(({ address }) => address));
  const carrierOf = ({ parent, definition }: ObjectRef): string | undefined =>
    parent && definition.goesWithParent
      ? (carrierOf(parent) ?? (destroyed.has(parent.address) ? parent.address : undefined))
      : undefined;
  const newestFirst = refs.toSorted((a, b) => (recordOf(b)?.order ?? 0) - (recordOf(a)?.order ?? 0));
  const carried = new Map<string, string[]>([...destroyed].map((address) => [address, []]));
  for (const ref of refs) carried.get(carrierOf(ref) ?? "")?.push(ref.address);

  const needsRead = (ref: ObjectRef): boolean =>
    !carrierOf(ref) && (destroyed.has(ref.address) || recordOf(ref)?.origin === "changed");
  const readAndCheck = async (ref: ObjectRef): Promise<Fields | undefined> => {
    const current = needsRead(ref) ? await objects.read(ref) : undefined;
    const isDestroyedToo = (type: string, id: string): boolean =>
      destroyed.has(siblingAddress(ref, type, id));
    const propsAfter = <Props>(type: string, id: string): Props | undefined =>
      plannedProps(builder, refs, siblingAddress(ref, type, id)) as Props | undefined;
    if (current && destroyed.has(ref.address))
      await ref.definition.checkDestroy?.(
        { ...objects.contextFor(ref), isDestroyedToo, propsAfter },
        current,
      );
    return current;
  };
  const reads = await Promise.allSettled(newestFirst.map(readAndCheck));
  for (const [index, ref] of newestFirst.entries()) {
    const [read, record] = [reads[index], recordOf(ref)];
    if (read?.status === "rejected") builder.fail(read.reason);
    else if (carrierOf(ref))
      builder.changes.set(ref.address, {
        ...describe(ref, record?.origin === "adopted" ? "none" : "delete", 0),
        note: "goes with its parent",
      });
    else if (record) planRemoval(builder, ref, record, read?.value, carried.get(ref.address));
  }
}

function planRemoval(
  builder: PlanBuilder,
  ref: ObjectRef,
  record: ResourceRecord,
  current: Fields | undefined,
  carried: string[] | undefined,
): void {
  const { address, definition } = ref;
  const gone = [address, ...(carried ?? [])].map((key) => setResource(key));
  const forget = (note: string): void => {
    builder.changes.set(address, { ...describe(ref, "none", 0), note });
    for (const change of gone) builder.state.push(change);
  };
  if (record.origin === "adopted") return forget("it was there before, so it stays");
  if (record.origin === "created" && !carried) return forget("it cannot be taken back");
  if (!current) return forget("it is gone already");
  if (isAnotherObject(ref, record, current)) return forget("another has taken its name, and is left alone");
  // A local undo may need the files that are about to go. A remote deletion cannot be rolled back, so it comes last.
  const position = definition.local ? FIRST - 1 : LAST;
  if (carried) {
    const change = {
      ...describe(ref, "delete", 0),
      note: definition.describeDestroy?.(ref.props),
      deletesRemote: definition.local ? undefined : idOf(ref),
    };
    builder.changes.set(address, change);
    return builder.add(
      { kind: "destroy", ref, title: change.title, current, record: undefined, state: gone },
      position,
    );
  }
  const original = originalOf(record);
  if (!original) {
    builder.warnings.push({
      message: `${address} stays as it is, because what it held before was kept only on another machine.`,
    });
    return forget("it cannot be put back from here");
  }
  if (!planPuttingBack(builder, { ...ref, props: original }, current, gone, position))
    forget("it is as it was before");
}
