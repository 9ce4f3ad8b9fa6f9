import type { Draft } from "../draft.js";
import { ABSENT, type Reversal } from "../steps.js";
import type { CssStep } from "./step.js";

export function revertCss(_file: Draft, _step: CssStep, _isForced: boolean): Reversal {
  return ABSENT;
}
