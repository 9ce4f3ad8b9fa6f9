import { posix, relative, resolve, sep } from "node:path";
import { type Context, isObject } from "../../provider.js";
import { readManifest, readText } from "./manifest.js";

export type Files = Pick<Context, "root" | "readFile" | "exists">;

export const PNPM_WORKSPACE = "pnpm-workspace.yaml";

/** Where a folder stands among the workspaces above it. Paths start at the project's root. */
export interface Placement {
  /** The root of the workspace whose globs cover the folder. */
  memberOf: string | undefined;
  /** A workspace lies above, whether it covers the folder or not. */
  isBelowWorkspace: boolean;
}

/** The folders above, the nearest first, as far as the disk's root. */
export function foldersAbove({ root }: Files, folder: string): string[] {
  const folders: string[] = [];
  for (let at = folder; resolve(root, at) !== resolve(root, at, ".."); at = posix.join(at, ".."))
    folders.push(posix.join(at, ".."));
  return folders;
}

function asGlobs(listed: unknown): string[] {
  const globs = isObject(listed) ? listed["packages"] : listed;
  return Array.isArray(globs) ? globs.map(String) : [];
}

/** The globs of the workspace whose root is `folder`, from where that package manager reads them. */
export async function workspaceGlobs(files: Files, folder: string, manager: string): Promise<string[]> {
  if (manager !== "pnpm")
    return asGlobs(readManifest(files, posix.join(folder, "package.json"))?.["workspaces"]);
  const path = posix.join(folder, PNPM_WORKSPACE);
  const { parseYamlSettings } = await import("./yaml-settings.js");
  return asGlobs(parseYamlSettings(readText(files, path), path));
}

export async function covers(
  files: Files,
  workspace: string,
  globs: string[],
  folder: string,
): Promise<boolean> {
  const { default: picomatch } = await import("picomatch/posix.js");
  const path = relative(resolve(files.root, workspace), resolve(files.root, folder)).replaceAll(sep, "/");
  // A glob names folders, and `packages/**` also covers `packages` itself.
  const matches = (glob: string): boolean =>
    picomatch(posix.join(glob.replace(/^!/, ""), "package.json"))(`${path}/package.json`);
  const deciding = globs.filter(matches);
  return deciding.length > 0 && !deciding.some((glob) => glob.startsWith("!"));
}

/** pnpm goes by the nearest pnpm-workspace.yaml alone. */
export async function placeForPnpm(files: Files, folder: string): Promise<Placement> {
  const workspace = [folder, ...foldersAbove(files, folder)].find((candidate) =>
    files.exists(posix.join(candidate, PNPM_WORKSPACE)),
  );
  if (workspace === undefined || workspace === folder)
    return { memberOf: undefined, isBelowWorkspace: false };
  const globs = await workspaceGlobs(files, workspace, "pnpm");
  const isMember = await covers(files, workspace, globs, folder);
  return { memberOf: isMember ? workspace : undefined, isBelowWorkspace: true };
}

/** npm, Yarn and Bun go by `workspaces` in a package.json. A workspace may itself be a member of another. */
export async function placeByManifests(files: Files, folder: string): Promise<Placement> {
  const placement: Placement = { memberOf: undefined, isBelowWorkspace: false };
  for (const workspace of foldersAbove(files, folder)) {
    const listed = readManifest(files, posix.join(workspace, "package.json"))?.["workspaces"];
    if (listed === undefined) continue;
    placement.isBelowWorkspace = true;
    if (await covers(files, workspace, asGlobs(listed), placement.memberOf ?? folder))
      placement.memberOf = workspace;
  }
  return placement;
}

export function isWorkspaceRoot(files: Files, folder: string): boolean {
  return (
    readManifest(files, posix.join(folder, "package.json"))?.["workspaces"] !== undefined ||
    files.exists(posix.join(folder, PNPM_WORKSPACE))
  );
}
