// A file that must not be there can share its path with no other resource, or each run would undo the one before.
import { groupBy } from "../../core/collections.js";
import { listOfNames } from "../../core/names.js";
import { RecipeError } from "../../core/problem.js";
import { isLeftover, isMove, type ResourceRecord } from "../../state/state.js";
import type { PlanBuilder } from "../plan-builder.js";
import { type Edit, wantsNoFile } from "./edit.js";
import { likelyPath } from "./written-path.js";

export function recordsNoFile({ project }: PlanBuilder, record: ResourceRecord): boolean {
  const definition = project.definitions.find(record);
  return definition?.kind === "file" && definition.isAbsent?.(record.applied) === true;
}

/** The records of the moves that the plan does not take back, by the path that their file has. */
export function movesThatStay(
  builder: PlanBuilder,
  edits: Edit[],
): Map<string | undefined, ResourceRecord[]> {
  if (!edits.some(wantsNoFile)) return new Map();
  const removed = new Set(edits.flatMap(({ address, wanted }) => (wanted ? [] : [address])));
  const moves = [...builder.resourcesSoFar()].flatMap(([address, record]) =>
    isMove(record) && record.file !== record.from && !removed.has(address) ? [record] : [],
  );
  return groupBy(moves, (record) => likelyPath(builder.project.files, record));
}

/** `records` are those of every recipe in the file, and `moves` those that have brought it there. */
export function checkAbsence(
  builder: PlanBuilder,
  path: string,
  edits: Edit[],
  records: Map<string, ResourceRecord>,
  moves: ResourceRecord[] = [],
): void {
  const edited = new Map(edits.map((edit) => [edit.address, edit]));
  const declared = edits.flatMap((edit) =>
    edit.wanted ? [{ isAbsent: wantsNoFile(edit), recipes: edit.wanted.claimant?.recipes ?? [] }] : [],
  );
  if (declared.length === 0) return;
  const recorded = [...records].flatMap(([address, record]) => {
    const edit = edited.get(address);
    const recipes = edit ? (edit.wanted?.claimant?.sharedWith ?? []) : record.recipes;
    const isGone = isLeftover(record) || recipes.length === 0;
    return isGone ? [] : [{ isAbsent: recordsNoFile(builder, record), recipes }];
  });
  const all = [...declared, ...recorded, ...moves.map(({ recipes }) => ({ isAbsent: false, recipes }))];
  if (!all.some(({ isAbsent }) => isAbsent)) return;
  const link = edits.find((edit) => wantsNoFile(edit) && builder.project.files.isLink(edit.file));
  if (link)
    throw new RecipeError(`${link.file} is a symbolic link, and only a file can be deleted and put back.`, {
      hint: "Delete the link yourself, or name the file that it leads to.",
    });
  const recipesThat = (areAbsent: boolean): string[] => [
    ...new Set(all.flatMap(({ isAbsent, recipes }) => (isAbsent === areAbsent ? recipes : []))),
  ];
  const [deleting, writing] = [recipesThat(true), recipesThat(false)];
  if (writing.length === 0) return;
  throw new RecipeError(
    `${path} must be absent for ${listOfNames(deleting)}, but is written by ${listOfNames(writing)}.`,
    { hint: "Take one of the two out of its recipe, destroy that recipe, or leave it out with --skip." },
  );
}
