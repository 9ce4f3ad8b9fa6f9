import type { FileEntry } from "../../core/disk.js";
import { parentsOf } from "../../core/paths.js";
import { RecipeError } from "../../core/problem.js";
import type { PlanBuilder } from "../plan-builder.js";

/** Throws for a write that is bound to fail. */
export function checkWritable(
  { project: { files } }: PlanBuilder,
  path: string,
  before: FileEntry | undefined,
): void {
  if (before?.mode !== undefined && (before.mode & 0o200) === 0) {
    throw new RecipeError(`${path} is read-only.`, { hint: `If it may be changed, run: chmod u+w ${path}` });
  }
  const holder = [...parentsOf(path), "."].find((parent) => files.kindOf(parent) !== undefined);
  if (holder === undefined) return;
  if (files.kindOf(holder) !== "folder") {
    throw new RecipeError(`${path} cannot be made, because ${holder} is a file.`, {
      hint: "Move that file away, or choose another path.",
    });
  }
  files.requireWritable(holder);
}
