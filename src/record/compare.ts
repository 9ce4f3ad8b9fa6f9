import { isSameVersion, textOf, type Version } from "./change.js";
import { isDotenv, variablesOf } from "./describe/dotenv.js";
import { isManifest, isSameManifest } from "./describe/manifest.js";

/**
 * What a replayed file has in common with the recorded one, where that is enough although their bytes differ. A patch
 * for the order of a package.json would fit no other project.
 */
export function likeness(
  path: string,
  found: Version | undefined,
  wanted: Version | undefined,
): string | undefined {
  if (!found || !wanted) return undefined;
  if (isDotenv(path)) {
    const [left, right] = [found, wanted].map((version) => [...variablesOf(version).keys()].sort().join());
    return left === right ? "the same variables" : undefined;
  }
  const isSameData = isManifest(path) && isSameManifest(textOf(found) ?? "", textOf(wanted) ?? "");
  return isSameData && found.isExecutable === wanted.isExecutable
    ? "the same data in another layout"
    : undefined;
}

export function willDo(path: string, found: Version | undefined, wanted: Version | undefined): boolean {
  return isSameVersion(found, wanted) || likeness(path, found, wanted) !== undefined;
}
