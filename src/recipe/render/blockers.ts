import { Blocker } from "../../core/blocker.js";
import { remembered } from "../../core/collections.js";
import type { Position } from "../../core/problem.js";

export type Outcome = { value: unknown } | { error: unknown };

function keyOf(kind: Blocker["kind"], name: string): string {
  return `${kind} ${name}`;
}

/** What the components of one rendering are suspended on, and the outcomes that resume them. */
export class Blockers {
  private lastThrown: Blocker | undefined;
  private readonly byKey = new Map<string, Blocker>();
  private readonly outcomes = new Map<string, Outcome>();
  /** A blocker is claimed once one of our boundaries has shown a fallback for it. */
  private readonly claimed = new WeakSet<Blocker>();
  private readonly unclaimed = new Set<Blocker>();

  /** React does not tell a fallback what was thrown, so a blocker that `read` throws is noted for `takeThrown`. */
  suspending<Value>(read: () => Value): Value {
    try {
      return read();
    } catch (thrown) {
      if (thrown instanceof Blocker) {
        this.lastThrown = thrown;
        if (!this.claimed.has(thrown)) this.unclaimed.add(thrown);
      }
      throw thrown;
    }
  }

  takeThrown(): Blocker | undefined {
    const { lastThrown } = this;
    this.lastThrown = undefined;
    return lastThrown;
  }

  claim(blocker: Blocker, at: Position | undefined): void {
    blocker.at ??= at;
    this.claimed.add(blocker);
    this.unclaimed.delete(blocker);
  }

  /** The unmet blockers that a `<Suspense>` of the recipe's own caught before any of our boundaries could. */
  caughtByRecipe(): Blocker[] {
    for (const blocker of this.unclaimed) if (blocker.isMet) this.unclaimed.delete(blocker);
    return [...this.unclaimed].filter((blocker) => blocker.hasListeners);
  }

  /** The blocker that all readers of a resource's outputs share until the next apply. */
  forOutputsOf(address: string): Blocker {
    return remembered(this.byKey, keyOf("output", address), () => new Blocker("output", address));
  }

  resumeOutputReaders(): void {
    for (const [key, blocker] of this.byKey) {
      if (blocker.kind !== "output") continue;
      this.byKey.delete(key);
      blocker.meet();
    }
  }

  /** Suspends until `conclude` has given the outcome. Only the first reader's `start` is called. */
  read(kind: Blocker["kind"], name: string, start?: (blocker: Blocker) => void): unknown {
    const key = keyOf(kind, name);
    this.forgetIfUnblocked(key);
    return this.suspending(() => {
      const outcome = this.outcomes.get(key);
      if (outcome && "error" in outcome) throw outcome.error;
      if (outcome) return outcome.value;
      throw remembered(this.byKey, key, () => {
        const blocker = new Blocker(kind, name);
        start?.(blocker);
        return blocker;
      });
    });
  }

  conclude(blocker: Blocker, outcome: Outcome): void {
    this.outcomes.set(keyOf(blocker.kind, blocker.name), outcome);
    blocker.meet();
  }

  /** A load that stopped for a missing variable starts again once the variable has been given. */
  private forgetIfUnblocked(key: string): void {
    const outcome = this.outcomes.get(key);
    const error = outcome && "error" in outcome ? outcome.error : undefined;
    if (error instanceof Blocker && error.isMet) {
      this.outcomes.delete(key);
      this.byKey.delete(key);
    }
  }
}
