import { sameJson } from "../core/json.js";
import { positionOf } from "../core/problem.js";
import type { ObjectRef } from "../world/objects.js";
import { type Candidate, gatherCandidates, type RenderedRecipe } from "./candidates.js";
import { type Edit, prepareEdits } from "./fold.js";
import { planFiles } from "./plan-files.js";
import { planObject, type WantedObject } from "./plan-objects.js";
import { planHandover, planPruning, planRemovals } from "./plan-removals.js";
import { ownersAfter, type Planning } from "./planning.js";
import { respectOthersEdits } from "./shared-files.js";

/** A child is left out with a parent that is yet to be created, and `--only` a child brings its parents. */
function selection(planning: Planning, candidates: Map<string, Candidate>): Set<string> {
  const chosen = new Set<string>();
  for (const [address, { declaration }] of candidates) {
    if (!planning.options.isSelected(address)) continue;
    const missing: string[] = [];
    const enclosing = declaration.kind === "crud" ? declaration.enclosing : undefined;
    for (let above: ObjectRef | undefined = enclosing; above; above = above.enclosing) {
      if (!planning.world.objects.peek(above) || !planning.world.state.resources.has(above.address))
        missing.push(above.address);
    }
    if (missing.some(planning.options.isSkipped)) continue;
    for (const needed of [address, ...missing]) chosen.add(needed);
  }
  return chosen;
}

/** The recorded resources that no recipe would declare any more. Those that another recipe declares stay. */
function droppedAddresses(
  planning: Planning,
  running: ReadonlySet<string>,
  declared: Map<string, Candidate>,
): string[] {
  const { resources } = planning.world.state;
  const dropped = new Set<string>();
  for (const [address, record] of resources) {
    if (
      declared.has(address) ||
      !record.recipes.some((recipe) => running.has(recipe)) ||
      !planning.options.isSelected(address)
    )
      continue;
    const recipes = record.recipes.filter((recipe) => !running.has(recipe));
    if (recipes.length === 0) dropped.add(address);
    else planHandover(planning, address, record, recipes);
  }
  // Deleting a parent would delete a child that was left out.
  for (const [address, record] of resources) {
    for (
      let above = dropped.has(address) ? undefined : record.parent;
      above !== undefined;
      above = resources.get(above)?.parent
    )
      dropped.delete(above);
  }
  return [...dropped];
}

/**
 * Plans toward what `recipes` declare, for the recipes named in `running`.
 * One that is running but not rendered declares nothing, which is how it is destroyed.
 */
export async function planRecipes(
  planning: Planning,
  recipes: RenderedRecipe[],
  running: ReadonlySet<string>,
): Promise<Map<string, Candidate>> {
  const { resources } = planning.world.state;
  const candidates = await gatherCandidates(planning, recipes);
  const chosen = selection(planning, candidates);
  const edits: Edit[] = [];
  const objects: WantedObject[] = [];
  for (const [address, candidate] of candidates) {
    const { declaration, props, applied, step, position } = candidate;
    if (declaration.kind === "crud") planning.declaredObjects.push(declaration);
    if (!chosen.has(address) || candidate.hasFailed || candidate.deferredFor) continue;
    const record = resources.get(address);
    const owners = (hasChanged: boolean): string[] =>
      ownersAfter(record, candidate.recipes, running, hasChanged);
    const { at, reference } = declaration;
    if (declaration.kind === "crud")
      objects.push({ ref: declaration, owners, reference, step, position, at });
    else {
      const { definition, file, directory } = declaration;
      const sharedWith = record?.recipes.filter((recipe) => !running.has(recipe)) ?? [];
      if (sharedWith.length > 0 && definition.covers !== "whole" && !sameJson(record?.applied, applied)) {
        const message = `${sharedWith.join(" and ")} declares ${address} in another way. This one wins.`;
        planning.warnings.push({ message, ...positionOf(at) });
      }
      edits.push({
        definition,
        address,
        file,
        directory,
        record,
        wanted: { props, applied, owners, sharedWith },
        step,
        position,
        at,
      });
    }
  }
  await Promise.all(
    objects.map((wanted) =>
      planObject(planning, wanted).catch((error: unknown) => planning.fail(error, wanted.at)),
    ),
  );

  // What a suspended or failed part of the tree would declare is not known, so nothing may be deleted.
  const isWhole =
    recipes.every(({ outline }) => outline.waiting.length + outline.problems.length === 0) &&
    [...candidates.values()].every((candidate) => !candidate.hasFailed && !candidate.deferredFor);
  const dropped = isWhole ? droppedAddresses(planning, running, candidates) : [];
  const removals = await planRemovals(planning, dropped);
  const { own, bystanders } = await respectOthersEdits(planning, [...removals, ...edits]);
  const leaving = new Set(dropped);
  const staying = new Set(
    [...resources].flatMap(([address, { file }]) =>
      file === undefined || leaving.has(address) ? [] : [file],
    ),
  );
  await prepareEdits(own);
  planFiles(planning, [...own, ...bystanders], staying);
  for (const { address, record } of bystanders) {
    const change = planning.changes.get(address);
    if (change?.action === "none") planning.changes.delete(address);
    else if (change) change.note = `kept for ${record?.recipes.join(" and ")}`;
  }
  planPruning(planning);
  return candidates;
}
