import { isObject, type Json } from "../../core/json.js";
import { RecipeError } from "../../core/problem.js";
import type { EditableDocument } from "../draft.js";
import { isOptionsKey, rootOf } from "./path-keys.js";
import type { ItemSelector, KeyPath } from "../steps.js";

export type Path = string[];
export type Kind = "object" | "array" | "other";

/** An item, with its code as source. It has no `index` if it does not stand in the list itself. */
export interface ListEntry {
  value: Json;
  index?: number;
}

/** What an item is known by. `"a"`, `{ name: "a" }` and `["a", {}]` are one item in three forms, as are `a` and `a()`. */
export interface ItemName {
  name: string;
  form: "bare" | "object" | "pair" | "call" | "other";
  options?: Json | undefined;
  /** The module that it is imported from, with `#name` unless it is the default export. */
  module?: string | undefined;
}

export interface InsertOptions {
  isItem?: boolean;
  /** Where the item goes. By default it comes last. */
  index?: number;
  sorted?: boolean;
}

/** What JSON, YAML and JavaScript configs have in common. An index into an array is a key of digits. */
export interface ValueDocument extends EditableDocument {
  readonly file: string;
  read(path: Path): Json | undefined;
  kind(path: Path): Kind | undefined;
  size(path: Path): number;
  /** An object's keys, in order. */
  keys(path: Path): string[];
  /** The comments inside the value, which would go with it. */
  commentsIn(path: Path): string[];
  holds(path: Path, value: Json): boolean;
  indexOf(path: Path, item: Json): number;
  /** Adds a key or, with `isItem`, an item to the array at `path`. Returns what `remove` needs to restore the layout. */
  insert(path: Path, value: Json, options: InsertOptions): string | undefined;
  /** Returns the source text that was there. */
  replace(path: Path, value: Json): string;
  restore(path: Path, source: string): void;
  remove(path: Path, blank: string | undefined): void;
  /** Takes out a key or an item of the user's. Returns what `paste` needs to put it back. */
  cut(path: Path): string;
  paste(holder: Path, cut: string, index: number): void;

  // Only code needs the rest.
  /** A list's items, with those that reach it in other ways than by standing in it. */
  entries?(path: Path): ListEntry[];
  nameOfCode?(code: string): ItemName | undefined;
  /** Throws if other code may decide the value. With `needsAbsence`, also if what seems missing may not be. */
  checkCertain?(path: Path, options?: { needsAbsence?: boolean }): void;
  printCode?(value: Json): string;
  isHeldInPlace?(path: Path): boolean;
}

/** The file is valid, and its shape does not allow the edit. */
export class ShapeError extends RecipeError {}

export function isCode(value: unknown): value is { $code: string } {
  return isObject(value) && typeof value["$code"] === "string";
}

function describeSelector(selector: ItemSelector): string {
  const root = rootOf(selector);
  if (root)
    return root.wrapper === undefined
      ? `export ${root.name}`
      : `${root.wrapper}(…)${root.argument ? `[${root.argument}]` : ""}`;
  const fields = Object.entries(selector.match).filter(([, text]) => text);
  const isBare = selector.index !== undefined || fields.some(([field]) => field.startsWith("$"));
  return `[${fields.map(([field, text]) => (isBare ? text : `${field}=${text}`)).join(" ")}]`;
}

export function describePath(path: KeyPath): string {
  const parts = path.map((key, index) => {
    if (typeof key !== "string") return describeSelector(key);
    const root = rootOf(key);
    if (root) return root.wrapper ?? root.name;
    if (isOptionsKey(key)) return `[${key}]`;
    if (!/^[\w$-]+$/.test(key)) return `[${JSON.stringify(key)}]`;
    return index > 0 ? `.${key}` : key;
  });
  return parts.join("");
}
