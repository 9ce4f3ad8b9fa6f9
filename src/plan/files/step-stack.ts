import { remembered } from "../../core/collections.js";
import type { Surroundings } from "../../edit/revert.js";
import type { KeyPath, Reversal, Step } from "../../edit/steps.js";
import { StepIndex } from "./step-index.js";

/** One resource's step in a file. */
export interface Entry {
  address: string;
  step: Step;
  /** The step as the state has it, which on another clone has names in place of secrets. */
  stored: Step;
  /** It wrote the whole file, so it lies beneath every edit of a part. */
  isWhole: boolean;
  /** A step is `replaced` once its resource has made it again. */
  fate: "stays" | "leaves" | "replaced";
  /** What came of the last attempt to take it back. */
  reversal?: Reversal;
}

function orderOf({ step }: Entry): number {
  return step.order ?? 0;
}

/** The steps of all the resources in one file, whichever recipes they belong to. Later ones lie on earlier ones. */
export class StepStack implements Surroundings {
  private readonly byAddress = new Map<string, Set<Entry>>();
  /** Made at the first lookup, which a file whose steps are all new never needs. */
  private madeIndex: StepIndex<Entry> | undefined;

  constructor(entries: Iterable<Entry> = []) {
    for (const entry of entries) this.add(entry);
  }

  add(entry: Entry): void {
    remembered(this.byAddress, entry.address, () => new Set<Entry>()).add(entry);
    this.madeIndex?.add(entry);
  }

  delete(entry: Entry): void {
    this.byAddress.get(entry.address)?.delete(entry);
    this.madeIndex?.delete(entry);
  }

  /** Oldest first. */
  of(address: string): Entry[] {
    return [...(this.byAddress.get(address) ?? [])].sort((a, b) => orderOf(a) - orderOf(b));
  }

  all(): Entry[] {
    return [...this.byAddress.keys()].flatMap((address) => this.of(address));
  }

  oldestFirst(isWanted: (entry: Entry) => boolean): Step[] {
    const entries = this.all().filter(isWanted);
    return entries.sort((a, b) => orderOf(a) - orderOf(b)).map(({ step }) => step);
  }

  after({ order = 0 }: Step): Step[] {
    return this.oldestFirst((entry) => orderOf(entry) > order);
  }

  /** The later steps that have written over this one. It cannot be taken back before them. */
  covering(entry: Entry): Entry[] {
    return this.around(entry.step).filter((other) => orderOf(other) > orderOf(entry));
  }

  /** Those that wrote the same part as this step, or a value that holds it. */
  around(step: Step): Entry[] {
    return this.index.around(step);
  }

  inside(path: KeyPath): Entry[] {
    return this.index.inside(path);
  }

  at(target: string | undefined): Entry[] {
    return this.index.at(target);
  }

  /** Whether the step's resource may still change it or take it back: nothing lies on it, or inside its value. */
  isOnTop(entry: Entry): boolean {
    // The layout is the engine's own step, of which no editor is told.
    if (entry.step.kind === "layout") return false;
    const inside = entry.step.kind === "value" ? this.index.inside(entry.step.path) : [];
    const isBuiltOn = inside.some((other) => orderOf(other) > orderOf(entry));
    return !isBuiltOn && this.covering(entry).length === 0;
  }

  blankAt = (path: KeyPath): string | undefined => {
    const { step } = this.index.spacingsAt(path).findLast((entry) => this.covering(entry).length === 0) ?? {};
    return step?.kind === "spacing" ? step.blank : undefined;
  };

  blocks(): string[] {
    return this.index.blocks().flatMap(({ step }) => (step.kind === "lines" ? [step.text] : []));
  }

  /**
   * Takes steps back, newest first, and returns what came of each that could be tried. One step can hold another in
   * place, as code holds the import that it uses, so those that are left are tried again while any other goes.
   */
  unwind(entries: Entry[], revert: (entry: Entry) => Reversal): Map<Entry, Reversal> {
    const reversals = new Map<Entry, Reversal>();
    let pending = entries.toSorted((a, b) => orderOf(a) - orderOf(b)).reverse();
    let hasProgressed = true;
    while (hasProgressed) {
      hasProgressed = false;
      const blocked: Entry[] = [];
      for (const entry of pending) {
        const reversal = this.covering(entry).length === 0 ? revert(entry) : undefined;
        if (reversal) reversals.set(entry, reversal);
        if (!reversal || reversal.outcome === "left") blocked.push(entry);
        if (reversal?.outcome !== "reverted") continue;
        this.delete(entry);
        hasProgressed = true;
      }
      pending = blocked;
    }
    return reversals;
  }

  private get index(): StepIndex<Entry> {
    return (this.madeIndex ??= new StepIndex(this.all()));
  }
}
