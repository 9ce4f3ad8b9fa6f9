import { type Difference, sameJson } from "../../provider.js";

/** A field that the recipe leaves out is not the recipe's to manage. */
export function changedFields<Name extends string>(
  given: Partial<Record<Name, unknown>>,
  current: Record<Name, unknown>,
  names: Name[],
): Difference[] {
  return names
    .filter((field) => given[field] !== undefined && !sameJson(given[field], current[field]))
    .map((field) => ({ field, from: current[field], to: given[field] }));
}
