import { sha256 } from "../../core/hash.js";
import { isObject, type Json, sortKeys } from "../../core/json.js";
import { privately } from "../../core/secrets.js";
import { isRefused } from "../claim.js";
import { Draft } from "../draft.js";
import { dualFormAt } from "./dual-forms.js";
import { openDocument } from "../editors.js";
import { checkSelectors, findCertain, outOfReach } from "./find-path.js";
import { marksAlong } from "./item-marks.js";
import { marksOfMembers, neighboursOf } from "./neighbours.js";
import { isRoot, namedItem } from "./path-keys.js";
import { describeItem, entriesMeant } from "./placement.js";
import { resolvePath, selectEntries } from "./resolve-path.js";
import { stepsUnder } from "./set-value.js";
import {
  type Format,
  type KeyPath,
  mayBeCommitted,
  pathKey,
  type RemovalStep,
  type Step,
  targetOf,
} from "../steps.js";
import { describePath, type ListEntry, type Path, ShapeError, type ValueDocument } from "./document.js";

export interface RemoveOptions {
  /** Only these items of the list at the path go. Where that is no list, it goes only if it has this value. */
  value?: Json | undefined;
  /** The earlier removal is taken back if this changes. By default it stands for the path and the value. */
  id?: string;
  /** What is removed may be committed, so that any clone can put it back. */
  sharesOriginal?: boolean;
  /** The resource's earlier edits are replaced only under this path. By default all of them are. */
  within?: KeyPath;
}

/** A key, or with `item` the items of a list that `find` gives. */
interface Unwanted {
  path: KeyPath;
  item?: Json;
  find?(list: Path): ListEntry[];
}

const ABSENCE = { $absent: true };
/** Past this, the file is not rebuilt to learn where other removals took members from. */
const LARGEST_REBUILT = 50_000;

function unwantedAt(
  document: ValueDocument,
  format: Format,
  path: KeyPath,
  value: Json | undefined,
): Unwanted[] {
  const kindAt = (keys: KeyPath): string | undefined => {
    const resolved = resolvePath(document, keys);
    return resolved && document.kind(resolved);
  };
  const [holder, key] = [path.slice(0, -1), path.at(-1)];
  const listForm = kindAt(holder) === "array" ? dualFormAt(format, document.file, holder) : undefined;
  const selector = typeof key === "string" ? listForm?.select(key) : key;
  if (selector && !isRoot(path) && value === undefined) {
    const call = selector.match["$options"];
    const find = (list: Path): ListEntry[] =>
      selectEntries(document, list, call ? namedItem(call) : selector);
    return [{ path: holder, item: describePath([selector]).slice(1, -1), find }];
  }
  if (value === undefined) return [{ path }];
  const items = Array.isArray(value) ? value : [value];
  const form = dualFormAt(format, document.file, path);
  if (form && kindAt(path) === "object" && (!isObject(value) || "$code" in value))
    return items.flatMap((item) => {
      const [name] = form.asEntry(item, document) ?? [];
      return name === undefined ? [] : [{ path: [...path, name] }];
    });
  const resolved = resolvePath(document, path);
  if (resolved && kindAt(path) !== "array" && document.holds(resolved, value)) return [{ path }];
  const byKey = (list: Path, item: Json): ListEntry[] =>
    form && typeof item === "string" ? selectEntries(document, list, form.select(item)) : [];
  return items.map((item) => ({
    path,
    item,
    find: (list) => [...entriesMeant(document, list, item), ...byKey(list, item)],
  }));
}

class Remover {
  private readonly document: ValueDocument;

  constructor(
    private readonly file: Draft,
    private readonly format: Format,
    private readonly options: RemoveOptions,
    private readonly request: string,
  ) {
    this.document = openDocument(file, format);
  }

  remove(unwanted: Unwanted): void {
    const { document, file } = this;
    const { path, item } = unwanted;
    let found = this.find(unwanted);
    const target = item === undefined ? pathKey(path) : `${pathKey(path)} without ${JSON.stringify(item)}`;
    const name = item === undefined ? describePath(path) : describeItem(item);
    const finding = found
      ? { found: "other" as const, current: document.read(found) }
      : { found: "same" as const };
    const writtenAt = item === undefined ? path : undefined;
    if (isRefused(file.steps.claim({ target, value: ABSENCE, name, path: writtenAt, ...finding }))) return;
    // A key may be written twice, and an item listed twice.
    const steps: RemovalStep[] = [];
    for (; found; found = this.find(unwanted)) steps.push(this.cut(unwanted, found));
    const targets = new Set(steps.map(targetOf));
    for (const earlier of file.steps.earlier)
      if (targets.has(targetOf(earlier))) file.steps.supersede(earlier);
    for (const [index, step] of steps.entries())
      file.steps.add({ ...step, copy: steps.length - 1 - index || undefined });
  }

  private find({ path, item, find }: Unwanted): Path | undefined {
    const { document } = this;
    const resolved = findCertain(document, path);
    if (!resolved || !find) return resolved;
    document.checkCertain?.([...resolved, "0"], { needsAbsence: document.kind(resolved) === "other" });
    const entries = find(resolved);
    if (entries.some(({ index }) => index === undefined))
      throw outOfReach(document, describeItem(item ?? null));
    return entries[0] && [...resolved, String(entries[0].index)];
  }

  private cut({ path, item }: Unwanted, found: Path): RemovalStep {
    const { document, file, format, options } = this;
    const [holder, key = ""] = [found.slice(0, -1), found.at(-1)];
    const isList = document.kind(holder) === "array";
    if (isList && item === undefined)
      throw new ShapeError(
        `${describePath(path)} of ${file.path} names an item by its index, so each run would remove another.`,
        {
          hint: 'Give the list as the path and the item as the value, or choose it as in "steps[name=Build]".',
        },
      );
    const index = isList ? Number(key) : document.keys(holder).lastIndexOf(key);
    const neighbours = neighboursOf(
      marksOfMembers(document, holder),
      index,
      this.originalMarks(item === undefined ? path.slice(0, -1) : path),
    );
    const isShared = options.sharesOriginal && mayBeCommitted(JSON.stringify(document.read(found)));
    const cut = document.cut(found);
    const was = isShared ? cut : privately(cut);
    const step: RemovalStep = { kind: "removal", format, path, item, was, neighbours, request: this.request };
    const isPublic = (text: string): boolean => file.steps.conceal(text) === text;
    return { ...step, marks: marksAlong(document, step, item === undefined ? found : holder, isPublic) };
  }

  private originalMarks(holder: KeyPath): string[] {
    const { file, format } = this;
    const bytes = file.text.length <= LARGEST_REBUILT ? file.steps.withoutParts() : undefined;
    if (!bytes) return [];
    const original = openDocument(new Draft(file.path, { bytes }), format);
    const resolved = resolvePath(original, holder);
    return resolved ? marksOfMembers(original, resolved) : [];
  }
}

/** Makes sure that a config has nothing at `path`, or that the list there lacks `options.value`. */
export function removeValue(file: Draft, format: Format, path: KeyPath, options: RemoveOptions = {}): void {
  const request = sha256(
    file.steps.conceal(options.id ?? JSON.stringify([path, sortKeys(options.value)])),
  ).slice(0, 4);
  const isOutdated = (step: Step): boolean => step.kind !== "removal" || step.request !== request;
  file.steps.takeBack(stepsUnder(file, options.within ?? []).filter(isOutdated));
  if (!file.exists) return;
  if (isRoot(path) && options.value === undefined)
    throw new ShapeError(`The whole of ${file.path} cannot be removed as a value.`, {
      hint: "Give a path, or use <File absent>.",
    });
  const document = openDocument(file, format);
  checkSelectors(document, path, { exceptLast: options.value === undefined });
  const remover = new Remover(file, format, options, request);
  for (const unwanted of unwantedAt(document, format, path, options.value)) remover.remove(unwanted);
}
