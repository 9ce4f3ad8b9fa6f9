import { type Json, sameJson } from "../../core/json.js";
import { reveal } from "../../core/secrets.js";
import { isRefused } from "../claim.js";
import type { Draft } from "../draft.js";
import { openDocument } from "../editors.js";
import { covers, twinsOf } from "./item-names.js";
import type { Leaf, WantedLeaf } from "./leaves.js";
import { findItem } from "./list-items.js";
import { indexFor, isMisplaced, markOfPlacement } from "./placement.js";
import { describeStep, holdsValue } from "./revert-value.js";
import { ValuePlacer } from "./value-placer.js";
import type { SetOptions } from "./set-options.js";
import { type Format, type ItemStep, pathKey, targetOf, type ValueStep } from "../steps.js";
import { findEditedItem, findInPlaceOf, type Found, foundAt } from "./value-claims.js";
import { describePath, type Path, ShapeError, type ValueDocument } from "./document.js";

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
  private readonly placer: ValuePlacer;
  /** The items of one value keep their order, wherever the first is placed. */
  private previousItem: Json | undefined;

  constructor(
    private readonly file: Draft,
    private readonly format: Format,
    depth: number,
    private readonly options: SetOptions,
    private readonly hasSeveralLeaves: boolean,
  ) {
    this.document = openDocument(file, format);
    this.placer = new ValuePlacer(file, format, depth, options);
  }

  /** `earlier` is the resource's own step for the same leaf. */
  write(leaf: WantedLeaf, earlier: Leaf | undefined): void {
    this.document.checkCertain?.(this.placer.resolve(leaf.path));
    if (leaf.isMet) this.findInPlace(leaf);
    else if (leaf.kind === "item") this.addItem(leaf, earlier);
    else this.setWhole(leaf, earlier?.kind === "value" ? earlier : undefined);
  }

  private findInPlace(leaf: Leaf): void {
    const { document, options } = this;
    this.mayWrite(leaf, { found: "same" });
    if (leaf.kind !== "item" || !options.place) return;
    const list = this.placer.resolve(leaf.path);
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
    const list = this.placer.resolve(earlier.path);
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
    const list = this.placer.resolve(leaf.path);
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
    this.placer.makeRoom(leaf);
    const size = document.size(list);
    const index = this.indexForItem(list, leaf) ?? size;
    this.placer.noteSpacing(
      leaf.path,
      document.insert(list, leaf.value, { isItem: true, index: index < size ? index : undefined }),
    );
    this.readBack(
      leaf,
      document.size(list) === size + 1 && document.holds([...list, String(index)], leaf.value),
    );
    this.file.steps.add(this.placer.marked({ ...leaf, index, place: markOfPlacement(this.options.place) }));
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
    const path = this.placer.resolve(leaf.path);
    const isOurs = earlier !== undefined && holdsValue(document, path, earlier);
    const isEmptyMerge = this.options.mode !== "replace" && sameJson(leaf.value, {});
    const isThere = document.holds(path, leaf.value) || (isEmptyMerge && document.kind(path) === "object");
    if (!this.mayWrite(leaf, isThere ? { found: "same" } : findInPlaceOf(document, path, leaf, earlier)))
      return;
    if (isThere) {
      if (earlier && !sameJson(earlier.value, leaf.value))
        file.steps.amend(earlier, this.placer.marked({ ...earlier, ...leaf }));
      return;
    }
    if (isEmptyMerge) this.placer.refuseMergeIntoList(path);
    // A step that changes nothing would outlive the edit beneath it, and later put that one's value back.
    if (isOurs && isOriginalOf(earlier, leaf.value, this.format)) {
      file.steps.takeBack([earlier]);
      if (document.holds(path, leaf.value)) return;
    }
    // A value that the user deleted comes back, and must still know what it first replaced.
    const wasDeleted = earlier?.was !== undefined && file.exists && document.kind(path) === undefined;
    this.placer.makeRoom(leaf);
    const change = this.placer.marked({ ...leaf, ...this.placer.put(leaf.path, leaf.value) });
    this.readBack(leaf, document.holds(path, leaf.value));
    if (earlier && (isOurs || wasDeleted))
      return file.steps.amend(earlier, { ...earlier, ...leaf, marks: change.marks ?? earlier.marks }, change);
    if (earlier) file.steps.supersede(earlier);
    file.steps.add(change);
  }
}
