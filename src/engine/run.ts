import { describeUnfinished, recover } from "../apply/recover.js";
import type { Storage } from "../apply/rollback.js";
import { CompileCache } from "../recipe/compile/cache.js";
import { remembered } from "../core/collections.js";
import { sameJson } from "../core/json.js";
import { limits } from "../core/limits.js";
import { type Problem, RecipeError, toProblem } from "../core/problem.js";
import type { Goal } from "../plan/goal.js";
import { changesSomething, isActive, type Plan } from "../plan/plan.js";
import { hasHistory, pastRuns } from "../state/journal.js";
import { lockRefusal } from "../state/lock.js";
import { copyState, currentRow, emptyState, type State } from "../state/state.js";
import { Store } from "../state/store.js";
import { diskAt } from "../core/real-disk.js";
import { ProjectFiles } from "../project/project-files.js";
import { Project } from "../project/project.js";
import { Decisions, StartOver } from "./decisions.js";
import { PlanFailed, type SettledPlan } from "./dialogue.js";
import { findGoal } from "./find-goal.js";
import { inTransaction } from "./in-transaction.js";
import { describeMerge, saveMerge } from "./mend-merge.js";
import type { RunContext } from "./open-recipe.js";
import { outputLine, redacted, withFrames } from "./present.js";
import { isFileGone } from "./recorded-recipes.js";
import type { Operator } from "./operator.js";
import { emptyReport, NeedsUser, type Report, type Request, type Status } from "./request.js";
import { Rounds } from "./rounds.js";

class Run {
  private readonly report = emptyReport("failed");
  private readonly texts = new Map<string, string>();
  private readonly cache: CompileCache;
  private readonly sources: RunContext["sources"] = new Map();
  private readonly decisions = new Decisions();
  private readonly told = new Set<string>();
  private goal: Goal | undefined;
  private readonly laterWarnings: Problem[] = [];

  constructor(
    private readonly request: Request,
    private readonly operator: Operator,
  ) {
    this.cache = new CompileCache(request.cacheFolder);
    this.decisions.isReviewing = request.alwaysReviews === true;
  }

  async toEnd(): Promise<Report> {
    const { report, request } = this;
    try {
      report.status = await this.perform();
    } catch (error) {
      const { aborted, reason } = request.signal;
      if (aborted) {
        report.interrupted = true;
        report.errors = [reason instanceof RecipeError ? toProblem(reason) : { message: "Interrupted." }];
      } else if (error instanceof NeedsUser)
        Object.assign(report, { status: error.status, needs: error.needs });
      else if (!(error instanceof PlanFailed)) report.errors = [toProblem(error)];
    }
    this.unmount();
    const warnings = [...report.warnings, ...this.laterWarnings];
    return redacted({ ...report, warnings, errors: this.framed(report.errors) }, request.secrets);
  }

  private async perform(): Promise<Status> {
    const { command, disk, root, secrets, env, stateFile, profile } = this.request;
    const files = new ProjectFiles(diskAt(disk, root), root);
    const storage: Storage = { files, store: new Store(files, secrets, env, stateFile), secrets };
    if (command === "validate") return this.validate(this.context(storage, emptyState()));
    if (command === "fit") return this.fit(this.context(storage, storage.store.load()));
    if ((await this.repair(storage)) && command === "undo") return "applied";
    const recorded = await this.load(storage.store);
    const planned = await this.plan(storage, recorded);
    if (!planned) return "clean";
    const { context, rounds, work } = planned;
    if (command === "plan") return changesSomething(work.plan) ? "changes" : "clean";
    await rounds.approve(work);

    const isIdle = command === "run" && !changesSomething(work.plan) && work.operations.length === 0;
    if (isIdle && work.state.every((row) => sameJson(row.value, currentRow(recorded, row).value)))
      return "clean";
    profile?.enter("apply");
    const states = { planned: context.project.state, recorded };
    const last = await inTransaction(storage, states, rounds.purpose, this.report.notices, (transaction) =>
      rounds.apply(transaction, work),
    );
    if (isIdle) return "clean";
    this.operator.onApplied?.(rounds.outcome(last));
    return "applied";
  }

  /** Undefined if there is nothing to undo. */
  private async plan(
    storage: Storage,
    recorded: State,
  ): Promise<{ context: RunContext; rounds: Rounds; work: SettledPlan } | undefined> {
    for (;;) {
      const context = this.context(storage, copyState(recorded));
      this.request.profile?.enter("read and compile");
      this.goal = await findGoal(context, storage.store);
      if (!this.goal) return undefined;
      const rounds = new Rounds(context, this.goal, (plan, isFollowUp) => this.adopt(plan, isFollowUp));
      try {
        return { context, rounds, work: await rounds.plan() };
      } catch (error) {
        if (!(error instanceof StartOver)) throw error;
        this.unmount();
      }
    }
  }

  private unmount(): void {
    for (const { rendering } of this.goal?.recipes ?? []) rendering.unmount();
  }

  private async load(store: Store): Promise<State> {
    const state = store.load();
    const isSaved =
      store.merge !== undefined && this.request.command !== "plan" && (await saveMerge(store, state));
    const merge = describeMerge(store, isSaved);
    if (merge) this.notice(merge);
    return state;
  }

  /** Whether the repair of an interrupted run has done what an `undo` would. */
  private async repair(storage: Storage): Promise<boolean> {
    const refusal = lockRefusal(storage.store);
    if (this.request.command === "plan") {
      const unfinished = refusal ? undefined : describeUnfinished(storage);
      if (refusal) this.notice(`${refusal.message} This plan may be out of date.`);
      if (unfinished) this.notice(`${unfinished} The next \`recipe run\` or \`recipe undo\` repairs it.`);
      return false;
    }
    if (refusal) throw refusal;
    const recovery = await recover(storage);
    for (const note of recovery?.notes ?? []) this.notice(note);
    return recovery?.servesAsUndo ?? false;
  }

  private context({ files, store }: Storage, state: State): RunContext {
    const { request, cache, texts, sources, decisions } = this;
    const { secrets, env, signal, readMilliseconds = limits.readMilliseconds } = request;
    const onWait = (milliseconds: number, reason: string): void => {
      if (milliseconds >= 1000) this.notice(`Waiting ${Math.ceil(milliseconds / 1000)} s: ${reason}`);
    };
    const project = new Project({
      files: files.reopen(),
      state,
      builtIns: request.host.definitions,
      isRecipeGone: (id) => isFileGone(request, state.recipes.get(id)),
      hasRunHere: () => hasHistory(store),
      pastRuns: () => pastRuns(store),
      secrets,
      env,
      signal,
      readMilliseconds,
      packageManager: request.packageManager,
      onWarning: (warning) => this.warn(warning),
      onWait,
      onOutput: (line) => this.operator.onOutput?.(outputLine(line, secrets)),
    });
    return {
      request,
      operator: { ...this.operator, onNotice: (text) => this.noticeOnce(text) },
      project,
      cache,
      texts,
      sources,
      decisions,
      loaded: new Map(),
    };
  }

  private async validate(context: RunContext): Promise<Status> {
    const { validate } = await import("./validate.js");
    Object.assign(this.report, await validate(context));
    return this.report.errors.length > 0 ? "failed" : "clean";
  }

  private async fit(context: RunContext): Promise<Status> {
    const { refusalOf } = await import("./fit.js");
    const refusal = await refusalOf(context);
    if (refusal) this.report.errors = [refusal];
    return refusal ? "failed" : "clean";
  }

  /** Takes a plan into the report. A later round adds to the first. */
  private adopt({ sections: _sections, ...plan }: Plan, isFollowUp: boolean): void {
    const { changes, installs, checks } = this.report;
    Object.assign(this.report, plan);
    if (!isFollowUp) return;
    const merged = new Map(changes.map((change) => [change.address, change]));
    for (const change of plan.changes)
      if (isActive(change) || !merged.has(change.address)) merged.set(change.address, change);
    Object.assign(this.report, {
      changes: [...merged.values()],
      installs: [...new Set([...installs, ...plan.installs])],
      checks: [...new Set([...checks, ...plan.checks])],
    });
  }

  private warn(warning: Problem): void {
    this.laterWarnings.push(warning);
    this.operator.onWarning?.(redacted(warning, this.request.secrets));
  }

  private notice(text: string): void {
    if (this.operator.onNotice) this.operator.onNotice(this.request.secrets.redact(text));
    else this.report.notices.push(text);
  }

  /** A run that starts over comes to the same findings again. */
  private noticeOnce(text: string): void {
    if (!this.told.has(text)) this.notice(text);
    this.told.add(text);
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

/** Runs one command to its end. It never throws, prints or exits. */
export function execute(request: Request, operator: Operator): Promise<Report> {
  return new Run(request, operator).toEnd();
}
