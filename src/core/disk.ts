import type * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { fieldOf } from "./problem.js";

/** The part of `node:fs` that a project is reached through, so that tests can keep one in memory. */
export type Disk = Pick<
  typeof fs,
  | "chmodSync"
  | "chownSync"
  | "closeSync"
  | "fsyncSync"
  | "ftruncateSync"
  | "linkSync"
  | "lstatSync"
  | "mkdirSync"
  | "openSync"
  | "readdirSync"
  | "readFileSync"
  | "readlinkSync"
  | "realpathSync"
  | "renameSync"
  | "rmdirSync"
  | "statSync"
  | "unlinkSync"
  | "writeFileSync"
  | "accessSync"
> & {
  isInMemory?: true;
  /** It keeps no permission bits, as on Windows. It may still mark a file as read-only. */
  lacksModes?: boolean;
};

export interface FileEntry {
  bytes: Buffer;
  /** Permission bits. A new file has none until it is written, and then follows the umask. Some disks have none at all. */
  mode?: number;
}

export function sameEntry(left: FileEntry | undefined, right: FileEntry | undefined): boolean {
  if (!left || !right) return left === right;
  const isSameMode = left.mode === undefined || right.mode === undefined || left.mode === right.mode;
  return isSameMode && left.bytes.equals(right.bytes);
}

/** Only absence gives undefined. Any other failure is an error. */
export function ifPresent<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (fieldOf(error, "code") === "ENOENT" || fieldOf(error, "code") === "ENOTDIR") return undefined;
    throw error;
  }
}

export function statIfPresent(disk: Disk, path: string): fs.Stats | undefined {
  return ifPresent(() => disk.statSync(path, { throwIfNoEntry: false }));
}

export function readEntry(disk: Disk, path: string): FileEntry | undefined {
  const stats = statIfPresent(disk, path);
  if (!stats) return undefined;
  const isTelling = !disk.lacksModes || (stats.mode & 0o200) === 0;
  return { bytes: disk.readFileSync(path), mode: isTelling ? stats.mode & 0o7777 : undefined };
}

export function temporaryPath(path: string): string {
  return join(dirname(path), `.${basename(path).slice(0, 60)}.recipe-tmp`);
}

export function removeFile(disk: Disk, path: string): void {
  ifPresent(() => disk.unlinkSync(path));
}

export function removeIfEmpty(disk: Disk, folder: string): void {
  if (ifPresent(() => disk.readdirSync(folder))?.length === 0) disk.rmdirSync(folder);
}

/** A reader sees the old file or the new one, never a part. */
export function writeAtomically(disk: Disk, path: string, entry: FileEntry): void {
  const temporary = temporaryPath(path);
  // The file is created exclusively, so a link that was left under the temporary name is never followed.
  const write = (): void =>
    disk.writeFileSync(temporary, entry.bytes, { mode: entry.mode ?? 0o666, flag: "wx" });
  try {
    try {
      write();
    } catch (error) {
      if (fieldOf(error, "code") !== "EEXIST") throw error;
      disk.unlinkSync(temporary);
      write();
    }
    if (entry.mode !== undefined && !disk.lacksModes) {
      const owner = process.getuid?.() === 0 ? statIfPresent(disk, path) : undefined;
      if (owner) disk.chownSync(temporary, owner.uid, owner.gid);
      disk.chmodSync(temporary, entry.mode);
    }
    disk.renameSync(temporary, path);
  } catch (error) {
    removeFile(disk, temporary);
    throw error;
  }
}

export function putEntry(disk: Disk, path: string, entry: FileEntry | undefined): void {
  if (entry) writeAtomically(disk, path, entry);
  else removeFile(disk, path);
}
