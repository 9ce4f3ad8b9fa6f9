import { RecipeError } from "../core/problem.js";
import type { Goal } from "../plan/goal.js";
import { isLocalId } from "../recipe/source/locate.js";
import { eventsOf, lastRun } from "../state/journal.js";
import { instanceId, ownerIds, recipeInId, recordedIds, recordsOf } from "../state/recipe-ids.js";
import type { RecipeRecord, State, StateChange } from "../state/state.js";
import type { Store } from "../state/store.js";
import {
  checkInstanceName,
  hasAnswers,
  instanceNamed,
  namingInputs,
  noSuchInstance,
  noticeAllInstances,
  titleOf,
} from "./instances.js";
import { givenInputs, type RunContext } from "./open-recipe.js";
import { loadNeighbours, loadOwnTypes, recordedName } from "./recorded-recipes.js";
import { RunGoal } from "./run-goal.js";

type Destroyed = [string, Pick<RecipeRecord, "instance">];

/** The instance that is picked, else the recipe's own record, else all its instances. */
function recordsToDestroy(context: RunContext): Destroyed[] {
  const { request, project, operator } = context;
  const id = recordedName(context, request.recipes[0] ?? "");
  let records = recordsOf(project.state, id);
  if (request.as !== undefined) {
    const picked = instanceId(instanceNamed(project.state, id, request.as));
    if (!recordedIds(project.state).has(picked)) throw noSuchInstance(id, request.as, records);
    if (request.inputs.size === 0 || !project.state.recipes.has(picked)) return [[picked, {}]];
    records = records.filter(([key]) => key === picked);
  }
  const given = [...givenInputs(request)];
  if (given.length > 0 && records.some(([, { instance }]) => instance)) {
    // A mistyped name must not widen the command to every instance.
    const naming = namingInputs(records);
    const wanted = given.filter(([name]) => request.inputs.has(name) || naming.has(name));
    const picked = records.filter(([, record]) => hasAnswers(record, wanted));
    if (picked.length === 0)
      throw new RecipeError(
        `No instance of ${id}${request.as === undefined ? "" : ` with the name ${request.as}`} has that answer for ${wanted.map(([name]) => `"${name}"`).join(" and ")}.`,
        {
          hint: "`recipe list` shows the instances, and --as picks one.",
        },
      );
    if (wanted.length > 0) return picked;
  }
  if (project.state.recipes.has(id) || records.length === 0) return [[id, {}]];
  noticeAllInstances(operator, id, records);
  return records;
}

async function destroyGoal(context: RunContext): Promise<Goal> {
  const { recipes, resources } = context.project.state;
  const records = recordsToDestroy(context);
  const running = new Set(records.map(([id]) => id));
  const own = [...resources.values()].filter((record) => record.recipes.some((id) => running.has(id)));
  // A recipe whose record a merge has dropped is still found by its path.
  const orphans = [...running].filter((id) => !recipes.has(id) && isLocalId(id));
  const guessed = orphans.map((id) => [id, { source: recipeInId(id), answers: {} }] as const);
  await loadOwnTypes(context, own, new Map([...recipes, ...guessed]));
  await loadNeighbours(context, running);
  return { title: titleOf("destroy", records), recipes: [], running };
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
  const { command, as: instance, movedFrom } = context.request;
  if (instance !== undefined) checkInstanceName(instance, "--as");
  if (command === "run" || command === "plan") return RunGoal.find(context);
  if (movedFrom !== undefined)
    throw new RecipeError(`${command} does not take --moved-from.`, { hint: "Pass it to `recipe run`." });
  if (command === "destroy") return destroyGoal(context);
  if (instance !== undefined)
    throw new RecipeError("undo takes back the last run, whichever instance it was for.", {
      hint: "To take one instance out, pass --as to `recipe destroy`.",
    });
  return undoGoal(context, store);
}

/** A destroyed recipe leaves the state once none of its resources is left in it. */
export function destroyedRecipes({ running, recipes }: Goal, state: State): StateChange[] {
  const held = new Set([...recipes.map(({ id }) => id), ...ownerIds(state)]);
  return [...running].filter((id) => !held.has(id)).map((key) => ({ table: "recipes", key }));
}
