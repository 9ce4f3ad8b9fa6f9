// An index in a path, as in `steps[0].shell`, names another item once the list has changed. Marks tell which was meant.
import { sha256 } from "../../core/hash.js";
import type { Json } from "../../core/json.js";
import { looksSecret } from "../../core/secrets.js";
import { resolvePath } from "./resolve-path.js";
import type { DocumentStep, ItemMark, ItemMarks } from "../steps.js";
import type { Path, ValueDocument } from "./document.js";

const MOST_MARKS = 4;

/** A plain value, and the keys that lead to it from its item, each followed by a dot. */
interface Field {
  name: string;
  text: string;
}

function fieldsOf(value: Json | undefined, name = ""): Field[] {
  if (value === undefined) return [];
  if (typeof value !== "object" || value === null) return [{ name, text: String(value) }];
  return Object.entries(value).flatMap(([key, inner]) => fieldsOf(inner, `${name}${key}.`));
}

function spelled({ name, text }: Field): string {
  return `${name}\n${text}`;
}

/** The item may be private and its marks are committed, so the part that stands for the value is short. */
function markOf(field: Field): string {
  return sha256(field.name).slice(0, 3) + sha256(spelled(field)).slice(0, 4);
}

function countMarks(item: Json | undefined, marks: string[]): number {
  const found = new Set(fieldsOf(item).map(markOf));
  return marks.filter((mark) => found.has(mark)).length;
}

/** `edited` leads from the item to what the step writes. */
function markItem(items: Json[], index: number, edited: Path, isPublic: (text: string) => boolean): ItemMark {
  const isSecret = ({ name, text }: Field): boolean =>
    !isPublic(text) || name.split(".").some((key) => looksSecret(key, text));
  const fieldsOnlyIn = (item: Json | undefined, rivals: Json[]): Field[] => {
    const taken = new Set(rivals.flatMap((rival) => fieldsOf(rival)).map(spelled));
    return fieldsOf(item).filter((field) => !taken.has(spelled(field)) && !isSecret(field));
  };
  const fields = fieldsOnlyIn(items[index], items.toSpliced(index, 1));
  const editedName = edited.map((key) => `${key}.`).join("");
  // The user may well give another item the value that the step writes, so that counts only if there is nothing else.
  const unedited = fields.filter(({ name }) => !name.startsWith(editedName));
  const ofNeighbours = [items[index - 1], items[index + 1]].flatMap((neighbour) =>
    fieldsOnlyIn(neighbour, items.slice(index, index + 1)).slice(0, 1),
  );
  return {
    own: (unedited.length > 0 ? unedited : fields).slice(0, MOST_MARKS).map(markOf),
    neighbours: ofNeighbours.map(markOf),
    size: items.length,
  };
}

/** The marks of the items that a step's path leads through, as they are just after the step. */
export function marksAlong(
  document: ValueDocument,
  step: DocumentStep,
  resolved: Path,
  isPublic: (text: string) => boolean,
): ItemMarks | undefined {
  const marks = step.path.flatMap((key, depth) => {
    if (typeof key !== "string" || !/^\d+$/.test(key)) return [];
    // An object may have numbers for keys, and is not worth reading.
    const holder = resolved.slice(0, depth);
    const items = document.kind(holder) === "array" && document.read(holder);
    if (!Array.isArray(items)) return [];
    return [[depth, markItem(items, Number(key), resolved.slice(depth + 1), isPublic)] as const];
  });
  return marks.length > 0 ? Object.fromEntries(marks) : undefined;
}

/** The item with the most of the marks. Of several, the one at `index`. */
function indexByMarks(items: Json[], index: number, { own }: ItemMark): number | undefined {
  if (own.length > 0 && countMarks(items[index], own) === own.length) return index;
  const counts = items.map((item) => countMarks(item, own));
  const most = counts.reduce((highest, count) => Math.max(highest, count), 0);
  if (most === 0) return undefined;
  return counts[index] === most ? index : counts.indexOf(most);
}

/** No item has been removed, and no neighbour has moved to the index, so what stands there is the item, renamed. */
function isRenamedAt(items: Json[], index: number, { neighbours, size }: ItemMark): boolean {
  return items.length >= size && countMarks(items[index], neighbours) === 0;
}

/** A step's path as it is now, where an index follows its item. Undefined if that item cannot be found. */
export function followItems(
  document: ValueDocument,
  step: DocumentStep,
  { allowsRenamed = true } = {},
): Path | undefined {
  const path = resolvePath(document, step.path);
  if (!path) return undefined;
  for (const [level, mark] of Object.entries(step.marks ?? {})) {
    const depth = Number(level);
    const items = document.read(path.slice(0, depth));
    if (!Array.isArray(items)) continue;
    const written = Number(path[depth]);
    const index = indexByMarks(items, written, mark);
    if (index !== undefined) path[depth] = String(index);
    else if (!allowsRenamed || !isRenamedAt(items, written, mark)) return undefined;
  }
  return path;
}
