import { isObject, type Json } from "../../core/json.js";
import type { Format, ItemStep, KeyPath, Step, ValueStep } from "../steps.js";
import { isCode } from "./document.js";

/** A value that is set as a whole, or an item that a list gains. */
export type Leaf = ValueStep | ItemStep;

/** With `isMet`, the file says the same in another way. */
export type WantedLeaf = Leaf & { isMet?: boolean };

export function isLeaf(step: Step): step is Leaf {
  return step.kind === "value" || step.kind === "item";
}

/** An object is merged key by key. Anything else is one leaf. */
export function mergedLeaves(format: Format, path: KeyPath, value: Json): ValueStep[] {
  if (!isObject(value) || isCode(value) || Object.keys(value).length === 0)
    return [{ kind: "value", format, path, value }];
  return Object.entries(value).flatMap(([key, inner]) =>
    inner === undefined ? [] : mergedLeaves(format, [...path, key], inner),
  );
}

export function itemLeaves(format: Format, path: KeyPath, value: Json): ItemStep[] {
  return (Array.isArray(value) ? value : [value]).map((item) => ({
    kind: "item",
    format,
    path,
    value: item,
  }));
}
