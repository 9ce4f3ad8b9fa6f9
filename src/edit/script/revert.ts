import type { Draft } from "../draft.js";
import { editor } from "../editors.js";
import { ABSENT, left, type Reversal, REVERTED } from "../steps.js";
import { revertUnimport } from "./remove-import.js";
import type { ScriptBlockStep, ScriptStep } from "./step.js";

function revertBlock(file: Draft, { opening }: ScriptBlockStep): Reversal {
  const text = editor("imports").withoutScript(file.text, file.path, opening);
  if (text === undefined) return ABSENT;
  if (text === file.text) return left("the script", "it holds other code");
  file.text = text;
  return REVERTED;
}

export function revertScript(file: Draft, step: ScriptStep): Reversal {
  if (step.kind === "script") return revertBlock(file, step);
  if (step.kind === "unimport") return revertUnimport(file, step);
  return editor("jsx").revertJsx(file, step);
}
