import { join, relative } from "node:path";
import { ifPresent } from "../core/disk.js";
import { RecipeError } from "../core/problem.js";
import type { Goal, LineUp, OpenRecipe } from "../plan/goal.js";
import type { Outlook } from "../project/project.js";
import { builtInNames } from "../recipe/source/built-in.js";
import { instanceId, recipeOf, recordsOf, renameRecipes } from "../state/recipe-ids.js";
import type { RecipeRecord, StateChange } from "../state/state.js";
import {
  hasAnswers,
  instanceFor,
  instanceNamed,
  namingAnswers,
  namingInputs,
  noSuchInstance,
  noticeAllInstances,
  titleOf,
} from "./instances.js";
import { carryOver, noticeLikelyMove } from "./moved-recipe.js";
import {
  givenInputs,
  INLINE,
  type LoadedRecipe,
  loadRecipe,
  type Opening,
  type RunContext,
} from "./open-recipe.js";
import { loadNeighbours, loadRecorded, noticeOrphans } from "./recorded-recipes.js";
import { NeedsUser, type RecipeInput } from "./request.js";
import { type Opened, Together } from "./together.js";

/** For a command that names no recipe, in a project that has none. `from` is the folder that the names start at. */
async function recipesAtHand(context: RunContext): Promise<{ names: string[]; from?: string }> {
  const { request, operator, project, decisions } = context;
  const { root, disk } = project.files;
  const [only, ...others] = (ifPresent(() => disk.readdirSync(root)) ?? []).filter((name) =>
    name.endsWith(".mdx"),
  );
  if (only && others.length === 0) return { names: [only], from: root };
  decisions.picked ??= await operator.chooseRecipes?.();
  if (decisions.picked) return { names: decisions.picked };
  const names = [...(only ? [only, ...others] : []), ...builtInNames()];
  throw new NeedsUser("needs-input", [
    {
      message: `Name a recipe. There are: ${names.join(", ")}.`,
      hint: `For example: recipe ${request.command} ${names[0]}`,
    },
  ]);
}

/** The recipes and instances that `run` and `plan` bring up to date. */
export class RunGoal implements Goal {
  readonly renamed: StateChange[] = [];
  named: string[] = [];
  private readonly opened = new Map<string, Opened>();
  private together: Together | undefined;

  private constructor(private readonly context: RunContext) {}

  static async find(context: RunContext): Promise<RunGoal> {
    const { recipes, movedFrom } = context.request;
    if (recipes.length === 0 && movedFrom !== undefined)
      throw new RecipeError("--moved-from needs the recipe's new name too.", {
        hint: `For example: recipe run NEW-PATH --moved-from ${movedFrom}`,
      });
    if (recipes.length === 0) noticeOrphans(context);
    const goal = new RunGoal(context);
    const recorded = [...context.project.state.recipes].filter(([, { source }]) => source !== INLINE);
    if (recipes.length > 0) await goal.openAll(recipes);
    else if (recorded.length > 0) await goal.openRecorded(recorded);
    else {
      const { names, from } = await recipesAtHand(context);
      await goal.openAll(names, from);
    }
    await loadNeighbours(context, goal.running);
    return goal;
  }

  get recipes(): OpenRecipe[] {
    return [...this.opened.values()].map(({ recipe }) => recipe);
  }

  get running(): Set<string> {
    return new Set(this.opened.keys());
  }

  get title(): string {
    return titleOf(
      "run",
      this.recipes.map(({ id, origin }) => [id, origin]),
    );
  }

  get lineUp(): LineUp | undefined {
    return this.together?.isDone ? undefined : this.together;
  }

  async findInstances(): Promise<boolean> {
    const { request, project } = this.context;
    const { state } = project;
    let hasFound = false;
    for (const [id, { recipe, loaded, opening }] of this.opened) {
      const answers = recipe.origin.instance ? undefined : namingAnswers(recipe);
      if (!answers) continue;
      const instance = instanceFor(state, id, answers);
      const key = instanceId(instance);
      // It was run before its author marked the input, and that run is this instance.
      const earlier = state.recipes.get(id);
      if (earlier && hasAnswers(earlier, answers)) {
        const record = {
          ...earlier,
          instance,
          answers: { ...earlier.answers, ...state.recipes.get(key)?.answers },
        };
        this.renamed.push(...renameRecipes(state, new Map([[id, [key, record]]])));
      }
      for (const replaced of [id, key]) {
        this.opened.get(replaced)?.recipe.rendering.unmount();
        this.opened.delete(replaced);
      }
      const given = new Map([...givenInputs(request), ...recipe.rendering.inputs.replies, ...answers]);
      await this.open(loaded, { instance, given, asker: id, outlook: opening.outlook });
      hasFound = true;
    }
    if (hasFound) await loadNeighbours(this.context, this.running);
    return hasFound;
  }

  private async open(loaded: LoadedRecipe, opening: Opening): Promise<void> {
    const recipe = await loaded.open(opening);
    this.opened.set(recipe.id, { recipe, loaded, opening });
  }

  private async openAll(inputs: RecipeInput[], from?: string): Promise<void> {
    const { context } = this;
    const all: LoadedRecipe[] = [];
    for (const input of inputs) {
      const loaded = await loadRecipe(context, input, from);
      if (all.some(({ id }) => id === loaded.id)) continue;
      all.push(loaded);
      if (typeof input === "string")
        this.named.push(from ? relative(context.request.from, join(from, input)) : input);
    }
    const [first, ...later] = all;
    if (later.length > 0 && (context.request.as ?? context.request.movedFrom) !== undefined)
      throw new RecipeError("--as and --moved-from are about one recipe, and several are named.", {
        hint: "Run them one at a time.",
      });
    if (first) await this.openNamed(first);
    this.together = new Together(context, this.opened, all, (loaded, outlook) =>
      this.openNamed(loaded, outlook),
    );
  }

  private async openNamed(loaded: LoadedRecipe, outlook?: Outlook): Promise<void> {
    const { request, project, operator } = this.context;
    const { as: name, movedFrom, takeDefaults } = request;
    if (movedFrom === undefined) noticeLikelyMove(this.context, loaded);
    else for (const row of carryOver(this.context, movedFrom, loaded)) this.renamed.push(row);
    if (name !== undefined)
      return this.open(loaded, { instance: instanceNamed(project.state, loaded.id, name) });

    const records = recordsOf(project.state, loaded.id);
    const hasInstances = records.some(([, { instance }]) => instance);
    const given = givenInputs(request);
    // A terminal asks a generator what to make next. Elsewhere, with no word of which instance is meant, all are.
    const isOpen = namingInputs(records).size > 0 ? takeDefaults : !project.state.recipes.has(loaded.id);
    const meansAll = hasInstances && given.size === 0 && (isOpen || movedFrom !== undefined);
    if (!meansAll)
      return this.open(loaded, { asksForInstance: !takeDefaults && movedFrom === undefined, outlook });
    noticeAllInstances(operator, loaded.id, records);
    for (const [, { instance }] of records) await this.open(loaded, { instance, outlook });
  }

  private async openRecorded(all: [string, RecipeRecord][]): Promise<void> {
    const { request } = this.context;
    const { as: name } = request;
    const records = all.filter(([, { instance }]) => name === undefined || instance?.name === name);
    if (name !== undefined && records.length === 0) throw noSuchInstance("This project", name, all);
    for (const [id, record] of records) {
      const given = givenInputs(request);
      // One answer for all would turn every instance into the same one.
      for (const input of name === undefined ? (record.instance?.inputs ?? []) : []) {
        if (request.inputs.has(input))
          throw new RecipeError(`"${input}" picks an instance, so the recipe must be named.`, {
            hint: `Run: recipe ${request.command} ${recipeOf([id, record])} --input ${input}=VALUE`,
          });
        given.delete(input);
      }
      await this.open(await loadRecorded(this.context, id, record), { instance: record.instance, given });
    }
  }
}
