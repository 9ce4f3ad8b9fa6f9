import { type Json, sameJson } from "../core/json.js";
import { reveal } from "../core/secrets.js";
import { isRefused } from "./claim.js";
import type { Draft } from "./draft.js";
import { openDocument } from "./editors.js";
import { marksAlong } from "./item-marks.js";
import { findItem } from "./list-items.js";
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
import { describePath, type Path, resolvePath, ShapeError, type ValueDocument } from "./values.js";

export interface SetOptions {
  /** Objects merge unless the mode is `replace`. With `append`, the array at the path gains the value once. */
  mode?: "merge" | "replace" | "append";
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

/** A value that is set as a whole, or an item that a list gains. */
export type Leaf = ValueStep | ItemStep;

const MAY_HOLD_A_PASSWORD = /:\/\/[^/\s]*@|token|secret|password|key\b/i;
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
  write(leaf: Leaf, earlier: Leaf | undefined): void {
    if (leaf.kind === "item") this.addItem(leaf, earlier);
    else this.setWhole(leaf, earlier?.kind === "value" ? earlier : undefined);
  }

  mayWrite(leaf: Leaf, found: Found): boolean {
    const { path, value } = leaf;
    // A resource's only item has one place, whatever its value.
    const isOnlyItem = leaf.kind === "item" && !this.hasSeveralLeaves;
    const target = isOnlyItem ? `${pathKey(path)} item` : (targetOf(leaf) ?? "");
    const name = this.hasSeveralLeaves ? describeStep(leaf) : undefined;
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
    const edited = !isThere && earlier?.kind === "item" && findEditedItem(file, document, list, earlier);
    // With no owner, an item that has gained a field stays as it is.
    if (edited) return file.steps.owner && this.rewriteItem(edited, earlier, leaf, "other");
    if (!this.mayWrite(leaf, { found: isThere ? "same" : "nothing" }) || isThere) return;
    if (earlier) this.file.steps.supersede(earlier);
    this.makeRoom(leaf);
    const index = document.size(list);
    this.noteSpacing(leaf.path, document.insert(list, leaf.value, { isItem: true }));
    this.file.steps.add(this.marked({ ...leaf, index }));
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
        was: options.sharesOriginal && !MAY_HOLD_A_PASSWORD.test(source) ? source : asOriginal(source),
      };
    }
    const blank = document.insert(path, value, { sorted: options.sorted && path.length >= this.depth });
    if (path.length === 0) return { blank: blank || undefined };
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
    const deepest = leaf.kind === "item" ? path.length : path.length - 1;
    for (let length = 0; length <= deepest; length++) {
      const holder = path.slice(0, length);
      const kind = document.kind(holder);
      const key = path[length];
      const wanted = key === undefined ? "array" : "object";
      const isIndexOfItem = kind === "array" && key !== undefined && document.kind([...holder, key]);
      if (kind === wanted || isIndexOfItem) continue;
      const isInsideValue = length >= this.depth && length > 0 && leaf.kind === "value";
      if (kind !== undefined && !isInsideValue && !document.holds(holder, null))
        throw this.cannotHold(holder, wanted, leaf);
      this.refuseMergeIntoList(holder);
      const container = leaf.path.slice(0, length);
      const undo = this.put(container, wanted === "array" ? [] : {});
      this.file.steps.add(this.marked({ kind: "container", format, path: container, ...undo }));
    }
  }

  private cannotHold(holder: Path, wanted: string, leaf: Leaf): ShapeError {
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
