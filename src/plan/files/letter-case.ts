// Where the disk ignores case, `Notes.md` and `notes.md` are one file. A plan uses one spelling for each.
import { posix } from "node:path";
import { groupBy, remembered } from "../../core/collections.js";
import { parentsOf } from "../../core/paths.js";
import { RecipeError } from "../../core/problem.js";
import { folded } from "../../project/spellings.js";
import { isLeftover, type ResourceRecord } from "../../state/state.js";
import type { PlanBuilder } from "../plan-builder.js";
import type { Edit } from "./edit.js";
import { AFTER_CLEARING, CLEARING, emptiedFolders, kindAfterDeletions } from "./make-way.js";
import { likelyPath } from "./written-path.js";

function isMadeWhole({ origin, steps = [] }: ResourceRecord): boolean {
  return origin === "created" && steps.some((step) => step.kind === "file" && !step.was);
}

/** Tells what the plan takes away whole, so that its name is free for another spelling. */
function leavingTest(builder: PlanBuilder, edits: Edit[]): (path: string) => boolean {
  const { files, state } = builder.project;
  const removed = new Set(edits.filter(({ wanted }) => !wanted).map(({ address }) => address));
  const declared = new Set(edits.flatMap(({ wanted, file }) => (wanted ? [file, ...parentsOf(file)] : [])));
  const byPath = groupBy(state.resources, ([, record]) => likelyPath(files, record));
  const known = new Map<string, boolean>();
  const isLeaving = (path: string): boolean =>
    remembered(known, path, () => {
      const records = byPath.get(path) ?? [];
      const allGo = records.every(([address, record]) => removed.has(address) || isLeftover(record));
      if (declared.has(path) || !allGo) return false;
      if (files.kindOf(path) !== "folder") return records.some(([, record]) => isMadeWhole(record));
      const inside = files.disk.readdirSync(files.absolute(path));
      return (
        state.created.get(path) === "folder" && inside.every((name) => isLeaving(posix.join(path, name)))
      );
    });
  return isLeaving;
}

/**
 * Gives the spelling under which a declared path is written: that of the disk, else the first that is declared.
 * What a recipe made and now spells in another way gets the new spelling, and so moves there.
 */
export function spellerFor(builder: PlanBuilder, edits: Edit[]): (path: string) => string {
  const { files } = builder.project;
  if (!files.ignoresCase) return (path) => path;
  const isLeaving = leavingTest(builder, edits);
  const arrivals = [...builder.moves.values()].filter(({ after }) => after);
  const chosen = new Map(arrivals.map(({ path }) => [folded(path), path]));
  const spell = (path: string): string =>
    remembered(chosen, folded(path), () => {
      const parent = posix.dirname(path);
      if (parent === path) return path;
      const onDisk = files.spelled(path);
      const stays = files.kindOf(onDisk) !== undefined && !isLeaving(onDisk);
      return stays ? onDisk : posix.join(spell(parent), posix.basename(path));
    });
  return spell;
}

/**
 * A resource whose path changes case in a file that stays is the same resource, so it keeps its record. Gives each such
 * new address with its old one.
 */
export function findRespelled(builder: PlanBuilder, path: string, edits: Edit[]): Map<string, string> {
  const { files, state } = builder.project;
  const respelled = new Map<string, string>();
  if (!files.ignoresCase) return respelled;
  const withoutCase = ({ address, file }: Edit): string =>
    address.replace(`:${file}`, () => `:${folded(file)}`);
  for (const group of groupBy(edits, withoutCase).values()) {
    const old = group.find(({ wanted }) => !wanted);
    const heir = group.find(({ wanted, address }) => wanted && !state.resources.has(address));
    if (!old || !heir) continue;
    respelled.set(heir.address, old.address);
    if (respelled.size === 1 && heir.file !== path)
      builder.warnings.push({
        message: `${path} is not renamed to ${heir.file}, since the file or its folder is not the recipe's alone.`,
        hint: "This disk takes the two for one. Rename it yourself for the disks that do not.",
      });
  }
  return respelled;
}

/** Has what a new path's other spelling names go first. Where that stays, a write would go over it, so it is refused. */
export function clearOtherSpellings(builder: PlanBuilder): void {
  const { files } = builder.project;
  if (!files.ignoresCase) return;
  const cleared = new Set<string>();
  for (const placed of builder.placed) {
    const { operation } = placed;
    if (!(operation.kind === "folder" || (operation.kind === "write" && operation.after))) continue;
    const firstNew = [operation.path, ...parentsOf(operation.path)].findLast((path) => !files.kindOf(path));
    const other = firstNew && files.spelled(firstNew);
    if (!other || other === firstNew) continue;
    const folders = files.kindOf(other) === "folder" ? emptiedFolders(builder, other) : undefined;
    for (const folder of folders ?? []) cleared.add(folder);
    placed.position = Math.max(placed.position, AFTER_CLEARING);
    const isUndecided = [...builder.changes.values()].some(({ action }) => action === "conflict");
    if (folders || isUndecided || kindAfterDeletions(builder, other) === undefined) continue;
    builder.fail(
      new RecipeError(
        `${firstNew} cannot be made, because ${other} stays, and this disk takes the two for one.`,
        {
          hint: `Move ${other} away, or rename it to ${firstNew}, and run again.`,
        },
      ),
    );
  }
  // Pruned at the end, as usual, the name would stand for the new folder.
  builder.remove((operation) => operation.kind === "prune" && cleared.has(operation.path));
  for (const path of cleared)
    builder.add({ kind: "prune", path, state: [{ table: "created", key: path }] }, CLEARING);
}
