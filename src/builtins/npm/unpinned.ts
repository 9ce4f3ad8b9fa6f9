import { readJson } from "../../edit.js";
import type { Context, Fields } from "../../provider.js";
import { readText, type Section, SECTIONS, specIn } from "./manifest.js";

const NEWEST = "latest";

/** A package whose range only an install can tell. */
export interface Unpinned {
  name: string;
  section: Section;
  /** What to ask the registry for, such as `ms@next`. A bare name lets the manager follow a catalog, or the version of Node. */
  spec: string;
}

/** A peer takes a range and never a tag, and pnpm refuses a whole workspace for one that has a tag. */
function isTagOfPeer(section: unknown, version: string): boolean {
  return section === "peerDependencies" && /^(?![vx](?:[\d.]|$))[a-z][\w.-]*$/i.test(version);
}

/** What stands in package.json until an install tells the range. Undefined if the version can stand as it is. */
export function placeholderFor(section: unknown, version = NEWEST): string | undefined {
  if (isTagOfPeer(section, version)) return "*";
  return version === NEWEST ? NEWEST : undefined;
}

/** Those of the applied packages that have a placeholder in the file. */
export async function findUnpinned(
  context: Context,
  manifestPath: string,
  applied: Fields[],
): Promise<Unpinned[]> {
  if (applied.length === 0) return [];
  const manifest = (await readJson(readText(context, manifestPath), manifestPath)) as Fields;
  return applied.flatMap((fields) => {
    const { name, version, section: declared, linked } = fields as Record<string, string | undefined>;
    const placeholder = placeholderFor(declared, version);
    if (name === undefined || linked || placeholder === undefined) return [];
    const section = SECTIONS.find((candidate) => specIn(manifest, candidate, name) === placeholder);
    return section ? [{ name, section, spec: version === undefined ? name : `${name}@${version}` }] : [];
  });
}
