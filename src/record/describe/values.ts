// The difference between two versions of a config, as the props of value edits.
import { diffArrays } from "diff";
import { isObject, type Json, type JsonObject, sameJson } from "../../core/json.js";
import { isCode } from "../../edit/values/document.js";

export type Key = string | number | Record<string, string>;

export interface ValueEdit {
  path: Key[];
  props: JsonObject;
}

/** The fields by which people know an item of a list. */
const NAMING_FIELDS = ["name", "id", "key", "label", "uses"];
const LONGEST_LIST = 500;

export function isMap(value: Json | undefined): value is JsonObject {
  return isObject(value) && !isCode(value);
}

export function valueAt(map: Json | undefined, key: string): Json | undefined {
  return isMap(map) && Object.hasOwn(map, key) ? map[key] : undefined;
}

/** Where a new key goes. At the end it needs no prop. */
export function placeOfKey(key: string, before: JsonObject, after: JsonObject): JsonObject {
  const keys = Object.keys(after);
  const index = keys.indexOf(key);
  const next = keys.slice(index + 1).find((other) => Object.hasOwn(before, other));
  if (next === undefined) return {};
  return index === 0 ? { beforeKey: next } : { afterKey: keys[index - 1] };
}

function selectorOf(
  item: Json | undefined,
  list: Json[],
  fields = NAMING_FIELDS,
): Record<string, string> | undefined {
  for (const field of fields) {
    const name = valueAt(item, field);
    const isUnique = list.filter((other) => valueAt(other, field) === name).length === 1;
    if (typeof name === "string" && isUnique) return { [field]: name };
  }
  return undefined;
}

/** In another project an index could name another item, so it serves only for the one map of a pair like `["a", {…}]`. */
function keyOfItem(index: number, list: Json[], changed: Json | undefined): Key | undefined {
  const item = list[index];
  if (typeof list[0] === "string" && list.filter(isMap).length === 1) return index;
  const fields = [...NAMING_FIELDS, ...Object.keys(item ?? {})];
  const steady = fields.filter(
    (field) => /^[\w-]+$/.test(field) && valueAt(item, field) === valueAt(changed, field),
  );
  return selectorOf(item, list, steady);
}

/** `react()` for any call of `react`, which is how an item in code is known. */
function callOf(item: Json | undefined): string | undefined {
  const [, callee] = (isCode(item) && /^([\w$.]+)\(/.exec(item.$code)) || [];
  return callee && `${callee}()`;
}

/** A list as a value stands for each of its items. */
function asValue(items: Json[]): Json {
  const [first = null] = items;
  return items.length > 1 || Array.isArray(first) ? items : first;
}

/** One edit for each run of new items. */
function additions(list: Json[], fresh: Set<number>): JsonObject[] {
  return [...fresh]
    .filter((index) => !fresh.has(index - 1))
    .map((start) => {
      let end = start;
      while (fresh.has(end)) end++;
      const value = asValue(list.slice(start, end));
      const previous = list[start - 1];
      if (end === list.length) return { value, append: true };
      if (previous === undefined) return { value, prepend: true };
      return { value, after: selectorOf(previous, list) ?? callOf(previous) ?? previous };
    });
}

/** A list with repeated or reordered items cannot be told item by item. */
function hasClearItems(before: Json[], after: Json[], changed: Json[]): boolean {
  const all = [...before, ...after];
  return changed.every((item) => all.filter((other) => sameJson(other, item)).length === 1);
}

/** The index of the new item that an old one has become: that of the same name, or else of the same place. */
function successorOf(
  index: number,
  removed: number[],
  added: number[],
  before: Json[],
  after: Json[],
): number | undefined {
  const selector = selectorOf(before[index], before);
  const namesake = selector && added.find((other) => sameJson(selectorOf(after[other], after), selector));
  const inPlace = removed.length === added.length ? added[removed.indexOf(index)] : undefined;
  const successor = namesake ?? inPlace;
  return successor !== undefined && isMap(before[index]) && isMap(after[successor]) ? successor : undefined;
}

/** Each run of old indices that gave way to a run of new ones. */
function changedRuns(before: Json[], after: Json[]): { removed: number[]; added: number[] }[] {
  const runs = [{ removed: [] as number[], added: [] as number[] }];
  let [left, right] = [0, 0];
  for (const { added, removed, count } of diffArrays(before, after, { comparator: sameJson })) {
    if (!added && !removed) runs.push({ removed: [], added: [] });
    for (let step = 0; step < count; step++) {
      if (removed) runs.at(-1)?.removed.push(left);
      if (added) runs.at(-1)?.added.push(right);
      if (!added) left++;
      if (!removed) right++;
    }
  }
  return runs;
}

/** Undefined where only the whole list can tell the change. */
function listEdits(path: Key[], before: Json[], after: Json[]): ValueEdit[][] | undefined {
  if (before.length + after.length > LONGEST_LIST) return undefined;
  const inItems: ValueEdit[][] = [];
  const gone: Json[] = [];
  const fresh = new Set<number>();
  for (const { removed, added } of changedRuns(before, after)) {
    for (const index of added) fresh.add(index);
    for (const index of removed) {
      // The arguments of a call that stays are code, which a patch changes.
      const call = callOf(before[index]);
      const sameCall = call === undefined ? undefined : added.find((other) => callOf(after[other]) === call);
      if (sameCall !== undefined && fresh.delete(sameCall)) continue;
      const successor = successorOf(index, removed, added, before, after);
      if (successor === undefined || !fresh.delete(successor)) {
        gone.push(before[index] ?? null);
        continue;
      }
      const key = keyOfItem(index, before, after[successor]);
      if (key !== undefined) inItems.push(...valueEdits([...path, key], before[index], after[successor]));
    }
  }
  const newItems = after.filter((_, index) => fresh.has(index));
  if (!hasClearItems(before, after, [...gone, ...newItems])) return undefined;
  const removals = gone.length > 0 ? [{ value: asValue(gone), absent: true }] : [];
  const ofItems = [...removals, ...additions(after, fresh)];
  return ofItems.length > 0 ? [...inItems, ofItems.map((props) => ({ path, props }))] : inItems;
}

/** The edits of one key of a map, which may be new, changed or gone. */
export function keyEdits(path: Key[], key: string, before: JsonObject, after: JsonObject): ValueEdit[][] {
  const [earlier, value] = [valueAt(before, key), valueAt(after, key)];
  if (earlier !== undefined) return valueEdits([...path, key], earlier, value);
  return [[{ path: [...path, key], props: { value, ...placeOfKey(key, before, after) } }]];
}

/** Those that are gone come first, and the others in their new order. */
export function keysOfBoth(before: JsonObject, after: JsonObject): string[] {
  return [...Object.keys(before).filter((key) => !Object.hasOwn(after, key)), ...Object.keys(after)];
}

/** Each inner list makes one change, such as all that happens to one list. */
export function valueEdits(path: Key[], before: Json | undefined, after: Json | undefined): ValueEdit[][] {
  if (sameJson(before, after)) return [];
  if (after === undefined) return [[{ path, props: { absent: true } }]];
  if (isMap(before) && isMap(after))
    return keysOfBoth(before, after).flatMap((key) => keyEdits(path, key, before, after));
  const ofItems = Array.isArray(before) && Array.isArray(after) ? listEdits(path, before, after) : undefined;
  return ofItems ?? [[{ path, props: { value: after, replace: isMap(after) || undefined } }]];
}

/** Dotted where no key would be misread, and otherwise a list. */
export function pathProp(path: Key[]): Json | undefined {
  const parts = path.map((key) => {
    if (typeof key === "number") return `[${key}]`;
    if (typeof key === "string") return /^[^.[\]]+$/.test(key) ? `.${key}` : undefined;
    const [field, name = ""] = Object.entries(key)[0] ?? [];
    return /^[^\s"'\]](?:[^"\]\n]*[^\s"'\]])?$/.test(name) ? `[${field}=${name}]` : undefined;
  });
  return parts.includes(undefined) ? path : parts.join("").replace(/^\./, "") || undefined;
}
