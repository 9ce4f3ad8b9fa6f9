import { type Json, sameJson } from "../core/json.js";
import { reveal } from "../core/secrets.js";
import { isRefused } from "./claim.js";
import type { Draft } from "./draft.js";
import { openDocument } from "./editors.js";
import { marksAlong } from "./item-marks.js";
import { covers, twinsOf } from "./item-names.js";
import type { Leaf, WantedLeaf } from "./leaves.js";
import { findItem } from "./list-items.js";
import { isOptionsKey, isRoot, prefixesOf } from "./path-keys.js";
import { indexFor, isMisplaced, markOfPlacement, type Placement } from "./placement.js";
import { resolvePath } from "./resolve-path.js";
import { describeStep, holdsValue } from "./revert-value.js";
import {
  asOriginal,
  type DocumentStep,
  type Format,
  type ItemStep,
  type KeyPath,
  type Original,
  pathKey,
  targetOf,
  type ValueStep,
} from "./steps.js";
import { findEditedItem, findInPlaceOf, type Found, foundAt } from "./value-claims.js";
import { describePath, type Path, ShapeError, type ValueDocument } from "./values.js";

export interface SetOptions {
  /** Objects merge unless the mode is `replace`. With `append`, the array at the path gains the value once. */
  mode?: "merge" | "replace" | "append";
  /** Where appended items go. By default at the end. */
  place?: Placement | undefined;
  /** Told if the list has an item already, on the other side of the anchor in `place`. */
  onMisplaced?(item: Json): void;
  /** An item is added even beside one of the same name that has other options. */
  isDistinct?: boolean | undefined;
  /** Nothing is written where the list, or the object that would hold the value, is absent. */
  ifPresent?: boolean | undefined;
  /** Keep the value's key in order among its siblings. */
  sorted?: boolean;
  /** What the value replaces may be committed, so that any clone can put it back. */
  sharesOriginal?: boolean;
  /** A pattern for other texts that still count as this value when it is taken back. */
  accepts?: string;
  /** Another program is to settle the value, so a text that it `accepts` is not the user's. */
  isProvisional?: boolean;
  /** What is at the path will do in place of the value, so nothing is written. */
  isMet?: boolean;
  /** The resource's earlier values are replaced only under this path. By default all of them are. */
  within?: KeyPath;
}

export function mayBeCommitted(source: string): boolean {
  return !/:\/\/[^/\s]*@|token|secret|password|key\b(?!":)/i.test(source);
}

/** How the editors write an emptied object or list when they are told nothing. */
const USUAL_BLANK = /^(?: ?\{\}| ?\[\]|)$/;

/** Whether a plain value is the very one that the step replaced. */
function isOriginalOf({ was }: ValueStep, value: Json, format: Format): boolean {
  const source = was === undefined ? undefined : reveal(was)?.trim();
  if (source === undefined || typeof value === "object") return false;
  if (typeof value !== "string") return source === String(value);
  const isBareWord =
    format === "yaml" && /^[a-z][\w-]*$/i.test(source) && !/^(?:true|false|null)$/i.test(source);
  return isBareWord ? source === value : /^(["'`])(.*)\1$/.exec(source)?.[2] === value;
}

/** Writes the leaves of one value into a config, and logs the steps. */
export class ValueWriter {
  private readonly document: ValueDocument;
  /** The items of one value keep their order, wherever the first is placed. */
  private previousItem: Json | undefined;

  constructor(
    private readonly file: Draft,
    private readonly format: Format,
    /** How many keys lead to the value. The rest of a leaf's path lies inside it. */
    private readonly depth: number,
    private readonly options: SetOptions,
    private readonly hasSeveralLeaves: boolean,
  ) {
    this.document = openDocument(file, format);
  }

  /** `earlier` is the resource's own step for the same leaf. */
  write(leaf: WantedLeaf, earlier: Leaf | undefined): void {
    this.document.checkCertain?.(this.resolve(leaf.path));
    if (leaf.isMet) this.findInPlace(leaf);
    else if (leaf.kind === "item") this.addItem(leaf, earlier);
    else this.setWhole(leaf, earlier?.kind === "value" ? earlier : undefined);
  }

  private findInPlace(leaf: Leaf): void {
    const { document, options } = this;
    this.mayWrite(leaf, { found: "same" });
    if (leaf.kind !== "item" || !options.place) return;
    const list = this.resolve(leaf.path);
    if (isMisplaced(document, list, leaf.value, options.place)) options.onMisplaced?.(leaf.value);
    else this.previousItem = leaf.value;
  }

  mayWrite(leaf: Leaf, found: Found): boolean {
    const { path, value } = leaf;
    // A resource's only item has one place, whatever its value.
    const isOnlyItem = leaf.kind === "item" && !this.hasSeveralLeaves;
    const target = isOnlyItem ? `${pathKey(path)} item` : (targetOf(leaf) ?? "");
    const isInItem = leaf.kind === "value" && this.options.mode === "append";
    const name = this.hasSeveralLeaves || isInItem ? describeStep(leaf) : undefined;
    return !isRefused(this.file.steps.claim({ target, value, name, ...found }));
  }

  /** False if the earlier item is no longer there. */
  replaceItem(earlier: ItemStep, leaf: ItemStep): boolean {
    const { document, file } = this;
    const list = this.resolve(earlier.path);
    if (document.kind(list) !== "array" || document.indexOf(list, leaf.value) >= 0) return false;
    const own = findItem(document, list, earlier);
    const path = own ?? (file.steps.owner && findEditedItem(file, document, list, earlier));
    if (path) this.rewriteItem(path, earlier, leaf, own ? "own" : "other");
    return path !== undefined;
  }

  private rewriteItem(path: Path, earlier: ItemStep, leaf: ItemStep, found: "own" | "other"): void {
    const { document, format } = this;
    if (!this.mayWrite(leaf, foundAt(document, path, path, found))) return;
    const { value } = leaf;
    const was = document.replace(path, value);
    this.file.steps.amend(earlier, { ...earlier, value }, { kind: "value", format, path, value, was });
  }

  private addItem(leaf: ItemStep, earlier: Leaf | undefined): void {
    const { document, file } = this;
    const list = this.resolve(leaf.path);
    const isThere = document.kind(list) === "array" && document.indexOf(list, leaf.value) >= 0;
    if (isThere) return this.findInPlace(leaf);
    const edited = earlier?.kind === "item" && findEditedItem(file, document, list, earlier);
    if (edited) {
      // With no owner, an item that has only gained something stays as it is.
      const twins = twinsOf(document, list, leaf.value);
      const hasLostSomething = twins.length > 0 && !twins.some((twin) => covers(document, twin, leaf.value));
      if (file.steps.owner || hasLostSomething) this.rewriteItem(edited, earlier, leaf, "other");
      return;
    }
    if (!this.mayWrite(leaf, { found: "nothing" })) return;
    if (earlier) this.file.steps.supersede(earlier);
    this.makeRoom(leaf);
    const size = document.size(list);
    const index = this.indexForItem(list, leaf) ?? size;
    this.noteSpacing(
      leaf.path,
      document.insert(list, leaf.value, { isItem: true, index: index < size ? index : undefined }),
    );
    this.readBack(
      leaf,
      document.size(list) === size + 1 && document.holds([...list, String(index)], leaf.value),
    );
    this.file.steps.add(this.marked({ ...leaf, index, place: markOfPlacement(this.options.place) }));
    this.previousItem = leaf.value;
  }

  private indexForItem(list: Path, leaf: ItemStep): number | undefined {
    const { document, previousItem } = this;
    const { place } = this.options;
    if (!place) return undefined;
    const index = indexFor(document, list, place, describePath(leaf.path));
    const isBeforeAnchor = place !== "first" && "before" in place;
    if (isBeforeAnchor || previousItem === undefined) return index;
    return Math.max(index, document.indexOf(list, previousItem) + 1);
  }

  private readBack(leaf: Leaf, isAsMeant: boolean): void {
    if (isAsMeant) return;
    throw new ShapeError(
      `${this.file.path} cannot be edited safely: ${describeStep(leaf)} would not read back as it is given.`,
      {
        hint: "Check the value, or change the file by hand.",
      },
    );
  }

  private setWhole(leaf: ValueStep, earlier: ValueStep | undefined): void {
    const { document, file } = this;
    const path = this.resolve(leaf.path);
    const isOurs = earlier !== undefined && holdsValue(document, path, earlier);
    const isEmptyMerge = this.options.mode !== "replace" && sameJson(leaf.value, {});
    const isThere = document.holds(path, leaf.value) || (isEmptyMerge && document.kind(path) === "object");
    if (!this.mayWrite(leaf, isThere ? { found: "same" } : findInPlaceOf(document, path, leaf, earlier)))
      return;
    if (isThere) {
      if (earlier && !sameJson(earlier.value, leaf.value))
        file.steps.amend(earlier, this.marked({ ...earlier, ...leaf }));
      return;
    }
    if (isEmptyMerge) this.refuseMergeIntoList(path);
    // A step that changes nothing would outlive the edit beneath it, and later put that one's value back.
    if (isOurs && isOriginalOf(earlier, leaf.value, this.format)) {
      file.steps.takeBack([earlier]);
      if (document.holds(path, leaf.value)) return;
    }
    // A value that the user deleted comes back, and must still know what it first replaced.
    const wasDeleted = earlier?.was !== undefined && file.exists && document.kind(path) === undefined;
    this.makeRoom(leaf);
    const change = this.marked({ ...leaf, ...this.put(leaf.path, leaf.value) });
    this.readBack(leaf, document.holds(path, leaf.value));
    if (earlier && (isOurs || wasDeleted))
      return file.steps.amend(earlier, { ...earlier, ...leaf, marks: change.marks ?? earlier.marks }, change);
    if (earlier) file.steps.supersede(earlier);
    file.steps.add(change);
  }

  private put(target: KeyPath, value: Json): { was?: Original; blank?: string } {
    const { document, options } = this;
    const path = this.resolve(target);
    if (document.kind(path) !== undefined) {
      const source = document.replace(path, value);
      return {
        was: options.sharesOriginal && mayBeCommitted(source) ? source : asOriginal(source),
      };
    }
    const blank = document.insert(path, value, { sorted: options.sorted && path.length >= this.depth });
    if (isRoot(path)) return { blank: blank || undefined };
    this.noteSpacing(target.slice(0, -1), blank);
    return {};
  }

  private marked<Made extends DocumentStep>(step: Made): Made {
    const isPublic = (text: string): boolean => this.file.steps.conceal(text) === text;
    const marks = marksAlong(this.document, step, this.resolve(step.path), isPublic);
    return marks ? { ...step, marks } : step;
  }

  private noteSpacing(path: KeyPath, blank: string | undefined): void {
    if (blank !== undefined && !USUAL_BLANK.test(blank))
      this.file.steps.add({ kind: "spacing", format: this.format, path, blank });
  }

  /** Makes the objects, and the list, that are to hold a leaf. */
  private makeRoom(leaf: Leaf): void {
    const { document, format } = this;
    const path = this.resolve(leaf.path);
    for (const holder of prefixesOf(path).slice(0, leaf.kind === "item" ? undefined : -1)) {
      const { length } = holder;
      const kind = document.kind(holder);
      const key = path[length];
      const wanted = key === undefined ? "array" : "object";
      const isIndexOfItem =
        kind === "array" && key !== undefined && (isOptionsKey(key) || document.kind([...holder, key]));
      if (kind === wanted || isIndexOfItem) continue;
      const container = leaf.path.slice(0, length);
      const how = format === "js" && kind ? openDocument(this.file, "js").reshape(holder, wanted) : undefined;
      if (how) {
        this.file.steps.add(this.marked({ kind: "reshape", format, path: container, how }));
        continue;
      }
      const isInsideValue = length >= this.depth && !isRoot(holder) && leaf.kind === "value";
      if (kind !== undefined && !isInsideValue && !document.holds(holder, null))
        throw this.cannotHold(container, wanted, leaf);
      this.refuseMergeIntoList(holder);
      const undo = this.put(container, wanted === "array" ? [] : {});
      this.file.steps.add(this.marked({ kind: "container", format, path: container, ...undo }));
    }
  }

  private cannotHold(holder: KeyPath, wanted: string, leaf: Leaf): ShapeError {
    const name = holder.length === 0 ? "The top level" : describePath(holder);
    const fault =
      this.format === "js"
        ? `is not written as a plain ${wanted}, so it cannot be edited safely`
        : `is not an ${wanted}`;
    const content = leaf.kind === "item" ? "another item" : describePath(leaf.path);
    return new ShapeError(`${name} of ${this.file.path} ${fault}.`, {
      hint: `So it cannot hold ${content}. Check the path, or change the file by hand.`,
    });
  }

  private refuseMergeIntoList(path: Path): void {
    if (this.document.kind(path) !== "array" || this.document.size(path) === 0) return;
    throw new ShapeError(
      `${describePath(path)} of ${this.file.path} is a list, so an object cannot be merged into it.`,
      { hint: 'Add items to it with "append", or give "replace" to drop them.' },
    );
  }

  private resolve(path: KeyPath): Path {
    const resolved = resolvePath(this.document, path);
    if (resolved) return resolved;
    throw new ShapeError(`${this.file.path} has no ${describePath(path)}.`, { hint: "Check the path." });
  }
}
