import { isObject, type Json } from "../../core/json.js";
import { entriesNamed, entriesOf } from "./item-names.js";
import { optionsKey, rootKey } from "./path-keys.js";
import type { ItemSelector, KeyPath } from "../steps.js";
import { isCode, type ListEntry, type Path, type ValueDocument } from "./document.js";

/** Code such as `require.resolve("name")` stands for the plugin that it mentions. */
function isMatch(item: Json | undefined, { match }: ItemSelector, allowsCode: boolean): boolean {
  if (!isObject(item)) return false;
  return Object.entries(match).every(([field, text]) => {
    const value = item[field];
    if (text === null) return value === undefined;
    if (isCode(value)) return allowsCode && field === "resolve" && value.$code.includes(text);
    return value !== undefined && typeof value !== "object" && String(value) === text;
  });
}

/** Every entry that a selector fits, the likeliest first. */
export function selectEntries(document: ValueDocument, list: Path, selector: ItemSelector): ListEntry[] {
  const { $named, $options, $variable } = selector.match;
  if ($named) return entriesNamed(document, list, $named);
  if ($options) return entriesNamed(document, list, $options).filter(({ value }) => isCode(value));
  const entries = entriesOf(document, list);
  if ($variable)
    return entries.filter(({ value }) => typeof value === "string" && value.split("=")[0] === $variable);
  const fitting = entries.flatMap((entry) => {
    const value =
      entry.index === undefined || !document.entries
        ? entry.value
        : document.read([...list, String(entry.index)]);
    return isMatch(value, selector, true) ? [{ ...entry, isExact: isMatch(value, selector, false) }] : [];
  });
  const rank = ({ index, isExact }: (typeof fitting)[number]): number =>
    index !== undefined && index === selector.index ? 2 : Number(isExact);
  return fitting.sort((a, b) => rank(b) - rank(a));
}

function keyFor(document: ValueDocument, list: Path, selector: ItemSelector): string | undefined {
  const root = rootKey(selector);
  if (root !== undefined) return root;
  const { index } = selectEntries(document, list, selector).find((entry) => entry.index !== undefined) ?? {};
  if (index === undefined) return undefined;
  return selector.match["$options"] ? optionsKey(index) : String(index);
}

/** The path with each selector replaced by a key. Undefined if there is no such item. */
export function resolvePath(document: ValueDocument, path: KeyPath): Path | undefined {
  const resolved: Path = [];
  for (const key of path) {
    const found = typeof key === "string" ? key : keyFor(document, resolved, key);
    if (found === undefined) return undefined;
    resolved.push(found);
  }
  return resolved;
}
