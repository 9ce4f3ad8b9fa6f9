import { sameJson } from "../core/json.js";
import { positionOf } from "../core/problem.js";
import type { ObjectRef } from "../project/objects.js";
import { type Candidate, gatherCandidates, type RenderedRecipe } from "./candidates.js";
import { type Edit, prepareEdits } from "./files/fold.js";
import { planFiles } from "./files/plan-files.js";
import { planObject, type WantedObject } from "./objects/plan-objects.js";
import { planHandover, planPruning, planRemovals } from "./plan-removals.js";
import { ownersAfter, type PlanBuilder } from "./plan-builder.js";
import { respectOthersEdits } from "./files/shared-files.js";

/** A child is left out with a parent that is yet to be created, and `--only` a child brings its parents. */
function selection(builder: PlanBuilder, candidates: Map<string, Candidate>): Set<string> {
  const chosen = new Set<string>();
  for (const [address, { declaration }] of candidates) {
    if (!builder.options.isSelected(address)) continue;
    const missing: string[] = [];
    const enclosing = declaration.kind === "crud" ? declaration.enclosing : undefined;
    for (let above: ObjectRef | undefined = enclosing; above; above = above.enclosing) {
      if (!builder.project.objects.peek(above) || !builder.project.state.resources.has(above.address))
        missing.push(above.address);
    }
    if (missing.some(builder.options.isSkipped)) continue;
    for (const needed of [address, ...missing]) chosen.add(needed);
  }
  return chosen;
}

/** The recorded resources that no recipe would declare any more. Those that another recipe declares stay. */
function droppedAddresses(
  builder: PlanBuilder,
  running: ReadonlySet<string>,
  declared: Map<string, Candidate>,
): string[] {
  const { resources } = builder.project.state;
  const dropped = new Set<string>();
  for (const [address, record] of resources) {
    if (
      declared.has(address) ||
      !record.recipes.some((recipe) => running.has(recipe)) ||
      !builder.options.isSelected(address)
    )
      continue;
    const recipes = record.recipes.filter((recipe) => !running.has(recipe));
    if (recipes.length === 0) dropped.add(address);
    else planHandover(builder, address, record, recipes);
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
  builder: PlanBuilder,
  recipes: RenderedRecipe[],
  running: ReadonlySet<string>,
): Promise<Map<string, Candidate>> {
  const { resources } = builder.project.state;
  const candidates = await gatherCandidates(builder, recipes);
  const chosen = selection(builder, candidates);
  const edits: Edit[] = [];
  const objects: WantedObject[] = [];
  for (const [address, candidate] of candidates) {
    const { declaration, props, applied, step, position } = candidate;
    if (declaration.kind === "crud") builder.declaredObjects.push(declaration);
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
        builder.warnings.push({ message, ...positionOf(at) });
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
      planObject(builder, wanted).catch((error: unknown) => builder.fail(error, wanted.at)),
    ),
  );

  // What a suspended or failed part of the tree would declare is not known, so nothing may be deleted.
  const isWhole =
    recipes.every(({ outline }) => outline.waiting.length + outline.problems.length === 0) &&
    [...candidates.values()].every((candidate) => !candidate.hasFailed && !candidate.deferredFor);
  const dropped = isWhole ? droppedAddresses(builder, running, candidates) : [];
  const removals = await planRemovals(builder, dropped);
  const { own, bystanders } = await respectOthersEdits(builder, [...removals, ...edits]);
  const leaving = new Set(dropped);
  const staying = new Set(
    [...resources].flatMap(([address, { file }]) =>
      file === undefined || leaving.has(address) ? [] : [file],
    ),
  );
  await prepareEdits(own);
  planFiles(builder, [...own, ...bystanders], staying);
  for (const { address, record } of bystanders) {
    const change = builder.changes.get(address);
    if (change?.action === "none") builder.changes.delete(address);
    else if (change) change.note = `kept for ${record?.recipes.join(" and ")}`;
  }
  planPruning(builder);
  return candidates;
}
