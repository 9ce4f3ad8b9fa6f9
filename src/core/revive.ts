// The state keeps props as JSON. A value that JSON turns into something else is given back as what it was.
import { isObject, type JsonObject } from "./json.js";

const REVIVERS: Record<string, (stored: string) => unknown> = {
  RegExp: (text) => new RegExp(text.slice(1, text.lastIndexOf("/")), text.slice(text.lastIndexOf("/") + 1)),
  Date: (text) => new Date(text),
  URL: (text) => new URL(text),
  BigInt: (text) => BigInt(text),
  NaN: () => Number.NaN,
  Infinity: () => Infinity,
  "-Infinity": () => -Infinity,
};

/** Mirrors the props, with a class's name in the place of each such value. A list is mirrored by its indexes. */
export type Classes = { [key: string]: string | Classes };

/** Not `instanceof`: a recipe may be evaluated in another realm. */
function classOf(value: unknown): string {
  if (typeof value === "number" && !Number.isFinite(value)) return String(value);
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

/** Undefined for props that JSON keeps as they are. */
export function classesIn(props: object): Classes | undefined {
  const found = Object.entries(props).flatMap(([key, value]: [string, unknown]) => {
    const name = Buffer.isBuffer(value) ? "Buffer" : classOf(value);
    if (name === "Buffer" || name in REVIVERS) return [[key, name]];
    const inner = name === "Object" || name === "Array" ? classesIn(value as object) : undefined;
    return inner ? [[key, inner]] : [];
  });
  return found.length > 0 ? (Object.fromEntries(found) as Classes) : undefined;
}

function reviveValue(stored: unknown, mirror: string | Classes | undefined): unknown {
  if (mirror === undefined) return stored;
  if (mirror === "Buffer" && isObject(stored))
    return Buffer.from((stored["text"] ?? stored["data"]) as string);
  if (typeof mirror === "string") return REVIVERS[mirror]?.(String(stored)) ?? stored;
  if (Array.isArray(stored)) return stored.map((item, index) => reviveValue(item, mirror[index]));
  if (!isObject(stored)) return stored;
  return Object.fromEntries(
    Object.entries(stored).map(([key, item]) => [key, reviveValue(item, mirror[key])]),
  );
}

export function revived(stored: JsonObject, classes: Classes | undefined): Record<string, unknown> {
  return reviveValue(stored, classes) as Record<string, unknown>;
}
