// A choice to leave something out lasts, in its recipe's record, until the recipe's value for it changes.
import { sha256 } from "../../core/hash.js";
import { sortKeys } from "../../core/json.js";
import { isPrivate } from "../../core/secrets.js";
import type { RecipeRecord } from "../../state/state.js";
import type { Candidate, RenderedRecipe } from "../candidates.js";
import type { PlanBuilder } from "../plan-builder.js";

/** For a value that is not known yet. It matches none, so the change is offered once it is known. */
const NO_VALUE = "";

/** It is committed, so it is a hash of no more than the state would show. */
function markOf({ project }: PlanBuilder, { applied, declaration: { address } }: Candidate): string {
  const text = JSON.stringify(sortKeys(applied), (_, value: unknown) => (isPrivate(value) ? null : value));
  return sha256(project.secrets.seal(text, undefined, { address })).slice(0, 12);
}

function recordedMark({ project }: PlanBuilder, recipe: string, address: string): string | undefined {
  return project.state.recipes.get(recipe)?.leftOut?.[address];
}

function isValueUnknown({ need, deferredFor }: Candidate): boolean {
  return need !== undefined || deferredFor !== undefined;
}

/** Whether the user has left out this very resource, in this run or in an earlier one. */
export function isChosenToLeaveOut(builder: PlanBuilder, candidate: Candidate): boolean {
  const { address } = candidate.declaration;
  const { leaveOut, resolutionFor, isSelected } = builder.options;
  const choice = leaveOut.get(address);
  if (choice !== undefined) return choice;
  const holds = candidate.recipes.every((recipe) => {
    const mark = recordedMark(builder, recipe, address);
    return mark !== undefined && (isValueUnknown(candidate) || mark === markOf(builder, candidate));
  });
  return holds && !(resolutionFor(address) === "overwrite" && isSelected(address));
}

/** What a recipe's record is to hold after this plan. */
export function marksFor(
  builder: PlanBuilder,
  { id, outline }: RenderedRecipe,
  candidates: Map<string, Candidate>,
): RecipeRecord["leftOut"] {
  // A part of the recipe that waits may yet declare what an earlier run left out.
  const earlier = outline.waiting.length > 0 ? builder.project.state.recipes.get(id)?.leftOut : undefined;
  const marks = Object.entries(earlier ?? {}).filter(([address]) => !candidates.has(address));
  for (const [address, chosen] of builder.leftOut) {
    const candidate = candidates.get(address);
    if (address !== chosen || !candidate?.recipes.includes(id)) continue;
    const mark = isValueUnknown(candidate) ? recordedMark(builder, id, address) : markOf(builder, candidate);
    marks.push([address, mark ?? NO_VALUE]);
  }
  return marks.length > 0 ? Object.fromEntries(marks) : undefined;
}
