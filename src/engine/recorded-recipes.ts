import { join } from "node:path";
import { remembered } from "../core/collections.js";
import { ifPresent } from "../core/disk.js";
import { messageOf, RecipeError } from "../core/problem.js";
import { didYouMean } from "../core/suggest.js";
import { builtInNames } from "../recipe/source/built-in.js";
import { isLocalId, possibleIds } from "../recipe/source/locate.js";
import { isInstanceOf, ownerIds, recipeOf, recordedIds } from "../state/recipe-ids.js";
import type { RecipeRecord, ResourceRecord } from "../state/state.js";
import { INLINE, type LoadedRecipe, loadRecipe, type RunContext, sourceLookup } from "./open-recipe.js";
import { NeedsUser, type RecipeInput, type Request } from "./request.js";

export function isFileGone(
  { root, disk, recipeDisk = disk }: Request,
  record: RecipeRecord | undefined,
): boolean {
  const source = record?.source ?? "";
  return isLocalId(source) && !ifPresent(() => recipeDisk.statSync(join(root, source)));
}

/** The name that the state knows a recipe by. */
export function recordedName(context: RunContext, recipe: RecipeInput): string {
  const { state } = context.project;
  const names = new Set([...state.recipes].map(recipeOf));
  const known = [...names, ...recordedIds(state)];
  const ids =
    typeof recipe === "string" ? [...possibleIds(recipe, sourceLookup(context)), recipe] : [recipe.id];
  const id = ids.find((candidate) =>
    known.some((name) => name === candidate || isInstanceOf(name, candidate)),
  );
  if (id !== undefined) return id;
  const name = ids.at(-1) ?? "";
  const applied =
    names.size > 0 ? `Applied here: ${[...names].join(", ")}.` : "No recipe has been applied here.";
  throw new RecipeError(`The recipe "${name}" has not been applied to this project.`, {
    hint: didYouMean(name, names) ?? applied,
  });
}

/** One branch may destroy a recipe while another adds to it. Merged, they leave resources with no recipe. */
export function noticeOrphans({ project: { state }, operator }: RunContext): void {
  for (const id of [...ownerIds(state)].filter((owner) => !state.recipes.has(owner)))
    operator.onNotice?.(
      `The state has resources of ${id}, but not that recipe. Run \`recipe run ${id}\` to keep them, or \`recipe destroy ${id}\`.`,
    );
}

export function loadRecorded(context: RunContext, id: string, record: RecipeRecord): Promise<LoadedRecipe> {
  const { source } = record;
  return remembered(context.loaded, source, async () => {
    if (isFileGone(context.request, record)) {
      const name = recipeOf([id, record]);
      throw new RecipeError(`The state has the recipe ${name}, but its file is gone.`, {
        hint: `If it has moved, run \`recipe run NEW-PATH --moved-from ${name}\`. Otherwise put the file back, or take the recipe out with \`recipe destroy ${name}\`.`,
      });
    }
    // A built-in's name must not be mistaken for a file that has turned up since.
    const spec = builtInNames().includes(source) ? `builtin:${source}` : source;
    return loadRecipe(context, spec, context.project.files.root);
  });
}

function recipesWithOwnTypes({ project }: RunContext, records: ResourceRecord[]): Set<string> {
  const isOwnType = (record: ResourceRecord): boolean =>
    record.definedBy !== undefined || !project.definitions.find(record)?.isBuiltIn;
  return new Set(records.filter(isOwnType).flatMap((record) => record.recipes));
}

/** Types that a recipe defines itself exist only once its code has run. */
export async function loadOwnTypes(
  context: RunContext,
  records: ResourceRecord[],
  recipes: Map<string, RecipeRecord>,
): Promise<void> {
  const owners = recipesWithOwnTypes(context, records);
  for (const [id, record] of recipes) {
    if (!owners.has(id) || record.source === INLINE) continue;
    try {
      await (await loadRecorded(context, id, record)).open({ instance: record.instance });
    } catch (error) {
      if (error instanceof NeedsUser || context.request.signal.aborted) throw error;
      context.operator.onNotice?.(`The resource types of ${id} cannot be loaded: ${messageOf(error)}`);
    }
  }
}

/** Another recipe's edit may rely on what goes. Its code is loaded to make it again, unless that takes a download. */
export async function loadNeighbours(context: RunContext, running: Set<string>): Promise<void> {
  const { recipes, resources } = context.project.state;
  const others = [...recipes].filter(([id, { resolved }]) => !running.has(id) && !resolved);
  if (others.length === 0) return;
  const inFiles = [...resources.values()].filter(({ file }) => file !== undefined);
  const files = new Set(
    inFiles
      .filter((record) => record.recipes.some((id) => running.has(id)))
      .map(({ file, movedTo }) => movedTo ?? file),
  );
  const neighbours = inFiles.filter(({ file, movedTo }) => files.has(movedTo ?? file));
  await loadOwnTypes(
    context,
    neighbours,
    new Map(others.filter(([, record]) => !isFileGone(context.request, record))),
  );
}
