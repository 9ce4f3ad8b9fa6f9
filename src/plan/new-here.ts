// A file that git ignores, such as `.env`, is missing from every new clone. Nobody has deleted it.
import { isPrivate, reveal } from "../core/secrets.js";
import { runProgram } from "../core/run-program.js";
import type { Project } from "../project/project.js";
import type { ResourceRecord } from "../state/state.js";

function privateParts(value: unknown): unknown[] {
  if (isPrivate(value)) return [reveal(value)];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(privateParts) : [];
}

/** A record's private parts are only on the machines that have applied it. */
function wasAppliedHere(project: Project, record: ResourceRecord): boolean {
  const parts = privateParts(record);
  return parts.length > 0 ? parts.some((part) => part !== undefined) : project.hasRunHere;
}

function isIgnored(project: Project, path: string): Promise<boolean> {
  const { root, processEnv: env, signal, isSimulated, once } = project.context(".");
  if (isSimulated) return Promise.resolve(false);
  return once(`git ignores ${path}`, () =>
    runProgram("git", ["check-ignore", "--quiet", "--", path], { cwd: root, env, signal }).then(
      ({ succeeded }) => succeeded,
      () => false,
    ),
  );
}

export async function isNewHere(project: Project, record: ResourceRecord): Promise<boolean> {
  const { steps, movedTo } = record;
  const file = movedTo ?? record.file;
  if (file === undefined || wasAppliedHere(project, record)) return false;
  // Asking git takes a process, and a whole file that is there needs no answer.
  const isWholeThere = steps?.some(({ kind }) => kind === "file") && project.files.has(file);
  return !isWholeThere && isIgnored(project, file);
}
