// Moves are planned before any edit, so that each edit finds its file where that ends up.
import { groupBy } from "../../core/collections.js";
import { parentsOf } from "../../core/paths.js";
import { RecipeError } from "../../core/problem.js";
import { isMove, type ResourceRecord } from "../../state/state.js";
import type { Edit } from "../files/edit.js";
import type { PlanBuilder } from "../plan-builder.js";
import { followMoves, isOfSameRecipe } from "./follow-moves.js";
import { noticeMovesByHand } from "./moves-by-hand.js";
import { Mover } from "./mover.js";
import { type DeclaredMove, MovePlan, type Neighbours } from "./plan-move.js";

function isDeclaredMove(edit: Edit): edit is DeclaredMove {
  return edit.destination !== undefined && edit.wanted?.claimant !== undefined;
}

/** `byPath` has the wanted edits by the paths that they name. */
function neighboursOf(
  { state }: Mover,
  move: DeclaredMove,
  byPath: Map<string, Edit[]>,
  moves: DeclaredMove[],
): Neighbours {
  const isLater = (other: Edit): boolean => other.position > move.position;
  const at = (path: string): Edit[] => (byPath.get(path) ?? []).filter((edit) => isOfSameRecipe(edit, move));
  const laterPaths: string[] = [];
  for (let last: Edit | undefined = move; last?.destination !== undefined;) {
    const { destination, position }: Edit = last;
    last = at(destination).find((edit) => edit.destination !== undefined && edit.position > position);
    if (last?.destination !== undefined) laterPaths.push(last.destination);
  }
  const goesWithFile = (edit: Edit): boolean =>
    isOfSameRecipe(edit, move) ? !isLater(edit) : state.resources.get(edit.address)?.movedTo !== undefined;
  return {
    writesSource: (byPath.get(move.file) ?? []).some(
      (edit) => edit.definition.covers === "whole" && goesWithFile(edit),
    ),
    reusesSource:
      at(move.file).some(isLater) || moves.some((other) => other.destination === move.file && isLater(other)),
    laterPaths,
  };
}

function hasToDoWithMoves(record: ResourceRecord): boolean {
  return isMove(record) || record.movedTo !== undefined;
}

/** Plans the moves among the edits. Returns the edits that are no moves, each knowing where its file has gone. */
export function planMoves(builder: PlanBuilder, edits: Edit[]): Edit[] {
  const moves = edits.filter(isDeclaredMove);
  const { resources } = builder.project.state;
  if (moves.length === 0 && ![...resources.values()].some(hasToDoWithMoves)) return edits;
  const mover = new Mover(builder);
  noticeMovesByHand(mover);
  const wanted = edits.filter((edit) => edit.wanted);
  const byPath = groupBy(wanted, ({ file }) => file);
  const failed = new Set<string>();
  for (const move of moves) {
    try {
      if (!failed.has(move.file)) new MovePlan(mover, move, neighboursOf(mover, move, byPath, moves)).plan();
      else failed.add(move.destination);
    } catch (error) {
      builder.fail(error, move.at);
      failed.add(move.destination);
    }
  }
  const isInFile = ({ address, wanted: isWanted, destination, file }: Edit): boolean => {
    const record = resources.get(address);
    if (!isWanted) return !record || !isMove(record);
    // What follows from a failed move would only bury its error.
    return destination === undefined && !failed.has(file);
  };
  return followMoves(mover, edits, edits.filter(isInFile));
}

/** Refuses a new move whose file the rest of the plan deletes, or gives no folder. */
export function checkArrivals(
  builder: PlanBuilder,
  edits: Edit[],
  isDeclaredFile: (path: string) => boolean,
): void {
  const moves = edits.filter(isDeclaredMove);
  if (moves.length === 0 || builder.errors.length > 0) return;
  const mover = new Mover(builder);
  for (const { address, file, destination, at } of moves) {
    const record = mover.state.resources.get(address);
    const earlier = builder.project.state.resources.get(address);
    if (!record || record.file === record.from || record.file === earlier?.file) continue;
    const path = mover.pathOf(record);
    const clash = parentsOf(path).find(isDeclaredFile);
    if (clash === undefined && mover.isTaken(path)) continue;
    const cause = clash ? `${clash} is declared as a file` : "the same plan deletes it";
    const hint = clash
      ? "Change one of the two paths."
      : "If the recipe makes that file, declare it above the move.";
    builder.fail(
      new RecipeError(`${file} cannot be moved to ${destination}, because ${cause}.`, { hint }),
      at,
    );
  }
}
