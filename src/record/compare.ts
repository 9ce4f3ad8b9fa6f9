import { withLf } from "../edit/text/text-view.js";
import { isSameVersion, textOf, type Version } from "./change.js";
import { isDotenv, variablesOf } from "./describe/dotenv.js";

/** What a replayed file has in common with the recorded one, where no recipe could give the same bytes. */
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
  const [left, right] = [textOf(found), textOf(wanted)];
  if (left === undefined || right === undefined || found.isExecutable !== wanted.isExecutable)
    return undefined;
  return withLf(left) === withLf(right)
    ? "the same text, in its earlier encoding and line endings"
    : undefined;
}

export function willDo(path: string, found: Version | undefined, wanted: Version | undefined): boolean {
  return isSameVersion(found, wanted) || likeness(path, found, wanted) !== undefined;
}
