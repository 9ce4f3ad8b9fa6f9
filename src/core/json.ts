import { isUtf8 } from "node:buffer";

export type Json = null | boolean | number | string | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json | undefined;
}

/** Whether a value is an object, and neither null nor an array. */
export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A copy that holds only what JSON can. A RegExp, a bigint or a Buffer becomes its text. */
export function toJson<Shape extends Json = JsonObject>(value: unknown): Shape {
  return JSON.parse(JSON.stringify(value, asStored) ?? "null") as Shape;
}

function asStored(_key: string, value: unknown): unknown {
  // As a list of numbers, a secret in a Buffer would not be found and sealed.
  if (isObject(value) && value["type"] === "Buffer" && Array.isArray(value["data"])) {
    const bytes = Buffer.from(value["data"] as number[]);
    if (isUtf8(bytes)) return { type: "Buffer", text: bytes.toString() };
  }
  return isRegExp(value) || typeof value === "bigint" ? String(value) : value;
}

/** Unlike `instanceof`, this works for a recipe that was evaluated in another realm, as under jest. */
export function isRegExp(value: unknown): value is RegExp {
  return Object.prototype.toString.call(value) === "[object RegExp]";
}

export function sortKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(sortKeys);
  if (!isObject(value)) return value;
  const keys = Object.keys(value).sort();
  // Assigning is faster, but would take that one key for the prototype.
  if (keys.includes("__proto__")) return Object.fromEntries(keys.map((key) => [key, sortKeys(value[key])]));
  const sorted: Record<string, unknown> = {};
  for (const key of keys) sorted[key] = sortKeys(value[key]);
  return sorted;
}

/** Equality of JSON values, whatever the order of their keys. An undefined field counts as absent. */
export function sameJson(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (Array.isArray(left) && Array.isArray(right)) {
    return left.length === right.length && left.every((item, index) => sameJson(item, right[index]));
  }
  if (!isObject(left) || !isObject(right)) return false;
  return (
    Object.keys(left).every((key) => sameJson(left[key], right[key])) &&
    Object.keys(right).every((key) => right[key] === undefined || Object.hasOwn(left, key))
  );
}

export function mapStrings<Value>(value: Value, change: (text: string) => string): Value {
  if (typeof value === "string") return change(value) as Value;
  if (Array.isArray(value)) return value.map((item: unknown) => mapStrings(item, change)) as Value;
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, mapStrings(item, change)]),
  ) as Value;
}

/** Whether `whole` has each field that `part` has, with the same value. */
export function isPartOf(part: JsonObject, whole: JsonObject): boolean {
  return Object.entries(part).every(([key, value]) => value === undefined || sameJson(value, whole[key]));
}

export function pick(source: object, keys: readonly string[]): Record<string, unknown> {
  const fields = source as Record<string, unknown>;
  return Object.fromEntries(keys.filter((key) => fields[key] !== undefined).map((key) => [key, fields[key]]));
}
