import { setTimeout as sleep } from "node:timers/promises";
import { runInThisContext } from "node:vm";
import { fieldOf, RecipeError } from "./problem.js";

const WORK = "mdx-recipe.work";

/**
 * The time limit on reads. It starts afresh whenever a read ends, so that a queue behind a service's
 * request limit is not mistaken for a hang, and it stands still during an announced wait.
 */
export class ReadTimeout {
  private readonly watched = new Set<() => void>();
  private timer: NodeJS.Timeout | undefined;
  private waits = 0;

  constructor(
    readonly milliseconds: number,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener("abort", () => this.giveUp(), { once: true });
  }

  expired(what: string): RecipeError {
    return new RecipeError(`${what} took longer than the limit of ${this.milliseconds / 1000} s.`, {
      hint: "Check the network, and look for a promise that never resolves or a loop that never ends.",
    });
  }

  async limit<Value>(what: string, work: Promise<Value>): Promise<Value> {
    let stop = (): void => {};
    const stopped = new Promise<never>((_, reject) => {
      stop = () => reject(this.signal.aborted ? this.signal.reason : this.expired(what));
    });
    if (this.signal.aborted) stop();
    this.watched.add(stop);
    if (!this.timer) this.restart();
    try {
      return await Promise.race([work, stopped]);
    } finally {
      this.watched.delete(stop);
      this.restart();
    }
  }

  /** For code that never yields, which only the VM can stop. */
  limitNow<Value>(what: string, work: () => Value): Value {
    // The VM's own global object, which under jest is not this module's.
    const holder = runInThisContext("globalThis") as Record<symbol, unknown>;
    holder[Symbol.for(WORK)] = work;
    try {
      return runInThisContext(`globalThis[Symbol.for("${WORK}")]()`, {
        timeout: this.milliseconds,
        displayErrors: false,
      }) as Value;
    } catch (error) {
      throw fieldOf(error, "code") === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? this.expired(what) : error;
    } finally {
      delete holder[Symbol.for(WORK)];
    }
  }

  async wait(milliseconds: number): Promise<void> {
    this.waits++;
    this.restart();
    try {
      await sleep(milliseconds, undefined, { signal: this.signal });
    } finally {
      this.waits--;
      this.restart();
    }
  }

  private restart(): void {
    clearTimeout(this.timer);
    const isRunning = this.watched.size > 0 && this.waits === 0;
    this.timer = isRunning ? setTimeout(() => this.giveUp(), this.milliseconds) : undefined;
  }

  private giveUp(): void {
    for (const stop of this.watched) stop();
  }
}
