import type { Progress } from "../apply/apply.js";
import type { Answer } from "../core/blocker.js";
import type { Problem } from "../core/problem.js";
import type { Change, Plan, Question } from "../plan/plan.js";
import type { TrustRequest } from "../recipe/source/trust.js";
import type { Resolution } from "../resource/types.js";

export interface OpenQuestion extends Question {
  /** Why an answer would be refused. */
  check(answer: unknown): string | undefined;
  /** It has a default, which may be a secret. An empty answer takes it. */
  hasDefault: boolean;
}

export interface GivenAnswer extends Question {
  key: string;
  /** For an input: the recipe or the instance that asked. */
  asker: string | undefined;
  /** Undefined if it is a secret, or holds one. */
  value: Answer | undefined;
  /** The user gave it in this run. Any other came from a flag, a file or the state. */
  isNew: boolean;
}

/** How far a dialogue has come. */
export interface Situation {
  /** The command, as the history names it. */
  title: string;
  plan: Plan;
  answers: GivenAnswer[];
  canGoBack: boolean;
  /** The apply has begun, and has made more of the plan known. */
  isFollowUp: boolean;
}

export type Reply = { question: OpenQuestion; answer: unknown } | "back";

export interface Review extends Situation {
  resolutions: ReadonlyMap<string, Resolution>;
  /** Why the last verdict could not be followed. */
  refusal: string | undefined;
}

export type Verdict =
  | { kind: "apply" | "decline" | "back" }
  | { kind: "leave out"; addresses: string[]; isLeftOut: boolean }
  | { kind: "settle"; address: string; resolution: Resolution }
  | { kind: "change answer"; key: string };

/** What an applied run can tell its user, beyond the report. */
export interface Outcome {
  /** That of the last round, whose prose has every output. */
  plan: Plan;
  answers: GivenAnswer[];
  /** The recipes as they were named or picked. Empty where the state gave them. */
  named: string[];
  /** Every recipe and instance that was brought up to date. */
  recipes: { id: string; source: string; instance: string | undefined }[];
  resolutions: ReadonlyMap<string, Resolution>;
}

/** Whoever watches a run. Where a way to ask is absent, the run stops and says what it needs. Secrets reach it masked. */
export interface Operator {
  chooseRecipes?(): Promise<string[]>;
  trust?(request: TrustRequest): Promise<boolean>;
  ask?(questions: [OpenQuestion, ...OpenQuestion[]], situation: Situation): Promise<Reply>;
  /** Shows a plan that is to be applied, in place of `settleConflict`, `showPlan` and `confirm`. */
  review?(review: Review): Promise<Verdict>;
  settleConflict?(change: Change): Promise<Resolution | undefined>;
  confirm?(): Promise<boolean>;
  confirmDeletions?(changes: Change[]): Promise<boolean>;
  /** Whether the changes are to stay, although a check has failed. */
  keepDespite?(failure: Problem): Promise<boolean>;
  /** `isFollowUp` is set for what became known only during the apply. */
  showPlan?(plan: Plan, isFollowUp: boolean): Promise<void> | void;
  onNotice?(text: string): void;
  /** One that no plan has shown, since it came up during the apply. */
  onWarning?(warning: Problem): void;
  onProgress?(progress: Progress): void;
  /** The latest line of a program that the apply runs. */
  onOutput?(line: string): void;
  onApplied?(outcome: Outcome): void;
  /** A file of the recipe is about to be read. */
  onRead?(path: string): void;
}
