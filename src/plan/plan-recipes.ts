import { declares } from "../core/names.js";
import { isPartOf, sameJson } from "../core/json.js";
import { positionOf } from "../core/problem.js";
import type { ObjectRef } from "../project/objects.js";
import type { FileDeclaration } from "../recipe/render/tree.js";
import { recordedIds } from "../state/recipe-ids.js";
import { isLeftover, isMove, ownTypeFields, type ResourceRecord, setResource } from "../state/state.js";
import { type Candidate, gatherCandidates, type RenderedRecipe } from "./candidates.js";
import { findChangedContent } from "./changed-content.js";
import type { Edit } from "./files/edit.js";
import { planFiles } from "./files/plan-files.js";
import { leaveOutDeclarations } from "./left-out/declarations.js";
import { forget, leaveOutRemovals } from "./left-out/removals.js";
import { planObject, type WantedObject } from "./objects/plan-objects.js";
import { isNewHere } from "./new-here.js";
import { type Claimant, Ownership } from "./ownership.js";
import { planHandover, planPruning, planRemovals } from "./plan-removals.js";
import { ownersAfter, type PlanBuilder } from "./plan-builder.js";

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
  // What waited for an edit that another git branch took out has no later removal to go with.
  const isLast =
    declared.size === 0 && [...recordedIds(builder.project.state)].every((id) => running.has(id));
  if (isLast && !builder.options.isPartial) {
    const busy = new Set([...dropped].map((address) => resources.get(address)?.file));
    for (const [address, record] of resources)
      if (isLeftover(record) && !busy.has(record.file)) dropped.add(address);
  }
  // Deleting a parent would delete a child that was left out.
  for (const [address, record] of resources) {
    if (dropped.has(address)) continue;
    for (let above = record.parent; above !== undefined; above = resources.get(above)?.parent)
      dropped.delete(above);
  }
  return [...dropped];
}

/** Returns the recipes that lose a file to a changed answer. */
function warnOfChangedAnswers(
  builder: PlanBuilder,
  recipes: RenderedRecipe[],
  dropped: Set<string>,
): Set<string> {
  const records = [...dropped].flatMap((address) => builder.project.state.resources.get(address) ?? []);
  const files = records.filter(
    ({ origin, steps }) => origin === "created" && steps?.some(({ kind }) => kind === "file"),
  );
  const losing = new Set<string>();
  for (const { id, changedAnswers = [] } of recipes) {
    const [first, ...others] =
      changedAnswers.length > 0 ? files.filter((record) => record.recipes.includes(id)) : [];
    if (!first) continue;
    const names = changedAnswers.map(({ name }) => name).join(" and ");
    const lost = others.length > 0 ? `${first.file} and ${others.length} more are` : `${first.file} is`;
    builder.warnings.push({
      message: `With another answer for ${names}, ${lost} deleted or moved.`,
      hint: "To keep both, pass --as with a new name, which makes this run a separate instance.",
    });
    losing.add(id);
  }
  return losing;
}

function editFor(
  builder: PlanBuilder,
  { props, kept, applied, recipes, step, position }: Candidate,
  { definition, address, file, destination, directory, at, upstream }: FileDeclaration,
  claimant: Claimant,
  known: ResourceRecord | undefined,
  running: ReadonlySet<string>,
): Edit {
  const hasChanged = !sameJson(known?.applied, applied);
  const { sharedWith, isSameUpstream, owner = "recipe" } = claimant;
  const isPart = definition.covers !== "whole" && destination === undefined;
  const agrees =
    upstream !== undefined &&
    known?.upstream !== undefined &&
    (isSameUpstream || isPartOf(applied, known.applied) || isPartOf(known.applied, applied));
  if (sharedWith.length > 0 && !agrees && isPart && hasChanged && owner === "recipe") {
    const message = `${declares(sharedWith)} ${address} in another way. This one wins.`;
    builder.warnings.push({ message, ...positionOf(at) });
  }
  const record: ResourceRecord = {
    type: definition.type,
    recipes: ownersAfter(known, recipes, running, hasChanged),
    origin: "adopted",
    order: builder.orderFor(known, position),
    file,
    directory: definition.isBuiltIn || directory === "." ? undefined : directory,
    applied,
    upstream,
    // These are filled in by a spread, and V8 is many times slower to add a field there than to replace one.
    memo: undefined,
    steps: undefined,
    ...ownTypeFields(definition, kept),
  };
  const wanted = { props, record, claimant };
  return { definition, address, file, destination, directory, wanted, step, position, at };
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
  leaveOutDeclarations(builder, candidates);
  const isKnown = ({ hasFailed, deferredFor, declaration }: Candidate): boolean =>
    builder.leftOut.has(declaration.address) || (!hasFailed && !deferredFor);
  // What a suspended or failed part of the tree would declare is not known, so nothing may be deleted.
  const isWhole =
    recipes.every(({ outline }) => outline.waiting.length + outline.problems.length === 0) &&
    [...candidates.values()].every(isKnown);
  builder.project.objects.isAllDeclared = isWhole;
  const dropped = new Set(isWhole ? droppedAddresses(builder, running, candidates) : []);
  const staying = leaveOutRemovals(
    builder,
    [...resources].filter(([address]) => dropped.has(address)),
  );
  for (const address of staying) dropped.delete(address);
  const renamed = warnOfChangedAnswers(builder, recipes, dropped);
  // Where an answer renames a recipe's files, the lines that name them must follow, whoever owns them.
  const continuing = [...candidates.values()].filter(
    ({ declaration, recipe }) => chosen.has(declaration.address) && !renamed.has(recipe.id),
  );
  const continued = findChangedContent(builder, continuing, [...dropped]);
  const edits: Edit[] = [];
  const objects: WantedObject[] = [];
  for (const [address, candidate] of candidates) {
    const { declaration, step, position } = candidate;
    if (declaration.kind === "crud") builder.declaredObjects.push(declaration);
    if (!chosen.has(address) || candidate.hasFailed || candidate.deferredFor) continue;
    const formerAddress = continued.get(address);
    const record = resources.get(formerAddress ?? address);
    if (formerAddress !== undefined) dropped.delete(formerAddress);
    if (builder.leftOut.has(address)) continue;
    if (formerAddress !== undefined)
      builder.record([setResource(formerAddress), setResource(address, record)]);
    const claimant: Claimant = {
      address,
      owner: declaration.owner,
      recipes: candidate.recipes,
      sharedWith: record?.recipes.filter((recipe) => !running.has(recipe)) ?? [],
      isSameUpstream: declaration.upstream !== undefined && declaration.upstream === record?.upstream,
    };
    if (declaration.kind === "file") {
      const isMovedAway =
        record && isMove(record) && !builder.project.files.has(record.movedTo ?? record.file);
      if (record && (isMovedAway || new Ownership(builder, claimant, record).keepsDeleted))
        claimant.isNewHere = await isNewHere(builder.project, record);
      edits.push(editFor(builder, candidate, declaration, claimant, record, running));
      continue;
    }
    const owners = (hasChanged: boolean): string[] =>
      ownersAfter(record, candidate.recipes, running, hasChanged);
    const { at, reference } = declaration;
    objects.push({ ref: declaration, claimant, owners, reference, step, position, at });
  }
  await Promise.all(
    objects.map((wanted) =>
      planObject(builder, wanted).catch((error: unknown) => builder.fail(error, wanted.at)),
    ),
  );

  const removals = await planRemovals(builder, [...dropped]);
  const answers = new Map(recipes.map(({ id, changedAnswers }) => [id, changedAnswers]));
  await planFiles(builder, [...removals, ...edits], (recipe) => answers.get(recipe) ?? []);
  forget(builder, staying);
  planPruning(builder);
  return candidates;
}
