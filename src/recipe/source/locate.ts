import * as fs from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { tooLarge } from "../../core/limits.js";
import { RecipeError } from "../../core/problem.js";
import { closest } from "../../core/suggest.js";
import { type Disk, ifPresent, statIfPresent } from "../../core/disk.js";
import { toPosix } from "../../core/paths.js";
import { withoutQuery } from "../../core/urls.js";
import { builtInFolder, builtInNames } from "./built-in.js";
import { isItemAddress, itemAt } from "./item-address.js";
import { listOnDisk } from "./list-folder.js";
import type { Source, SourceLookup } from "./source.js";

export function isOutside(spec: string): boolean {
  return /^(?:https?:\/\/|npm:|github:|git\+\w+:)/i.test(spec);
}

/** Whether a recipe's name in the state is a path from the root. */
export function isLocalId(id: string): boolean {
  return /^\.\.?\//.test(id);
}

export function diskSource(id: string, entry: string, displayFrom: string, disk: Disk): Source {
  const display = (location: string): string => toPosix(relative(displayFrom, location));
  return {
    id,
    spec: id,
    entry,
    isOnDisk: true,
    join: (from, path) => resolve(dirname(from), path),
    display,
    list: async (location, onFolder) => listOnDisk(disk, location, onFolder),
    async read(location, limit) {
      const stats = statIfPresent(disk, location);
      if (stats && stats.size > limit) throw tooLarge(display(location), limit);
      return stats?.isFile() ? disk.readFileSync(location) : undefined;
    },
  };
}

function localId(path: string, { root, disk, knownAs }: SourceLookup): string {
  const real = join(
    ifPresent(() => disk.realpathSync(dirname(path))) ?? dirname(path),
    relative(dirname(path), path),
  );
  const id = toPosix(relative(root, real));
  return knownAs(id.startsWith("../") ? id : `./${id}`);
}

/** The names that the state may know a recipe by, the likeliest first. It needs no network and no file. */
export function possibleIds(spec: string, lookup: SourceLookup): string[] {
  if (isItemAddress(spec))
    return [lookup.from, lookup.root].map((from) => itemAt(spec, { ...lookup, from }).id);
  if (isOutside(spec)) {
    const withoutUser = withoutQuery(spec).replace(/^(git\+https?:\/\/)[^/]*@/, "$1");
    return [withoutUser.replace(/^(npm:@?[^@]+)@[^/]*/, "$1")];
  }
  const paths = [lookup.from, lookup.root].flatMap((folder) =>
    [spec, `${spec}.mdx`].map((name) => resolve(folder, name)),
  );
  const [exact = "", ...others] = paths.map((path) => localId(path, lookup));
  return [exact, spec.replace(/\.mdx$/, ""), ...others];
}

/** A path, else a built-in's name, a URL, `npm:…`, `github:…` or `git+…`. */
export async function locate(spec: string, lookup: SourceLookup): Promise<Source> {
  const [id = spec] = possibleIds(spec, lookup);
  if (spec.startsWith("npm:")) return (await import("./npm-source.js")).npmSource(id, spec, lookup);
  if (spec.startsWith("github:")) return (await import("./github-source.js")).githubSource(id, spec, lookup);
  if (/^git\+\w+:/i.test(spec)) return (await import("./git-source.js")).gitSource(spec, lookup);
  if (isOutside(spec)) return (await import("./url-source.js")).urlSource(spec, lookup);
  const onDisk = (path: string): Source | undefined =>
    statIfPresent(lookup.disk, path)?.isFile()
      ? diskSource(localId(path, lookup), path, lookup.from, lookup.disk)
      : undefined;
  const name = spec.replace(/^builtin:|\.mdx$/g, "");
  const builtIn = (): Source | undefined =>
    builtInNames().includes(name)
      ? diskSource(name, join(builtInFolder, `${name}.mdx`), builtInFolder, fs)
      : undefined;
  const source =
    onDisk(resolve(lookup.from, spec)) ?? builtIn() ?? onDisk(resolve(lookup.from, `${spec}.mdx`));
  if (source) return source;
  const nearby = (ifPresent(() => lookup.disk.readdirSync(lookup.from)) ?? []).filter((file) =>
    file.endsWith(".mdx"),
  );
  const meant = closest(name, builtInNames()) ?? closest(`${name}.mdx`, nearby);
  throw new RecipeError(`There is no recipe "${spec}": it is neither a file nor a built-in.`, {
    hint: meant ? `Did you mean "${meant}"?` : "`recipe list` shows the built-in recipes.",
  });
}
