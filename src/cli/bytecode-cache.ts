import { Script } from "node:vm";
import { DiskCache } from "../core/disk-cache.js";
import { sha256 } from "../core/hash.js";
import { userFolder } from "../core/user-folders.js";

const cache = new DiskCache(userFolder("cache", process.env));
const unsaved: [key: string, script: Script][] = [];

// The bytecode is saved on exit, so that it covers every function that ran.
process.on("exit", () => cache.write(unsaved.map(([key, script]) => [key, script.createCachedData()])));

/** The launcher calls this if the build saved no bytecode for this chunk and this version of Node. */
export function scriptFor(source: string, filename: string): Script {
  const key = sha256(`${process.version} ${process.arch}\n${source}`);
  const cachedData = cache.read(key);
  const script = new Script(source, { filename, cachedData });
  if (!cachedData) unsaved.push([key, script]);
  return script;
}
