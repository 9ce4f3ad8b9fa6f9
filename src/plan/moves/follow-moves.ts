// A recipe goes on naming a file by the path that it had. Its edits belong where the file has moved to.
import { groupBy } from "../../core/collections.js";
import { listOfNames } from "../../core/names.js";
import { positionOf, RecipeError } from "../../core/problem.js";
import { isLeftover, isMove, type ResourceRecord, setResource } from "../../state/state.js";
import { type Edit, wantsNoFile } from "../files/edit.js";
import { type Mover, moveStepOf } from "./mover.js";

function recipesOf(edit: Edit): string[] {
  return edit.wanted?.claimant?.recipes ?? [];
}

export function isOfSameRecipe(left: Edit, right: Edit): boolean {
  return recipesOf(left).some((recipe) => recipesOf(right).includes(recipe));
}

/** A new resource at the old path has the address of one that went with the file. That one gains its recipe's name. */
function freeAddress(mover: Mover, edit: Edit, carried: ResourceRecord): Edit {
  const { address, file, wanted } = edit;
  const claimant = wanted?.claimant;
  if (!wanted || !claimant || claimant.sharedWith.length < carried.recipes.length)
    throw new RecipeError(
      `${address} has moved to ${carried.movedTo}, and is declared again below the move.`,
      {
        hint: `Declare it above the move to keep it in that file. For a new ${file}, first run the recipe without it.`,
      },
    );
  const qualified = `${address} (of ${carried.recipes.at(-1) ?? carried.movedTo})`;
  const write = mover.builder.moves.get(carried.movedTo ?? "");
  mover.record([setResource(qualified, carried), setResource(address)], write);
  const record = { ...wanted.record, recipes: claimant.recipes };
  return { ...edit, wanted: { ...wanted, record, claimant: { ...claimant, sharedWith: [] } } };
}

/** Finds the path to which moves have taken the file that an edit names. */
class Follower {
  /** The records that went with their file, by the path that they name. */
  private readonly carried: Map<string | undefined, ResourceRecord[]>;
  /** The moves that have been made, by their old path. */
  private readonly made = new Map<string, { record: ResourceRecord; isLeaving: boolean }>();
  /** The moves that the running recipes declare, by their old path. */
  private readonly declared: Map<string, Edit[]>;

  constructor(
    private readonly mover: Mover,
    edits: Edit[],
  ) {
    const { resources } = mover.state;
    const removed = new Set(edits.flatMap(({ address, wanted }) => (wanted ? [] : [address])));
    const carried = [...resources.values()].filter(({ movedTo }) => movedTo !== undefined);
    this.carried = groupBy(carried, ({ file }) => file);
    this.declared = groupBy(
      edits.filter(({ destination }) => destination !== undefined),
      ({ file }) => file,
    );
    for (const [address, record] of resources)
      if (isMove(record) && record.file !== record.from)
        this.made.set(record.from, { record, isLeaving: removed.has(address) || isLeftover(record) });
  }

  follow(edit: Edit): Edit {
    const { mover } = this;
    const record = mover.state.resources.get(edit.address);
    const move = this.declared.get(edit.file)?.find((other) => isOfSameRecipe(edit, other));
    const moveRecord = move && mover.state.resources.get(move.address);
    const place = moveRecord && moveRecord.file !== moveRecord.from ? mover.pathOf(moveRecord) : undefined;
    const isBelowMove = move !== undefined && place !== undefined && move.position < edit.position;
    if (isBelowMove && record?.movedTo === place) return freeAddress(mover, edit, record);
    if (isBelowMove || wantsNoFile(edit) || (record && !(edit.wanted && isLeftover(record))))
      return { ...edit, movedTo: record?.movedTo };
    return { ...edit, movedTo: place ?? record?.movedTo ?? this.placeForNew(edit) };
  }

  /** A new edit goes where the other edits of its recipe went, or to a file that is about to come back. */
  private placeForNew(edit: Edit): string | undefined {
    const { mover } = this;
    const isOfItsRecipe = ({ recipes }: ResourceRecord): boolean =>
      recipesOf(edit).some((recipe) => recipes.includes(recipe));
    const sibling = this.carried.get(edit.file)?.find(isOfItsRecipe);
    const move = this.made.get(edit.file);
    if (sibling || !move || mover.isTaken(edit.file)) return sibling?.movedTo;
    const place = mover.pathOf(move.record);
    if (move.isLeaving) return moveStepOf(move.record) && place;
    mover.builder.warnings.push({
      message: `${edit.file} is made anew. The earlier one was moved to ${place}.`,
      hint: `That was done by ${listOfNames(move.record.recipes)}. To edit the moved file, name its new path.`,
      ...positionOf(edit.at),
    });
    return undefined;
  }
}

/** Gives each of the edits `inFiles` the path to which moves have taken its file. `all` includes the moves. */
export function followMoves(mover: Mover, all: Edit[], inFiles: Edit[]): Edit[] {
  const follower = new Follower(mover, all);
  return inFiles.flatMap((edit) => {
    try {
      return [edit.definition.covers === "folder" ? edit : follower.follow(edit)];
    } catch (error) {
      mover.builder.fail(error, edit.at);
      return [];
    }
  });
}
