import type { Blocker } from "../core/blocker.js";
import { uniqueBy } from "../core/collections.js";
import { hearSignals } from "../core/interruptible.js";
import { RecipeError } from "../core/problem.js";
import type { Resolution } from "../resource/types.js";
import { assemble, isQuestion, tidyProblems } from "./assemble.js";
import type { Candidate, RenderedRecipe } from "./candidates.js";
import { clearOtherSpellings } from "./files/letter-case.js";
import { warnOfExposedSecrets } from "./files/exposed-secrets.js";
import { checksThatStay } from "./left-out/declarations.js";
import { marksFor } from "./left-out/marks.js";
import { openNeeds } from "./open-needs.js";
import type { Operation } from "./operations.js";
import { planRecipes } from "./plan-recipes.js";
import { changesSomething, type Plan } from "./plan.js";
import { refusedPlan } from "./refused-plan.js";
import { PlanBuilder } from "./plan-builder.js";
import { type Selection, selectionFor } from "./selection.js";
import { checkAnswer } from "../recipe/render/answers.js";
import type { DeclaredCheck } from "../recipe/render/tree.js";
import { changeState, currentRow, type RecipeRecord, setResource, type StateChange } from "../state/state.js";
import type { Outlook, Project } from "../project/project.js";
import type { Goal, OpenRecipe, PlanRequest, Rulings } from "./goal.js";
import { unknownInputs } from "./unknown-inputs.js";

/** A plan, and what it takes to carry it out. */
export interface ExecutablePlan {
  plan: Plan;
  operations: Operation[];
  /** Changes to the state that no operation carries. */
  state: StateChange[];
  /** What `plan.missing` stands for. */
  needs: Blocker[];
  /** What proves the result, if any round of the run changes something. */
  checks: DeclaredCheck[];
}

function recipeRows(recipes: OpenRecipe[], marks?: Map<string, RecipeRecord["leftOut"]>): StateChange[] {
  return recipes.map(({ id, origin, rendering: { inputs } }) => {
    const naming = inputs.naming.size > 0 ? [...inputs.naming.keys()] : undefined;
    const instance = origin.instance && { ...origin.instance, inputs: naming };
    const answers = inputs.answersToSave();
    return { table: "recipes", key: id, value: { ...origin, instance, answers, leftOut: marks?.get(id) } };
  });
}

/** Plans toward a goal, again after each answer, each settled conflict and each round of an apply. */
export class Planner {
  /** The rows that `--forget` takes out. The plan is made as if they had never been there. */
  private readonly forgottenRows: StateChange[] = [];

  constructor(
    private readonly request: PlanRequest,
    private readonly project: Project,
    private readonly goal: Goal,
    private readonly rulings: Rulings,
  ) {
    for (const address of request.forget ?? []) {
      const keys = [...project.state.resources.keys()].filter(
        (key) =>
          key === address || project.state.resources.get(key)?.parent?.concat("/").startsWith(`${address}/`),
      );
      if (keys.length === 0)
        throw new RecipeError(`The state has no resource ${address}.`, {
          hint: "Pass --forget an address from .recipe/state.json.",
        });
      for (const key of keys) this.forgottenRows.push(setResource(key));
    }
    changeState(project.state, this.forgottenRows);
  }

  /** Mounts the recipes, or renders them again with what an apply has made known. */
  render(): void {
    for (const { rendering, content } of this.goal.recipes) rendering.render(content);
  }

  async plan(hasApplied: boolean): Promise<ExecutablePlan> {
    const { request, project, goal } = this;
    request.profile?.enter("render");
    const { recipes } = goal;
    const rendered = await this.settle(recipes);
    if (!hasApplied && (await goal.findInstances?.())) {
      this.render();
      return this.plan(hasApplied);
    }
    const refused = refusedPlan(rendered, project.state);
    if (refused) return { plan: refused, operations: [], state: [], needs: [], checks: [] };
    request.profile?.enter("plan");
    const selection = await selectionFor(request, project.state, rendered);
    const builder = this.builderFor(selection);
    let candidates = new Map<string, Candidate>();
    if (goal.undoes) await (await import("./undo/plan-undo.js")).planUndo(builder, goal.undoes);
    else candidates = await planRecipes(builder, rendered, goal.running);

    clearOtherSpellings(builder);
    await warnOfExposedSecrets(builder);
    await hearSignals(project.signal);

    const defaulted = request.takeDefaults
      ? [...builder.needs].filter((need) => isQuestion(need) && need.options.default !== undefined)
      : [];
    for (const need of defaulted) await this.answer(need, need.options.default);
    if (defaulted.length > 0) return this.plan(hasApplied);

    const needs = openNeeds(recipes, rendered, builder);
    const inputs = recipes.map(({ rendering }) => rendering.inputs);
    builder.errors.push(...inputs.flatMap(({ problems }) => [...problems.values()]));
    if (goal.lineUp && needs.length + builder.errors.length === 0) {
      await goal.lineUp.advance((some) => this.foresee(some, selection));
      return this.plan(hasApplied);
    }
    // A name may be meant for a recipe whose turn has not come.
    const unknown = unknownInputs(request, goal.lineUp ? [] : recipes, rendered);
    builder.errors.unshift(...unknown.errors);
    builder.warnings.push(...unknown.warnings, ...inputs.flatMap(({ warnings }) => warnings));
    builder.warnings.push(...recipes.flatMap(({ rendering }) => [...rendering.warnings.values()]));
    const plan = assemble(builder, rendered, candidates, needs);
    if (plan.errors.length + plan.pending.length === 0 && project.objects.applied.size === 0) {
      const { errors, warnings } = selection.unmatched();
      Object.assign(plan, { errors, warnings: tidyProblems([...plan.warnings, ...warnings]) });
    }
    const isChecked = request.install && request.check !== false;
    const declared = isChecked ? rendered.flatMap((recipe) => checksThatStay(builder, recipe)) : [];
    const checks = uniqueBy(declared, ({ title }) => title);
    if (changesSomething(plan)) plan.checks = checks.map(({ title }) => title);
    const marks = new Map(rendered.map((recipe) => [recipe.id, marksFor(builder, recipe, candidates)]));
    return {
      plan,
      checks,
      operations: builder.operations(),
      state: [...(hasApplied ? [] : this.earlyRows()), ...recipeRows(recipes, marks), ...builder.state],
      needs,
    };
  }

  /** Why an answer would be refused. */
  check(need: Blocker, answer: unknown): string | undefined {
    if (answer === "" && (need.kind === "env" || need.options.type === "secret"))
      return need.options.default === undefined ? "Give a value." : undefined;
    const checked = checkAnswer(answer, need.options);
    return "error" in checked ? checked.error : undefined;
  }

  async answer(need: Blocker, value: unknown): Promise<void> {
    const renderings = this.goal.recipes.map(({ rendering }) => rendering);
    const owner = renderings.find(({ inputs }) => inputs.needs.get(need.name) === need);
    const meet = (): void =>
      need.kind === "env"
        ? this.project.variables.answer(need, String(value))
        : owner?.inputs.reply(need, value);
    // React flushes every mounted recipe at once, so any of them can resume the readers of a variable.
    const rendering = owner ?? renderings[0];
    if (rendering) await rendering.resume(meet);
    else meet();
  }

  /** The rows that the state took before anything was planned, as they stand now. */
  private earlyRows(): StateChange[] {
    const rows = [...this.forgottenRows, ...(this.goal.renamed ?? [])];
    return rows.map((row) => currentRow(this.project.state, row));
  }

  private settle(recipes: OpenRecipe[]): Promise<RenderedRecipe[]> {
    return Promise.all(
      recipes.map(async ({ id, origin, rendering, readSource }) => ({
        id,
        instanceOf: origin.instance?.of,
        readSource,
        outline: await rendering.settle(this.request),
        changedAnswers: rendering.inputs.changedAnswers(),
      })),
    );
  }

  private builderFor(selection: Selection): PlanBuilder {
    const { install, onConflict } = this.request;
    const { resolutions, leaveOut } = this.rulings;
    const forAll = onConflict === "keep" || onConflict === "overwrite" ? onConflict : undefined;
    const resolutionFor = (address: string): Resolution | undefined => resolutions.get(address) ?? forAll;
    return new PlanBuilder(this.project, { ...selection, install, leaveOut, resolutionFor });
  }

  private async foresee(recipes: OpenRecipe[], selection: Selection): Promise<Outlook> {
    const builder = this.builderFor(selection);
    await planRecipes(builder, await this.settle(recipes), new Set(recipes.map(({ id }) => id)));
    const written = new Map(builder.writes().map(({ path, after }) => [path, after]));
    return {
      files: this.project.files.withWrites(written),
      state: changeState(builder.stateSoFar(), recipeRows(recipes)),
    };
  }
}
