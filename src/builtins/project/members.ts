import { posix } from "node:path";
import type { Context } from "../../provider.js";
import { covers, workspaceGlobs } from "../npm/workspace.js";
import type { FolderView } from "./facts.js";

/** The folders that a glob may cover. `covers` decides, so a wildcard may stand for any name here. */
function candidates(view: FolderView, folder: string, [segment, ...rest]: string[]): string[] {
  if (segment === undefined) return [folder];
  if (!/[*?[{]/.test(segment)) return candidates(view, posix.join(folder, segment), rest);
  const inside = view
    .list(folder)
    .filter((name) => name.endsWith("/") && name !== "node_modules/" && !name.startsWith("."))
    .map((name) => posix.join(folder, name, "."));
  if (segment !== "**") return inside.flatMap((child) => candidates(view, child, rest));
  return [
    ...candidates(view, folder, rest),
    ...inside.flatMap((child) => candidates(view, child, ["**", ...rest])),
  ];
}

/** The packages of the workspace whose root is `folder`, by their paths from there. */
export async function findMembers(
  context: Context,
  view: FolderView,
  folder: string,
  manager: string,
): Promise<string[]> {
  const globs = await workspaceGlobs(context, folder, manager);
  const found = globs.flatMap((glob) => (glob.startsWith("!") ? [] : candidates(view, ".", glob.split("/"))));
  const members: string[] = [];
  for (const path of new Set(found)) {
    const isPackage = path !== "." && view.has(posix.join(path, "package.json"));
    if (isPackage && (await covers(context, folder, globs, posix.join(folder, path)))) members.push(path);
  }
  return members.sort();
}
