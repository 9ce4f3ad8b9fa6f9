import { posix } from "node:path";
import type { Context } from "../../provider.js";
import { readManifest } from "./manifest.js";

export type PackageManager = "npm" | "pnpm" | "yarn" | "bun";

const LOCKFILES: [string, PackageManager][] = [
  ["pnpm-lock.yaml", "pnpm"],
  ["yarn.lock", "yarn"],
  ["bun.lock", "bun"],
  ["bun.lockb", "bun"],
  ["package-lock.json", "npm"],
  ["npm-shrinkwrap.json", "npm"],
];

export interface Detected {
  name: PackageManager;
  /** Where the choice was made, from the project's root: the package's own folder, or its workspace's. */
  folder: string;
  /** Every lockfile that an install might write. */
  lockfiles: string[];
}

type Files = Pick<Context, "root" | "readFile" | "exists">;

function managerIn(files: Files, folder: string): PackageManager | undefined {
  const declared = /^(npm|pnpm|yarn|bun)(?:@|$)/.exec(
    String(readManifest(files, posix.join(folder, "package.json"))?.["packageManager"]),
  )?.[1];
  const locked = LOCKFILES.find(([name]) => files.exists(posix.join(folder, name)))?.[1];
  return (
    (declared as PackageManager | undefined) ??
    locked ??
    (files.exists(posix.join(folder, "pnpm-workspace.yaml")) ? "pnpm" : undefined)
  );
}

/** From `packageManager` or the nearest lockfile, looking upward as far as the repository's root. */
export function detectPackageManager(files: Files, directory: string): Detected {
  const levels =
    files.root.split(/[\\/]/).filter(Boolean).length +
    directory.split("/").filter((part) => part !== ".").length;
  const folders: string[] = [];
  for (let folder = directory; folders.length <= levels; folder = posix.join(folder, "..")) {
    folders.push(folder);
    if (files.exists(posix.join(folder, ".git"))) break;
  }
  const folder = folders.find((candidate) => managerIn(files, candidate)) ?? directory;
  const name = managerIn(files, folder) ?? "npm";
  const isWorkspace = (candidate: string): boolean =>
    readManifest(files, posix.join(candidate, "package.json"))?.["workspaces"] !== undefined ||
    files.exists(posix.join(candidate, "pnpm-workspace.yaml"));
  const homes = new Set([directory, folder, ...folders.filter(isWorkspace)]);
  const lockfiles = [...homes].flatMap((home) =>
    LOCKFILES.filter(([, owner]) => owner === name).map(([file]) => posix.join(home, file)),
  );
  return { name, folder, lockfiles };
}
