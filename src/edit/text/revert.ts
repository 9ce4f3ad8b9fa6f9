import type { Draft } from "../draft.js";
import { ABSENT, type Reversal } from "../steps.js";
import type { TextStep } from "./step.js";

export function revertText(_file: Draft, _step: TextStep, _isForced: boolean): Reversal {
  return ABSENT;
}
