import { posix } from "node:path";
import { readJson } from "../../edit.js";
import { type Context, isObject, type PackageManager } from "../../provider.js";
import { readManifest, readText } from "./manifest.js";
import {
  type Files,
  foldersAbove,
  isWorkspaceRoot,
  placeByManifests,
  placeForPnpm,
  type Placement,
  PNPM_WORKSPACE,
} from "./workspace.js";

/** `settings` are files that only this manager reads, and `traces` are what its install leaves. */
const SIGNS: Record<PackageManager, Record<"lockfiles" | "settings" | "traces", string[]>> = {
  pnpm: { lockfiles: ["pnpm-lock.yaml"], settings: [PNPM_WORKSPACE], traces: ["node_modules/.modules.yaml"] },
  yarn: {
    lockfiles: ["yarn.lock"],
    settings: [".yarnrc.yml"],
    traces: ["node_modules/.yarn-integrity", "node_modules/.yarn-state.yml", ".pnp.cjs"],
  },
  bun: { lockfiles: ["bun.lock", "bun.lockb"], settings: [], traces: ["node_modules/.bun"] },
  npm: {
    lockfiles: ["package-lock.json", "npm-shrinkwrap.json"],
    settings: [],
    traces: ["node_modules/.package-lock.json"],
  },
};
const NAMES = Object.keys(SIGNS) as PackageManager[];

interface Choice {
  name: PackageManager;
  /** The major version that a package.json asks for. */
  major?: number | undefined;
}

/** Who installs in a folder, and where. Paths start at the project's root. */
export interface Setup extends Choice, Placement {
  directory: string;
  /** Where its lockfile and its shared node_modules are: the workspace's root, or the folder itself. */
  home: string;
  /** Every lockfile that an install might write. */
  lockfiles: string[];
  /** The user has named a manager that the project does not. */
  isOverridden: boolean;
  /** The lockfiles of the manager that was overridden. */
  passedOver: string[];
}

/** From `packageManager`, else `devEngines`, which is the order of Corepack. */
function declaredIn(files: Files, folder: string): Choice | undefined {
  const { packageManager, devEngines } = readManifest(files, posix.join(folder, "package.json")) ?? {};
  const engines = [isObject(devEngines) && devEngines["packageManager"]].flat().filter(isObject);
  const [, declared, major] = /^\^?([a-z]+)(?:@\^?(\d+)?|$)/.exec(String(packageManager ?? "")) ?? [];
  const name = NAMES.find((known) => known === declared);
  if (name) return { name, major: major === undefined ? undefined : Number(major) };
  const allowed = NAMES.filter((known) => engines.some((engine) => engine["name"] === known));
  // A list allows several, and then the lockfile tells which is in use.
  return allowed[0] && allowed.length === 1 ? { name: allowed[0] } : undefined;
}

function shownIn(files: Files, folder: string): Choice | undefined {
  const having = (kind: keyof (typeof SIGNS)["npm"], among = NAMES): PackageManager[] =>
    among.filter((name) => SIGNS[name][kind].some((file) => files.exists(posix.join(folder, file))));
  const locked = having("lockfiles");
  // Of several lockfiles, the one in use is that of the manager that made node_modules.
  const [name] =
    locked.length > 0
      ? [...having("traces", locked), ...having("settings", locked), ...locked]
      : [...having("settings"), ...having("traces")];
  return name && { name };
}

function chosenIn(files: Files, folder: string): Choice | undefined {
  return declaredIn(files, folder) ?? shownIn(files, folder);
}

/** A lockfile that lies above by accident, as in a home folder, belongs to no project of this folder's. */
function inherited(files: Files, directory: string): Choice | undefined {
  const above = foldersAbove(files, directory);
  const levelsToGit = [directory, ...above].findIndex((folder) => files.exists(posix.join(folder, ".git")));
  const isInRepository = levelsToGit !== -1;
  for (const folder of isInRepository ? above.slice(0, levelsToGit) : above) {
    const isRelated =
      !folder.startsWith("..") ||
      isWorkspaceRoot(files, folder) ||
      (isInRepository && files.exists(posix.join(folder, "package.json")));
    const choice = isRelated ? chosenIn(files, folder) : declaredIn(files, folder);
    if (choice) return choice;
  }
  return undefined;
}

/** Bun allows comments in a package.json. One that is broken, and has a say in the choice, is an error. */
async function withPlainManifests(files: Files, directory: string): Promise<Files> {
  const plain = new Map<string, Buffer>();
  for (const folder of [directory, ...foldersAbove(files, directory)]) {
    const path = posix.join(folder, "package.json");
    if (!files.exists(path) || readManifest(files, path)) continue;
    const text = readText(files, path);
    if (/"(?:workspaces|packageManager|devEngines)"/.test(text))
      plain.set(path, Buffer.from(JSON.stringify(await readJson(text, path))));
  }
  return { ...files, readFile: (path) => plain.get(path) ?? files.readFile(path) };
}

export async function findSetup(context: Context, directory: string): Promise<Setup> {
  const files = await withPlainManifests(context, directory);
  const forPnpm = await placeForPnpm(files, directory);
  const forOthers = await placeByManifests(files, directory);
  const workspace = forPnpm.memberOf ?? forOthers.memberOf;
  const detected: Choice = declaredIn(files, directory) ??
    (workspace === undefined ? undefined : chosenIn(files, workspace)) ??
    shownIn(files, directory) ??
    inherited(files, directory) ?? { name: "npm" };
  const { packageManager: name = detected.name } = context;
  const isOverridden = name !== detected.name;
  const placement = name === "pnpm" ? forPnpm : forOthers;
  const home = placement.memberOf ?? directory;
  const lockfiles = [...new Set([home, directory])].flatMap((folder) =>
    SIGNS[name].lockfiles.map((file) => posix.join(folder, file)),
  );
  const passedOver = (isOverridden ? SIGNS[detected.name].lockfiles : [])
    .map((file) => posix.join(home, file))
    .filter((path) => files.exists(path));
  const major = isOverridden ? undefined : detected.major;
  return { name, major, ...placement, directory, home, lockfiles, isOverridden, passedOver };
}

/** Yarn 1 and its successors are different programs, and each rewrites the other's lockfile. */
export function wantsClassicYarn(files: Files, { major, home }: Setup): boolean | undefined {
  if (major !== undefined) return major < 2;
  const lockfile = readText(files, posix.join(home, "yarn.lock"));
  if (/^__metadata:/m.test(lockfile)) return false;
  return /^# yarn lockfile v1/m.test(lockfile) || undefined;
}
