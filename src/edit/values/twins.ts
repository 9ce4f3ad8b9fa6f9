// A list has one entry for a plugin. Where it has that already, the recipe's options go into it.
import { isObject, type Json } from "../../core/json.js";
import type { Draft } from "../draft.js";
import { outOfReach } from "./find-path.js";
import { covers, type NamedEntry, nameOfItem, twinsOf } from "./item-names.js";
import { type Leaf, mergedLeaves, type WantedLeaf } from "./leaves.js";
import { findItem } from "./list-items.js";
import { callOptions, namedItem } from "./path-keys.js";
import { resolvePath } from "./resolve-path.js";
import { isUnder, type ItemStep, type KeyPath, pathKey } from "../steps.js";
import { findEditedItem } from "./value-claims.js";
import { isCode, type ItemName, type Path, type ValueDocument } from "./document.js";

/** Makes item leaves into edits of their twins. */
export class Twins {
  constructor(
    private readonly file: Draft,
    private readonly document: ValueDocument,
    /** The resource's own steps. */
    private readonly earlier: Leaf[],
    private readonly wanted: WantedLeaf[],
  ) {}

  restate(leaf: WantedLeaf): WantedLeaf[] {
    const { document } = this;
    const list = leaf.kind === "item" ? resolvePath(document, leaf.path) : undefined;
    const twins = list ? twinsOf(document, list, leaf.value) : [];
    const [twin, ...others] = twins;
    const wanted = twin && nameOfItem(document, leaf.value);
    if (leaf.kind !== "item" || !list || !twin || !wanted || this.isOwnEntry(leaf, list, wanted))
      return [leaf];
    const isInside =
      this.hasStepsIn([...leaf.path, namedItem(twin.name)]) ||
      this.hasStepsIn([...leaf.path, callOptions(twin.name)]);
    const isMet = twins.some((one) => covers(document, one, leaf.value));
    if (isMet && (!isInside || (wanted.options === undefined && wanted.form !== "other")))
      return [{ ...leaf, isMet: true }];
    if (!isInside && (others.length > 0 || this.hasNamesake(leaf, wanted))) return [leaf];
    if (twin.index === undefined) throw outOfReach(document, twin.name);
    const leaves = this.leavesIn(leaf, twin, wanted);
    const isInstance = !isInside && this.contradicts(leaves) && this.isInstanceOfItsOwn(leaf, twin);
    return isInstance ? [leaf] : leaves;
  }

  private hasStepsIn(path: KeyPath): boolean {
    return this.earlier.some((step) => isUnder(step.path, path));
  }

  /** The resource added the entry itself, so the writer knows what to do with it. */
  private isOwnEntry(leaf: ItemStep, list: Path, { name }: ItemName): boolean {
    const { document, file } = this;
    return this.earlier.some(
      (step) =>
        step.kind === "item" &&
        pathKey(step.path) === pathKey(leaf.path) &&
        nameOfItem(document, step.value)?.name === name &&
        (findItem(document, list, step) ?? findEditedItem(file, document, list, step)) !== undefined,
    );
  }

  /** The recipe itself lists the plugin twice. */
  private hasNamesake(leaf: ItemStep, { name }: ItemName): boolean {
    return this.wanted.some(
      (other) =>
        other !== leaf && other.kind === "item" && nameOfItem(this.document, other.value)?.name === name,
    );
  }

  /** Gatsby's plugins, which `resolve` names, may be listed many times. So may one that another resource has added. */
  private isInstanceOfItsOwn(leaf: ItemStep, twin: NamedEntry): boolean {
    const isResolved = isObject(leaf.value) && "resolve" in leaf.value;
    return (
      twin.options !== undefined &&
      (isResolved ||
        this.file.steps.hasItem(
          leaf.path,
          (item) => covers(this.document, twin, item) && nameOfItem(this.document, item)?.name === twin.name,
        ))
    );
  }

  private contradicts(leaves: Leaf[]): boolean {
    const { document } = this;
    return leaves.some(({ path, value }) => {
      const resolved = resolvePath(document, path);
      return (
        resolved !== undefined && document.kind(resolved) !== undefined && !document.holds(resolved, value)
      );
    });
  }

  private leavesIn({ format, path, value }: ItemStep, twin: NamedEntry, wanted: ItemName): Leaf[] {
    const entry = [...path, namedItem(twin.name)];
    const wasReplaced = this.earlier.some((step) => pathKey(step.path) === pathKey(entry));
    const merge = (target: KeyPath, options: Json = {}): Leaf[] => mergedLeaves(format, target, options);
    if (!wasReplaced && twin.form === wanted.form) {
      if (twin.form === "call") return merge([...path, callOptions(twin.name)], wanted.options);
      if (twin.form === "object")
        return merge(entry, wanted.options).filter(
          (one) => one.value !== twin.name || one.path.length > entry.length + 1,
        );
      if (twin.form === "pair" && twin.options !== undefined && !isCode(wanted.options))
        return merge([...entry, "1"], wanted.options);
    }
    return [{ kind: "value", format, path: entry, value }];
  }
}
