// A move is taken back after all edits, so that it carries what they leave and finds the old path as they leave it.
import { listOfNames } from "../../core/names.js";
import { parentsOf } from "../../core/paths.js";
import type { PathStep } from "../../edit/paths/step.js";
import { isLeftover, isMove, type ResourceRecord, setResource } from "../../state/state.js";
import type { Edit } from "../files/edit.js";
import { kindAfterDeletions } from "../files/make-way.js";
import type { Change } from "../plan.js";
import { FIRST, type PlanBuilder } from "../plan-builder.js";
import { Mover, moveStepOf } from "./mover.js";

/** A move that is to be taken back. `path` is where its file is by now. */
interface Leaving {
  address: string;
  record: ResourceRecord;
  path: string;
  step: PathStep | undefined;
}

class MovesBack {
  /** Where each file goes, by the path that it leaves. */
  readonly paths = new Map<string, string>();
  private readonly mover: Mover;

  /** `pending` has the addresses of the moves, newest first. */
  constructor(
    private readonly builder: PlanBuilder,
    private readonly pending: Set<string>,
  ) {
    this.mover = new Mover(builder);
  }

  /** One move may make way for another, so the search starts again after each. */
  plan(): void {
    for (let move = this.nextReady(); move; move = this.nextReady()) {
      this.pending.delete(move.address);
      try {
        this.addRow(move, this.takeBack(move));
      } catch (error) {
        this.builder.fail(error);
      }
    }
    for (const move of this.remaining()) if (!isLeftover(move.record)) this.leaveForLater(move);
    this.mover.finish();
  }

  private *remaining(): Generator<Leaving> {
    for (const address of this.pending) {
      const record = this.mover.state.resources.get(address);
      if (record) yield { address, record, path: this.mover.pathOf(record), step: moveStepOf(record) };
    }
  }

  private nextReady(): Leaving | undefined {
    for (const move of this.remaining()) if (this.recordsInTheWay(move).length === 0) return move;
    return undefined;
  }

  /** What names the new path, has moved the file on, or has put something at the old path. */
  private recordsInTheWay({ address, record, path, step }: Leaving): ResourceRecord[] {
    if (!step) return [];
    const { mover, pending } = this;
    const hasFile = step.was !== undefined || mover.isTaken(path);
    const isStaying = ([key, other]: [string, ResourceRecord]): boolean =>
      !pending.has(key) && !isLeftover(other);
    const isOtherMove = ([key, other]: [string, ResourceRecord]): boolean =>
      hasFile && key !== address && isMove(other) && other.movedTo === undefined;
    const inFile = mover.recordsAt(path).filter(([, { movedTo }]) => movedTo === undefined);
    return [
      ...inFile.filter((entry) => isStaying(entry) || (record.movedTo !== undefined && isOtherMove(entry))),
      ...mover.recordsAt(step.target).filter((entry) => isStaying(entry) || isOtherMove(entry)),
    ].map(([, other]) => other);
  }

  /** Returns what its row says. */
  private takeBack(move: Leaving): Partial<Change> {
    const { mover } = this;
    const { address, path, step } = move;
    const removal = [setResource(address)];
    if (!step) {
      mover.record(removal);
      return { note: "it was there before, so it stays" };
    }
    if (!mover.isTaken(path)) {
      const entry = mover.replacedBy(step, path);
      mover.record(removal, entry && mover.put({ entry, origin: path, position: FIRST }, path));
      return entry
        ? { action: "create", note: "the file that the move replaced" }
        : { note: "it is gone already" };
    }
    const obstacle = this.obstacle(move, step.target);
    if (obstacle === undefined) {
      mover.record(removal, mover.move(path, step.target, FIRST, step));
      this.paths.set(path, step.target);
      return { action: "update", detail: `→ ${step.target}` };
    }
    this.builder.warnings.push({
      message: `${path} is not moved back to ${step.target}, because ${obstacle}.`,
      hint:
        step.was &&
        "So the file that it replaced is not put back. To get that, undo this, make way, and try again.",
    });
    mover.record(removal);
    return { note: `it stays, because ${obstacle}` };
  }

  private obstacle({ record, path }: Leaving, oldPath: string): string | undefined {
    const { builder } = this;
    const { files } = builder.project;
    if (files.kindOf(path) === "folder" || files.isLink(record.movedTo ?? record.file ?? path))
      return "it is no longer a plain file";
    if (this.mover.isTaken(oldPath, path)) return `there is a new ${oldPath}`;
    const file = parentsOf(oldPath).find(
      (parent) => parent !== path && kindAfterDeletions(builder, parent) === "file",
    );
    return file && `${file} is a file now`;
  }

  /** It stays in the state as a leftover, and is tried again with each later plan. */
  private leaveForLater(move: Leaving): void {
    const needing = new Set(this.recordsInTheWay(move).flatMap(({ recipes }) => recipes));
    const recipes = listOfNames([...needing]) || "another recipe";
    this.mover.record([setResource(move.address, { ...move.record, recipes: [] })]);
    this.addRow(move, { note: `it stays for ${recipes}` });
    this.builder.warnings.push({
      message: `${move.path} is not moved back to ${move.step?.target} yet, because the move is needed by ${recipes}.`,
      hint: "It moves back once no recipe names the new path, or has a file at the old one.",
    });
  }

  private addRow({ address, record: { type }, path }: Leaving, fields: Partial<Change>): void {
    this.builder.changes.set(address, {
      address,
      type,
      action: "none",
      step: 0,
      title: path,
      diff: "",
      ...fields,
    });
  }
}

/**
 * Takes back the moves among the removals, and those that have waited for other recipes to go.
 * Returns where each file goes, by the path that it leaves.
 */
export function planMovesBack(builder: PlanBuilder, edits: Edit[]): Map<string, string> {
  const moves = [...builder.project.state.resources].filter(([, record]) => isMove(record));
  if (moves.length + builder.moves.size === 0) return new Map();
  const edited = new Map(edits.map((edit) => [edit.address, edit]));
  const triesLeftovers = !builder.options.isPartial || edits.some(({ wanted }) => !wanted);
  const leaving = moves
    .filter(([address, record]) =>
      edited.has(address) ? !edited.get(address)?.wanted : triesLeftovers && isLeftover(record),
    )
    .sort(([, a], [, b]) => b.order - a.order);
  const back = new MovesBack(builder, new Set(leaving.map(([address]) => address)));
  back.plan();
  return back.paths;
}
