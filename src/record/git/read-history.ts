import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import { EXECUTABLE, SUBMODULE } from "../../core/git-objects.js";
import { leavesRoot, parentsOf, toPosix } from "../../core/paths.js";
import { RecipeError } from "../../core/problem.js";
import type { Environment } from "../../core/user-folders.js";
import type { FileChange, History, Tree, Version } from "../change.js";
import { isDotenv } from "../describe/dotenv.js";
import { type Difference, differences, filesIn, type Side, sidesOf } from "./differences.js";
import { readAllDotenv, readIgnoredDotenv } from "./dotenv-files.js";
import { LeftOut } from "./left-out.js";
import { Repository } from "./repository.js";
import { isRange, resolveRevisions } from "./revisions.js";

export interface HistoryRequest {
  root: string;
  /** A revision, or a range `A..B`. */
  from: string;
  only: string[];
  skip: string[];
  env: Environment;
  signal: AbortSignal;
}

const MOST_CHANGES = 10_000;
const MOST_BYTES = 500 * 1024 * 1024;

/** The files by which Prettier, git, a workspace or a module type may steer an edit. */
const SETTINGS = /^(?:\.prettier|\.editorconfig$|\.gitignore$|prettier\.config\.|package\.|pnpm-workspace\.)/;

function pathspecsOf({ only, skip }: HistoryRequest): string[] {
  const pathspecs = (patterns: string[], magic: string): string[] =>
    patterns.flatMap((given) => {
      const pattern = posix.normalize(toPosix(given)).replace(/\/$/, "");
      if (given === "" || leavesRoot(pattern))
        throw new RecipeError(`"${given}" is not a path in the project.`, { hint: "Start it at the root." });
      return [`:(${magic}literal)${pattern}`, `:(${magic}glob)${pattern}`];
    });
  return [...(only.length > 0 ? pathspecs(only, "") : ["."]), ...pathspecs(skip, "exclude,")];
}

function tooMuch(limit: string): RecipeError {
  return new RecipeError(`The change is larger than the limit of ${limit}.`, {
    hint: "Narrow it with --only or --skip, and see that git ignores what is built.",
  });
}

function idsOf(sides: Side[]): string[] {
  return [...new Set(sides.flatMap(({ id, mode }) => (mode === SUBMODULE ? [] : id)))];
}

function versionOf(side: Side | undefined, blobs: Map<string, Buffer>): Version | undefined {
  const bytes = side && blobs.get(side.id);
  return bytes && { bytes, isExecutable: side.mode === EXECUTABLE };
}

function changesOf(difference: Difference, leftOut: LeftOut, blobs: Map<string, Buffer>): FileChange[] {
  const [before, after] = [difference.before, difference.after].map((side) =>
    side && !leftOut.has(side) ? side : undefined,
  );
  const path = (after ?? before)?.path;
  if (path === undefined) return [];
  // The lines of a dotenv file must not get into the patch of another kind of file.
  if (before && after && isDotenv(before.path) !== isDotenv(path))
    return [
      { before, after: undefined },
      { before: undefined, after },
    ].flatMap((half) => changesOf(half, leftOut, blobs));
  const from = before?.path === path ? undefined : before?.path;
  return [{ path, from, before: versionOf(before, blobs), after: versionOf(after, blobs) }];
}

async function readSettings(repository: Repository, base: string, changed: Side[]): Promise<Tree> {
  const folders = new Set([".", ...changed.flatMap(({ path }) => parentsOf(path))]);
  const files = (await filesIn(repository, base)).filter(
    ({ path }) => folders.has(posix.dirname(path)) && SETTINGS.test(posix.basename(path)),
  );
  const blobs = await repository.blobs(idsOf(files));
  return new Map(files.map((file) => [file.path, versionOf(file, blobs) as Version]));
}

async function readWithScratch(request: HistoryRequest, scratch: string): Promise<History> {
  const { root, from, env, signal } = request;
  const pathspecs = pathspecsOf(request);
  const original = new Repository(root, env, signal);
  const prefix = await original.prefix();
  const { repository, pairs, warnings } = await resolveRevisions(original, from, { prefix, scratch });
  const found: Difference[][] = [];
  for (const { trees } of pairs) found.push(await differences(repository, trees, { prefix, pathspecs }));

  const leftOut = new LeftOut();
  const sides = found.flat().flatMap(sidesOf);
  const sizes = await repository.sizesOf(idsOf(sides));
  await leftOut.judgeEntries(repository, sides, sizes);
  const wanted = sides.filter((side) => !leftOut.has(side));
  if (new Set(wanted.map(({ path }) => path)).size > MOST_CHANGES) throw tooMuch("10,000 files");
  if (idsOf(wanted).reduce((sum, id) => sum + (sizes.get(id) ?? 0), 0) > MOST_BYTES) throw tooMuch("500 MB");
  const blobs = await repository.blobs(idsOf(wanted));
  leftOut.judgeContents(wanted, blobs);

  const base = pairs[0]?.trees[0] ?? "";
  if (prefix)
    warnings.push({
      message: `Only the changes in ${prefix} are recorded, with paths from there.`,
      hint: "For the whole repository, record from its top.",
    });
  return {
    base: base.slice(0, 7),
    commits: pairs.map(({ message }, index) => ({
      message,
      changes: (found[index] ?? []).flatMap((difference) => changesOf(difference, leftOut, blobs)),
    })),
    settings: await readSettings(repository, base, wanted),
    ignoredDotenv: isRange(from) ? new Map() : await readIgnoredDotenv(repository, pathspecs),
    dotenvFiles: await readAllDotenv(repository, [pairs.at(-1)?.trees[1] ?? base, base]),
    leftOut: leftOut.remarks,
    warnings: [...warnings, ...leftOut.warnings],
  };
}

/** Reads the change from git, and writes nothing to the project or its repository. */
export async function readHistory(request: HistoryRequest): Promise<History> {
  const scratch = mkdtempSync(join(tmpdir(), "recipe-record-"));
  try {
    return await readWithScratch(request, scratch);
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}
