// Where in a list a new item goes, and which items a recipe means by a value.
import { sha256 } from "../../core/hash.js";
import { isObject, type Json, sortKeys } from "../../core/json.js";
import { covers, entriesOf, hasAllOf, nameOfItem, twinsOf } from "./item-names.js";
import {
  describePath,
  isCode,
  type ListEntry,
  type Path,
  ShapeError,
  type ValueDocument,
} from "./document.js";

/** An anchor is an item, its name, or some of its fields. */
export type Placement = "first" | { before: Json } | { after: Json };

export function markOfPlacement(place: Placement | undefined): string | undefined {
  return place && sha256(JSON.stringify(sortKeys(place))).slice(0, 4);
}

export function describeItem(item: Json): string {
  return isCode(item) ? item.$code : JSON.stringify(item);
}

/** The entries that are the item, that go by its name and have its options, or that have all of its fields. */
export function entriesMeant(document: ValueDocument, list: Path, item: Json): ListEntry[] {
  const twins = twinsOf(document, list, item).filter((twin) => covers(document, twin, item));
  const hasFields = isObject(item) && !isCode(item) && Object.keys(item).length > 0;
  const isMeant = ({ value, index }: ListEntry): boolean => {
    if (twins.some((twin) => twin.index === index && hasAllOf(twin.value, value))) return true;
    if (index !== undefined && document.holds([...list, String(index)], item)) return true;
    return (hasFields || index === undefined) && hasAllOf(value, item);
  };
  return entriesOf(document, list).filter(isMeant);
}

function anchorIndices(document: ValueDocument, list: Path, anchor: Json): number[] {
  const indicesOf = (item: Json): number[] =>
    entriesMeant(document, list, item).flatMap(({ index }) => index ?? []);
  const found = indicesOf(anchor);
  const mayBeCode = found.length === 0 && typeof anchor === "string" && document.nameOfCode?.(anchor);
  return mayBeCode ? indicesOf({ $code: anchor }) : found;
}

function indexBeside(
  { file }: ValueDocument,
  place: Placement,
  name: string,
  find: (anchor: Json) => number[],
): number {
  if (place === "first") return 0;
  const anchor = "before" in place ? place.before : place.after;
  const [index, ...others] = find(anchor);
  if (index !== undefined && others.length === 0) return "before" in place ? index : index + 1;
  const count = index === undefined ? "no item" : `${others.length + 1} items`;
  throw new ShapeError(
    `${name || "The list"} of ${file} has ${count} ${describeItem(anchor)}, so the new item has no place.`,
    { hint: `Give "${"before" in place ? "before" : "after"}" an item that the list has once.` },
  );
}

/** The index for a new item. `name` is the list's, for an error. */
export function indexFor(document: ValueDocument, list: Path, place: Placement, name: string): number {
  return indexBeside(document, place, name, (anchor) => anchorIndices(document, list, anchor));
}

/** The same in a map that stands for a list. */
export function indexAmongKeys(document: ValueDocument, map: Path, place: Placement): number {
  return indexBeside(document, place, describePath(map), (anchor) =>
    document.keys(map).flatMap((key, index) => (key === nameOfItem(document, anchor)?.name ? [index] : [])),
  );
}

/** Whether an item that the list has stands on the wrong side of its anchor. */
export function isMisplaced(document: ValueDocument, list: Path, item: Json, place: Placement): boolean {
  const index = entriesMeant(document, list, item)[0]?.index;
  if (index === undefined || place === "first") return false;
  if ("before" in place) return anchorIndices(document, list, place.before).some((anchor) => anchor < index);
  return anchorIndices(document, list, place.after).some((anchor) => anchor > index);
}
