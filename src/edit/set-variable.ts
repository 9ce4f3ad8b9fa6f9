import { sha256 } from "../core/hash.js";
import { privately, reveal } from "../core/secrets.js";
import { type Claim, type Finding, isRefused } from "./claim.js";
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

export interface VariableOptions {
  /** Only such a value leaves a trace in the committed state, by which another clone knows it. */
  isPublic?: boolean;
  /** Whether the resource asked for this value last time. With it, a value of the user's is not simply replaced. */
  wasWanted?(value: string): boolean;
}

function claimFor(file: Draft, name: string, value: string, { isPublic, wasWanted }: VariableOptions): Claim {
  const present = readVariable(file, name);
  const find = (): Finding => {
    if (present?.value === value) return "same";
    if (!present?.value) return "nothing";
    if (present.isOwn) return "own";
    return file.steps.owner && wasWanted?.(present.value) ? "earlier" : "other";
  };
  const found = find();
  return {
    target: `variable ${name}`,
    value,
    found,
    current: present?.value,
    isPrivate: !isPublic,
    isNewValue: wasWanted && !wasWanted(value),
    usualOwner: wasWanted && found === "other" ? "shared" : "recipe",
  };
}

export function setVariable(file: Draft, name: string, value: string, options: VariableOptions = {}): void {
  const { text, steps } = file;
  const { isPublic } = options;
  const claim = claimFor(file, name, value, options);
  if (isRefused(steps.claim(claim)) || claim.found === "same") return;
  const entry = findVariable(text, name);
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
