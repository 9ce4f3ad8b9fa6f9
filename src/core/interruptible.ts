import { setImmediate as nextTurn } from "node:timers/promises";
import { type RunningScriptOptions, runInThisContext } from "node:vm";
import { fieldOf } from "./problem.js";

const WORK = "mdx-recipe.work";

/** Runs code that never yields under the VM, which alone can stop it. */
export function runStoppably<Value>(
  work: () => Value,
  stops: Pick<RunningScriptOptions, "timeout" | "breakOnSigint">,
): Value {
  // The VM's own global object, which under jest is not this module's.
  const holder = runInThisContext("globalThis") as Record<symbol, unknown>;
  holder[Symbol.for(WORK)] = work;
  try {
    return runInThisContext(`globalThis[Symbol.for("${WORK}")]()`, {
      ...stops,
      displayErrors: false,
    }) as Value;
  } finally {
    delete holder[Symbol.for(WORK)];
  }
}

/** Throws if a signal came during synchronous work. Only the second turn is sure to follow a poll for signals. */
export async function hearSignals(signal: AbortSignal | undefined): Promise<void> {
  await nextTurn();
  await nextTurn();
  signal?.throwIfAborted();
}

/**
 * Lets Ctrl-C stop long synchronous work, during which no signal listener can run.
 * Stopped work runs none of its `finally` blocks, so it must not write.
 */
export async function interruptible<Value>(work: () => Value, signal?: AbortSignal): Promise<Awaited<Value>> {
  // The VM sets the process's listeners aside, which would drop a signal that has come but has not been heard yet.
  await hearSignals(signal);
  try {
    return await runStoppably(work, { breakOnSigint: true });
  } catch (error) {
    if (fieldOf(error, "code") !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
    // The VM has used up the signal, so it is passed on to the listeners, or else ends the process as usual.
    if (!process.emit("SIGINT", "SIGINT")) process.kill(process.pid, "SIGINT");
    throw error;
  }
}
