import { posix } from "node:path";
import coerce from "semver/functions/coerce.js";
import isLower from "semver/functions/lt.js";
import inRange from "semver/functions/satisfies.js";
import valid from "semver/functions/valid.js";
import minVersion from "semver/ranges/min-version.js";
import validRange from "semver/ranges/valid.js";
import { type Context, type Fields, isObject, RecipeError } from "../../provider.js";
import { readManifest, SECTIONS, specIn } from "../npm/manifest.js";
import { allows } from "../npm/ranges.js";
import { foldersAbove } from "../npm/workspace.js";
import type { FolderView } from "./facts.js";

export function listedSpec(manifest: Fields | undefined, name: string): string | undefined {
  return SECTIONS.map((section) => specIn(manifest, section, name)).find((spec) => spec !== undefined);
}

/** An install that package.json has left behind does not count. A tag or a link that is not installed has no version. */
export function versionFor(context: Context, folder: string, name: string, spec: string): string | undefined {
  const installed = [folder, ...foldersAbove(context, folder)]
    .map((holder) => posix.join(holder, "node_modules", name, "package.json"))
    .find((path) => context.exists(path));
  const version = installed && valid(String(readManifest(context, installed)?.["version"]));
  if (version && allows(spec, version)) return version;
  // `*` allows any version, and an install takes the newest.
  return /\d/.test(spec) && validRange(spec) ? minVersion(spec)?.version : undefined;
}

/** A version that cannot be known is taken to be the newest, since that is what an install of a tag gives. */
export function isInRange(version: string | undefined, range: string): boolean {
  if (validRange(range) === null)
    throw new RecipeError(`"${range}" is not a range of versions.`, { hint: 'Write one such as ">=5.2".' });
  return inRange(version ?? "9999.0.0", range, { includePrerelease: true });
}

function pinnedNode(view: FolderView, folders: string[], manifest: Fields): string | undefined {
  const { volta } = manifest;
  const files = folders.flatMap((folder) =>
    [".nvmrc", ".node-version"].map((name) => posix.join(folder, name)),
  );
  const pins = [...files.map((file) => view.read(file)), isObject(volta) ? String(volta["node"]) : undefined];
  const [pin] = pins.flatMap((text) => /^\s*v?(\d+(?:\.\d+){0,2})\s*$/m.exec(text ?? "")?.[1] ?? []);
  // A version manager takes `20` for the newest release of that line.
  return pin && coerce(`${pin}.99.99`)?.version;
}

export function nodeVersion(view: FolderView, folders: string[], manifest: Fields): string {
  const pinned = pinnedNode(view, folders, manifest);
  return pinned !== undefined && isLower(pinned, process.versions.node) ? pinned : process.versions.node;
}
