import { readFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { fieldOf, RecipeError } from "../core/problem.js";
import { ifPresent, removeFile, statIfPresent } from "../core/disk.js";
import type { Store } from "./store.js";

interface Holder {
  pid: number;
  host: string;
  /** Tells the holder from a later process that was given the same id. */
  started?: string;
}

/** How long a lock file may stay empty between its creation and its first write. */
const WRITING_MILLISECONDS = 1000;

function processFacts(pid: number): { isZombie: boolean; started?: string } {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8")
      .replace(/^.*\) /s, "")
      .split(" ");
    return { isZombie: fields[0] === "Z", started: fields[19] };
  } catch {
    return { isZombie: false };
  }
}

function isAlive({ pid, host, started }: Holder): boolean {
  if (host !== hostname()) return true;
  try {
    process.kill(pid, 0);
  } catch (error) {
    return fieldOf(error, "code") === "EPERM";
  }
  const facts = processFacts(pid);
  return !facts.isZombie && (facts.started === undefined || facts.started === started);
}

function lockFile(store: Store): string {
  return join(store.localFolder, "lock");
}

function readHolder(store: Store, file: string): Holder | undefined {
  try {
    return JSON.parse(store.disk.readFileSync(file, "utf8")) as Holder;
  } catch {
    return undefined;
  }
}

/** The refusal to give while a living process holds the lock. */
export function lockRefusal(store: Store, file = lockFile(store)): RecipeError | undefined {
  const stats = statIfPresent(store.disk, file);
  if (!stats) return undefined;
  let holder = readHolder(store, file);
  if (!holder && Date.now() - stats.mtimeMs < WRITING_MILLISECONDS) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, WRITING_MILLISECONDS);
    holder = readHolder(store, file);
  }
  if (!holder || !isAlive(holder)) return undefined;
  return new RecipeError(
    `Another run (process ${holder.pid} on ${holder.host}) holds the lock on this project.`,
    {
      hint: "Wait for it to end. If it ran on another machine and is gone, delete .recipe/local/lock.",
    },
  );
}

/** False if the file is there already. */
function claim(store: Store, file: string): boolean {
  const holder: Holder = { pid: process.pid, host: hostname(), started: processFacts(process.pid).started };
  try {
    store.disk.writeFileSync(file, JSON.stringify(holder), { flag: "wx" });
    return true;
  } catch (error) {
    if (fieldOf(error, "code") === "EEXIST") return false;
    ifPresent(() => store.disk.unlinkSync(file));
    throw error;
  }
}

function acquire(store: Store, file: string): void {
  while (!claim(store, file)) {
    const refusal = lockRefusal(store, file);
    if (refusal) throw refusal;
    // Clearing a dead lock takes a lock of its own, or two runs could each clear the other's fresh one.
    const clearing = `${file}.clearing`;
    acquire(store, clearing);
    if (!lockRefusal(store, file)) removeFile(store.disk, file);
    removeFile(store.disk, clearing);
  }
}

export async function withLock<Value>(store: Store, work: () => Value | Promise<Value>): Promise<Value> {
  try {
    store.prepare();
    acquire(store, lockFile(store));
    try {
      return await work();
    } finally {
      removeFile(store.disk, lockFile(store));
    }
  } finally {
    store.tidy();
  }
}
