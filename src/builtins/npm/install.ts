import { posix } from "node:path";
import { commandLine, type Context, type Task, type TaskEdit } from "../../provider.js";
import { SECTIONS } from "./manifest.js";
import { findSetup, type Setup } from "./package-manager.js";
import { findUnpinned, type Unpinned } from "./unpinned.js";

function titleOf({ name, directory }: Setup, unpinned: Unpinned[]): string {
  const verb = unpinned.length > 0 && name !== "npm" ? "add" : "install";
  const command = commandLine(name, [verb, ...unpinned.map(({ spec }) => spec)]);
  return directory === "." ? command : `${command} (in ${directory})`;
}

/** One install for all the packages of one package.json. */
export async function installTask(context: Context, manifestPath: string, edits: TaskEdit[]): Promise<Task> {
  const setup = await findSetup(context, posix.dirname(manifestPath));
  const changed = edits.filter(({ isRemoval }) => !isRemoval).map(({ applied }) => applied);
  const unpinned = await findUnpinned(context, manifestPath, changed);
  const unchanged = context
    .declaredEdits<{ name: string }>("NPMPackage")
    .filter(({ file }) => file === manifestPath);
  const declared = new Set(
    [...changed, ...unchanged.map(({ props }) => props)].map(({ name }) => String(name)),
  );
  return {
    title: titleOf(setup, unpinned),
    leaves: posix.join(setup.directory, "node_modules"),
    touches: [{ path: manifestPath, keys: [...SECTIONS] }, ...setup.lockfiles.map((path) => ({ path }))],
    async run(files) {
      const { runInstall } = await import("./run-install.js");
      await runInstall({ context, files, setup, manifestPath, unpinned, declared: [...declared] });
    },
  };
}
