// Finds the place that a recipe names, and refuses where it cannot be sure of it.
import { prefixesOf } from "./path-keys.js";
import { resolvePath, selectEntries } from "./resolve-path.js";
import type { KeyPath } from "../steps.js";
import { describePath, type Path, ShapeError, type ValueDocument } from "./document.js";

/** Throws if a selector fits several items, or one that cannot be reached. The last key is left out with `exceptLast`. */
export function checkSelectors(document: ValueDocument, path: KeyPath, { exceptLast = false } = {}): void {
  for (const [depth, key] of (exceptLast ? path.slice(0, -1) : path).entries()) {
    const list =
      typeof key === "object" && key.index === undefined && resolvePath(document, path.slice(0, depth));
    if (!list || key.match["$export"]) continue;
    const entries = selectEntries(document, list, key);
    const name = describePath(path.slice(0, depth + 1));
    if (entries.length > 1)
      throw new ShapeError(`${name} fits ${entries.length} items in ${document.file}.`, {
        hint: "Choose the item by a field that only it has, or by its index.",
      });
    if (entries.length === 1 && entries[0]?.index === undefined) throw outOfReach(document, name);
  }
}

export function outOfReach({ file }: ValueDocument, what: string): ShapeError {
  return new ShapeError(`${file} cannot be edited safely: ${what} reaches its list through other code.`);
}

/** The resolved path if there is a value at it. Undefined only if there is certainly none. */
export function findCertain(document: ValueDocument, path: KeyPath): Path | undefined {
  const resolved = resolvePath(document, path);
  if (resolved) {
    document.checkCertain?.(resolved, { needsAbsence: true });
    return document.kind(resolved) === undefined ? undefined : resolved;
  }
  const holder = prefixesOf(path)
    .map((prefix) => resolvePath(document, prefix))
    .findLast(Boolean);
  if (holder) document.checkCertain?.([...holder, "0"], { needsAbsence: true });
  return undefined;
}
