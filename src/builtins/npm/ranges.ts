import subset from "semver/ranges/subset.js";
import minVersion from "semver/ranges/min-version.js";
import validRange from "semver/ranges/valid.js";
import inRange from "semver/functions/satisfies.js";
import { REGISTRY_SPEC } from "./manifest.js";

function isFromRegistry(spec: string): boolean {
  return new RegExp(REGISTRY_SPEC).test(spec);
}

/** Whether what package.json lists will do for what the recipe asks. */
export function satisfies(listed: string, wanted: string | undefined): boolean {
  if (wanted === undefined || listed === wanted || !isFromRegistry(listed)) return true;
  if (!isFromRegistry(wanted)) return false;
  // A tag names no fixed version, so any listed one may be it.
  if (validRange(wanted) === null) return true;
  if (validRange(listed) === null) return false;
  const lowest = minVersion(listed);
  return subset(listed, wanted) || (lowest !== null && inRange(lowest, wanted));
}
