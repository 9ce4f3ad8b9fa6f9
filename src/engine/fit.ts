import type { Problem } from "../core/problem.js";
import { loadRecipe, type RunContext } from "./open-recipe.js";

/** Renders a recipe with its defaults, and asks no service. Gives why it refuses the project, if it does. */
export async function refusalOf(context: RunContext): Promise<Problem | undefined> {
  const { project, request, cache } = context;
  project.objects.isOffline = true;
  const { rendering, content } = await (await loadRecipe(context, request.recipes[0] ?? "")).open();
  rendering.render(content);
  const { refusal, problems } = await rendering.settle({ takeDefaults: true });
  rendering.unmount();
  cache.save(request.secrets);
  return refusal ?? problems[0];
}
