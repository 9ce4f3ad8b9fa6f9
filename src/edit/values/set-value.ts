import type { Json } from "../../core/json.js";
import { RecipeError } from "../../core/problem.js";
import { isRefused } from "../claim.js";
import type { Draft } from "../draft.js";
import { FileForm } from "./dual-forms.js";
import { openDocument } from "../editors.js";
import { checkSelectors, findCertain } from "./find-path.js";
import { isLeaf, itemLeaves, type Leaf, mergedLeaves, type WantedLeaf } from "./leaves.js";
import { findItem } from "./list-items.js";
import { isRoot } from "./path-keys.js";
import { markOfPlacement } from "./placement.js";
import { resolvePath } from "./resolve-path.js";
import { isInOtherItem } from "./revert-value.js";
import type { SetOptions } from "./set-options.js";
import {
  type Format,
  isScaffolding,
  isUnder,
  type KeyPath,
  pathKey,
  type Step,
  targetOf,
  type ValueStep,
} from "../steps.js";
import { Twins } from "./twins.js";
import { ValueWriter } from "./value-writer.js";
import type { Path, ValueDocument } from "./document.js";

function leavesOf(format: Format, path: KeyPath, value: Json, options: SetOptions): Leaf[] {
  const { mode, accepts, isProvisional } = options;
  if (mode === "append") return itemLeaves(format, path, value);
  const leaves: ValueStep[] =
    mode === "replace" ? [{ kind: "value", format, path, value }] : mergedLeaves(format, path, value);
  return leaves.map((leaf) => ({ ...leaf, accepts, isProvisional }));
}

/** The leaves as this file must have them: in its form, and inside the entries that it has for the same items. */
function leavesFor(
  file: Draft,
  document: ValueDocument,
  given: Leaf[],
  earlier: Leaf[],
  options: SetOptions,
): WantedLeaf[] {
  if (options.mode === "replace") return given;
  const leaves = new FileForm(document, earlier).restate(given);
  if (options.isDistinct) return leaves;
  const twins = new Twins(file, document, earlier, leaves);
  return leaves.flatMap((leaf) => twins.restate(leaf));
}

export function stepsUnder(file: Draft, path: KeyPath): Step[] {
  return file.steps.earlier.filter((step) => "path" in step && isUnder(step.path, path));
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

/**
 * Makes a config hold `value` at `path`, in place of whatever the resource set there before. False if nothing is done
 * because of `ifPresent`.
 */
export function setValue(
  file: Draft,
  format: Format,
  path: KeyPath,
  value: Json,
  options: SetOptions = {},
): boolean {
  if (!Array.isArray(path))
    throw new RecipeError("The path of setValue() must be a list of keys.", {
      hint: 'For example: ["a", "b"].',
    });
  const write = (): boolean => writeValue(file, format, path, value, options);
  if (format !== "js") return write();
  // What the resource has already written inside an unknown function's call is kept up there.
  const document = openDocument(file, format);
  const isInUnknownCall = document.kind([]) === "other" && file.steps.earlier.some(isLeaf);
  return isInUnknownCall ? document.inAnyCall(write) : write();
}

function writeValue(file: Draft, format: Format, path: KeyPath, value: Json, options: SetOptions): boolean {
  const within = options.within ?? [];
  const place = markOfPlacement(options.place);
  const isObsolete = (step: Step): boolean =>
    step.kind === "removal" || (step.kind === "item" && step.place !== place);
  file.steps.takeBack(stepsUnder(file, within).filter(isObsolete));
  const document = openDocument(file, format);
  checkSelectors(document, path);
  const holder = options.mode === "append" || isRoot(path) ? path : path.slice(0, -1);
  if (options.ifPresent && !isPresent(document, holder)) {
    unsetValue(file, within);
    return false;
  }
  const given = leavesOf(format, path, value, options);
  if (options.isMet) {
    const writer = new ValueWriter(file, format, path.length, options, given.length > 1);
    for (const leaf of given) writer.mayWrite(leaf, { found: "same" });
    return true;
  }
  const steps = stepsInPlace(file, format, within);
  const wanted = leavesFor(file, document, given, steps.filter(isLeaf), options);
  const leaves = new Map(wanted.map((leaf) => [targetOf(leaf), leaf]));
  writeLeaves(file, new ValueWriter(file, format, path.length, options, leaves.size > 1), leaves, steps);
  return true;
}

/** The options of a call count as there, since the call is. */
function isPresent(document: ValueDocument, path: KeyPath): boolean {
  const resolved = findCertain(document, path);
  if (resolved) return !document.holds(resolved, null);
  return !isRoot(path) && typeof path.at(-1) === "object" && resolvePath(document, path) !== undefined;
}

function writeLeaves(
  file: Draft,
  writer: ValueWriter,
  leaves: Map<string | undefined, WantedLeaf>,
  steps: Step[],
): void {
  const earlier = new Map(steps.filter(isLeaf).map((step) => [targetOf(step), step]));
  const outdated = [...earlier.values()].filter((step) => !leaves.has(targetOf(step)));

  // The resource's one item keeps its place in the list when it changes.
  const [[onlyLeaf], [onlyOutdated]] = [leaves.values(), outdated];
  const isOneItem =
    leaves.size === 1 && outdated.length === 1 && onlyLeaf?.kind === "item" && !onlyLeaf.isMet;
  if (isOneItem && onlyOutdated?.kind === "item" && writer.replaceItem(onlyOutdated, onlyLeaf)) return;

  const isNeeded = (step: Step): boolean =>
    "path" in step && [...leaves.values()].some((leaf) => isUnder(leaf.path, step.path));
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
