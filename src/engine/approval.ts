import type { Problem } from "../core/problem.js";
import {
  type Change,
  changesSomething,
  conflictsIn,
  isActive,
  type Plan,
  type Question,
} from "../plan/plan.js";
import type { Operator } from "./operator.js";
import { NeedsUser, type Request } from "./request.js";

function missingValue({ kind, name, label, type, options, instance, file, line, column }: Question): Problem {
  const example =
    options?.map(({ value }) => value).join("|") ?? (type === "confirm" ? "true|false" : "VALUE");
  return {
    message: `The ${kind === "env" ? "variable" : "input"} ${name}${label ? ` (${label})` : ""} has no value${instance ? ` for ${instance}` : ""}.`,
    file,
    line,
    column,
    hint: kind === "env" ? `Set ${name} in the environment or in .env.` : `Pass --input ${name}=${example}.`,
  };
}

/** Throws unless the plan is complete and free of conflicts. */
export function requireSettled(plan: Plan): void {
  const conflicts = conflictsIn(plan).map(({ title, detail, note }) => ({
    message: `${[title, detail].filter(Boolean).join(" ")}: ${note}.`,
  }));
  const hint = "Pass --on-conflict keep or --on-conflict overwrite, or run in a terminal to choose for each.";
  const needs = [
    ...plan.missing.map(missingValue),
    ...conflicts.map((conflict, index) =>
      index === conflicts.length - 1 ? { ...conflict, hint } : conflict,
    ),
  ];
  if (needs.length > 0) throw new NeedsUser(plan.missing.length > 0 ? "needs-input" : "conflict", needs);
}

function stop(message: string, hint?: string): never {
  throw new NeedsUser("needs-input", [{ message, hint }]);
}

export function decline(): never {
  stop("Declined.");
}

/** What the user has agreed to, across the rounds of one apply. */
export class Approval {
  private readonly approved = new Set<string>();

  constructor(
    private readonly request: Request,
    private readonly operator: Operator,
  ) {}

  /** The changes that no earlier round showed. */
  unapproved(plan: Plan): Change[] {
    return plan.changes.filter((change) => isActive(change) && !this.approved.has(signature(change)));
  }

  /** Throws unless the plan, which has been shown, may be applied. */
  async obtain(plan: Plan, isFollowUp: boolean, isConfirmed: boolean): Promise<void> {
    const { request, operator } = this;
    const fresh = this.unapproved(plan);
    if (!changesSomething(plan) || (isFollowUp && fresh.length === 0)) return;
    const deletions = fresh.filter(
      (change) => change.deletesRemote !== undefined && !request.allowRemoteDelete,
    );
    if (deletions.length > 0 && !operator.confirmDeletions) {
      const hint = `Pass ${request.yes ? "" : "--yes and "}--allow-remote-delete, or run in a terminal without --yes and type the name.`;
      stop(
        `This deletes remote content, which cannot be brought back: ${deletions.map(({ title }) => title).join(", ")}.`,
        hint,
      );
    }
    const lateDeletion = isFollowUp
      ? fresh.find(({ action }) => action === "delete" || action === "replace")
      : undefined;
    if (request.yes && lateDeletion) {
      stop(
        `Deleting ${lateDeletion.address} was not in the plan that --yes approved.`,
        "Run again: the plan now shows it from the start.",
      );
    }
    const needsConfirming = !request.yes && !isConfirmed;
    if (needsConfirming && !operator.confirm)
      stop("These changes need a confirmation.", "Pass --yes, or run in a terminal.");
    if (needsConfirming && !(await operator.confirm?.())) decline();
    if (deletions.length > 0 && !(await operator.confirmDeletions?.(deletions)))
      stop("The name was not confirmed.");
    for (const change of fresh) this.approved.add(signature(change));
  }
}

function signature({ address, action, diff }: Change): string {
  return `${action} ${address}\n${diff}`;
}
