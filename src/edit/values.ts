import { isObject, type Json, sameJson } from "../core/json.js";
import { RecipeError } from "../core/problem.js";
import { type Private, privately, reveal } from "../core/secrets.js";
import type { EditableDocument } from "./draft.js";

export type Path = string[];
export type Kind = "object" | "array" | "other";

/** What JSON, YAML and JavaScript configs have in common. An index into an array is a key of digits. */
export interface ValueDocument extends EditableDocument {
  readonly file: string;
  kind(path: Path): Kind | undefined;
  size(path: Path): number;
  holds(path: Path, value: Json): boolean;
  indexOf(path: Path, item: Json): number;
  /** Adds a key or, with `isItem`, a last item to the array at `path`. Returns what `remove` needs to restore the layout. */
  insert(path: Path, value: Json, options: { isItem?: boolean; sorted?: boolean }): string | undefined;
  /** Returns the source text that was there. */
  replace(path: Path, value: Json): string;
  restore(path: Path, source: string): void;
  remove(path: Path, blank: string | undefined): void;
}

/** One small change, with what it takes to reverse it. */
export type Step = {
  path: Path;
  /** Absent for an object or array that was made to hold other values. It goes once it is empty. */
  value?: Json;
  isItem?: boolean;
  blank?: string;
  /** The source text that it replaced. */
  was?: string | Private<string>;
};

export interface SetOptions {
  /** Objects merge unless the mode is `replace`. With `append`, the array at the path gains the value once. */
  mode?: "merge" | "replace" | "append";
  /** Keep the value's key in order among its siblings. */
  sorted?: boolean;
}

interface Leaf {
  path: Path;
  value: Json;
  isItem?: boolean;
}

export interface Outcome {
  steps: Step[];
  overwrote: boolean;
  /** What could not be taken back, and why. */
  left: string[];
}

export function isCode(value: unknown): value is { $code: string } {
  return isObject(value) && typeof value["$code"] === "string";
}

export function describePath(path: Path): string {
  return path
    .map((key, index) => (/^[\w$-]+$/.test(key) ? (index > 0 ? "." : "") + key : `[${JSON.stringify(key)}]`))
    .join("");
}

function leavesOf(path: Path, value: Json, mode: SetOptions["mode"]): Leaf[] {
  if (mode === "append")
    return (Array.isArray(value) ? value : [value]).map((item) => ({ path, value: item, isItem: true }));
  if (mode === "replace" || !isObject(value) || isCode(value) || Object.keys(value).length === 0)
    return [{ path, value }];
  return Object.entries(value).flatMap(([key, inner]) =>
    inner === undefined ? [] : leavesOf([...path, key], inner, mode),
  );
}

function isFor(step: Step, leaf: Leaf): boolean {
  if (step.value === undefined || !sameJson(step.path, leaf.path)) return false;
  return leaf.isItem ? step.isItem === true && sameJson(step.value, leaf.value) : !step.isItem;
}

/** Lets what the steps replaced be committed, unless it looks like a password in a URL. */
export function shareSteps(steps: Step[]): Step[] {
  return steps.map((step) => {
    const source = step.was === undefined ? undefined : reveal(step.was);
    return source === undefined || /:\/\/[^/\s]*@|token|secret|password|key\b/i.test(source)
      ? step
      : { ...step, was: source };
  });
}

/** Takes back steps, last first. A value that someone has changed since is theirs, and stays. */
export function revertSteps(document: ValueDocument, steps: Step[]): string[] {
  const left: string[] = [];
  for (const { path, value, isItem, blank, was } of steps.toReversed()) {
    const kind = document.kind(path);
    const source = was === undefined ? undefined : reveal(was);
    if (kind === undefined || (value === undefined && (kind === "other" || document.size(path) > 0)))
      continue;
    if (isItem && value !== undefined) {
      const index = kind === "array" ? document.indexOf(path, value) : -1;
      if (index >= 0 && document.holds([...path, String(index)], value))
        document.remove([...path, String(index)], blank);
      else if (index >= 0) left.push(`an item of ${describePath(path)} has been changed since, so it stays`);
    } else if (value !== undefined && !document.holds(path, value))
      left.push(`${describePath(path)} has been changed since, so it stays`);
    else if (was === undefined) document.remove(path, blank);
    else if (source !== undefined) document.restore(path, source);
    else left.push(`${describePath(path)} stays, because its earlier value was kept only on another machine`);
  }
  return left;
}

/** Makes the document hold `value` at `path`. `previous` are the steps of an earlier value, which this one replaces. */
export function setValue(
  document: ValueDocument,
  path: Path,
  value: Json,
  options: SetOptions,
  previous: Step[] = [],
): Outcome {
  const { mode = "merge" } = options;
  const leaves = leavesOf(path, value, mode);
  const outdated = previous.filter(
    (step) => step.value !== undefined && !leaves.some((leaf) => isFor(step, leaf)),
  );
  const outcome: Outcome = {
    steps: previous.filter((step) => !outdated.includes(step)),
    overwrote: outdated.length > 0,
    left: revertSteps(document, outdated),
  };

  const put = (target: Path, content: Json, isItem?: boolean): Pick<Step, "blank" | "was"> => {
    const sorted = options.sorted && target.length >= path.length;
    if (isItem || document.kind(target) === undefined)
      return { blank: document.insert(target, content, { isItem, sorted }) };
    outcome.overwrote = true;
    return { was: privately(document.replace(target, content)) };
  };

  const refuseMergeIntoList = (target: Path): void => {
    if (document.kind(target) !== "array" || document.size(target) === 0) return;
    throw new RecipeError(
      `${describePath(target)} of ${document.file} is a list, so an object cannot be merged into it.`,
      {
        hint: 'Add items to it with "append", or give "replace" to drop them.',
      },
    );
  };

  const makeRoom = (leaf: Leaf): void => {
    const deepest = leaf.isItem ? leaf.path.length : leaf.path.length - 1;
    for (let length = 0; length <= deepest; length++) {
      const holder = leaf.path.slice(0, length);
      const [kind, key] = [document.kind(holder), leaf.path[length]];
      const wanted = key === undefined ? "array" : "object";
      if (kind === wanted || (kind === "array" && key !== undefined && document.kind([...holder, key])))
        continue;
      const isInsideValue = length >= path.length && length > 0 && !leaf.isItem;
      if (kind !== undefined && !isInsideValue && !document.holds(holder, null)) {
        throw new RecipeError(
          `${length === 0 ? "The top level" : describePath(holder)} of ${document.file} is not an ${wanted}.`,
          {
            hint: `So it cannot hold ${leaf.isItem ? "another item" : describePath(leaf.path)}. Check the path, or change the file by hand.`,
          },
        );
      }
      refuseMergeIntoList(holder);
      const undo = put(holder, wanted === "array" ? [] : {});
      if (!outcome.steps.some((step) => step.value === undefined && sameJson(step.path, holder)))
        outcome.steps.push({ path: holder, ...undo });
    }
  };

  const earlier = [...outcome.steps];
  for (const leaf of leaves) {
    const isEmptyMerge =
      mode === "merge" && sameJson(leaf.value, {}) && document.kind(leaf.path) === "object";
    const isThere = leaf.isItem
      ? document.kind(leaf.path) === "array" && document.indexOf(leaf.path, leaf.value) >= 0
      : document.holds(leaf.path, leaf.value);
    const known = earlier.find((step) => isFor(step, leaf));
    if (known) outcome.steps[outcome.steps.indexOf(known)] = { ...known, value: leaf.value };
    if (isThere || isEmptyMerge) continue;
    if (mode === "merge" && sameJson(leaf.value, {})) refuseMergeIntoList(leaf.path);
    makeRoom(leaf);
    const undo = put(leaf.path, leaf.value, leaf.isItem);
    if (!known) outcome.steps.push({ ...leaf, ...undo });
  }
  return outcome;
}
