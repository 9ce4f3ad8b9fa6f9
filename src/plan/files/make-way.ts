// A recipe's own file may become a folder, and its own folder a file. What is in the way goes first.
import { posix } from "node:path";
import type { FileEntry } from "../../core/disk.js";
import type { ProjectFiles } from "../../project/project-files.js";
import { FIRST, type PlanBuilder } from "../plan-builder.js";

/** After the deletions, and before anything that a recipe declares. */
export const CLEARING = FIRST + 0.25;
export const AFTER_CLEARING = FIRST + 0.5;

function isDeleted(builder: PlanBuilder, path: string): boolean {
  return builder.writes().some((write) => write.path === path && !write.after);
}

/** What is at a path once the files that the plan deletes have gone. */
export function kindAfterDeletions(builder: PlanBuilder, path: string): ReturnType<ProjectFiles["kindOf"]> {
  const kind = builder.project.files.kindOf(path);
  return kind !== undefined && kind !== "folder" && isDeleted(builder, path) ? undefined : kind;
}

/** The folder and those in it, the deepest first. Undefined unless recipes made them, and all their files go. */
export function emptiedFolders(
  builder: PlanBuilder,
  folder: string,
  alsoGone?: string,
): string[] | undefined {
  const { files, state } = builder.project;
  if (state.created.get(folder) !== "folder") return undefined;
  const inside = files.disk.readdirSync(files.absolute(folder)).map((name) => {
    const path = posix.join(folder, name);
    if (files.kindOf(path) === "folder") return emptiedFolders(builder, path, alsoGone);
    return path === alsoGone || isDeleted(builder, path) ? [] : undefined;
  });
  return inside.every((folders) => folders !== undefined) ? [...inside.flat(), folder] : undefined;
}

/** The file at a path, once the moves so far are made. A folder there that the plan empties counts as nothing. */
export function readOrClear(builder: PlanBuilder, path: string): FileEntry | undefined {
  const { files } = builder.project;
  if (builder.moves.has(path)) return builder.moves.get(path)?.after;
  return files.kindOf(path) === "folder" && emptiedFolders(builder, path) ? undefined : files.read(path);
}

/** Plans the removal of a folder that stands where a file is to be written. False if there is none. */
export function planClearing(builder: PlanBuilder, path: string): boolean {
  const folders = builder.project.files.kindOf(path) === "folder" ? emptiedFolders(builder, path) : undefined;
  for (const folder of folders ?? [])
    builder.add({ kind: "prune", path: folder, state: [{ table: "created", key: folder }] }, CLEARING);
  return folders !== undefined;
}
