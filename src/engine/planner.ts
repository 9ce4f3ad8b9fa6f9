import type { Blocker } from "../core/blocker.js";
import { RecipeError } from "../core/problem.js";
import type { Resolution } from "../resource/types.js";
import { assemble, isQuestion, tidyProblems } from "../plan/assemble.js";
import type { Candidate, RenderedRecipe } from "../plan/candidates.js";
import { warnOfExposedSecrets } from "../plan/files/exposed-secrets.js";
import type { Operation } from "../plan/operations.js";
import { planRecipes } from "../plan/plan-recipes.js";
import type { Plan } from "../plan/plan.js";
import { PlanBuilder } from "../plan/plan-builder.js";
import type { Patterns } from "../plan/select.js";
import { checkAnswer } from "../recipe/render/answers.js";
import { type RecipeRecord, setResource, type StateChange } from "../state/state.js";
import type { Project } from "../project/project.js";
import type { Goal } from "./goal.js";
import type { Request } from "./request.js";
import { unknownInputs } from "./unknown-inputs.js";

/** A plan, and what it takes to carry it out. */
export interface ExecutablePlan {
  plan: Plan;
  operations: Operation[];
  /** Changes to the state that no operation carries. */
  state: StateChange[];
  /** What `plan.missing` stands for. */
  needs: Blocker[];
}

async function patterns(list: string[] | undefined): Promise<Patterns | undefined> {
  return list?.length ? new (await import("../plan/select.js")).Patterns(list) : undefined;
}

/** Plans toward a goal, again after each answer, each settled conflict and each round of an apply. */
export class Planner {
  readonly resolutions = new Map<string, Resolution>();
  /** The rows that `--forget` takes out. The plan is made as if they had never been there. */
  readonly forgottenRows: StateChange[] = [];

  constructor(
    private readonly request: Request,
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
  }

  /** Mounts the recipes, or renders them again with what an apply has made known. */
  render(): void {
    for (const { rendering, content } of this.goal.recipes) rendering.render(content);
  }

  async plan(): Promise<ExecutablePlan> {
    const { request, project, goal } = this;
    request.profile?.enter("render");
    const rendered: RenderedRecipe[] = await Promise.all(
      goal.recipes.map(async ({ id, rendering, readSource }) => ({
        id,
        readSource,
        outline: await rendering.settle(request),
      })),
    );
    request.profile?.enter("plan");
    const [only, skip] = [await patterns(request.only), await patterns(request.skip)];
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
    if (goal.undoes) await (await import("../plan/undo/plan-undo.js")).planUndo(builder, goal.undoes);
    else candidates = await planRecipes(builder, rendered, goal.running);

    await warnOfExposedSecrets(builder);

    const defaulted = request.takeDefaults
      ? [...builder.needs].filter((need) => isQuestion(need) && need.options.default !== undefined)
      : [];
    for (const need of defaulted) this.answer(need, need.options.default);
    if (defaulted.length > 0) return this.plan();

    const needs = this.openNeeds(rendered, builder);
    const unknown = unknownInputs(request, goal.recipes, rendered);
    const inputs = goal.recipes.map(({ rendering }) => rendering.inputs);
    builder.errors.push(...unknown.errors, ...inputs.flatMap(({ problems }) => [...problems.values()]));
    builder.warnings.push(...unknown.warnings, ...inputs.flatMap(({ warnings }) => warnings));
    builder.warnings.push(...goal.recipes.flatMap(({ rendering }) => [...rendering.warnings.values()]));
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
    return {
      plan,
      operations: builder.operations(),
      state: [...this.recipeRows(), ...builder.state],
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
    owner?.rendering.inputs.take(need, value, "The answer for");
  }

  /** Inputs in the order of their declarations, then variables. */
  private openNeeds(rendered: RenderedRecipe[], builder: PlanBuilder): Blocker[] {
    const fromTrees = rendered.flatMap(({ outline }, index) => {
      const inputs = this.goal.recipes[index]?.rendering.inputs;
      const declared = [...outline.inputs.keys()];
      const rank = ({ kind, name }: Blocker): number =>
        kind === "env"
          ? declared.length + 2
          : declared.includes(name)
            ? declared.indexOf(name)
            : declared.length + Number(!inputs?.isDeclared(name, outline.inputs));
      const needs = [...new Set(outline.waiting.flatMap((waiting) => waiting.needs))].filter(isQuestion);
      return needs
        .filter((need) => need.kind === "env" || !inputs?.isGiven(need.name))
        .sort((a, b) => rank(a) - rank(b));
    });
    return [...new Set([...fromTrees, ...[...builder.needs].filter(isQuestion)])];
  }

  private recipeRows(): StateChange[] {
    return this.goal.recipes.map(({ id, origin, rendering }) => {
      const value: RecipeRecord = { ...origin, answers: rendering.inputs.answersToSave() };
      return { table: "recipes", key: id, value };
    });
  }
}
