import type { ReactNode } from "react";
import type { PackageManager } from "../core/package-managers.js";
import type { Problem } from "../core/problem.js";
import type { Secrets } from "../core/secrets.js";
import type { Environment } from "../core/user-folders.js";
import type { PlanRequest } from "../plan/goal.js";
import { emptyPlan, type Plan } from "../plan/plan.js";
import type { Host } from "../recipe/source/evaluate.js";
import type { Disk } from "../core/disk.js";

/** A recipe by its path, name or address; or one that is already an element, with its name for the state. */
export type RecipeInput = string | { id: string; content: ReactNode };

/** What a flag and a library option both say in the same words. */
export interface Choices extends Pick<PlanRequest, "onConflict" | "only" | "skip" | "forget" | "check"> {
  /** The instance of the recipe. */
  as?: string;
  /** The name that the recipe had when it was last run. */
  movedFrom?: string;
  allowRemoteDelete?: boolean;
  trust?: boolean;
  /** In place of the one that the project shows. */
  packageManager?: PackageManager;
}

export function choicesIn(choices: Choices): Choices {
  const { onConflict, only, skip, forget, check, as, movedFrom, allowRemoteDelete, trust, packageManager } =
    choices;
  return { onConflict, only, skip, forget, check, as, movedFrom, allowRemoteDelete, trust, packageManager };
}

export interface Request extends Choices, PlanRequest {
  /** `fit` only asks whether the recipe would refuse the project. */
  command: "run" | "plan" | "undo" | "destroy" | "validate" | "fit";
  /** With none, every recipe in the state. Only `run` and `plan` take several. */
  recipes: RecipeInput[];
  root: string;
  /** The folder that a recipe's path starts from. */
  from: string;
  stateFile?: string | undefined;
  yes: boolean;
  /** The review opens even if there is nothing to change. */
  alwaysReviews?: boolean | undefined;
  readMilliseconds?: number | undefined;
  env: Environment;
  signal: AbortSignal;
  disk: Disk;
  /** Where recipe files are read, if not from `disk`. */
  recipeDisk?: Disk | undefined;
  cacheFolder: string | undefined;
  host: Host;
  secrets: Secrets;
}

export type Status = "clean" | "changes" | "applied" | "needs-input" | "conflict" | "failed";

/** How a run ended. This is the `--json` document. */
export interface Report extends Omit<Plan, "sections"> {
  formatVersion: 1;
  status: Status;
  /** For `needs-input` and `conflict`: what it takes to go on. */
  needs: Problem[];
  /** What a recovery or a rollback did, and what it left. */
  notices: string[];
  interrupted?: true;
}

export function emptyReport(status: Status): Report {
  return { formatVersion: 1, status, ...emptyPlan(), needs: [], notices: [] };
}

/** The run cannot go on without the user. */
export class NeedsUser extends Error {
  constructor(
    readonly status: "needs-input" | "conflict",
    readonly needs: Problem[],
  ) {
    super(needs.map((need) => need.message).join(" "));
  }
}
