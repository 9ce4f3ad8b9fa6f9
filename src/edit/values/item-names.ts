import { isObject, type Json } from "../../core/json.js";
import { isCode, type ItemName, type ListEntry, type Path, type ValueDocument } from "./document.js";

/** Looking through a list for each new item takes quadratic time, and a list this long is data, not a set of plugins. */
const LONGEST_NAMED_LIST = 500;

export interface NamedEntry extends ListEntry, ItemName {}

export function nameOfItem(document: ValueDocument, item: Json | undefined): ItemName | undefined {
  if (typeof item === "string") return { name: item, form: "bare" };
  if (isCode(item)) return document.nameOfCode?.(item.$code);
  const textOf = (value: Json | undefined): string | undefined =>
    typeof value === "string" || isCode(value) ? nameOfItem(document, value)?.name : undefined;
  if (Array.isArray(item)) {
    const [name, options] = [textOf(item[0]), item[1]];
    const isPair = item.length === 1 || (item.length === 2 && isObject(options));
    return name !== undefined && isPair ? { name, form: "pair", options } : undefined;
  }
  const name = isObject(item) ? textOf(item["resolve"] ?? item["name"] ?? item["id"]) : undefined;
  return name === undefined ? undefined : { name, form: "object", options: item };
}

export function entriesOf(document: ValueDocument, list: Path): ListEntry[] {
  if (document.entries) return document.entries(list);
  const items = document.kind(list) === "array" && document.read(list);
  return Array.isArray(items) ? items.map((value, index) => ({ value, index })) : [];
}

export function entriesNamed(document: ValueDocument, list: Path, name: string): NamedEntry[] {
  return entriesOf(document, list).flatMap((entry) => {
    const found = nameOfItem(document, entry.value);
    const isNamed = found && (found.name === name || found.module === name);
    return isNamed ? [{ ...entry, ...found }] : [];
  });
}

/** The entries that are the same item as this one, in whatever form and with whatever options. */
export function twinsOf(document: ValueDocument, list: Path, item: Json): NamedEntry[] {
  const wanted = document.size(list) <= LONGEST_NAMED_LIST ? nameOfItem(document, item) : undefined;
  if (!wanted) return [];
  const byModule = wanted.module === undefined ? [] : entriesNamed(document, list, wanted.module);
  return [
    ...entriesNamed(document, list, wanted.name),
    ...byModule.filter(({ name }) => name !== wanted.name),
  ];
}

/** Whether `whole` has all that `part` has. Code is compared apart from its layout. */
export function hasAllOf(whole: Json | undefined, part: Json | undefined): boolean {
  const plainly = (code: string): string => code.replace(/['`]/g, '"').replace(/\s+|,(?=\s*[)\]}])|;/g, "");
  if (isCode(whole) && isCode(part)) return plainly(whole.$code) === plainly(part.$code);
  if (Array.isArray(whole) && Array.isArray(part))
    return part.every((item) => whole.some((other) => hasAllOf(other, item)));
  if (isObject(whole) && isObject(part))
    return Object.entries(part).every(([name, value]) => hasAllOf(whole[name], value));
  return whole === part;
}

/** Whether a twin says all that the item says. */
export function covers(document: ValueDocument, twin: NamedEntry, item: Json): boolean {
  const wanted = nameOfItem(document, item);
  if (wanted?.form === "other") return hasAllOf(twin.value, item);
  const isOnlyName = wanted?.form === "object" && Object.keys(wanted.options ?? {}).length === 1;
  return wanted?.options === undefined || isOnlyName || hasAllOf(twin.options ?? {}, wanted.options);
}
