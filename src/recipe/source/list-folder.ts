import { join } from "node:path";
import { type Disk, statIfPresent } from "../../core/disk.js";
import { RecipeError } from "../../core/problem.js";
import { isUrl } from "../../core/urls.js";
import type { ListedFile, Source } from "./source.js";

/** These belong to tools, and never to what a recipe hands out. */
const PASSED_OVER = new Set([".git", ".recipe", "node_modules"]);

/** Links are followed, as they are when one file is read. */
export function listOnDisk(disk: Disk, folder: string, onFolder: (location: string) => void): ListedFile[] {
  const visit = (location: string, prefix: string, above: string[]): ListedFile[] => {
    const real = disk.realpathSync(location);
    if (above.includes(real))
      throw new RecipeError(`${prefix.slice(0, -1)} is a symbolic link to a folder that holds it.`, {
        hint: "Remove the link from the recipe's folder.",
      });
    const names = disk.readdirSync(location).filter((name) => !PASSED_OVER.has(name));
    return names.flatMap((name) => {
      const inner = join(location, name);
      const stats = statIfPresent(disk, inner);
      if (!stats?.isDirectory())
        return { path: prefix + name, isExecutable: Boolean((stats?.mode ?? 0) & 0o100) };
      onFolder(inner);
      return visit(inner, `${prefix}${name}/`, [...above, real]);
    });
  };
  onFolder(folder);
  return statIfPresent(disk, folder)?.isDirectory() ? visit(folder, "", []) : [];
}

/** Of a whole package's or repository's files, those in the folder at `location`. */
export function filesBelow(location: string, files: ListedFile[]): ListedFile[] {
  const prefix = location.replace(/\/?$/, "/").slice(1);
  return files
    .filter(({ path }) => path.startsWith(prefix))
    .map((file) => ({ ...file, path: file.path.slice(prefix.length) }));
}

/** The files of the folder that the file at `from` names as `reference`, in the same order from every source. */
export async function listFolder(
  source: Source,
  from: string,
  reference: string,
  onFolder: (location: string) => void,
): Promise<ListedFile[]> {
  if (!source.list || isUrl(reference))
    throw new RecipeError(`The folder "${reference}" is at a URL, and a web server cannot list a folder.`, {
      hint: "Name each file, or run the recipe from a local folder, an npm package or a git repository.",
    });
  const listed = await source.list(source.join(from, reference), onFolder);
  const files = listed.filter(({ path }) => !path.split("/").some((name) => PASSED_OVER.has(name)));
  if (files.length > 0) return files.sort((a, b) => (a.path < b.path ? -1 : 1));
  throw new RecipeError(`There is no folder "${reference}" with files in it beside the recipe.`, {
    hint: "Give the path of a folder, from the recipe's own folder.",
  });
}
