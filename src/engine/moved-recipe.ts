import { posix } from "node:path";
import { RecipeError } from "../core/problem.js";
import { isLocalId } from "../recipe/source/locate.js";
import { instanceId, recipeOf, recordsOf, renameRecipes } from "../state/recipe-ids.js";
import type { RecipeRecord, StateChange } from "../state/state.js";
import type { LoadedRecipe, RunContext } from "./open-recipe.js";
import { isFileGone, recordedName } from "./recorded-recipes.js";

/** Gives the recipe the records of its former name. If it has been run under both, the older answers win. */
export function carryOver(
  context: RunContext,
  formerName: string,
  { id, origin }: LoadedRecipe,
): StateChange[] {
  const { state } = context.project;
  const former = recordedName(context, formerName);
  if (former === id)
    throw new RecipeError(`--moved-from names ${id} itself.`, { hint: "Give the name that it had before." });
  const renamed = new Map(
    recordsOf(state, former).map(([old, record]): [string, [string, RecipeRecord]] => {
      const instance = record.instance && { ...record.instance, of: id };
      const key = instance ? instanceId(instance) : id;
      const answers = { ...state.recipes.get(key)?.answers, ...record.answers };
      return [old, [key, { ...origin, instance, answers }]];
    }),
  );
  if (renamed.size === 0)
    throw new RecipeError(`--moved-from takes a recipe, and ${former} is not one.`, {
      hint: "Its instances move with it.",
    });
  context.operator.onNotice?.(`${id} takes over the answers and resources of ${former}.`);
  return renameRecipes(state, renamed);
}

/** A recipe that is new to the state may be a recorded one under another name. */
export function noticeLikelyMove(
  { request, project, operator }: RunContext,
  { id, origin }: LoadedRecipe,
): void {
  if (!(isLocalId(id) || origin.resolved) || recordsOf(project.state, id).length > 0) return;
  const former = [...project.state.recipes].find(
    (entry) =>
      isFileGone(request, entry[1]) ||
      (entry[1].resolved && posix.basename(recipeOf(entry)) === posix.basename(id)),
  );
  if (!former) return;
  const name = recipeOf(former);
  operator.onNotice?.(
    `${id} is new to this project. If it is ${name} in a new place, pass --moved-from ${name} to keep its answers and resources.`,
  );
}
