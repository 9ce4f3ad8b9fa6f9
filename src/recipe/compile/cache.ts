import { DiskCache } from "../../core/disk-cache.js";
import { sha256 } from "../../core/hash.js";
import { buildId, version } from "../../core/package-info.js";
import type { Secrets } from "../../core/secrets.js";
import type { CompiledModule } from "./compiled.js";

/** Compiled files, by content and version. */
export class CompileCache {
  private readonly disk: DiskCache | undefined;
  private readonly unsaved = new Map<string, CompiledModule>();

  constructor(folder: string | undefined) {
    this.disk = folder === undefined ? undefined : new DiskCache(folder);
  }

  async get(file: string, text: string, compile: () => Promise<CompiledModule>): Promise<CompiledModule> {
    const key = sha256(`${version}\n${buildId}\n${file}\n${text}`);
    const cached = this.disk?.read(key);
    if (cached) return JSON.parse(cached.toString()) as CompiledModule;
    const module = await compile();
    this.unsaved.set(key, module);
    return module;
  }

  /** Called once a whole recipe has been planned, when it is known whether its text holds a secret. */
  save(secrets: Secrets): void {
    const safe = [...this.unsaved].filter(([, { code }]) => !secrets.appearsIn(code));
    this.disk?.write(safe.map(([key, module]) => [key, Buffer.from(JSON.stringify(module))]));
    this.unsaved.clear();
  }
}
