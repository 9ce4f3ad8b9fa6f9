import subset from "semver/ranges/subset.js";
import minVersion from "semver/ranges/min-version.js";
import validRange from "semver/ranges/valid.js";
import inRange from "semver/functions/satisfies.js";
import isGreater from "semver/functions/gt.js";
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

/** Whether writing `wanted` could take the project back to an older release. A tag may name any, so it could. */
export function wouldLower(listed: string, wanted: string): boolean {
  if (validRange(wanted) === null || !isFromRegistry(listed)) return false;
  if (validRange(listed) === null) return true;
  const [from, to] = [minVersion(listed), minVersion(wanted)];
  return from !== null && to !== null && isGreater(from, to);
}

/** Whether a listed spec allows the version that is installed. Only a range can rule one out. */
export function allows(spec: string, version: string): boolean {
  return validRange(spec) === null || version === "" || inRange(version, spec, { includePrerelease: true });
}
