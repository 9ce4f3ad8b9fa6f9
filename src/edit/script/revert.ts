import type { Draft } from "../draft.js";
import { ABSENT, type Reversal } from "../steps.js";
import type { ScriptStep } from "./step.js";

export function revertScript(_file: Draft, _step: ScriptStep, _isForced: boolean): Reversal {
  return ABSENT;
}
