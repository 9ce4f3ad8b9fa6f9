import { sha256 } from "../core/hash.js";
import { privately, reveal } from "../core/secrets.js";
import { findVariable, quoteValue, removeVariable, withVariable } from "./dotenv.js";
import type { Draft } from "./draft.js";
import {
  ABSENT,
  asOriginal,
  KEPT_ELSEWHERE,
  left,
  type Reversal,
  REVERTED,
  type Step,
  type VariableStep,
} from "./steps.js";

function wrote(step: VariableStep, value: string): boolean {
  return reveal(step.value) === value || step.sha256 === sha256(value);
}

function earlierStep(file: Draft, name: string): VariableStep | undefined {
  const isForName = (step: Step): step is VariableStep => step.kind === "variable" && step.name === name;
  return file.steps.earlier.findLast(isForName);
}

/** A variable's value in a dotenv file, and whether the resource itself wrote that. */
export function readVariable(file: Draft, name: string): { value: string; isOwn: boolean } | undefined {
  const entry = findVariable(file.text, name);
  const earlier = earlierStep(file, name);
  return entry && { value: entry.value, isOwn: earlier !== undefined && wrote(earlier, entry.value) };
}

/** Only a value that `isPublic` leaves a trace in the committed state, by which another clone knows it. */
export function setVariable(file: Draft, name: string, value: string, { isPublic = false } = {}): void {
  const { text, steps } = file;
  const entry = findVariable(text, name);
  if (entry?.value === value) return;
  const written = { value: privately(value), sha256: isPublic ? sha256(value) : undefined };
  const was = entry && asOriginal(text.slice(entry.raw.start, entry.raw.end));
  const change: VariableStep = { kind: "variable", name, ...written, was };
  const earlier = earlierStep(file, name);
  file.text = withVariable(text, name, entry && value === "" ? '""' : quoteValue(name, value));
  if (earlier && entry && wrote(earlier, entry.value))
    return steps.amend(earlier, { ...earlier, ...written }, change);
  if (earlier) steps.supersede(earlier);
  steps.add(change);
}

export function revertVariable(file: Draft, step: VariableStep): Reversal {
  const { name, was } = step;
  const entry = findVariable(file.text, name);
  if (!entry) return ABSENT;
  if (!wrote(step, entry.value))
    return left(name, "its value is not one that the recipe wrote on this machine");
  const original = was && reveal(was);
  if (was && original === undefined) return left(name, KEPT_ELSEWHERE);
  file.text =
    original === undefined ? removeVariable(file.text, entry) : withVariable(file.text, name, original);
  return REVERTED;
}
