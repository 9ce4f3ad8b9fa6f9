import { createRequire } from "node:module";
import { basename, dirname } from "node:path";
import { findProgram } from "../../core/find-program.js";
import type { Environment } from "../../core/user-folders.js";
import type { Sides } from "./markers.js";

type Git = (...args: string[]) => string | undefined;

const LARGEST_OUTPUT = 1024 ** 3;

function gitIn(folder: string, env: Environment): Git {
  const { spawnSync } = createRequire(process.execPath)(
    "node:child_process",
  ) as typeof import("node:child_process");
  const git = findProgram("git", folder, env);
  return (...args) => {
    if (git === undefined) return undefined;
    const { status, stdout } = spawnSync(git, ["-C", folder, ...args], {
      env,
      encoding: "utf8",
      maxBuffer: LARGEST_OUTPUT,
    });
    return status === 0 ? stdout : undefined;
  };
}

/** The base, ours and theirs, as the index has them during a conflict and remembers them after `git add`. */
function inIndex(git: Git, name: string): (string | undefined)[] | undefined {
  const listing = git("ls-files", "--unmerged", "--", name) || git("ls-files", "--resolve-undo", "--", name);
  if (!listing) return undefined;
  return [1, 2, 3].map((stage) => new RegExp(`^\\d+ (\\w+) ${stage}\\t`, "m").exec(listing)?.[1]);
}

/** The same, where the markers were committed with the merge. */
function inLastMerge(git: Git, name: string): (string | undefined)[] | undefined {
  const [ours, theirs] = git("log", "-1", "--format=%P", "--", name)?.trim().split(" ") ?? [];
  if (!ours || !theirs) return undefined;
  return [git("merge-base", ours, theirs)?.trim(), ours, theirs].map(
    (commit) => commit && `${commit}:./${name}`,
  );
}

/** The versions of a file that git could not merge. Undefined if git does not know them. */
export function gitSides(path: string, env: Environment): Sides | undefined {
  const git = gitIn(dirname(path), env);
  const objects = inIndex(git, basename(path)) ?? inLastMerge(git, basename(path)) ?? [];
  const [base = "", ours, theirs] = objects.map((object) => object && git("cat-file", "blob", object));
  return ours === undefined || theirs === undefined ? undefined : { base, ours, theirs };
}
