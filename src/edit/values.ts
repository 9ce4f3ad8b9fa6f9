import { isObject, type Json } from "../core/json.js";
import { RecipeError } from "../core/problem.js";
import type { EditableDocument } from "./draft.js";
import type { ItemSelector, KeyPath } from "./steps.js";

export type Path = string[];
export type Kind = "object" | "array" | "other";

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
}

/** The file is valid, and its shape does not allow the edit. */
export class ShapeError extends RecipeError {}

export function isCode(value: unknown): value is { $code: string } {
  return isObject(value) && typeof value["$code"] === "string";
}

export function describePath(path: KeyPath): string {
  const parts = path.map((key, index) => {
    if (typeof key !== "string") return `[${Object.values(key.match).filter(Boolean).join(" ")}]`;
    if (!/^[\w$-]+$/.test(key)) return `[${JSON.stringify(key)}]`;
    return index > 0 ? `.${key}` : key;
  });
  return parts.join("");
}

/** Code such as `require.resolve("name")` stands for the name that it mentions. */
function isMatch(item: Json | undefined, { match }: ItemSelector, allowsCode: boolean): boolean {
  if (!isObject(item)) return false;
  return Object.entries(match).every(([field, text]) => {
    const value = item[field];
    if (text === null) return value === undefined;
    return value === text || (allowsCode && isCode(value) && value.$code.includes(text));
  });
}

function selectItem(document: ValueDocument, list: Path, selector: ItemSelector): number | undefined {
  const items = document.read(list);
  if (!Array.isArray(items)) return undefined;
  const itemAt = (index: number): Json | undefined => document.read([...list, String(index)]);
  if (selector.index !== undefined && isMatch(itemAt(selector.index), selector, true)) return selector.index;
  const find = (allowsCode: boolean): number | undefined =>
    [...items.keys()].find((index) => isMatch(itemAt(index), selector, allowsCode));
  return find(false) ?? find(true);
}

/** The path with each selector replaced by its item's index. Undefined if there is no such item. */
export function resolvePath(document: ValueDocument, path: KeyPath): Path | undefined {
  const resolved: Path = [];
  for (const key of path) {
    const found = typeof key === "string" ? key : selectItem(document, resolved, key);
    if (found === undefined) return undefined;
    resolved.push(String(found));
  }
  return resolved;
}
