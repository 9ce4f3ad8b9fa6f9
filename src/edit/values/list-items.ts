// An item of a list moves when others are added, and changes when it is edited. These functions know it again.
import { isObject, type Json } from "../../core/json.js";
import { hasAllOf } from "./item-names.js";
import type { ItemStep } from "../steps.js";
import { isCode, type Path, type ValueDocument } from "./document.js";

const NAMING_FIELDS = ["resolve", "name", "id", "key", "__key"];

/** The fields that name an item, as `resolve` names a plugin. Failing those, its first text. */
export function namesOf(item: Json | undefined): [field: string, text: string][] {
  if (!isObject(item) || isCode(item)) return [];
  const texts = Object.entries(item).filter(
    (field): field is [string, string] => typeof field[1] === "string",
  );
  const names = NAMING_FIELDS.flatMap((name) => texts.filter(([field]) => field === name));
  return names.length > 0 ? names : texts.slice(0, 1);
}

/** Where the step's item is. Of two that are alike, it is the one that stands where the step put it. */
export function findItem(document: ValueDocument, list: Path, { value, index }: ItemStep): Path | undefined {
  if (document.kind(list) !== "array") return undefined;
  const isAt = (position = -1): boolean =>
    position >= 0 && document.holds([...list, String(position)], value);
  if (isAt(index)) return [...list, String(index)];
  const last = document.indexOf(list, value);
  return isAt(last) ? [...list, String(last)] : undefined;
}

/** Whether `other` may be `item` after an edit: it has the same name, or a name that begins with it. */
export function mayBeEdited(item: Json, other: Json): boolean {
  const isAlike = (text: string, found: unknown): boolean =>
    typeof found === "string" && found.startsWith(text) && !/^[\w-]/.test(found.slice(text.length));
  if (typeof item === "string")
    return isAlike(item, Array.isArray(other) ? other[0] : (namesOf(other)[0]?.[1] ?? other));
  const names = namesOf(item);
  return isObject(other) && names.length > 0 && names.every(([field, text]) => isAlike(text, other[field]));
}

/** Whether `other` is `item` with more in it, at any depth. */
export function isExtensionOf(item: Json, other: Json): boolean {
  const isFilled = typeof item === "object" && item !== null && Object.keys(item).length > 0;
  return isFilled && hasAllOf(other, item);
}
