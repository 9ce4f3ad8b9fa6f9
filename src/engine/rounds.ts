import { applyOperations } from "../apply/apply.js";
import type { Purpose, Transaction } from "../apply/transaction.js";
import { RecipeError } from "../core/problem.js";
import { questionFor } from "../plan/assemble.js";
import type { Goal } from "../plan/goal.js";
import { changesSomething, conflictsIn, type Plan } from "../plan/plan.js";
import { type ExecutablePlan, Planner } from "../plan/planner.js";
import { Approval, requireSettled } from "./approval.js";
import { destroyedRecipes } from "./find-goal.js";
import type { RunContext } from "./open-recipe.js";
import { redacted } from "./present.js";
import type { OpenQuestion, Operator, Request } from "./request.js";
import { runChecks } from "./run-checks.js";

/** Rounds in a row that may end with nothing done, as when a remote object keeps changing. */
const MOST_IDLE_ROUNDS = 5;

/** The plan's own errors are the report. */
export class PlanFailed extends Error {}

/** The dialogue of a run: plan, ask and show; then approve and apply, again for whatever an apply makes known. */
export class Rounds {
  private readonly request: Request;
  private readonly operator: Operator;
  private readonly approval: Approval;
  private readonly planner: Planner;

  constructor(
    private readonly context: RunContext,
    private readonly goal: Goal,
    private readonly onPlan: (plan: Plan, isFollowUp: boolean) => void,
  ) {
    this.request = context.request;
    this.operator = context.operator;
    this.planner = new Planner(context.request, context.project, goal);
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

  plan(): Promise<ExecutablePlan> {
    this.planner.render();
    return this.settle(false);
  }

  approve({ plan }: ExecutablePlan, isFollowUp = false): Promise<void> {
    return this.approval.obtain(redacted(plan, this.request.secrets), isFollowUp);
  }

  /** Plans and asks until nothing is open, then shows the plan. */
  private async settle(
    isFollowUp: boolean,
    isNews: (plan: Plan) => boolean = () => true,
  ): Promise<ExecutablePlan> {
    const { request, operator, planner } = this;
    for (;;) {
      const work = await planner.plan(isFollowUp);
      const plan = redacted(work.plan, request.secrets);
      const [first, ...rest] = work.needs.map((need): OpenQuestion => ({
        ...redacted(questionFor(need), request.secrets),
        check: (answer) => planner.check(need, answer),
        hasDefault: need.options.default !== undefined,
      }));
      const [conflict] = conflictsIn(work.plan);
      this.onPlan(plan, isFollowUp);
      if (plan.errors.length > 0) throw new PlanFailed();
      if (first && operator.ask) {
        const { question, answer } = await operator.ask([first, ...rest], plan);
        const need = work.needs[[first, ...rest].indexOf(question)];
        if (need) planner.answer(need, answer);
        continue;
      }
      const mayAsk = conflict && !first && request.onConflict !== "fail" && request.command !== "plan";
      const resolution = mayAsk
        ? await operator.settleConflict?.(redacted(conflict, request.secrets))
        : undefined;
      if (conflict && resolution) {
        planner.resolutions.set(conflict.address, resolution);
        continue;
      }
      if (plan.missing.length + plan.pending.length === 0) this.context.cache.save(request.secrets);
      request.profile?.enter("draw");
      if (isNews(plan)) await operator.showPlan?.(plan, isFollowUp);
      requireSettled(plan);
      return work;
    }
  }

  async apply(transaction: Transaction, work: ExecutablePlan): Promise<void> {
    this.context.project.beginApply();
    const { checks } = await this.applyInRounds(transaction, work);
    if (changesSomething(work.plan)) await runChecks(this.context, checks);
    transaction.note(destroyedRecipes(this.goal, this.context.project.state));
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
      work = await this.settle(true, (plan) => approval.unapproved(plan).length > 0);
      await this.approve(work, true);
      request.profile?.enter("apply");
    }
  }

  private refusePending({ pending }: Plan): void {
    if (this.purpose.isPartial) return;
    const stuck = pending.map(({ title, note }) => `${title} ${note}`).join("; ");
    throw new RecipeError(`Everything else has been applied, and this is still not known: ${stuck}.`, {
      hint: this.request.install
        ? "Check that it does not wait for itself."
        : "If it waits for a package, run without --no-install.",
    });
  }
}
