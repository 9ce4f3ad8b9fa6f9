import { posix, relative, resolve, sep } from "node:path";
import { type Fields, type HookContext, isObject, type ProjectView } from "../../provider.js";
import { findSetup } from "../npm/package-manager.js";
import { foldersAbove } from "../npm/workspace.js";
import type { FolderView, ProjectFacts } from "./facts.js";
import { findMembers } from "./members.js";
import { findSources } from "./sources.js";
import { findStack } from "./stack.js";
import { findConfig, type Holders } from "./tool-configs.js";
import { isInRange, listedSpec, nodeVersion, versionFor } from "./versions.js";

function viewFrom(project: ProjectView, folder: string): FolderView {
  const at = (path: string): string => posix.join(folder, path, ".");
  return {
    has: (path) => project.has(at(path)),
    list: (path) => project.list(at(path)),
    read: (path) => project.readText(at(path)),
  };
}

function scriptsOf({ scripts }: Fields): Record<string, string> {
  const entries = Object.entries(isObject(scripts) ? scripts : {});
  return Object.fromEntries(
    entries.filter((entry): entry is [string, string] => typeof entry[1] === "string"),
  );
}

export async function findFacts(context: HookContext, folder: string): Promise<ProjectFacts> {
  const project = await context.withoutRecipe();
  const view = viewFrom(project, folder);
  const fromHere = (path: string): string =>
    relative(resolve(context.root, folder), resolve(context.root, path)).replaceAll(sep, "/") || ".";
  const setup = await findSetup(context, folder);
  const upwards = [folder, ...foldersAbove(context, folder)];

  const holders: Holders = [];
  for (const path of upwards.slice(0, upwards.indexOf(setup.home) + 1)) {
    const file = posix.join(path, "package.json");
    const read = await project.readJson(file);
    const manifest = isObject(read) ? read : {};
    const hasKey = (key: string): boolean => manifest[key] !== undefined && !project.hasMade(file, key);
    holders.push({ folder: fromHere(path), manifest, hasKey });
  }
  const manifest = holders[0]?.manifest ?? {};
  const specOf = (name: string): string | undefined =>
    listedSpec(manifest, name) ?? listedSpec(holders.at(-1)?.manifest, name);
  const versionOf = (name: string): string | undefined => {
    const spec = specOf(name);
    return spec === undefined ? undefined : versionFor(context, folder, name, spec);
  };
  const signs = {
    ...view,
    manifest,
    scripts: scriptsOf(manifest),
    configOf: (tool: string) => findConfig(view, holders, tool),
    uses: (name: string, range?: string) =>
      specOf(name) !== undefined && (range === undefined || isInRange(versionOf(name), range)),
  };
  const stack = findStack(signs, (name) => listedSpec(manifest, name) !== undefined);
  const members = await findMembers(context, view, folder, setup.name);
  const node = nodeVersion(
    view,
    holders.map((holder) => holder.folder),
    manifest,
  );
  const gitRoot = upwards.find((path) => context.exists(posix.join(path, ".git")));
  const lockfile = setup.lockfiles.find((path) => context.exists(path));
  return {
    ...signs,
    ...stack,
    ...(await findSources({ ...signs, ...stack })),
    language: view.has("tsconfig.json") || listedSpec(manifest, "typescript") ? "typescript" : "javascript",
    moduleType: manifest["type"] === "module" ? "module" : "commonjs",
    packageManager: setup.name,
    lockfile: lockfile && fromHere(lockfile),
    node,
    runsOn: (range) => isInRange(node, range),
    versionOf,
    workspaceRoot: setup.memberOf !== undefined || members.length > 0 ? fromHere(setup.home) : undefined,
    members,
    gitRoot: gitRoot && fromHere(gitRoot),
    recipes: project.otherRecipes,
    isApplied: project.isApplied,
  };
}
