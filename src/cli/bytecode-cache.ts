import { Script } from "node:vm";
import { DiskCache } from "../core/disk-cache.js";
import { sha256 } from "../core/hash.js";
import { userFolder } from "../core/user-folders.js";

const cache = new DiskCache(userFolder("cache", process.env));
const unsaved: [key: string, script: Script][] = [];

// At the very end, so that the bytecode covers every function that ran.
process.on("exit", () => cache.write(unsaved.map(([key, script]) => [key, script.createCachedData()])));

/** For the launcher, where the build has saved no bytecode for this chunk and this Node. */
export function scriptFor(source: string, filename: string): Script {
  const key = sha256(`${process.version} ${process.arch}\n${source}`);
  const cachedData = cache.read(key);
  const script = new Script(source, { filename, cachedData });
  if (!cachedData) unsaved.push([key, script]);
  return script;
}
