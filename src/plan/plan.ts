import type { Answer, InputType } from "../core/blocker.js";
import { PATH_TYPES } from "../core/paths.js";
import type { Position, Problem } from "../core/problem.js";
import type { ProseBlock } from "../recipe/render/prose.js";

export type Action = "create" | "update" | "replace" | "delete" | "conflict" | "none";

export interface Change {
  address: string;
  type: string;
  action: Action;
  /** 0 for what no step declares: a removal, or part of an undo. */
  step: number;
  /** What a person calls it, such as a path. */
  title: string;
  detail?: string;
  diff: string;
  note?: string;
  /** For a conflict: whether writing conflict markers is one of the ways to settle it. */
  canMerge?: boolean;
  /** It replaces or deletes something that no recipe wrote. */
  replacesYours?: true;
  /** It deletes something remote. The name that confirms it. */
  deletesRemote?: string;
  /** The user has left it out. This is the address that they chose: its own, or one that it depends on. */
  leftOut?: string;
}

/** A value that only the user can give. */
export interface Question extends Partial<Position> {
  kind: "input" | "env";
  name: string;
  type: InputType;
  label?: string;
  default?: Answer;
  options?: { value: string | number; label: string }[];
  /** The instance that it is asked for. */
  instance?: string;
}

/** An element that cannot be planned yet. */
export interface UnplannedElement {
  title: string;
  step: number;
  /** The names of the missing values. Empty if it waits for the apply. */
  waitsFor: string[];
  note: string;
}

/** The same for a person, who has never heard of the recipe's components or of the names of its inputs. */
export interface Wait {
  /** A path or a name, where the element has one. */
  subject: string | undefined;
  /** The questions and the objects that it waits for. */
  causes: string[];
  /** It waits for an answer or for the apply, or else for something that is left out, and so for ever. */
  kind: "answer" | "apply" | "left out";
}

export type PlanRow = { step: number; depth: number } & (
  | { kind: "prose"; block: ProseBlock }
  /** `isEdit` says that its file is there both before and after the plan. */
  | { kind: "change"; change: Change; isEdit?: boolean }
  | { kind: "pending"; pending: UnplannedElement; wait: Wait }
);

/** Plain data, with every secret masked. */
export interface Plan {
  changes: Change[];
  missing: Question[];
  pending: UnplannedElement[];
  /** The package installs, as they will be run. */
  installs: string[];
  /** What will prove the result. */
  checks: string[];
  errors: Problem[];
  warnings: Problem[];
  /** The same changes in their place in each recipe, between its prose. What no recipe declares comes last. */
  sections: { recipe: string | undefined; instanceOf?: string | undefined; rows: PlanRow[] }[];
}

export function emptyPlan(): Omit<Plan, "sections"> {
  return { changes: [], missing: [], errors: [], warnings: [], pending: [], installs: [], checks: [] };
}

/** The row of a file or folder that no single resource stands for. Programs read these type names in the JSON. */
export function pathChange(kind: keyof typeof PATH_TYPES, path: string, action: Action): Change {
  const type = PATH_TYPES[kind];
  const title = kind === "folder" ? `${path}/` : path;
  return { address: `${type}:${path}`, type, action, step: 0, title, diff: "" };
}

export function changesSomething(plan: Plan): boolean {
  return plan.pending.length > 0 || plan.changes.some(isActive);
}

export function isActive({ action }: Change): boolean {
  return action !== "none";
}

export function conflictsIn(plan: Plan): Change[] {
  return plan.changes.filter((change) => change.action === "conflict");
}
