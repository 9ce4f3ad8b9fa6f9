import { type JsonObject, mapStrings, pick, sameJson, toJson } from "../../core/json.js";
import { type Position, RecipeError } from "../../core/problem.js";
import { revived } from "../../core/revive.js";
import { isPrivate, isSealed, MASK, nameInSeal, privately, reveal, SEALED } from "../../core/secrets.js";
import { type Claim, type Finding, isRefused } from "../../edit/claim.js";
import { secretsIn } from "../../edit/unseal.js";
import type { Difference, Fields } from "../../resource/types.js";
import { ownTypeFields, type ResourceRecord, setResource } from "../../state/state.js";
import type { ObjectRef } from "../../project/objects.js";
import { type Claimant, Ownership, type Ruling } from "../ownership.js";
import type { Action, Change } from "../plan.js";
import type { PlanBuilder } from "../plan-builder.js";
import { planView } from "./plan-view.js";

export interface WantedObject {
  ref: ObjectRef;
  /** An undo has none. */
  claimant?: Claimant;
  owners(hasChanged: boolean): string[];
  reference?: "named" | "implied" | undefined;
  step: number;
  position: number;
  at?: Position | undefined;
}

export function idOf({ address, parent, definition }: ObjectRef): string {
  return address.slice((parent ? parent.address.length + 1 : 0) + definition.type.length + 1);
}

export function describe(ref: ObjectRef, action: Action, step: number): Change {
  const { address, definition, props } = ref;
  return {
    address,
    type: definition.type,
    action,
    step,
    title: definition.title?.(props) ?? `${definition.type} ${idOf(ref)}`,
    diff: "",
  };
}

function printDifferences({ definition }: ObjectRef, differences: Difference[]): string {
  const line = (sign: string, field: string, value: unknown): string[] => {
    if (value === undefined) return [];
    return [`${sign}${field}: ${definition.secrets?.includes(field) ? MASK : JSON.stringify(toJson(value))}`];
  };
  return differences
    .flatMap(({ field, from, to }) => [...line("-", field, from), ...line("+", field, to)])
    .join("\n");
}

export function describeUpdate(ref: ObjectRef, differences: Difference[], step: number): Change {
  const replaces = differences.some((difference) => difference.replaces);
  const loses = (replaces && !ref.definition.local) || differences.some((difference) => difference.loses);
  const change = describe(ref, replaces ? "replace" : "update", step);
  return {
    ...change,
    diff: printDifferences(ref, differences),
    ...(loses && { deletesRemote: idOf(ref), note: "this loses content" }),
  };
}

export function identityOf({ definition }: ObjectRef, outputs: Fields): JsonObject {
  return toJson(pick(outputs, definition.identity ?? ["id"]));
}

export function isAnotherObject(
  ref: ObjectRef,
  record: ResourceRecord | undefined,
  current: Fields,
): boolean {
  return record?.identity !== undefined && !sameJson(record.identity, identityOf(ref, current));
}

/** The props that would make the object as it is now. */
export function originalProps({ definition, props }: ObjectRef, current: Fields): JsonObject {
  return toJson(definition.originalProps?.(current, props) ?? pick(current, Object.keys(props)));
}

export function overlayProps({ definition }: ObjectRef, base: Fields, top: JsonObject): JsonObject {
  const keyed = (definition.keyedProps ?? []).map((name) => [
    name,
    { ...(base[name] as Fields), ...(top[name] as Fields) },
  ]);
  return toJson({ ...base, ...top, ...Object.fromEntries(keyed) });
}

/** On another clone the state has only a secret's name. What the object holds in that place is its earlier value. */
export function learnEarlierSecrets({ project }: PlanBuilder, ref: ObjectRef, current: Fields): void {
  const applied = project.state.resources.get(ref.address)?.applied;
  if (isSealed(applied)) project.secrets.learnFrom(applied, originalProps(ref, current));
}

/** The record of an object that was found as `current`, and is or will be as the recipe declares. */
export function recordOfFound(
  ref: ObjectRef,
  draft: ResourceRecord,
  known: ResourceRecord | undefined,
  current: Fields,
  isChanged: boolean,
): ResourceRecord {
  const { definition } = ref;
  const identity = identityOf(ref, current);
  const isAnother = isAnotherObject(ref, known, current);
  if (known?.origin === "created" && !isAnother) return { ...draft, origin: "created", identity };
  const kept = isAnother ? undefined : known;
  if (!isChanged) return { ...draft, origin: kept?.origin ?? "adopted", memo: kept?.memo, identity };
  if (isPrivate(kept?.memo) && reveal(kept.memo) === undefined)
    return { ...draft, origin: "changed", memo: kept.memo, identity };
  const earliest = kept?.memo === undefined ? {} : (reveal(kept.memo) as JsonObject);
  const original = overlayProps(ref, originalProps(ref, current), earliest);
  return {
    ...draft,
    origin: "changed",
    memo: definition.sharesOriginal ? original : privately(original),
    identity,
  };
}

/** For an object that is absent, or not as the recipe declares it. */
function claimFor(
  { project: { objects } }: PlanBuilder,
  ref: ObjectRef,
  known: ResourceRecord | undefined,
  current: Fields | undefined,
): Claim {
  const value = toJson(ref.props);
  const isNewValue = !secretsIn(known?.applied, value);
  const find = (): Finding => {
    if (!current) return "nothing";
    if (!known || !isNewValue || isAnotherObject(ref, known, current)) return "other";
    const earlier = { ...ref, props: revived(known.applied, known.classes) };
    if (objects.differences(earlier, current).length > 0) return "other";
    return known.origin === "adopted" ? "earlier" : "own";
  };
  return { target: "object", value, found: find(), isNewValue };
}

export async function planObject(
  builder: PlanBuilder,
  { ref, claimant, owners, reference, step, position, at }: WantedObject,
): Promise<void> {
  const { objects, state } = builder.project;
  const { address, definition, props, directory, parent } = ref;
  const known = state.resources.get(address);
  const current = await objects.read(ref);
  if (current) learnEarlierSecrets(builder, ref, current);
  const applied = reference && known ? known.applied : toJson(props);
  const draft: ResourceRecord = {
    type: definition.type,
    recipes: owners(!sameJson(known?.applied, applied)),
    origin: "created",
    order: builder.orderFor(known, position),
    applied,
    ...ownTypeFields(definition, props),
    parent: parent?.address,
    directory: directory === "." ? undefined : directory,
  };
  const isDone = objects.applied.has(address) && sameJson(known?.applied, applied);
  if (!current && reference === "named") {
    throw new RecipeError(`${describe(ref, "none", step).title} does not exist.`, {
      hint: `Check the name, or declare it with <${definition.type}>.`,
    });
  }
  if (!reference && !isDone)
    await builder.project.readTimeout.limit(
      `Checking ${address}`,
      Promise.resolve(
        definition.check?.({ ...objects.contextFor(ref), plan: planView(builder, ref) }, props, current),
      ),
    );
  const differences = current && !reference && !isDone ? objects.differences(ref, current) : [];
  if (current && differences.length === 0) {
    const record = recordOfFound(ref, draft, known, current, false);
    if (!reference) builder.changes.set(address, describe(ref, "none", step));
    // An object that an earlier round left unfinished keeps the record that says so.
    if (!sameJson(record, known) && !objects.unfinished.has(address))
      builder.state.push(setResource(address, record));
    return;
  }
  // Whose value wins is a question only for what lives in the project's folder.
  const ownership =
    claimant && definition.local && !reference ? new Ownership(builder, claimant, known) : undefined;
  const claim = claimFor(builder, ref, known, current);
  const replacesYours = claimant !== undefined && (claim.found === "other" || claim.found === "earlier");
  const ruling: Ruling = ownership?.rule(claim) ?? { verdict: "write", replacesYours };
  if (ownership && isRefused(ruling.verdict)) {
    // An object is read and destroyed by its recorded props.
    if (known) ownership.holdRecord();
    const found = current ? recordOfFound(ref, draft, known, current, false) : draft;
    const record = ownership.recordFor(found, false);
    builder.changes.set(address, { ...describe(ref, "none", step), note: ruling.note });
    if (!sameJson(record, known)) builder.state.push(setResource(address, record));
    return;
  }
  const created = Object.entries(definition.describeCreate?.(props) ?? props).map(([field, to]) => ({
    field,
    to,
  }));
  const change = current
    ? describeUpdate(ref, differences, step)
    : { ...describe(ref, "create", step), diff: printDifferences(ref, created) };
  if (ruling.conflict?.isSettled === false)
    Object.assign(change, { action: "conflict", note: ruling.conflict.reason });
  else if (ruling.replacesYours) change.replacesYours = true;
  if (!reference) builder.changes.set(address, change);
  builder.add(
    {
      kind: "ensure",
      ref,
      title: change.title,
      at,
      current,
      record: draft,
      isReference: reference !== undefined,
      state: [],
    },
    position,
  );
}

/** A resource as the state describes it. Undefined if the code of its type, or of an ancestor's, is gone. */
export function refFromRecord(
  builder: PlanBuilder,
  address: string,
  recordAt: (address: string) => ResourceRecord | undefined,
): ObjectRef | undefined {
  const record = recordAt(address);
  const definition = record && builder.project.definitions.find(record);
  if (!record || definition?.kind !== "crud") return undefined;
  const parent = record.parent === undefined ? undefined : refFromRecord(builder, record.parent, recordAt);
  if (record.parent !== undefined && !parent) return undefined;
  // On another clone a secret prop is only a name. It is asked for, since no placeholder may reach a service.
  const secretNamed = (sealed: string): string =>
    builder.project.variables.read(nameInSeal(sealed), { secret: true });
  const applied = mapStrings(record.applied, (text) => text.replace(SEALED, secretNamed));
  const props = revived(applied, record.classes);
  builder.project.objects.markSecrets(definition, props);
  return {
    definition,
    address,
    props,
    directory: record.directory ?? ".",
    parent,
    enclosing: parent,
    isFromState: record === builder.project.state.resources.get(address),
  };
}
