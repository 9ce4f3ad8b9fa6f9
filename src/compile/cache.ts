import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { sha256 } from "../core/hash.js";
import { buildId, version } from "../core/package-info.js";
import type { Secrets } from "../core/secrets.js";
import type { CompiledModule } from "./compiled.js";

const MOST_ENTRIES = 200;
const MOST_BYTES = 64 * 1024 * 1024;

/** Compiled files, by content and version. It is only ever a shortcut: any failure means compiling again. */
export class CompileCache {
  private readonly unsaved = new Map<string, CompiledModule>();

  constructor(private readonly folder: string | undefined) {}

  async get(file: string, text: string, compile: () => Promise<CompiledModule>): Promise<CompiledModule> {
    if (!this.folder) return compile();
    const path = join(this.folder, sha256(`${version}\n${buildId}\n${file}\n${text}`));
    try {
      const content = readFileSync(path, "utf8");
      const body = content.slice(content.indexOf("\n") + 1);
      if (content.startsWith(sha256(body))) {
        const module = JSON.parse(body) as CompiledModule;
        utimesSync(path, new Date(), new Date());
        return module;
      }
    } catch {
      // Absent or unreadable.
    }
    const module = await compile();
    this.unsaved.set(path, module);
    return module;
  }

  /** Called once a whole recipe has been planned, when it is known whether its text holds a secret. */
  save(secrets: Secrets): void {
    if (!this.folder || this.unsaved.size === 0) return;
    try {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      for (const [path, module] of this.unsaved) {
        if (secrets.appearsIn(module.code)) continue;
        const body = JSON.stringify(module);
        writeFileSync(`${path}.${process.pid}`, `${sha256(body)}\n${body}`, { mode: 0o600 });
        renameSync(`${path}.${process.pid}`, path);
      }
      this.unsaved.clear();
      evict(this.folder);
    } catch {
      // A read-only home only costs time.
    }
  }
}

function evict(folder: string): void {
  const entries = readdirSync(folder).map((name) => ({
    path: join(folder, name),
    stats: statSync(join(folder, name)),
  }));
  let bytes = 0;
  for (const [index, { path, stats }] of entries
    .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs)
    .entries()) {
    bytes += stats.size;
    if (index >= MOST_ENTRIES || bytes > MOST_BYTES) rmSync(path, { force: true, recursive: true });
  }
}
