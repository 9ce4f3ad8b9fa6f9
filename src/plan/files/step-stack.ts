import { remembered } from "../../core/collections.js";
import type { Surroundings } from "../../edit/revert.js";
import {
  type KeyPath,
  pathKey,
  type Reversal,
  type Step,
  targetOf,
  targetsAround,
} from "../../edit/steps.js";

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

const BLOCKS = "blocks";

function orderOf({ step }: Entry): number {
  return step.order ?? 0;
}

/** The keys under which a step is looked up. */
function keysOf(step: Step): string[] {
  if (step.kind === "spacing") return [`spacing ${pathKey(step.path)}`];
  const target = targetOf(step);
  if (target === undefined) return [];
  if ("path" in step)
    return [target, ...targetsAround(step).flatMap((outer) => (outer === target ? [] : `inside ${outer}`))];
  return step.kind === "lines" && step.text.includes("\n") ? [target, BLOCKS] : [target];
}

/** The steps of all the resources in one file, whichever recipes they belong to. Later ones lie on earlier ones. */
export class StepStack implements Surroundings {
  private readonly byAddress = new Map<string, Set<Entry>>();
  private readonly byKey = new Map<string | undefined, Set<Entry>>();

  constructor(entries: Iterable<Entry> = []) {
    for (const entry of entries) this.add(entry);
  }

  add(entry: Entry): void {
    remembered(this.byAddress, entry.address, () => new Set<Entry>()).add(entry);
    for (const key of keysOf(entry.step)) remembered(this.byKey, key, () => new Set<Entry>()).add(entry);
  }

  delete(entry: Entry): void {
    this.byAddress.get(entry.address)?.delete(entry);
    for (const key of keysOf(entry.step)) this.byKey.get(key)?.delete(entry);
  }

  /** Oldest first. */
  of(address: string): Entry[] {
    return [...(this.byAddress.get(address) ?? [])].sort((a, b) => orderOf(a) - orderOf(b));
  }

  all(): Entry[] {
    return [...this.byAddress.keys()].flatMap((address) => this.of(address));
  }

  /** The later steps that have written over this one. It cannot be taken back before them. */
  covering(entry: Entry): Entry[] {
    const around = targetsAround(entry.step).flatMap((target) => [...(this.byKey.get(target) ?? [])]);
    return around.filter((other) => orderOf(other) > orderOf(entry));
  }

  /** Whether the step's resource may still change it or take it back: nothing lies on it, or inside its value. */
  isOnTop(entry: Entry): boolean {
    const inside = entry.step.kind === "value" ? this.byKey.get(`inside ${targetOf(entry.step)}`) : undefined;
    const isBuiltOn = [...(inside ?? [])].some((other) => orderOf(other) > orderOf(entry));
    return !isBuiltOn && this.covering(entry).length === 0;
  }

  blankAt = (path: KeyPath): string | undefined => {
    const spacings = [...(this.byKey.get(`spacing ${pathKey(path)}`) ?? [])];
    const { step } = spacings.findLast((entry) => this.covering(entry).length === 0) ?? {};
    return step?.kind === "spacing" ? step.blank : undefined;
  };

  blocks(): string[] {
    return [...(this.byKey.get(BLOCKS) ?? [])].flatMap(({ step }) =>
      step.kind === "lines" ? [step.text] : [],
    );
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
}
