import { execute } from "../engine/run.js";
import { builtInRecipes } from "../recipe/source/built-in.js";
import type { ListedRecipe } from "../ui/list-view.js";
import type { Flags } from "./flags.js";
import type { Session } from "./session.js";

/** The built-in recipes, each with whether it would refuse the project. Fewer, if the user interrupts. */
export async function builtInsWithFit(
  session: Session,
  { cwd, packageManager }: Flags,
): Promise<ListedRecipe[]> {
  const listed: ListedRecipe[] = [];
  for (const recipe of builtInRecipes()) {
    if (session.controller.signal.aborted) break;
    const request = await session.request(
      "fit",
      [`builtin:${recipe.name}`],
      { cwd, packageManager, install: true },
      false,
    );
    const { errors } = await execute(request, {});
    listed.push({ ...recipe, fits: errors.length === 0, reason: errors[0]?.message });
  }
  return listed;
}
