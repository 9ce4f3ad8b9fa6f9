import type { Draft } from "../draft.js";
import { ABSENT, type Reversal } from "../steps.js";
import type { PathStep } from "./step.js";

export function revertPath(_file: Draft, _step: PathStep, _isForced: boolean): Reversal {
  return ABSENT;
}
