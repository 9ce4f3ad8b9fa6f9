import { revertImport } from "./add-import.js";
import { revertLines } from "./add-lines.js";
import { revertDeletion } from "./paths/delete-file.js";
import { revertScript } from "./script/revert.js";
import { revertText } from "./text/revert.js";
import type { Draft } from "./draft.js";
import { revertFile } from "./file-step.js";
import { type BlankLookup, revertInDocument } from "./values/revert-value.js";
import { revertVariable } from "./set-variable.js";
import { ABSENT, type CustomStep, type Reversal, type Step } from "./steps.js";
import { editor } from "./editors.js";

/** What the file's other steps tell about this one. */
export interface Surroundings {
  blankAt: BlankLookup;
  /** The texts of the steps that added several lines. */
  blocks(): string[];
  /** The steps that were made after this one, oldest first. */
  after(step: Step): Step[];
}

/** The one way in which a step is taken back. With `isForced`, what has come to depend on it does not hold it. */
export function revertStep(
  file: Draft,
  step: Exclude<Step, CustomStep>,
  surroundings: Surroundings,
  isForced: boolean,
): Reversal {
  if (step.kind === "file" && step.isDeletion) return revertDeletion(file, step);
  // A move concerns two paths, so the planner takes it back, and never in a draft.
  if (!file.exists || step.kind === "move") return ABSENT;
  switch (step.kind) {
    case "file":
      return revertFile(file, step, isForced);
    case "lines":
      return revertLines(file, step, surroundings.blocks());
    case "variable":
      return revertVariable(file, step);
    case "import":
      return revertImport(file, step, isForced);
    case "css":
      return editor("css").revertCssStep(file, step);
    case "replacement":
    case "cut":
      return revertText(file, step, surroundings.after(step));
    case "jsx":
    case "script":
    case "unimport":
      return revertScript(file, step);
    case "layout":
      return ABSENT;
    default:
      return revertInDocument(file, step, surroundings.blankAt);
  }
}
