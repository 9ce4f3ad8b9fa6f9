import type { Json } from "../../core/json.js";
import type { Draft } from "../draft.js";
import { openDocument } from "../editors.js";
import { marksAlong } from "./item-marks.js";
import type { Leaf } from "./leaves.js";
import { isOptionsKey, isRoot, prefixesOf } from "./path-keys.js";
import { indexAmongKeys } from "./placement.js";
import { resolvePath } from "./resolve-path.js";
import type { SetOptions } from "./set-options.js";
import {
  asOriginal,
  type DocumentStep,
  type Format,
  type KeyPath,
  mayBeCommitted,
  type Original,
} from "../steps.js";
import { describePath, type Path, ShapeError, type ValueDocument } from "./document.js";

/** How the editors write an emptied object or list when they are told nothing. */
const USUAL_BLANK = /^(?: ?\{\}| ?\[\]|)$/;

/** Puts values into a config, and makes the objects and lists that are to hold them. */
export class ValuePlacer {
  private readonly document: ValueDocument;
  private previousKey = "";

  constructor(
    private readonly file: Draft,
    private readonly format: Format,
    /** How many keys lead to the value. The rest of a leaf's path lies inside it. */
    private readonly depth: number,
    private readonly options: SetOptions,
  ) {
    this.document = openDocument(file, format);
  }

  put(target: KeyPath, value: Json): { was?: Original; blank?: string } {
    const { document, options } = this;
    const path = this.resolve(target);
    if (document.kind(path) !== undefined) {
      const source = document.replace(path, value);
      return {
        was: options.sharesOriginal && mayBeCommitted(source) ? source : asOriginal(source),
      };
    }
    const index = this.indexForKey(path);
    const preferred = this.indexBesideKey(path);
    const blank = document.insert(path, value, {
      index: index ?? preferred,
      sorted: options.sorted && path.length >= this.depth && preferred === undefined,
    });
    if (index !== undefined && document.keys(path.slice(0, -1))[index] !== path.at(-1))
      throw new ShapeError(`${describePath(path)} cannot be put in that place of ${this.file.path}.`, {
        hint: "Add it by hand.",
      });
    if (isRoot(path)) return { blank: blank || undefined };
    this.noteSpacing(target.slice(0, -1), blank);
    return {};
  }

  private indexBesideKey(path: Path): number | undefined {
    const { beforeKey, afterKey } = this.options;
    const anchor = beforeKey ?? afterKey;
    if (anchor === undefined || isRoot(path) || path.length > this.depth) return undefined;
    const index = this.document.keys(path.slice(0, -1)).indexOf(anchor);
    if (index < 0) return undefined;
    return beforeKey === undefined ? index + 1 : index;
  }

  /** A map of plugins has an order, as the list has that it stands for. */
  private indexForKey(path: Path): number | undefined {
    const { place } = this.options;
    const map = path.slice(0, -1);
    if (!place || map.length !== this.depth || map.at(-1) !== "plugins") return undefined;
    const keys = this.document.keys(map);
    const index = indexAmongKeys(this.document, map, place);
    const isBeforeAnchor = place !== "first" && "before" in place;
    const afterPrevious = isBeforeAnchor ? 0 : keys.indexOf(this.previousKey) + 1;
    this.previousKey = path.at(-1) ?? "";
    return Math.max(index, afterPrevious);
  }

  marked<Made extends DocumentStep>(step: Made): Made {
    const isPublic = (text: string): boolean => this.file.steps.conceal(text) === text;
    const marks = marksAlong(this.document, step, this.resolve(step.path), isPublic);
    return marks ? { ...step, marks } : step;
  }

  noteSpacing(path: KeyPath, blank: string | undefined): void {
    if (blank !== undefined && !USUAL_BLANK.test(blank))
      this.file.steps.add({ kind: "spacing", format: this.format, path, blank });
  }

  /** Makes the objects, and the list, that are to hold a leaf. */
  makeRoom(leaf: Leaf): void {
    const { document, format } = this;
    const path = this.resolve(leaf.path);
    for (const holder of prefixesOf(path).slice(0, leaf.kind === "item" ? undefined : -1)) {
      const { length } = holder;
      const kind = document.kind(holder);
      const key = path[length];
      const wanted = key === undefined ? "array" : "object";
      const isIndexOfItem =
        key !== undefined &&
        (isOptionsKey(key) ? kind !== "object" : kind === "array" && document.kind([...holder, key]));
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

  refuseMergeIntoList(path: Path): void {
    if (this.document.kind(path) !== "array" || this.document.size(path) === 0) return;
    throw new ShapeError(
      `${describePath(path)} of ${this.file.path} is a list, so an object cannot be merged into it.`,
      { hint: 'Add items to it with "append", or give "replace" to drop them.' },
    );
  }

  resolve(path: KeyPath): Path {
    const resolved = resolvePath(this.document, path);
    if (resolved) return resolved;
    throw new ShapeError(`${this.file.path} has no ${describePath(path)}.`, { hint: "Check the path." });
  }
}
