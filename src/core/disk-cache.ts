import * as fs from "node:fs";
import { join } from "node:path";
import { sha256 } from "./hash.js";

const MOST_ENTRIES = 200;
const MOST_BYTES = 64 * 1024 * 1024;
const CHECKSUM_LENGTH = 64;

/** A bounded folder of checksummed entries. It is only ever a shortcut, so no failure here is an error. */
export class DiskCache {
  constructor(private readonly folder: string) {}

  read(key: string): Buffer | undefined {
    const path = join(this.folder, key);
    try {
      const content = fs.readFileSync(path);
      const body = content.subarray(CHECKSUM_LENGTH);
      if (content.toString("latin1", 0, CHECKSUM_LENGTH) !== sha256(body)) return undefined;
      fs.utimesSync(path, new Date(), new Date());
      return body;
    } catch {
      return undefined;
    }
  }

  write(entries: [key: string, body: Buffer][]): void {
    if (entries.length === 0) return;
    try {
      fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      for (const [key, body] of entries) {
        const temporary = join(this.folder, `${key}.${process.pid}`);
        fs.writeFileSync(temporary, Buffer.concat([Buffer.from(sha256(body)), body]), { mode: 0o600 });
        fs.renameSync(temporary, join(this.folder, key));
      }
      this.evictOldest();
    } catch {
      // A read-only home only costs time.
    }
  }

  private evictOldest(): void {
    const paths = fs.readdirSync(this.folder).map((name) => join(this.folder, name));
    const newestFirst = paths
      .map((path) => ({ path, stats: fs.statSync(path) }))
      .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
    let bytes = 0;
    for (const [index, { path, stats }] of newestFirst.entries()) {
      bytes += stats.size;
      if (index >= MOST_ENTRIES || bytes > MOST_BYTES) fs.rmSync(path, { force: true, recursive: true });
    }
  }
}
