import type { FileEntry } from "../../core/disk.js";
import { parentsOf } from "../../core/paths.js";
import { RecipeError } from "../../core/problem.js";
import type { PlanBuilder } from "../plan-builder.js";
import { kindAfterDeletions } from "./make-way.js";

/** Throws for a write that is bound to fail. */
export function checkWritable(builder: PlanBuilder, path: string, before: FileEntry | undefined): void {
  const { files } = builder.project;
  if (before?.mode !== undefined && (before.mode & 0o200) === 0) {
    throw new RecipeError(`${path} is read-only.`, { hint: `If it may be changed, run: chmod u+w ${path}` });
  }
  const holder = [...parentsOf(path), "."].find(
    (parent) => kindAfterDeletions(builder, parent) !== undefined,
  );
  if (holder === undefined) return;
  if (files.kindOf(holder) !== "folder") {
    throw new RecipeError(`${path} cannot be made, because ${holder} is a file.`, {
      hint: "Move that file away, or choose another path.",
    });
  }
  files.requireWritable(holder);
}
