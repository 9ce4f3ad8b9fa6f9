import { statfsSync, statSync } from "node:fs";
import type { Disk } from "./disk.js";
import { fieldOf } from "./problem.js";

/** Together about three seconds. */
const PAUSES_MILLISECONDS = [10, 20, 50, 100, 200, 400, 400, 600, 600, 600];

/** How a call fails while an editor, an indexer or a virus scanner holds the file open. */
const HELD_OPEN = new Set(["EBUSY", "EPERM", ...(process.platform === "win32" ? ["EACCES"] : [])]);

/** Linux's numbers for file systems. FAT and exFAT never keep modes. */
const NEVER_MODES = new Set([0x4d44, 0x2011bab0]);
/** 9p (a Windows drive in WSL), SMB, FUSE and NTFS keep them or not, as they were mounted. */
const PERHAPS_MODES = new Set([0x01021997, 0xff534d42, 0xfe534d42, 0x65735546, 0x5346544e, 0x7366746e]);

function patient<Call extends (...args: never[]) => unknown>(call: () => Call): Call {
  const attempt = (args: never[], failures: number): unknown => {
    try {
      return call()(...args);
    } catch (error) {
      const pause = PAUSES_MILLISECONDS[failures];
      // A write through a descriptor may have got half-way, so it cannot be repeated.
      if (
        pause === undefined ||
        typeof args[0] === "number" ||
        !HELD_OPEN.has(String(fieldOf(error, "code")))
      )
        throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
      return attempt(args, failures + 1);
    }
  };
  return ((...args: never[]) => attempt(args, 0)) as Call;
}

/** Planning only reads, so this is not found out by changing a mode. */
function hasModes(folder: string): boolean {
  if (process.platform !== "linux") return process.platform !== "win32";
  try {
    const { type } = statfsSync(folder);
    const showsAllBits = PERHAPS_MODES.has(type) && (statSync(folder).mode & 0o777) === 0o777;
    return !NEVER_MODES.has(type) && !showsAllBits;
  } catch {
    return true;
  }
}

/** The disk that holds `folder`. It knows whether it keeps modes, and waits a moment for a file that is held open. */
export function diskAt(disk: Disk, folder: string): Disk {
  if (disk.isInMemory) return disk;
  const overrides: Partial<Disk> = {
    lacksModes: !hasModes(folder),
    openSync: patient(() => disk.openSync),
    readFileSync: patient(() => disk.readFileSync),
    renameSync: patient(() => disk.renameSync),
    rmdirSync: patient(() => disk.rmdirSync),
    unlinkSync: patient(() => disk.unlinkSync),
    writeFileSync: patient(() => disk.writeFileSync),
  };
  // A spread would run every getter of node:fs, and some of them load more code.
  return Object.setPrototypeOf(overrides, disk) as Disk;
}
