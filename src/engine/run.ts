import { applyOperations } from "../apply/apply.js";
import { describeUnfinished, recover } from "../apply/recover.js";
import type { Place } from "../apply/rollback.js";
import { Transaction } from "../apply/transaction.js";
import { CompileCache } from "../compile/cache.js";
import { remembered } from "../core/collections.js";
import { sameJson } from "../core/json.js";
import { limits } from "../core/limits.js";
import { type Problem, RecipeError, toProblem } from "../core/problem.js";
import { questionFor } from "../plan/assemble.js";
import { changesSomething, conflictsIn, type Plan } from "../plan/plan.js";
import { lockRefusal, withLock } from "../state/lock.js";
import {
  changeState,
  copyState,
  currentRow,
  emptyState,
  type State,
  type StateChange,
} from "../state/state.js";
import { Store } from "../state/store.js";
import { Workspace } from "../workspace/workspace.js";
import { World } from "../world/world.js";
import { Approval, requireSettled } from "./approval.js";
import { findGoal, type Goal } from "./goal.js";
import type { Opening } from "./open-recipe.js";
import { Planner, type Work } from "./planner.js";
import { redacted, withFrames } from "./present.js";
import {
  emptyReport,
  NeedsUser,
  type OpenQuestion,
  type Operator,
  type Report,
  type Request,
  type Status,
} from "./request.js";

/** Rounds in a row that may end with nothing done, as when a remote object keeps changing. */
const MOST_IDLE_ROUNDS = 5;

/** The plan's own errors are the report. */
class PlanFailed extends Error {}

class Run {
  private readonly report = emptyReport("failed");
  private readonly texts = new Map<string, string>();
  private readonly cache: CompileCache;
  private goal: Goal | undefined;

  constructor(
    private readonly request: Request,
    private readonly operator: Operator,
  ) {
    this.cache = new CompileCache(request.cacheFolder);
  }

  async toEnd(): Promise<Report> {
    const { report, request } = this;
    try {
      report.status = await this.perform();
    } catch (error) {
      if (request.signal.aborted)
        Object.assign(report, {
          interrupted: true,
          errors: [
            request.signal.reason instanceof RecipeError
              ? toProblem(request.signal.reason)
              : { message: "Interrupted." },
          ],
        });
      else if (error instanceof NeedsUser)
        Object.assign(report, { status: error.status, needs: error.needs });
      else if (!(error instanceof PlanFailed)) report.errors = [toProblem(error)];
    }
    for (const { rendering } of this.goal?.recipes ?? []) rendering.unmount();
    return redacted({ ...report, errors: this.framed(report.errors) }, request.secrets);
  }

  private async perform(): Promise<Status> {
    const { request } = this;
    const workspace = new Workspace(request.disk, request.root);
    const place: Place = {
      workspace,
      store: new Store(workspace, request.secrets, request.stateFile),
      secrets: request.secrets,
    };
    if (request.command === "validate") return this.validate(this.opening(workspace, emptyState()));
    if ((await this.repair(place)) && request.command === "undo") return "applied";
    const recorded = place.store.load();
    const opening = this.opening(workspace, copyState(recorded));

    request.profile?.enter("read and compile");
    const goal = (this.goal = await findGoal(opening, place.store));
    if (!goal) return (this.notice("There is nothing to undo."), "clean");
    if (goal.undoes) this.notice(`Undoing \`recipe ${goal.undoes.title}\`.`);
    const planner = new Planner(request, opening.world, goal);
    changeState(opening.world.state, planner.forgottenRows);
    planner.render();
    const work = await this.settle(planner, false);
    if (request.command === "plan") return changesSomething(work.plan) ? "changes" : "clean";

    const approval = new Approval(request, this.operator);
    await approval.obtain(redacted(work.plan, request.secrets), false);
    const isRecorded = (row: StateChange): boolean => sameJson(row.value, currentRow(recorded, row).value);
    const isIdle = request.command === "run" && !changesSomething(work.plan) && work.operations.length === 0;
    if (isIdle && [...planner.forgottenRows, ...work.state].every(isRecorded)) return "clean";
    request.profile?.enter("apply");
    await withLock(place.store, async () => {
      if (place.store.hasChanged() || describeUnfinished(place)) {
        throw new RecipeError("Another run changed this project after the plan was made.", {
          hint: "Run again to see a new plan.",
        });
      }
      const transaction = new Transaction(place, opening.world.state, recorded, {
        title: goal.title,
        undoes: goal.undoes?.name,
        isPartial: Boolean(request.only?.length || request.skip?.length),
      });
      try {
        transaction.begin();
        transaction.note(planner.forgottenRows);
        await this.applyInRounds(opening.world, transaction, planner, approval, work);
        transaction.note(destroyedRecipes(goal, opening.world.state));
        transaction.commit();
      } catch (error) {
        this.report.notices.push(...transaction.rollBack());
        // Part-way there is no "nothing was changed" to promise, so a refusal is a failure like any other.
        throw error instanceof NeedsUser
          ? new RecipeError(error.message, { hint: error.needs.at(-1)?.hint })
          : error;
      }
    });
    return isIdle ? "clean" : "applied";
  }

  /** Whether an interrupted run was rolled back. */
  private async repair(place: Place): Promise<boolean> {
    const refusal = lockRefusal(place.store);
    if (this.request.command === "plan") {
      const unfinished = refusal ? undefined : describeUnfinished(place);
      if (refusal) this.notice(`${refusal.message} This plan may be out of date.`);
      if (unfinished) this.notice(`${unfinished} The next \`recipe run\` or \`recipe undo\` repairs it.`);
      return false;
    }
    if (refusal) throw refusal;
    const recovery = await recover(place);
    for (const note of recovery?.notes ?? []) this.notice(note);
    return recovery?.isRolledBack ?? false;
  }

  private opening(workspace: Workspace, state: State): Opening {
    const { request, cache, texts } = this;
    const { secrets, env, signal, readMilliseconds = limits.readMilliseconds } = request;
    const onWait = (milliseconds: number, reason: string): void => {
      if (milliseconds >= 1000) this.notice(`Waiting ${Math.ceil(milliseconds / 1000)} s: ${reason}`);
    };
    const world = new World({
      workspace: workspace.reopen(),
      state,
      secrets,
      env,
      signal,
      readMilliseconds,
      onWait,
    });
    return {
      request,
      operator: { ...this.operator, onNotice: (text) => this.notice(text) },
      world,
      cache,
      texts,
    };
  }

  private async validate(opening: Opening): Promise<Status> {
    const { validate } = await import("./validate.js");
    Object.assign(this.report, await validate(opening));
    return this.report.errors.length > 0 ? "failed" : "clean";
  }

  /** Plans and asks until nothing is open, then shows the plan. */
  private async settle(
    planner: Planner,
    isFollowUp: boolean,
    isNews: (plan: Plan) => boolean = () => true,
  ): Promise<Work> {
    const { request, operator } = this;
    for (;;) {
      const work = await planner.plan();
      const plan = redacted(work.plan, request.secrets);
      const [first, ...rest] = work.needs.map((need): OpenQuestion => ({
        ...redacted(questionFor(need), request.secrets),
        check: (answer) => planner.check(need, answer),
        hasDefault: need.options.default !== undefined,
      }));
      const [conflict] = conflictsIn(work.plan);
      this.adopt(plan, isFollowUp);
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
      if (plan.missing.length + plan.pending.length === 0) this.cache.save(request.secrets);
      request.profile?.enter("draw");
      if (isNews(plan)) await operator.showPlan?.(plan, isFollowUp);
      requireSettled(plan);
      return work;
    }
  }

  /** Outputs become known as the apply goes, and with them more of the tree. Each round applies what is known. */
  private async applyInRounds(
    world: World,
    transaction: Transaction,
    planner: Planner,
    approval: Approval,
    first: Work,
  ): Promise<void> {
    const { request, operator } = this;
    for (let [work, idle] = [first, 0]; ;) {
      const before = transaction.journal.events.length;
      transaction.note(work.state);
      const isComplete = await applyOperations(world, transaction, work.operations, (progress) =>
        operator.onProgress?.(redacted(progress, request.secrets)),
      );
      const madeOutputs =
        work.operations.some(({ kind }) => kind === "ensure") &&
        this.goal?.recipes.some(({ rendering }) => rendering.hasReadOutputs);
      if (isComplete && !madeOutputs && work.plan.pending.length === 0) return;
      if (isComplete && work.operations.length === 0) return this.refusePending(work.plan);
      idle = transaction.journal.events.length > before ? 0 : idle + 1;
      if (idle === MOST_IDLE_ROUNDS)
        throw new RecipeError("A resource keeps changing between the plan and the apply.", {
          hint: "Run again when nobody else is changing it.",
        });
      world.workspace = world.workspace.reopen();
      planner.render();
      work = await this.settle(planner, true, (plan) => approval.unapproved(plan).length > 0);
      await approval.obtain(redacted(work.plan, request.secrets), true);
      request.profile?.enter("apply");
    }
  }

  private refusePending({ pending }: Plan): void {
    if (this.request.only?.length || this.request.skip?.length) return;
    const stuck = pending.map(({ title, note }) => `${title} ${note}`).join("; ");
    throw new RecipeError(`Everything else has been applied, and this is still not known: ${stuck}.`, {
      hint: this.request.install
        ? "Check that it does not wait for itself."
        : "If it waits for a package, run without --no-install.",
    });
  }

  /** Takes a plan into the report. A later round adds to the first. */
  private adopt({ sections: _sections, ...plan }: Plan, isFollowUp: boolean): void {
    const { changes, installs } = this.report;
    Object.assign(this.report, plan);
    if (!isFollowUp) return;
    const merged = new Map(changes.map((change) => [change.address, change]));
    for (const change of plan.changes)
      if (change.action !== "none" || !merged.has(change.address)) merged.set(change.address, change);
    Object.assign(this.report, {
      changes: [...merged.values()],
      installs: [...new Set([...installs, ...plan.installs])],
    });
  }

  private notice(text: string): void {
    if (this.operator.onNotice) this.operator.onNotice(this.request.secrets.redact(text));
    else this.report.notices.push(text);
  }

  private framed(problems: Problem[]): Problem[] {
    const lines = new Map<string, string[] | undefined>();
    return withFrames(
      problems,
      (file) => remembered(lines, file, () => this.texts.get(file)?.split("\n")),
      this.request.secrets,
    );
  }
}

/** A destroyed recipe leaves the state once none of its resources is left in it. */
function destroyedRecipes({ running, recipes }: Goal, state: State): StateChange[] {
  const isHeld = (id: string): boolean =>
    recipes.some((recipe) => recipe.id === id) ||
    [...state.resources.values()].some((record) => record.recipes.includes(id));
  return [...running].filter((id) => !isHeld(id)).map((key) => ({ table: "recipes", key }));
}

/** Runs one command to its end. It never throws, prints or exits. */
export function execute(request: Request, operator: Operator): Promise<Report> {
  return new Run(request, operator).toEnd();
}
