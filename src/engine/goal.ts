import { join } from "node:path";
import { messageOf, RecipeError } from "../core/problem.js";
import { didYouMean } from "../core/suggest.js";
import { registered } from "../resource/registry.js";
import { builtInNames } from "../recipe/source/built-in.js";
import { possibleIds } from "../recipe/source/locate.js";
import { eventsOf, lastRun, type PastRun } from "../state/journal.js";
import type { RecipeRecord, ResourceRecord } from "../state/state.js";
import type { Store } from "../state/store.js";
import { ifPresent } from "../core/disk.js";
import { INLINE, type RunContext, openRecipe, type OpenRecipe, sourceLookup } from "./open-recipe.js";
import { NeedsUser } from "./request.js";

/** What a command plans toward: what recipes declare, nothing, or the time before a run. */
export interface Goal {
  title: string;
  recipes: OpenRecipe[];
  /** The recipes whose records are at stake. One that is not among `recipes` is being destroyed. */
  running: Set<string>;
  undoes?: PastRun;
}

async function openRecorded(context: RunContext, id: string, { source }: RecipeRecord): Promise<OpenRecipe> {
  const { root } = context.project.files;
  const isFile = /^\.\.?\//.test(source);
  if (isFile && !ifPresent(() => sourceLookup(context).disk.statSync(join(root, source)))) {
    throw new RecipeError(`The state has the recipe ${id}, but its file is gone.`, {
      hint: `Put the file back, or take the recipe out with \`recipe destroy ${id}\`.`,
    });
  }
  // A built-in's name must not be mistaken for a file that has turned up since.
  return openRecipe(context, builtInNames().includes(source) ? `builtin:${source}` : source, root);
}

async function recipesToRun(context: RunContext): Promise<OpenRecipe[]> {
  const { request, operator, project } = context;
  if (request.recipe !== undefined) return [await openRecipe(context, request.recipe)];
  const opened: OpenRecipe[] = [];
  for (const [id, record] of project.state.recipes)
    if (record.source !== INLINE) opened.push(await openRecorded(context, id, record));
  if (opened.length > 0) return opened;
  const { root, disk } = project.files;
  const [only, ...others] = (ifPresent(() => disk.readdirSync(root)) ?? []).filter((name) =>
    name.endsWith(".mdx"),
  );
  if (only && others.length === 0) return [await openRecipe(context, only, root)];
  if (operator.chooseRecipe) return [await openRecipe(context, await operator.chooseRecipe())];
  const names = [...(only ? [only, ...others] : []), ...builtInNames()];
  throw new NeedsUser("needs-input", [
    {
      message: `Name a recipe. There are: ${names.join(", ")}.`,
      hint: `For example: recipe ${request.command} ${names[0]}`,
    },
  ]);
}

/** Types that a recipe defines itself exist only once its code has run. */
async function loadOwnTypes(
  context: RunContext,
  records: ResourceRecord[],
  recipes: Map<string, RecipeRecord>,
): Promise<void> {
  const owners = new Set(records.filter(({ type }) => !registered(type)).flatMap((record) => record.recipes));
  for (const [id, record] of recipes) {
    if (!owners.has(id) || record.source === INLINE) continue;
    try {
      await openRecorded(context, id, record);
    } catch (error) {
      if (error instanceof NeedsUser || context.request.signal.aborted) throw error;
      context.operator.onNotice?.(`The resource types of ${id} cannot be loaded: ${messageOf(error)}`);
    }
  }
}

async function destroyGoal(context: RunContext): Promise<Goal> {
  const { recipe = "" } = context.request;
  const { recipes, resources } = context.project.state;
  const ids =
    typeof recipe === "string" ? [...possibleIds(recipe, sourceLookup(context)), recipe] : [recipe.id];
  const id = ids.find((candidate) => recipes.has(candidate));
  if (id === undefined) {
    const name = ids.at(-1) ?? "";
    const applied =
      recipes.size > 0
        ? `Applied here: ${[...recipes.keys()].join(", ")}.`
        : "No recipe has been applied here.";
    throw new RecipeError(`The recipe "${name}" has not been applied to this project.`, {
      hint: didYouMean(name, recipes.keys()) ?? applied,
    });
  }
  await loadOwnTypes(
    context,
    [...resources.values()].filter((record) => record.recipes.includes(id)),
    recipes,
  );
  return { title: `destroy ${id}`, recipes: [], running: new Set([id]) };
}

async function undoGoal(context: RunContext, store: Store): Promise<Goal | undefined> {
  const run = lastRun(store);
  if (!run) return undefined;
  const rows = eventsOf(run.events, "state").flatMap(({ before, after }) => [...before, ...after]);
  const records = rows.flatMap((row) => (row.table === "resources" && row.value ? [row.value] : []));
  const recipes = rows.flatMap((row) =>
    row.table === "recipes" && row.value ? [[row.key, row.value] as const] : [],
  );
  await loadOwnTypes(context, records, new Map([...recipes, ...context.project.state.recipes]));
  return { title: `undo of \`${run.title}\``, recipes: [], running: new Set(), undoes: run };
}

/** Undefined if there is nothing to undo. */
export async function findGoal(context: RunContext, store: Store): Promise<Goal | undefined> {
  const { command } = context.request;
  if (command === "undo") return undoGoal(context, store);
  if (command === "destroy") return destroyGoal(context);
  const recipes = await recipesToRun(context);
  const ids = recipes.map(({ id }) => id);
  return { title: `run ${ids.join(" ")}`, recipes, running: new Set(ids) };
}
