// The working tree as `git add --all` would commit it, which leaves the repository as it is.
import * as fs from "node:fs";
import { join, resolve } from "node:path";
import { statIfPresent } from "../../core/disk.js";
import { RecipeError } from "../../core/problem.js";
import type { Repository } from "./repository.js";

/** They are left out in any case, and can be vast. */
const NEVER_ADDED = ["node_modules", ".recipe"].map((name) => `:(exclude,glob)**/${name}/**`);

/** Some projects keep their own code there, to import it by a bare name. */
const OWN_MODULES = ":(glob)**/src/node_modules/**";

/** Git trusts a file's time only if the index is newer, so the copy must not seem newer than the original. */
function copyIndex(original: string, copy: string): void {
  const stats = statIfPresent(fs, original);
  if (!stats) return;
  fs.copyFileSync(original, copy);
  fs.utimesSync(copy, stats.atime, Math.floor(stats.mtimeMs / 1000));
}

/** The tree's new objects go into `scratch`, so only the repository that is returned can read them. */
export async function snapshot(
  original: Repository,
  scratch: string,
): Promise<{ repository: Repository; tree: string }> {
  const [unmerged] = await original.fields(["ls-files", "--unmerged", "-z"]);
  if (unmerged)
    throw new RecipeError(`${unmerged.split("\t")[1]} has a conflict of git's that is not settled.`, {
      hint: "Finish the merge first.",
    });
  const locate = async (name: string): Promise<string> =>
    resolve(original.root, await original.text("rev-parse", "--git-path", name));
  const [index, objects] = [join(scratch, "index"), join(scratch, "objects")];
  copyIndex(await locate("index"), index);
  fs.mkdirSync(join(objects, "info"), { recursive: true });
  fs.writeFileSync(join(objects, "info", "alternates"), `${await locate("objects")}\n`);
  const repository = original.with({ GIT_INDEX_FILE: index, GIT_OBJECT_DIRECTORY: objects });
  const settings = ["core.splitIndex=false", "core.safecrlf=false", `core.hooksPath=${scratch}`];
  const flags = settings.flatMap((setting) => ["-c", setting]);
  await repository.bytes([...flags, "add", "--all", "--", ".", ...NEVER_ADDED]);
  const own = await repository.bytes([
    "ls-files",
    "-z",
    "--modified",
    "--others",
    "--exclude-standard",
    "--",
    OWN_MODULES,
  ]);
  await repository.bytes([...flags, "update-index", "--add", "--remove", "-z", "--stdin"], own.toString());
  return { repository, tree: await repository.text(...flags, "write-tree") };
}
