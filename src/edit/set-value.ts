import { isObject, type Json } from "../core/json.js";
import { RecipeError } from "../core/problem.js";
import { isRefused } from "./claim.js";
import type { Draft } from "./draft.js";
import { openDocument } from "./editors.js";
import { findItem } from "./list-items.js";
import { isInOtherItem } from "./revert-value.js";
import { type Format, isScaffolding, type KeyPath, pathKey, type Step, targetOf } from "./steps.js";
import { type Leaf, type SetOptions, ValueWriter } from "./value-writer.js";
import { isCode, type Path } from "./values.js";

function leavesOf(format: Format, path: KeyPath, value: Json, options: SetOptions): Leaf[] {
  const { mode, accepts, isProvisional } = options;
  if (mode === "append")
    return (Array.isArray(value) ? value : [value]).map((item) => ({
      kind: "item",
      format,
      path,
      value: item,
    }));
  if (mode === "replace" || !isObject(value) || isCode(value) || Object.keys(value).length === 0)
    return [{ kind: "value", format, path, value, accepts, isProvisional }];
  return Object.entries(value).flatMap(([key, inner]) =>
    inner === undefined ? [] : leavesOf(format, [...path, key], inner, options),
  );
}

function isLeaf(step: Step): step is Leaf {
  return step.kind === "value" || step.kind === "item";
}

function stepsUnder(file: Draft, path: KeyPath): Step[] {
  const prefix = pathKey(path);
  return file.steps.earlier.filter(
    (step) => "path" in step && pathKey(step.path.slice(0, path.length)) === prefix,
  );
}

/** Takes back the steps that were made in an item which has since lost its index, and returns the others. */
function stepsInPlace(file: Draft, format: Format, path: KeyPath): Step[] {
  const document = openDocument(file, format);
  const steps = stepsUnder(file, path);
  const displaced = steps.filter((step) => "path" in step && isInOtherItem(document, step));
  if (!displaced.some(isLeaf)) return steps;
  file.steps.takeBack(displaced);
  return steps.filter((step) => !displaced.includes(step));
}

/** Makes a config hold `value` at `path`, in place of whatever the resource set there before. */
export function setValue(
  file: Draft,
  format: Format,
  path: KeyPath,
  value: Json,
  options: SetOptions = {},
): void {
  if (!Array.isArray(path))
    throw new RecipeError("The path of setValue() must be a list of keys.", {
      hint: 'For example: ["a", "b"].',
    });
  const leaves = new Map(leavesOf(format, path, value, options).map((leaf) => [targetOf(leaf), leaf]));
  const writer = new ValueWriter(file, format, path.length, options, leaves.size > 1);
  if (options.isMet) return leaves.forEach((leaf) => writer.mayWrite(leaf, { found: "same" }));
  const steps = stepsInPlace(file, format, options.within ?? []);
  const earlier = new Map(steps.filter(isLeaf).map((step) => [targetOf(step), step]));
  const outdated = [...earlier.values()].filter((step) => !leaves.has(targetOf(step)));

  // The resource's one item keeps its place in the list when it changes.
  const [[onlyLeaf], [onlyOutdated]] = [leaves.values(), outdated];
  const isOneItem = leaves.size === 1 && outdated.length === 1 && onlyLeaf?.kind === "item";
  if (isOneItem && onlyOutdated?.kind === "item" && writer.replaceItem(onlyOutdated, onlyLeaf)) return;

  const isNeeded = (step: Step): boolean =>
    "path" in step &&
    [...leaves.values()].some((leaf) => pathKey(leaf.path.slice(0, step.path.length)) === pathKey(step.path));
  if (outdated.length > 0)
    file.steps.takeBack([...outdated, ...steps.filter((step) => isScaffolding(step) && !isNeeded(step))]);
  for (const [target, leaf] of leaves) writer.write(leaf, earlier.get(target));
}

/** Takes back whatever the resource set at or under a path. */
export function unsetValue(file: Draft, path: KeyPath): void {
  file.steps.takeBack(stepsUnder(file, path));
}

/** Whether a list still has an item just as the resource added it, with no value set inside it since. */
export function hasOwnItem(file: Draft, format: Format, list: Path): boolean {
  const document = openDocument(file, format);
  const leaves = stepsUnder(file, list).filter(isLeaf);
  return leaves.length > 0 && leaves.every((step) => step.kind === "item" && findItem(document, list, step));
}

/** In a JavaScript config, turns the value at `from` into `{ field: value }`, which `to` then leads to. False if it is kept. */
export function wrapValue(file: Draft, from: Path, field: string, to: KeyPath): boolean {
  if (isRefused(file.steps.claim({ target: `${pathKey(to)} wrap`, value: field, found: "nothing" })))
    return false;
  const document = openDocument(file, "js");
  document.replace(from, { [field]: { $code: document.sourceAt(from) ?? "" } });
  file.steps.add({ kind: "wrap", format: "js", path: to, field });
  return true;
}
