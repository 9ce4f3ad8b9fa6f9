import { remembered } from "../../core/collections.js";
import { type KeyPath, pathKey, type Step, targetsAround } from "../../edit/steps.js";

type Shelf<Entry> = Map<string | undefined, Set<Entry>>;

const BLOCKS = "blocks";

/** Finds the steps of a file by the part of it that they wrote, so that many steps take linear time. */
export class StepIndex<Entry extends { step: Step }> {
  private readonly byTarget: Shelf<Entry> = new Map();
  private readonly byHolder: Shelf<Entry> = new Map();
  private readonly spacings: Shelf<Entry> = new Map();

  constructor(entries: Entry[]) {
    for (const entry of entries) this.add(entry);
  }

  add(entry: Entry): void {
    this.forEachPlace(entry.step, (shelf, key) => remembered(shelf, key, () => new Set<Entry>()).add(entry));
  }

  delete(entry: Entry): void {
    this.forEachPlace(entry.step, (shelf, key) => shelf.get(key)?.delete(entry));
  }

  /** Those that wrote the same part as this step, or a value that holds it. */
  around(step: Step): Entry[] {
    const entries: Entry[] = [];
    for (const target of targetsAround(step))
      for (const entry of this.byTarget.get(target) ?? []) entries.push(entry);
    return entries;
  }

  at(target: string | undefined): Entry[] {
    return [...(this.byTarget.get(target) ?? [])];
  }

  inside(path: KeyPath): Entry[] {
    return [...(this.byHolder.get(pathKey(path)) ?? [])];
  }

  spacingsAt(path: KeyPath): Entry[] {
    return [...(this.spacings.get(pathKey(path)) ?? [])];
  }

  /** Those that added several lines. */
  blocks(): Entry[] {
    return this.at(BLOCKS);
  }

  private forEachPlace(step: Step, visit: (shelf: Shelf<Entry>, key: string | undefined) => void): void {
    if (step.kind === "spacing") return visit(this.spacings, pathKey(step.path));
    if (step.kind === "custom" || step.kind === "layout") return;
    const holders = targetsAround(step);
    visit(this.byTarget, holders.pop());
    for (const holder of holders) visit(this.byHolder, holder);
    if (step.kind === "lines" && step.text.includes("\n")) visit(this.byTarget, BLOCKS);
  }
}
