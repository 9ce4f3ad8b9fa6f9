// The files that differ between two trees, before their content is read.
import type { Repository } from "./repository.js";

export interface Side {
  path: string;
  mode: string;
  id: string;
}

export interface Difference {
  before: Side | undefined;
  after: Side | undefined;
}

const ABSENT = "000000";

export function sidesOf({ before, after }: Difference): Side[] {
  return [before ?? [], after ?? []].flat();
}

export async function differences(
  repository: Repository,
  [from, to]: [string, string],
  { prefix, pathspecs }: { prefix: string; pathspecs: string[] },
): Promise<Difference[]> {
  const flags = ["-r", "-z", "--no-abbrev", "--find-renames", ...(prefix ? [`--relative=${prefix}`] : [])];
  const fields = await repository.fields(["diff-tree", ...flags, from, to, "--", ...pathspecs]);
  const found: Difference[] = [];
  for (let index = 0; index < fields.length;) {
    const header = (fields[index++] ?? "").slice(1).split(" ");
    const [oldMode = "", newMode = "", oldId = "", newId = "", status = ""] = header;
    const oldPath = fields[index++] ?? "";
    const newPath = status.startsWith("R") ? (fields[index++] ?? "") : oldPath;
    found.push({
      before: oldMode === ABSENT ? undefined : { path: oldPath, mode: oldMode, id: oldId },
      after: newMode === ABSENT ? undefined : { path: newPath, mode: newMode, id: newId },
    });
  }
  return found;
}

/** The plain files of a tree that are below a folder. Their paths start at the root. */
export async function filesIn(repository: Repository, tree: string, folder = "."): Promise<Side[]> {
  return (await repository.fields(["ls-tree", "-r", "-z", tree, "--", folder])).flatMap((line) => {
    const [, mode, id = "", path = ""] = /^(100\d+) blob (\w+)\t(.*)$/s.exec(line) ?? [];
    return mode ? { path, mode, id } : [];
  });
}
