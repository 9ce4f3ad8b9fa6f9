import { join, posix } from "node:path";
import { loadEditors, openDocument } from "../../edit.js";
import { commandLine, type Context, runOrFail, type Task, type TaskEdit } from "../../provider.js";
import { readManifest, SECTIONS } from "./manifest.js";
import { detectPackageManager, type PackageManager } from "./package-manager.js";

/** What stands in package.json for a package with no version, until an install tells which one that is. */
export const UNPINNED = "latest";

// In CI the package managers refuse to change a lockfile, which is the very purpose of this install.
const QUIET_ENVIRONMENT = {
  YARN_ENABLE_IMMUTABLE_INSTALLS: "false",
  COREPACK_ENABLE_DOWNLOAD_PROMPT: "0",
  COREPACK_ENABLE_AUTO_PIN: "0",
};

function installArguments(manager: PackageManager): string[] {
  return {
    npm: ["install", "--no-audit", "--no-fund"],
    pnpm: ["install", "--no-frozen-lockfile"],
    yarn: ["install"],
    bun: ["install"],
  }[manager];
}

/** Asks for the newest release of packages that package.json already lists, each in its own section. */
function addArguments(manager: PackageManager, names: string[], isWorkspaceRoot: boolean): string[] {
  const rootFlag = {
    npm: [],
    pnpm: ["--ignore-workspace-root-check"],
    yarn: isWorkspaceRoot ? ["-W"] : [],
    bun: [],
  }[manager];
  return [
    ...(manager === "npm" ? installArguments(manager) : ["add"]),
    ...rootFlag,
    ...names.map((name) => `${name}@${UNPINNED}`),
  ];
}

/** One install for all the packages of one package.json. */
export function installTask(context: Context, manifestPath: string, edits: TaskEdit[]): Task {
  const directory = posix.dirname(manifestPath);
  const { name: manager, folder, lockfiles } = detectPackageManager(context, directory);
  const unpinned = edits
    .filter(({ applied, isRemoval }) => !isRemoval && (applied["version"] ?? UNPINNED) === UNPINNED)
    .map(({ applied }) => String(applied["name"]));
  const isClassicRoot =
    readManifest(context, manifestPath)?.["workspaces"] !== undefined &&
    !context.exists(posix.join(folder, ".yarnrc.yml"));
  const args =
    unpinned.length > 0 ? addArguments(manager, unpinned, isClassicRoot) : installArguments(manager);
  const options = {
    cwd: join(context.root, directory),
    env: { ...QUIET_ENVIRONMENT, ...context.processEnv },
    signal: context.signal,
  };
  return {
    title: `${commandLine(
      manager,
      args.filter((word) => !/^--(?:no|ignore)-/.test(word)),
    )}${directory === "." ? "" : ` (in ${directory})`}`,
    leaves: posix.join(directory, "node_modules"),
    touches: [{ path: manifestPath, keys: [...SECTIONS] }, ...lockfiles.map((path) => ({ path }))],
    async run(files) {
      const planned = files.read(manifestPath);
      await runOrFail(manager, args, options);
      // The installer may sort and reformat the file. Only the versions that it chose are taken from it.
      await loadEditors("json");
      const ours = openDocument(planned, "json");
      const theirs = openDocument(files.read(manifestPath), "json");
      for (const name of unpinned) {
        const [section, chosen] = [ours, theirs].map((document) =>
          SECTIONS.find((candidate) => document.kind([candidate, name])),
        );
        if (section && chosen) ours.replace([section, name], theirs.read([chosen, name]) ?? UNPINNED);
      }
      if (!ours.holds([], theirs.read([]) ?? null)) return;
      // pnpm keeps a tag as it is, so the range comes from what it installed, and the lockfile must follow.
      const { revision } = ours;
      for (const name of unpinned) {
        const section = SECTIONS.find((candidate) => ours.holds([candidate, name], UNPINNED));
        const installed = files.read(posix.join(directory, "node_modules", name, "package.json"));
        const version = section && openDocument(installed, "json").read(["version"]);
        if (section && version) ours.replace([section, name], `^${String(version)}`);
      }
      files.write(planned);
      if (ours.revision !== revision) await runOrFail(manager, installArguments(manager), options);
    },
  };
}
