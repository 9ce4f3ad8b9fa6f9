// From the value of `--from` to the pairs of trees that are compared.
import { type Problem, RecipeError } from "../../core/problem.js";
import type { Repository } from "./repository.js";
import { snapshot } from "./working-tree.js";

export interface Revisions {
  repository: Repository;
  /** Oldest first. The working tree has no message. */
  pairs: { trees: [string, string]; message?: string }[];
  warnings: Problem[];
}

const MOST_COMMITS = 1000;

async function commitsIn(repository: Repository, range: string, prefix: string): Promise<Revisions> {
  const [first, last, ...others] = range.split("..");
  if (others.length > 0 || range.includes("..."))
    throw new RecipeError(`"${range}" is not a range of the form A..B.`, { hint: "Write it with two dots." });
  const [from, to] = [await repository.commitAt(first || "HEAD"), await repository.commitAt(last || "HEAD")];
  const format = ["-z", "--no-show-signature", "--encoding=UTF-8", "--format=%H %P%n%B"];
  const log = [
    "log",
    "--first-parent",
    "--reverse",
    ...format,
    `${from}..${to}`,
    "--",
    ...(prefix ? ["."] : []),
  ];
  const entries = await repository.fields(log);
  if (entries.length === 0)
    throw new RecipeError(`There is no commit in ${range}${prefix && ` that changes ${prefix}`}.`, {
      hint: "The earlier revision comes first. For what is not committed yet, pass --from HEAD.",
    });
  if (entries.length > MOST_COMMITS)
    throw new RecipeError(`${range} has more than the limit of 1,000 commits.`, {
      hint: "Record it in parts.",
    });
  const emptyTree = await repository.emptyTree();
  const warnings: Problem[] = [];
  const pairs = entries.map((entry): Revisions["pairs"][number] => {
    const [ids = "", ...lines] = entry.split("\n");
    const [commit = "", parent, merged] = ids.split(" ");
    if (merged)
      warnings.push({
        message: `${commit.slice(0, 7)} is a merge, so its step holds all that it brought in.`,
      });
    return { trees: [parent || emptyTree, commit], message: lines.join("\n") };
  });
  return { repository, pairs, warnings };
}

/** After `main` has moved on, the difference from it takes its new work back. */
async function warnOfDrift(repository: Repository, from: string, commit: string): Promise<Problem[]> {
  // Git fails where the two have no commit in common.
  const shared = await repository.text("merge-base", commit, "HEAD").catch(() => commit);
  if (shared === commit) return [];
  return [
    {
      message: `${from} has commits that HEAD lacks, so the recipe takes their changes back.`,
      hint: `For this branch's own work, pass --from ${shared.slice(0, 7)}.`,
    },
  ];
}

export function isRange(from: string): boolean {
  return from.includes("..");
}

export async function resolveRevisions(
  original: Repository,
  from: string,
  { prefix, scratch }: { prefix: string; scratch: string },
): Promise<Revisions> {
  if (isRange(from)) return commitsIn(original, from, prefix);
  const commit = await original.commitAt(from);
  const { repository, tree } = await snapshot(original, scratch);
  return {
    repository,
    pairs: [{ trees: [commit, tree] }],
    warnings: await warnOfDrift(original, from, commit),
  };
}
