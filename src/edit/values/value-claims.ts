// What stands in a config where a resource wants a value or an item.
import { isObject, type Json } from "../../core/json.js";
import type { Claim, Finding } from "../claim.js";
import type { Draft } from "../draft.js";
import { openDocument } from "../editors.js";
import { twinsOf } from "./item-names.js";
import { isExtensionOf, mayBeEdited } from "./list-items.js";
import { isOptionsKey, isRoot, prefixesOf } from "./path-keys.js";
import { holdsValue } from "./revert-value.js";
import type { ItemStep, KeyPath, ValueStep } from "../steps.js";
import { isCode, type Path, type ValueDocument } from "./document.js";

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
  const holder = prefixesOf(path)
    .slice(0, -1)
    .find((prefix) => document.kind(prefix) === "other" && !isOptionsKey(path[prefix.length] ?? ""));
  if (!holder || isRoot(holder) || document.holds(holder, null)) return { found: "nothing" };
  return foundAt(document, holder, leaf.path.slice(0, holder.length), "other");
}

function calleeIn(source: string): string | undefined {
  return /^(?:new\s+)?[\w$.]+(?=\s*\()/.exec(source)?.[0];
}

/** The item that has been made of the step's. With no owner, only one that has all of the step's item in it, or alone has its name, counts. */
export function findEditedItem(
  file: Draft,
  document: ValueDocument,
  list: Path,
  step: ItemStep,
): Path | undefined {
  const items = document.read(list);
  if (!Array.isArray(items)) return undefined;
  const { owner } = file.steps;
  const callee = step.format === "js" && isCode(step.value) ? calleeIn(step.value.$code) : undefined;
  // Code is read as a fingerprint, and a step has its source.
  const sourceOf = (index: number): string =>
    openDocument(file, "js").sourceAt([...list, String(index)]) ?? "";
  const asWritten = (item: Json, index: number): Json =>
    callee !== undefined && isCode(item) ? { $code: sourceOf(index) } : item;
  const callsSame = (index: number): boolean => callee !== undefined && callee === calleeIn(sourceOf(index));
  // An item before the step's place was probably there first, and must not be replaced on a guess.
  const [twin, ...otherTwins] = twinsOf(document, list, step.value);
  const isOnlyTwin = (index: number): boolean =>
    twin?.index === index && otherTwins.length === 0 && !(isObject(step.value) && "resolve" in step.value);
  const mayBeOwn = (index: number): boolean => {
    if (owner === undefined && !isOnlyTwin(index)) return false;
    return (owner ?? "recipe") !== "recipe" || index >= (step.index ?? 0);
  };
  const isEdited = (item: Json, index: number): boolean =>
    isExtensionOf(step.value, item) ||
    (mayBeOwn(index) &&
      (mayBeEdited(step.value, item) || callsSame(index) || isOnlyTwin(index)) &&
      !file.steps.isWrittenByOther({ ...step, value: asWritten(item, index) }));
  const index = items.findLastIndex(isEdited);
  return index < 0 ? undefined : [...list, String(index)];
}
