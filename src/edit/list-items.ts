// An item of a list moves when others are added, and changes when it is edited. These functions know it again.
import { sha256 } from "../core/hash.js";
import { isObject, type Json, sameJson } from "../core/json.js";
import type { ItemMarks, ItemStep, KeyPath } from "./steps.js";
import { isCode, type Path, resolvePath, type ValueDocument } from "./values.js";

const NAMING_FIELDS = ["resolve", "name", "id", "key", "__key"];

/** The fields that name an item, as `resolve` names a plugin. Failing those, its first text. */
export function namesOf(item: Json | undefined, except?: string): [field: string, text: string][] {
  if (!isObject(item) || isCode(item)) return [];
  const texts = Object.entries(item).filter(
    (field): field is [string, string] => typeof field[1] === "string" && field[0] !== except,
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

type Field = [name: string, value: Json | undefined];

function plainFieldsOf(item: Json | undefined): Field[] {
  if (typeof item !== "object" || item === null || isCode(item)) return [];
  return Object.entries(item).filter(([, value]) => typeof value !== "object");
}

/** The item may be private and its mark is committed, so the mark is too short to give its name away. */
function markOfField(field: Field): string {
  return sha256(field.join("\n")).slice(0, 3);
}

function markOf(item: Json | undefined, editedField: string | undefined): string | undefined {
  const field = namesOf(item, editedField)[0] ?? plainFieldsOf(item).find(([name]) => name !== editedField);
  return field && markOfField(field);
}

/** Any field counts, since the item may have gained one that names it better. */
function hasMark(item: Json | undefined, mark: string): boolean {
  return plainFieldsOf(item).some((field) => markOfField(field) === mark);
}

/** Whether `other` is the object `item`, with more fields. */
export function isExtensionOf(item: Json, other: Json): boolean {
  if (!isObject(item) || !isObject(other)) return false;
  const fields = Object.entries(item);
  return fields.length > 0 && fields.every(([name, value]) => sameJson(value, other[name]));
}

/** The marks of the items that a path such as `steps[0].shell` leads through. */
export function marksAlong(document: ValueDocument, path: KeyPath, resolved: Path): ItemMarks | undefined {
  const marks = path.slice(0, -1).flatMap((key, depth) => {
    const isIndex =
      typeof key === "string" && /^\d+$/.test(key) && document.kind(resolved.slice(0, depth)) === "array";
    const mark = isIndex && markOf(document.read(resolved.slice(0, depth + 1)), resolved[depth + 1]);
    return mark ? [[depth, mark] as const] : [];
  });
  return marks.length > 0 ? Object.fromEntries(marks) : undefined;
}

/** A step's path as it is now, where an index follows its item. Undefined if that item cannot be found. */
export function followItems(
  document: ValueDocument,
  step: { path: KeyPath; marks?: ItemMarks },
): Path | undefined {
  const path = resolvePath(document, step.path);
  if (!path) return undefined;
  for (const [level, mark] of Object.entries(step.marks ?? {})) {
    const depth = Number(level);
    const items = document.read(path.slice(0, depth));
    if (!Array.isArray(items) || hasMark(items[Number(path[depth])], mark)) continue;
    const index = items.findIndex((item) => hasMark(item, mark));
    if (index < 0) return undefined;
    path[depth] = String(index);
  }
  return path;
}
