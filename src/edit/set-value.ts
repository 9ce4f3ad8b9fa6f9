import { isObject, type Json, sameJson } from "../core/json.js";
import { RecipeError } from "../core/problem.js";
import type { Draft } from "./draft.js";
import { openDocument } from "./editors.js";
import { marksAlong } from "./item-marks.js";
import { findItem, isExtensionOf } from "./list-items.js";
import { holdsValue, isInOtherItem } from "./revert-value.js";
import {
  asOriginal,
  type DocumentStep,
  type Format,
  isScaffolding,
  type ItemStep,
  type KeyPath,
  type Original,
  pathKey,
  type Step,
  targetOf,
  type ValueStep,
} from "./steps.js";
import { describePath, isCode, type Path, resolvePath, ShapeError, type ValueDocument } from "./values.js";

export interface SetOptions {
  /** Objects merge unless the mode is `replace`. With `append`, the array at the path gains the value once. */
  mode?: "merge" | "replace" | "append";
  /** Keep the value's key in order among its siblings. */
  sorted?: boolean;
  /** What the value replaces may be committed, so that any clone can put it back. */
  sharesOriginal?: boolean;
  /** A pattern for other texts that still count as this value when it is taken back. */
  accepts?: string;
  /** The resource's earlier values are replaced only under this path. By default all of them are. */
  within?: KeyPath;
}

/** A value that is set as a whole, or an item that a list gains. */
type Leaf = ValueStep | ItemStep;

const MAY_HOLD_A_PASSWORD = /:\/\/[^/\s]*@|token|secret|password|key\b/i;
/** How the editors write an emptied object or list when they are told nothing. */
const USUAL_BLANK = /^(?: ?\{\}| ?\[\]|)$/;

function leavesOf(format: Format, path: KeyPath, value: Json, options: SetOptions): Leaf[] {
  const { mode, accepts } = options;
  if (mode === "append")
    return (Array.isArray(value) ? value : [value]).map((item) => ({
      kind: "item",
      format,
      path,
      value: item,
    }));
  if (mode === "replace" || !isObject(value) || isCode(value) || Object.keys(value).length === 0)
    return [{ kind: "value", format, path, value, accepts }];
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

class ValueWriter {
  private readonly document: ValueDocument;

  constructor(
    private readonly file: Draft,
    private readonly format: Format,
    /** How many keys lead to the value. The rest of a leaf's path lies inside it. */
    private readonly depth: number,
    private readonly options: SetOptions,
  ) {
    this.document = openDocument(file, format);
  }

  /** `earlier` is the resource's own step for the same leaf. */
  write(leaf: Leaf, earlier: Leaf | undefined): void {
    if (leaf.kind === "item") this.addItem(leaf, earlier);
    else this.setWhole(leaf, earlier?.kind === "value" ? earlier : undefined);
  }

  /** False if the earlier item is no longer there. */
  replaceItem(earlier: ItemStep, leaf: ItemStep): boolean {
    const { document, format } = this;
    const list = this.resolve(earlier.path);
    const path = findItem(document, list, earlier);
    if (!path || document.indexOf(list, leaf.value) >= 0) return false;
    const { value } = leaf;
    const was = document.replace(path, value);
    this.file.steps.amend(earlier, { ...earlier, value }, { kind: "value", format, path, value, was });
    return true;
  }

  private addItem(leaf: ItemStep, earlier: Leaf | undefined): void {
    const { document } = this;
    const list = this.resolve(leaf.path);
    if (document.kind(list) === "array" && document.indexOf(list, leaf.value) >= 0) return;
    // The item that was added has gained a field since, and would be there twice.
    const items = earlier && document.read(list);
    if (Array.isArray(items) && items.some((item) => isExtensionOf(leaf.value, item))) return;
    if (earlier) this.file.steps.supersede(earlier);
    this.makeRoom(leaf);
    const index = document.size(list);
    this.noteSpacing(leaf.path, document.insert(list, leaf.value, { isItem: true }));
    this.file.steps.add(this.marked({ ...leaf, index }));
  }

  private setWhole(leaf: ValueStep, earlier: ValueStep | undefined): void {
    const { document, file } = this;
    const path = this.resolve(leaf.path);
    const isOurs = earlier !== undefined && holdsValue(document, path, earlier);
    const isEmptyMerge = this.options.mode !== "replace" && sameJson(leaf.value, {});
    const isThere = document.holds(path, leaf.value) || (isEmptyMerge && document.kind(path) === "object");
    if (isThere) {
      if (earlier && !sameJson(earlier.value, leaf.value))
        file.steps.amend(earlier, this.marked({ ...earlier, ...leaf }));
      return;
    }
    if (isEmptyMerge) this.refuseMergeIntoList(path);
    // A value that the user deleted comes back, and must still know what it first replaced.
    const wasDeleted = earlier?.was !== undefined && file.exists && document.kind(path) === undefined;
    this.makeRoom(leaf);
    const change = this.marked({ ...leaf, ...this.put(leaf.path, leaf.value) });
    if (earlier && (isOurs || wasDeleted))
      return file.steps.amend(earlier, { ...earlier, ...leaf, marks: change.marks ?? earlier.marks }, change);
    if (earlier) file.steps.supersede(earlier);
    file.steps.add(change);
  }

  private put(target: KeyPath, value: Json): { was?: Original; blank?: string } {
    const { document, options } = this;
    const path = this.resolve(target);
    if (document.kind(path) !== undefined) {
      const source = document.replace(path, value);
      return {
        was: options.sharesOriginal && !MAY_HOLD_A_PASSWORD.test(source) ? source : asOriginal(source),
      };
    }
    const blank = document.insert(path, value, { sorted: options.sorted && path.length >= this.depth });
    if (path.length === 0) return { blank: blank || undefined };
    this.noteSpacing(target.slice(0, -1), blank);
    return {};
  }

  private marked<Made extends DocumentStep>(step: Made): Made {
    const isPublic = (text: string): boolean => this.file.steps.conceal(text) === text;
    const marks = marksAlong(this.document, step, this.resolve(step.path), isPublic);
    return marks ? { ...step, marks } : step;
  }

  private noteSpacing(path: KeyPath, blank: string | undefined): void {
    if (blank !== undefined && !USUAL_BLANK.test(blank))
      this.file.steps.add({ kind: "spacing", format: this.format, path, blank });
  }

  /** Makes the objects, and the list, that are to hold a leaf. */
  private makeRoom(leaf: Leaf): void {
    const { document, format } = this;
    const path = this.resolve(leaf.path);
    const deepest = leaf.kind === "item" ? path.length : path.length - 1;
    for (let length = 0; length <= deepest; length++) {
      const holder = path.slice(0, length);
      const kind = document.kind(holder);
      const key = path[length];
      const wanted = key === undefined ? "array" : "object";
      const isIndexOfItem = kind === "array" && key !== undefined && document.kind([...holder, key]);
      if (kind === wanted || isIndexOfItem) continue;
      const isInsideValue = length >= this.depth && length > 0 && leaf.kind === "value";
      if (kind !== undefined && !isInsideValue && !document.holds(holder, null))
        throw this.cannotHold(holder, wanted, leaf);
      this.refuseMergeIntoList(holder);
      const container = leaf.path.slice(0, length);
      const undo = this.put(container, wanted === "array" ? [] : {});
      this.file.steps.add(this.marked({ kind: "container", format, path: container, ...undo }));
    }
  }

  private cannotHold(holder: Path, wanted: string, leaf: Leaf): ShapeError {
    const name = holder.length === 0 ? "The top level" : describePath(holder);
    const fault =
      this.format === "js"
        ? `is not written as a plain ${wanted}, so it cannot be edited safely`
        : `is not an ${wanted}`;
    const content = leaf.kind === "item" ? "another item" : describePath(leaf.path);
    return new ShapeError(`${name} of ${this.file.path} ${fault}.`, {
      hint: `So it cannot hold ${content}. Check the path, or change the file by hand.`,
    });
  }

  private refuseMergeIntoList(path: Path): void {
    if (this.document.kind(path) !== "array" || this.document.size(path) === 0) return;
    throw new ShapeError(
      `${describePath(path)} of ${this.file.path} is a list, so an object cannot be merged into it.`,
      { hint: 'Add items to it with "append", or give "replace" to drop them.' },
    );
  }

  private resolve(path: KeyPath): Path {
    const resolved = resolvePath(this.document, path);
    if (resolved) return resolved;
    throw new ShapeError(`${this.file.path} has no ${describePath(path)}.`, { hint: "Check the path." });
  }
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
  const writer = new ValueWriter(file, format, path.length, options);
  const leaves = new Map(leavesOf(format, path, value, options).map((leaf) => [targetOf(leaf), leaf]));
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

/** In a JavaScript config, turns the value at `from` into `{ field: value }`, which `to` then leads to. */
export function wrapValue(file: Draft, from: Path, field: string, to: KeyPath): void {
  const document = openDocument(file, "js");
  document.replace(from, { [field]: { $code: document.sourceAt(from) ?? "" } });
  file.steps.add({ kind: "wrap", format: "js", path: to, field });
}
