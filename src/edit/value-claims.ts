// What stands in a config where a resource wants a value or an item.
import type { Json } from "../core/json.js";
import type { Claim, Finding } from "./claim.js";
import type { Draft } from "./draft.js";
import { isExtensionOf, mayBeEdited } from "./list-items.js";
import { holdsValue } from "./revert-value.js";
import type { ItemStep, KeyPath, ValueStep } from "./steps.js";
import { isCode, type Path, type ValueDocument } from "./values.js";

export type Found = Pick<Claim, "found" | "current" | "isEmpty" | "path">;

function isEmpty(value: Json | undefined): boolean {
  return value === "" || value === null || (typeof value === "object" && Object.keys(value).length === 0);
}

export function foundAt(document: ValueDocument, path: Path, asWritten: KeyPath, found: Finding): Found {
  if (found !== "other") return { found };
  const current = document.read(path);
  return { found, current, isEmpty: isEmpty(current), path: asWritten };
}

/** For a value that is not there yet. `path` is the leaf's, resolved. */
export function findInPlaceOf(
  document: ValueDocument,
  path: Path,
  leaf: ValueStep,
  earlier: ValueStep | undefined,
): Found {
  if (document.kind(path) !== undefined) {
    const isOwn = earlier?.isProvisional
      ? holdsValue(document, path, earlier)
      : earlier !== undefined && document.holds(path, earlier.value);
    return foundAt(document, path, leaf.path, isOwn ? "own" : "other");
  }
  // A plain value on the way would have to make room.
  const length = path.findIndex((_, index) => document.kind(path.slice(0, index)) === "other");
  const isInTheWay = length >= 0 && !document.holds(path.slice(0, length), null);
  return foundAt(
    document,
    path.slice(0, length),
    leaf.path.slice(0, length),
    isInTheWay ? "other" : "nothing",
  );
}

function calleeOf(value: Json): string | undefined {
  return isCode(value) ? /^(?:new\s+)?[\w$.]+(?=\s*\()/.exec(value.$code)?.[0] : undefined;
}

/** The item that has been made of the step's. With no owner, only one that has all of the step's item in it counts. */
export function findEditedItem(
  file: Draft,
  document: ValueDocument,
  list: Path,
  step: ItemStep,
): Path | undefined {
  const items = document.read(list);
  if (!Array.isArray(items)) return undefined;
  const callee = calleeOf(step.value);
  const isAlike = (item: Json): boolean =>
    mayBeEdited(step.value, item) || (callee !== undefined && callee === calleeOf(item));
  const isEdited = (item: Json): boolean =>
    isExtensionOf(step.value, item) ||
    (file.steps.owner !== undefined &&
      isAlike(item) &&
      !file.steps.isWrittenByOther({ ...step, value: item }));
  const index = items.findLastIndex(isEdited);
  return index < 0 ? undefined : [...list, String(index)];
}
