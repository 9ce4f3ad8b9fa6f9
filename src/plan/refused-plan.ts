import type { Problem } from "../core/problem.js";
import type { State } from "../state/state.js";
import type { RenderedRecipe } from "./candidates.js";
import { emptyPlan, type Plan } from "./plan.js";

/** Where a recipe refuses the project, whatever else is wrong or missing would only hide its reason. */
export function refusedPlan(recipes: RenderedRecipe[], state: State): Plan | undefined {
  const errors = recipes.flatMap(({ id, outline: { refusal } }): Problem[] => {
    if (!refusal) return [];
    const wayOut = state.recipes.has(id) && `To take the recipe out: recipe destroy ${id}`;
    const hint = [refusal.hint, wayOut].filter(Boolean).join(" ") || undefined;
    return [{ message: recipes.length > 1 ? `${id}: ${refusal.message}` : refusal.message, hint }];
  });
  return errors.length > 0 ? { ...emptyPlan(), errors, sections: [] } : undefined;
}
