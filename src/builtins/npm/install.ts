import { rm } from "node:fs/promises";
import { join, posix } from "node:path";
import { commandLine, type Context, RecipeError, type Task, type TaskEdit } from "../../provider.js";
import { withOwnMemory } from "./declared-files.js";
import { readText, SECTIONS } from "./manifest.js";
import { findSetup, type Setup } from "./package-manager.js";
import { findUnpinned, type Unpinned } from "./unpinned.js";
import { isWorkspaceRoot, PNPM_WORKSPACE } from "./workspace.js";

function titleOf({ name, directory }: Setup, unpinned: Unpinned[]): string {
  const verb = unpinned.length > 0 && name !== "npm" ? "add" : "install";
  const command = commandLine(name, [verb, ...unpinned.map(({ spec }) => spec)]);
  return directory === "." ? command : `${command} (in ${directory})`;
}

/** Other edits of this plan may make a workspace that was not to be seen when the package was loaded. */
async function refuseSiblings(context: Context, { directory }: Setup, unpinned: Unpinned[]): Promise<void> {
  for (const { name } of unpinned.filter(({ name: bare, spec }) => bare === spec)) {
    const { siblingSpec } = await import("./workspace-specs.js");
    const linked = await siblingSpec(context, directory, name);
    if (linked === undefined) continue;
    throw new RecipeError(
      `${name} is a package of the workspace that this run makes, and would be fetched from the registry.`,
      {
        hint: `Give it version="${linked}".`,
      },
    );
  }
}

function removalOf({ root }: Context, modules: string): Task["tearDown"] {
  const run = (): Promise<void> => rm(join(root, modules), { recursive: true, force: true, maxRetries: 3 });
  return { title: `remove ${modules}`, run };
}

/** One install for all the packages of one package.json. */
export async function installTask(context: Context, manifestPath: string, edits: TaskEdit[]): Promise<Task> {
  const setup = await findSetup(context, posix.dirname(manifestPath));
  const changed = edits
    .filter(({ isRemoval, applied }) => !isRemoval && !applied["absent"])
    .map(({ applied }) => applied);
  const unpinned = await findUnpinned(context, manifestPath, changed);
  if (isWorkspaceRoot(context, setup.home)) await refuseSiblings(withOwnMemory(context), setup, unpinned);
  const unchanged = context
    .declaredEdits<{ name: string; absent?: boolean }>("NPMPackage")
    .filter(({ file, props }) => file === manifestPath && !props.absent);
  const declared = new Set(
    [...changed, ...unchanged.map(({ props }) => props)].map(({ name }) => String(name)),
  );
  const resolver = posix.join(setup.home, ".pnp.cjs");
  const modules = posix.join(setup.directory, "node_modules");
  // With that setting, pnpm writes a new package's range into the catalog.
  const catalogs = [posix.join(setup.home, PNPM_WORKSPACE)].filter((path) =>
    readText(context, path).includes("catalogMode"),
  );
  return {
    title: titleOf(setup, unpinned),
    leaves: context.exists(resolver) ? resolver : modules,
    touches: [
      { path: manifestPath, keys: [...SECTIONS] },
      ...[...setup.lockfiles, ...catalogs].map((path) => ({ path })),
    ],
    tearDown: context.exists(modules) ? removalOf(context, modules) : undefined,
    async run(files) {
      const { runInstall } = await import("./run-install.js");
      await runInstall({ context, files, setup, manifestPath, unpinned, declared: [...declared] });
    },
  };
}
