import * as fs from "node:fs";
import { join } from "node:path";
import { statIfPresent } from "../../core/disk.js";
import type { History, Tree } from "../change.js";
import { isDotenv } from "../describe/dotenv.js";
import { filesIn } from "./differences.js";
import type { Repository } from "./repository.js";

const WHOLE_REPOSITORY = ":/";

async function readListed(repository: Repository, flags: string[], pathspecs: string[]): Promise<Tree> {
  const listed = await repository.fields([
    "ls-files",
    "-z",
    "--exclude-standard",
    ...flags,
    "--",
    ...pathspecs,
  ]);
  const tree: Tree = new Map();
  for (const path of listed.filter(isDotenv)) {
    const location = join(repository.root, path);
    if (statIfPresent(fs, location)?.isFile())
      tree.set(path, { bytes: fs.readFileSync(location), isExecutable: false });
  }
  return tree;
}

/** A folder that is ignored as a whole, such as node_modules, is not searched. */
export function readIgnoredDotenv(repository: Repository, pathspecs: string[]): Promise<Tree> {
  return readListed(repository, ["--others", "--ignored", "--directory"], pathspecs);
}

export async function readAllDotenv(
  repository: Repository,
  trees: string[],
): Promise<History["dotenvFiles"]> {
  const files = [
    ...(await readIgnoredDotenv(repository, [WHOLE_REPOSITORY])),
    ...(await readListed(repository, ["--cached", "--others"], [WHOLE_REPOSITORY])),
  ];
  for (const tree of trees) {
    const committed = (await filesIn(repository, tree, WHOLE_REPOSITORY)).filter(({ path }) =>
      isDotenv(path),
    );
    const blobs = await repository.blobs(committed.map(({ id }) => id));
    for (const { path, id } of committed)
      files.push([path, { bytes: blobs.get(id) as Buffer, isExecutable: false }]);
  }
  return files;
}
