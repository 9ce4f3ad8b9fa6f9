import type { Draft } from "../draft.js";
import { editor } from "../editors.js";
import type { Reversal } from "../steps.js";
import type { CssStep } from "./step.js";

/** Nothing comes to depend on a rule, so forcing changes nothing. */
export function revertCss(file: Draft, step: CssStep, _isForced: boolean): Reversal {
  return editor("css").revertCssStep(file, step);
}
