import { applyOperations } from "../apply/apply.js";
import type { Purpose, Transaction } from "../apply/transaction.js";
import { RecipeError } from "../core/problem.js";
import { isUrl, withoutQuery } from "../core/urls.js";
import type { Goal } from "../plan/goal.js";
import { changesSomething, type Plan } from "../plan/plan.js";
import { type ExecutablePlan, Planner } from "../plan/planner.js";
import { Approval } from "./approval.js";
import { Dialogue, type SettledPlan } from "./dialogue.js";
import { destroyedRecipes } from "./find-goal.js";
import type { RunContext } from "./open-recipe.js";
import type { Operator, Outcome } from "./operator.js";
import { redacted } from "./present.js";
import type { Request } from "./request.js";
import { runChecks } from "./run-checks.js";

/** Rounds in a row that may end with nothing done, as when a remote object keeps changing. */
const MOST_IDLE_ROUNDS = 5;

/** Settles a plan, has it approved and applies it; then again, for whatever the apply has made known. */
export class Rounds {
  private readonly request: Request;
  private readonly operator: Operator;
  private readonly approval: Approval;
  private readonly planner: Planner;
  private readonly dialogue: Dialogue;

  constructor(
    private readonly context: RunContext,
    private readonly goal: Goal,
    onPlan: (plan: Plan, isFollowUp: boolean) => void,
  ) {
    this.request = context.request;
    this.operator = context.operator;
    this.planner = new Planner(context.request, context.project, goal, context.decisions);
    this.dialogue = new Dialogue(context, goal, this.planner, onPlan);
    this.approval = new Approval(this.request, this.operator);
  }

  get purpose(): Purpose {
    const { title, undoes } = this.goal;
    return {
      title,
      undoes: undoes?.name,
      isPartial: Boolean(this.request.only?.length || this.request.skip?.length),
    };
  }

  plan(): Promise<SettledPlan> {
    this.planner.render();
    return this.dialogue.settle(false);
  }

  approve({ plan, isConfirmed }: SettledPlan, isFollowUp = false): Promise<void> {
    return this.approval.obtain(redacted(plan, this.request.secrets), isFollowUp, isConfirmed);
  }

  /** Gives the plan of the last round. */
  async apply(transaction: Transaction, work: ExecutablePlan): Promise<Plan> {
    this.context.project.beginApply();
    const { checks, plan } = await this.applyInRounds(transaction, work);
    if (changesSomething(work.plan)) await runChecks(this.context, checks);
    transaction.note(destroyedRecipes(this.goal, this.context.project.state));
    return plan;
  }

  outcome(plan: Plan): Outcome {
    const { secrets } = this.request;
    const { named = [], recipes } = this.goal;
    return {
      plan: redacted(plan, secrets),
      answers: this.dialogue.answers,
      named: named.map((name) => secrets.redactStrong(isUrl(name) ? withoutQuery(name) : name)),
      recipes: recipes.map(({ id, origin }) => ({
        id,
        source: origin.source,
        instance: origin.instance?.name,
      })),
      resolutions: this.context.decisions.resolutions,
    };
  }

  /** Outputs become known as the apply goes, and with them more of the tree. Each round applies what is known. Gives the last. */
  private async applyInRounds(transaction: Transaction, first: ExecutablePlan): Promise<ExecutablePlan> {
    const { request, operator, planner, approval } = this;
    const { project } = this.context;
    let work = first;
    let idle = 0;
    for (;;) {
      const before = transaction.journal.events.length;
      transaction.note(work.state);
      const isComplete = await applyOperations(project, transaction, work.operations, (progress) =>
        operator.onProgress?.(redacted(progress, request.secrets)),
      );
      const madeOutputs =
        work.operations.some(({ kind }) => kind === "ensure") &&
        this.goal.recipes.some(({ rendering }) => rendering.hasReadOutputs);
      if (isComplete && !madeOutputs && work.plan.pending.length === 0) return work;
      if (isComplete && work.operations.length === 0) {
        this.refusePending(work.plan);
        return work;
      }
      idle = transaction.journal.events.length > before ? 0 : idle + 1;
      if (idle === MOST_IDLE_ROUNDS)
        throw new RecipeError("A resource keeps changing between the plan and the apply.", {
          hint: "Run again when nobody else is changing it.",
        });
      project.files = project.files.reopen();
      planner.render();
      const next = await this.dialogue.settle(true, (plan) => approval.unapproved(plan).length > 0);
      await this.approve(next, true);
      work = next;
      request.profile?.enter("apply");
    }
  }

  private refusePending({ pending, changes }: Plan): void {
    if (this.purpose.isPartial) return;
    const stuck = pending.map(({ title, note }) => `${title} ${note}`).join("; ");
    if (changes.some(({ leftOut }) => leftOut)) {
      const message = `This is not applied, and may depend on what is left out: ${stuck}.`;
      return this.context.project.warn({ message });
    }
    throw new RecipeError(`Everything else has been applied, and this is still not known: ${stuck}.`, {
      hint: this.request.install
        ? "Check that it does not wait for itself."
        : "If it waits for a package, run without --no-install.",
    });
  }
}
