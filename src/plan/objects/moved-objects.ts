import { isSameType } from "../../resource/provenance.js";
import { type ResourceRecord, setResource } from "../../state/state.js";
import type { ObjectRef } from "../../project/objects.js";
import { describe } from "./plan-objects.js";
import type { PlanBuilder } from "../plan-builder.js";

function identityKey(type: string, parent: string | undefined, id: unknown): string | undefined {
  return id === undefined ? undefined : JSON.stringify([type, parent, id]);
}

/** Two types of one name may have objects with one id. It is the same object only if the second type found it there. */
function takeOver(
  builder: PlanBuilder,
  address: string,
  home: string,
  records: Map<string, ResourceRecord>,
): boolean {
  const record = records.get(address);
  const heir = records.get(home);
  if (!record || !heir || isSameType(record.definedBy, heir.definedBy)) return true;
  if (heir.origin === "created") return false;
  if (record.origin !== "adopted")
    builder.record([setResource(home, { ...heir, origin: record.origin, memo: record.memo })]);
  return true;
}

/**
 * An object can come to stand under another address, as when a recipe names it by its id in place of its name.
 * Its old address is then only forgotten, and so are those of the children that came along. Returns the rest.
 */
export function forgetMoved(builder: PlanBuilder, refs: ObjectRef[]): ObjectRef[] {
  const { objects, state } = builder.project;
  const leaving = new Set(refs.map(({ address }) => address));
  const staying = new Map<string, string | undefined>();
  const resources = builder.resourcesSoFar();
  for (const [address, { type, parent, identity }] of resources)
    if (!leaving.has(address)) staying.set(address, identityKey(type, parent, identity?.["id"]));
  for (const ref of builder.declaredObjects)
    staying.set(
      ref.address,
      identityKey(ref.definition.type, ref.parent?.address, objects.peek(ref)?.["id"]),
    );
  const addresses = new Map([...staying].map(([address, key]) => [key, address]));

  const homeOf = ({ address, parent, definition }: ObjectRef): string | undefined => {
    if (!leaving.has(address)) return undefined;
    const parentsHome = parent && homeOf(parent);
    const id = state.resources.get(address)?.identity?.["id"];
    const key = identityKey(definition.type, parentsHome ?? parent?.address, id);
    const namesake = parent && parentsHome && parentsHome + address.slice(parent.address.length);
    return namesake && staying.has(namesake) ? namesake : key && addresses.get(key);
  };
  return refs.filter((ref) => {
    const home = homeOf(ref);
    if (home === undefined || !takeOver(builder, ref.address, home, resources)) return true;
    builder.changes.set(ref.address, { ...describe(ref, "none", 0), note: `it stays, as ${home}` });
    builder.state.push(setResource(ref.address));
    return false;
  });
}
