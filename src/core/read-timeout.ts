import { setTimeout as sleep } from "node:timers/promises";
import { runStoppably } from "./interruptible.js";
import { fieldOf, RecipeError } from "./problem.js";

/**
 * The time limit on reads. It starts afresh whenever a read ends, so that a queue behind a service's
 * request limit is not mistaken for a hang, and it stands still during an announced wait.
 */
export class ReadTimeout {
  private readonly pendingReads = new Set<() => void>();
  private timer: NodeJS.Timeout | undefined;
  private waits = 0;

  constructor(
    readonly milliseconds: number,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener("abort", () => this.stopPendingReads(), { once: true });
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
    this.pendingReads.add(stop);
    if (!this.timer) this.restart();
    try {
      return await Promise.race([work, stopped]);
    } finally {
      this.pendingReads.delete(stop);
      this.restart();
    }
  }

  /** Limits synchronous code. A timer cannot interrupt that, so it runs under the timeout of a VM script. */
  limitNow<Value>(what: string, work: () => Value): Value {
    try {
      return runStoppably(work, { timeout: this.milliseconds });
    } catch (error) {
      throw fieldOf(error, "code") === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? this.expired(what) : error;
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
    const isRunning = this.pendingReads.size > 0 && this.waits === 0;
    this.timer = isRunning ? setTimeout(() => this.stopPendingReads(), this.milliseconds) : undefined;
  }

  private stopPendingReads(): void {
    for (const stop of this.pendingReads) stop();
  }
}
