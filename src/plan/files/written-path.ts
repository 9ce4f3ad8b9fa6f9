// Links, and disks that ignore case, give a file several names. A link may be pointed elsewhere after an edit.
import { RecipeError } from "../../core/problem.js";
import type { ProjectFiles } from "../../project/project-files.js";
import { folded } from "../../project/spellings.js";
import type { ResourceRecord } from "../../state/state.js";
import type { PlanBuilder } from "../plan-builder.js";
import type { Edit } from "./edit.js";

type Place = Pick<ResourceRecord, "file" | "target" | "movedTo">;

function isSameFile(files: ProjectFiles, left: string, right: string): boolean {
  return left === right || (files.ignoresCase && folded(left) === folded(right));
}

/** The file that holds a recorded edit. If the one that was written is gone, it has moved to where the link leads. */
export function writtenPath(files: ProjectFiles, { file = "", target, movedTo }: Place): string {
  if (movedTo !== undefined) return files.source(movedTo);
  const isStillThere = target !== undefined && (files.has(target) || isSameFile(files, target, file));
  return files.spelled(files.source(isStillThere ? target : file));
}

/** The same, for a record that is only looked at. Its link may be broken, which is told when it is planned. */
export function likelyPath(files: ProjectFiles, record: Place): string | undefined {
  if (record.file === undefined) return undefined;
  try {
    return writtenPath(files, record);
  } catch {
    return record.file;
  }
}

/** The path that an edit writes to, and the edit with that path in its record. */
export function placeEdit(
  { project }: PlanBuilder,
  edit: Edit,
  spell: (path: string) => string,
): { path: string; edit: Edit } {
  const { address, file, wanted, movedTo } = edit;
  if (movedTo !== undefined) {
    const record = wanted && { ...wanted.record, movedTo };
    return {
      path: project.files.source(movedTo),
      edit: { ...edit, wanted: record && { ...wanted, record } },
    };
  }
  const recorded = project.state.resources.get(address);
  // The edit does not follow a move, so what its record says of one is out of date.
  const known = recorded?.movedTo === undefined ? recorded : { ...recorded, movedTo };
  if (!wanted) return { path: writtenPath(project.files, known ?? edit), edit };
  const path = spell(project.files.source(file));
  const written = known?.steps ? writtenPath(project.files, known) : path;
  if (!isSameFile(project.files, written, path)) {
    throw new RecipeError(`${file} no longer leads to ${written}, where its edit was made.`, {
      hint: `Destroy the recipe and run it again, or leave that edit where it is with --forget "${address}".`,
    });
  }
  if (path === file) return { path, edit };
  return { path, edit: { ...edit, wanted: { ...wanted, record: { ...wanted.record, target: path } } } };
}
