import type { FileEntry } from "../../core/disk.js";
import { parentsOf } from "../../core/paths.js";
import { RecipeError } from "../../core/problem.js";
import type { PlanBuilder } from "../plan-builder.js";
import { kindAfterDeletions } from "./make-way.js";

const MAKE_WRITABLE = process.platform === "win32" ? "attrib -r" : "chmod u+w";

/** Node can make some of these, and then no other program can open or delete them. A colon would name a hidden stream. */
function checkWindowsName(path: string): void {
  const name = path
    .split("/")
    .find((part) => /[<>:"|?*]|[. ]$|^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i.test(part));
  if (name === undefined) return;
  throw new RecipeError(`Windows allows no file or folder named "${name}".`, {
    hint: 'Avoid < > : " | ? *, a dot or a space at the end, and the names of devices, such as CON and AUX.',
  });
}

/** Throws for a write that is bound to fail. */
export function checkWritable(builder: PlanBuilder, path: string, before: FileEntry | undefined): void {
  const { files } = builder.project;
  if (process.platform === "win32" && files.kindOf(path) === undefined) checkWindowsName(path);
  if (before?.mode !== undefined && (before.mode & 0o200) === 0) {
    throw new RecipeError(`${path} is read-only.`, {
      hint: `If it may be changed, run: ${MAKE_WRITABLE} ${path}`,
    });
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
