import type { Blocker } from "../core/blocker.js";
import type { Goal } from "../plan/goal.js";
import { changesSomething, conflictsIn, isActive, type Plan } from "../plan/plan.js";
import type { ExecutablePlan, Planner } from "../plan/planner.js";
import { decline, requireSettled } from "./approval.js";
import { StartOver } from "./decisions.js";
import type { RunContext } from "./open-recipe.js";
import type { GivenAnswer, Situation, Verdict } from "./operator.js";
import { redacted } from "./present.js";
import { Questions } from "./questions.js";

/** The plan's own errors are the report. */
export class PlanFailed extends Error {}

export interface SettledPlan extends ExecutablePlan {
  /** The user has said yes to it, in a review. */
  isConfirmed: boolean;
}

/** Plans, asks and plans again, until nothing is open. */
export class Dialogue {
  private readonly questions: Questions;

  constructor(
    private readonly context: RunContext,
    private readonly goal: Goal,
    private readonly planner: Planner,
    private readonly onPlan: (plan: Plan, isFollowUp: boolean) => void,
  ) {
    this.questions = new Questions(context, goal, planner);
  }

  get answers(): GivenAnswer[] {
    return this.questions.given();
  }

  /** A follow-up is a round after the first apply. Its plan is shown only if it `isNews`. */
  async settle(isFollowUp: boolean, isNews: (plan: Plan) => boolean = () => true): Promise<SettledPlan> {
    const { request, operator, decisions, cache } = this.context;
    for (;;) {
      const work = await this.planner.plan(isFollowUp);
      if (await this.questions.replay(work.needs)) continue;
      const plan = redacted(work.plan, request.secrets);
      if (this.takeBackImpossible(plan, isFollowUp)) continue;
      if (!isFollowUp) this.takeBackFailingAnswer(plan);
      this.onPlan(plan, isFollowUp);
      if (plan.errors.length > 0) throw new PlanFailed();
      if (await this.ask(work.needs, plan, isFollowUp)) continue;
      if (plan.missing.length + plan.pending.length === 0) cache.save(request.secrets);
      request.profile?.enter("draw");

      const mayAsk = plan.missing.length === 0 && request.command !== "plan";
      const maySettle = mayAsk && (request.onConflict !== "fail" || conflictsIn(plan).length === 0);
      const isWorthReviewing = decisions.isReviewing || (changesSomething(plan) && isNews(plan));
      if (operator.review && maySettle && isWorthReviewing) {
        const { resolutions, refusal } = decisions;
        Object.assign(decisions, { isReviewing: true, refusal: undefined });
        decisions.answers.markReviewed();
        const verdict = await operator.review({ ...this.situation(plan, isFollowUp), resolutions, refusal });
        if (verdict.kind !== "apply") {
          this.follow(verdict, plan, work.plan, isFollowUp);
          continue;
        }
        decisions.isReviewing = false;
        requireSettled(plan);
        return { ...work, isConfirmed: true };
      }
      if (maySettle && (await this.settleConflict(work.plan))) continue;
      if (isNews(plan)) await operator.showPlan?.(plan, isFollowUp);
      requireSettled(plan);
      return { ...work, isConfirmed: false };
    }
  }

  private situation(plan: Plan, isFollowUp: boolean): Situation {
    const { decisions, request } = this.context;
    const canGoBack = !isFollowUp && decisions.answers.canGoBack;
    const title = request.secrets.redactStrong(this.goal.title);
    return { title, plan, answers: this.answers, canGoBack, isFollowUp };
  }

  /** Whether a question was answered. */
  private async ask(needs: Blocker[], plan: Plan, isFollowUp: boolean): Promise<boolean> {
    const { operator } = this.context;
    if (!operator.ask) return false;
    const open = needs.map((need) => this.questions.open(need));
    const [first, ...rest] = open;
    if (!first) return false;
    const reply = await operator.ask([first, ...rest], this.situation(plan, isFollowUp));
    if (reply === "back") return this.goBack();
    const need = needs[open.indexOf(reply.question)];
    if (need) await this.questions.answer(need, reply.answer);
    return true;
  }

  private goBack(): never {
    this.context.decisions.answers.goBack();
    throw new StartOver();
  }

  /** Whether one was settled. */
  private async settleConflict(plan: Plan): Promise<boolean> {
    const { operator, decisions, request } = this.context;
    const [conflict] = conflictsIn(plan);
    const resolution = conflict && (await operator.settleConflict?.(redacted(conflict, request.secrets)));
    if (conflict && resolution) decisions.resolutions.set(conflict.address, resolution);
    return resolution !== undefined;
  }

  private follow(verdict: Verdict, shown: Plan, plan: Plan, isFollowUp: boolean): void {
    const { decisions } = this.context;
    // An address that the operator saw may have had a secret masked.
    const unmasked = new Map(
      shown.changes.map(({ address }, index) => [address, plan.changes[index]?.address]),
    );
    const real = (address: string): string => unmasked.get(address) ?? address;
    switch (verdict.kind) {
      case "decline":
        return decline();
      case "back":
        return this.goBack();
      case "change answer":
        this.questions.reopen(verdict.key);
        throw new StartOver();
      case "settle":
        decisions.resolutions.set(real(verdict.address), verdict.resolution);
        return this.showRecipesEachOther(isFollowUp);
      case "leave out":
        decisions.leaveOutBefore = new Map(decisions.leaveOut);
        for (const address of verdict.addresses) decisions.leaveOut.set(real(address), verdict.isLeftOut);
        return this.showRecipesEachOther(isFollowUp);
    }
  }

  /** Recipes that were named together have adapted to each other's changes, which are now other ones. */
  private showRecipesEachOther(isFollowUp: boolean): void {
    if (!isFollowUp && (this.goal.named?.length ?? 0) > 1) throw new StartOver();
  }

  /** A change of mind that the recipe refuses must not cost all that has been decided in the review. */
  private takeBackFailingAnswer({ errors: [error] }: Plan): void {
    const { decisions } = this.context;
    if (!error || !decisions.answers.returnToReviewed()) return;
    decisions.refusal = `That answer would not work: ${error.message}`;
    throw new StartOver();
  }

  /** Takes back the last choice of what to leave out, if it breaks the plan or has had no effect. Whether it did. */
  private takeBackImpossible({ errors: [error], changes }: Plan, isFollowUp: boolean): boolean {
    const { decisions } = this.context;
    const { leaveOut, leaveOutBefore } = decisions;
    if (!leaveOutBefore) return false;
    decisions.leaveOutBefore = undefined;
    const stubborn = changes.filter((change) => isActive(change) && leaveOut.get(change.address));
    for (const { address } of stubborn) leaveOut.delete(address);
    if (stubborn[0])
      decisions.refusal = `${stubborn[0].title} follows from the other changes, and cannot be left out by itself.`;
    if (!error) return false;
    Object.assign(decisions, { leaveOut: leaveOutBefore, refusal: `That would not work: ${error.message}` });
    this.showRecipesEachOther(isFollowUp);
    return true;
  }
}
