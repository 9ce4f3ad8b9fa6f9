import { posix } from "node:path";
import { createFsFromVolume, Volume } from "memfs";
import type { Disk } from "./disk.js";

export interface MemoryDisk {
  volume: Volume;
  disk: Disk;
  /** Writes a file, and makes its folders. */
  put(path: string, content: string | Uint8Array, mode?: number): void;
}

export function memoryDisk(): MemoryDisk {
  const volume = new Volume();
  return {
    volume,
    disk: { ...(createFsFromVolume(volume) as unknown as Disk), isInMemory: true },
    put(path, content, mode = 0o666) {
      volume.mkdirSync(posix.dirname(path), { recursive: true });
      volume.writeFileSync(path, content, { mode });
    },
  };
}
