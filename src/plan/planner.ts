import type { Blocker } from "../core/blocker.js";
import { uniqueBy } from "../core/collections.js";
import { hearSignals } from "../core/interruptible.js";
import { RecipeError } from "../core/problem.js";
import type { Resolution } from "../resource/types.js";
import { assemble, isQuestion, tidyProblems } from "./assemble.js";
import type { Candidate, RenderedRecipe } from "./candidates.js";
import { clearOtherSpellings } from "./files/letter-case.js";
import { warnOfExposedSecrets } from "./files/exposed-secrets.js";
import type { Operation } from "./operations.js";
import { planRecipes } from "./plan-recipes.js";
import { changesSomething, type Plan } from "./plan.js";
import { refusedPlan } from "./refused-plan.js";
import { PlanBuilder } from "./plan-builder.js";
import type { Patterns } from "./select.js";
import { checkAnswer } from "../recipe/render/answers.js";
import type { DeclaredCheck } from "../recipe/render/tree.js";
import { changeState, currentRow, type RecipeRecord, setResource, type StateChange } from "../state/state.js";
import type { Project } from "../project/project.js";
import type { Goal, PlanRequest } from "./goal.js";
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

async function patterns(
  list: string[] | undefined,
  { state }: Project,
  rendered: RenderedRecipe[],
): Promise<Patterns | undefined> {
  if (!list?.length) return undefined;
  const items = rendered.flatMap(({ outline }) => outline.items);
  const declared = items.flatMap((item) => ("declaration" in item ? [item.declaration.address] : []));
  return new (await import("./select.js")).Patterns(list, new Set([...declared, ...state.resources.keys()]));
}

/** Plans toward a goal, again after each answer, each settled conflict and each round of an apply. */
export class Planner {
  readonly resolutions = new Map<string, Resolution>();
  /** The rows that `--forget` takes out. The plan is made as if they had never been there. */
  private readonly forgottenRows: StateChange[] = [];

  constructor(
    private readonly request: PlanRequest,
    private readonly project: Project,
    private readonly goal: Goal,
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
    const rendered: RenderedRecipe[] = await Promise.all(
      recipes.map(async ({ id, origin, rendering, readSource }) => ({
        id,
        instanceOf: origin.instance?.of,
        readSource,
        outline: await rendering.settle(request),
        changedAnswers: rendering.inputs.changedAnswers(),
      })),
    );
    if (!hasApplied && (await goal.findInstances?.())) {
      this.render();
      return this.plan(hasApplied);
    }
    const refused = refusedPlan(rendered, project.state);
    if (refused) return { plan: refused, operations: [], state: [], needs: [], checks: [] };
    request.profile?.enter("plan");
    const only = await patterns(request.only, project, rendered);
    const skip = await patterns(request.skip, project, rendered);
    const { onConflict } = request;
    const builder = new PlanBuilder(project, {
      install: request.install,
      isPartial: Boolean(only ?? skip),
      isSkipped: (address) => skip?.matches(address) ?? false,
      isSelected: (address) => [only?.matches(address) ?? true, !skip?.matches(address)].every(Boolean),
      resolutionFor: (address) =>
        this.resolutions.get(address) ??
        (onConflict === "keep" || onConflict === "overwrite" ? onConflict : undefined),
    });
    let candidates = new Map<string, Candidate>();
    if (goal.undoes) await (await import("./undo/plan-undo.js")).planUndo(builder, goal.undoes);
    else candidates = await planRecipes(builder, rendered, goal.running);

    clearOtherSpellings(builder);
    await warnOfExposedSecrets(builder);
    await hearSignals(project.signal);

    const defaulted = request.takeDefaults
      ? [...builder.needs].filter((need) => isQuestion(need) && need.options.default !== undefined)
      : [];
    for (const need of defaulted) this.answer(need, need.options.default);
    if (defaulted.length > 0) return this.plan(hasApplied);

    const needs = this.openNeeds(rendered, builder);
    const unknown = unknownInputs(request, recipes, rendered);
    const inputs = recipes.map(({ rendering }) => rendering.inputs);
    builder.errors.push(...unknown.errors, ...inputs.flatMap(({ problems }) => [...problems.values()]));
    builder.warnings.push(...unknown.warnings, ...inputs.flatMap(({ warnings }) => warnings));
    builder.warnings.push(...recipes.flatMap(({ rendering }) => [...rendering.warnings.values()]));
    const plan = assemble(builder, rendered, candidates, needs);
    if (plan.errors.length + plan.pending.length === 0 && project.objects.applied.size === 0) {
      const hint =
        "A pattern is an address such as File:src/a.ts, or a glob such as File:src/** or NPMPackage:*.";
      plan.errors = [...(only?.unmatched ?? [])].map((pattern) => ({
        message: `--only ${pattern} matches no resource.`,
        hint,
      }));
      plan.warnings = tidyProblems([
        ...plan.warnings,
        ...[...(skip?.unmatched ?? [])].map((pattern) => ({
          message: `--skip ${pattern} matches no resource.`,
          hint,
        })),
      ]);
    }
    const isChecked = request.install && request.check !== false;
    const declared = isChecked ? rendered.flatMap(({ outline }) => outline.checks) : [];
    const checks = uniqueBy(declared, ({ title }) => title);
    if (changesSomething(plan)) plan.checks = checks.map(({ title }) => title);
    return {
      plan,
      checks,
      operations: builder.operations(),
      state: [...(hasApplied ? [] : this.earlyRows()), ...this.recipeRows(), ...builder.state],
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

  answer(need: Blocker, answer: unknown): void {
    const value =
      answer === "" && (need.kind === "env" || need.options.type === "secret")
        ? need.options.default
        : answer;
    if (need.kind === "env") return this.project.variables.answer(need, String(value));
    const owner = this.goal.recipes.find(({ rendering }) => rendering.inputs.needs.get(need.name) === need);
    owner?.rendering.inputs.reply(need, value);
  }

  /** The rows that the state took before anything was planned, as they stand now. */
  private earlyRows(): StateChange[] {
    const rows = [...this.forgottenRows, ...(this.goal.renamed ?? [])];
    return rows.map((row) => currentRow(this.project.state, row));
  }

  /** The inputs that name an instance, then the others in the order of their declarations, then variables. */
  private openNeeds(rendered: RenderedRecipe[], builder: PlanBuilder): Blocker[] {
    const { recipes } = this.goal;
    const fromTrees = rendered.flatMap(({ outline }, index) => {
      const inputs = recipes[index]?.rendering.inputs;
      const declared = [...outline.inputs.keys()];
      const rank = ({ kind, name }: Blocker): number => {
        if (kind === "env") return declared.length + 2;
        if (inputs?.naming.has(name)) return -1;
        if (declared.includes(name)) return declared.indexOf(name);
        return declared.length + (inputs?.isDeclared(name, outline.inputs) ? 0 : 1);
      };
      const read = outline.waiting.flatMap((waiting) => waiting.needs);
      const needs = [...new Set([...(inputs?.naming.values() ?? []), ...read])].filter(isQuestion);
      return needs
        .filter((need) => need.kind === "env" || !inputs?.isGiven(need.name))
        .sort((a, b) => rank(a) - rank(b));
    });
    return [...new Set([...fromTrees, ...[...builder.needs].filter(isQuestion)])];
  }

  private recipeRows(): StateChange[] {
    return this.goal.recipes.map(({ id, origin, rendering }) => {
      const { inputs } = rendering;
      const naming = inputs.naming.size > 0 ? [...inputs.naming.keys()] : undefined;
      const instance = origin.instance && { ...origin.instance, inputs: naming };
      const value: RecipeRecord = { ...origin, instance, answers: inputs.answersToSave() };
      return { table: "recipes", key: id, value };
    });
  }
}
