import { join } from "node:path";
import { messageOf, RecipeError } from "../core/problem.js";
import { didYouMean } from "../core/suggest.js";
import type { Goal, OpenRecipe } from "../plan/goal.js";
import { builtInNames } from "../recipe/source/built-in.js";
import { possibleIds } from "../recipe/source/locate.js";
import { eventsOf, lastRun } from "../state/journal.js";
import type { RecipeRecord, ResourceRecord, State, StateChange } from "../state/state.js";
import type { Store } from "../state/store.js";
import { ifPresent } from "../core/disk.js";
import { INLINE, type RunContext, openRecipe, sourceLookup } from "./open-recipe.js";
import { NeedsUser, type Request } from "./request.js";

export function isFileGone(
  { root, disk, recipeDisk = disk }: Request,
  record: RecipeRecord | undefined,
): boolean {
  const source = record?.source ?? "";
  return /^\.\.?\//.test(source) && !ifPresent(() => recipeDisk.statSync(join(root, source)));
}

async function openRecorded(context: RunContext, id: string, record: RecipeRecord): Promise<OpenRecipe> {
  const { source } = record;
  const { root } = context.project.files;
  if (isFileGone(context.request, record)) {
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

function recipesWithOwnTypes({ project }: RunContext, records: ResourceRecord[]): Set<string> {
  const isOwnType = (record: ResourceRecord): boolean =>
    record.definedBy !== undefined || !project.definitions.find(record)?.isBuiltIn;
  return new Set(records.filter(isOwnType).flatMap((record) => record.recipes));
}

/** Types that a recipe defines itself exist only once its code has run. */
async function loadOwnTypes(
  context: RunContext,
  records: ResourceRecord[],
  recipes: Map<string, RecipeRecord>,
): Promise<void> {
  const owners = recipesWithOwnTypes(context, records);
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

/** Another recipe's edit may rely on what goes. Its code is loaded to make it again, unless that takes a download. */
async function loadNeighbours(context: RunContext, running: Set<string>): Promise<void> {
  const { recipes, resources } = context.project.state;
  const others = [...recipes].filter(([id, { resolved }]) => !running.has(id) && !resolved);
  if (others.length === 0) return;
  const inFiles = [...resources.values()].filter(({ file }) => file !== undefined);
  const files = new Set(
    inFiles.filter((record) => record.recipes.some((id) => running.has(id))).map(({ file }) => file),
  );
  const neighbours = inFiles.filter(({ file }) => files.has(file));
  await loadOwnTypes(
    context,
    neighbours,
    new Map(others.filter(([, record]) => !isFileGone(context.request, record))),
  );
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
  const own = [...resources.values()].filter((record) => record.recipes.includes(id));
  await loadOwnTypes(context, own, recipes);
  await loadNeighbours(context, new Set([id]));
  return { title: `destroy ${id}`, recipes: [], running: new Set([id]) };
}

async function undoGoal(context: RunContext, store: Store): Promise<Goal | undefined> {
  const run = lastRun(store);
  context.operator.onNotice?.(run ? `Undoing \`recipe ${run.title}\`.` : "There is nothing to undo.");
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
  await loadNeighbours(context, new Set(ids));
  return { title: `run ${ids.join(" ")}`, recipes, running: new Set(ids) };
}

/** A destroyed recipe leaves the state once none of its resources is left in it. */
export function destroyedRecipes({ running, recipes }: Goal, state: State): StateChange[] {
  const isHeld = (id: string): boolean =>
    recipes.some((recipe) => recipe.id === id) ||
    [...state.resources.values()].some((record) => record.recipes.includes(id));
  return [...running].filter((id) => !isHeld(id)).map((key) => ({ table: "recipes", key }));
}
