// A file that a run moved is undone where it is now, like any other, and then goes back with the user's later edits.
import { RecipeError } from "../../core/problem.js";
import { type FileEvent, loadFile } from "../../state/journal.js";
import { isMove, setResource } from "../../state/state.js";
import { likelyPath } from "../files/written-path.js";
import { Mover } from "../moves/mover.js";
import { pathChange } from "../plan.js";
import { FIRST, type PlanBuilder } from "../plan-builder.js";
import type { RecordChange } from "./record-change.js";

interface PastMove {
  from: FileEvent;
  to: FileEvent;
  /** The records that only say where the file is, and those of a file that it replaced. */
  changes: RecordChange[];
}

function isOfMove({ now, earlier }: RecordChange): boolean {
  return [now, earlier].some((record) => record && isMove(record));
}

export class MovesUndo {
  /** By the path that the file has now. */
  private readonly moves = new Map<string, PastMove>();
  private readonly destinations = new Map<string, string>();
  /** The ends of the moves that `--only` or `--skip` leaves out. */
  private readonly skipped = new Set<string>();

  constructor(
    private readonly builder: PlanBuilder,
    events: FileEvent[],
  ) {
    const byPath = new Map(events.map((event) => [event.path, event]));
    for (const to of events) {
      const from = to.movedFrom === undefined ? undefined : byPath.get(to.movedFrom);
      // A file that has gone since comes back from the journal's copy.
      if (!from?.before || !to.after || builder.project.files.kindOf(to.path) !== "file") continue;
      this.moves.set(to.path, { from, to, changes: [] });
      this.destinations.set(from.path, to.path);
    }
  }

  /** Takes the changes that are undone by moving back, and returns the others. */
  takeChanges(changes: RecordChange[]): RecordChange[] {
    if (this.moves.size === 0) return changes;
    const { files } = this.builder.project;
    const pathOf = ({ now, earlier }: RecordChange): string => likelyPath(files, now ?? earlier ?? {}) ?? "";
    for (const { from, to } of this.moves.values()) {
      const involved = changes.filter((change) => [from.path, to.path].includes(pathOf(change)));
      if (involved.every(({ isChosen }) => isChosen) && involved.length > 0) continue;
      if (involved.some(({ isChosen }) => isChosen))
        throw new RecipeError(
          `The move of ${from.path} to ${to.path} can only be undone with the edits of both.`,
          {
            hint: `Choose all or none of: ${involved.map(({ address }) => address).join(", ")}.`,
          },
        );
      if (involved.length === 0 && !this.builder.options.isPartial) continue;
      this.moves.delete(to.path);
      this.skipped.add(from.path).add(to.path);
    }
    return changes.filter((change) => {
      const path = pathOf(change);
      const isOfReplaced = !change.now && !this.destinations.has(path);
      const place = change.now ? path : (this.destinations.get(path) ?? path);
      const move = isOfMove(change) || isOfReplaced ? this.moves.get(place) : undefined;
      move?.changes.push(change);
      return !move;
    });
  }

  /** Where the file is now that was at this path before the run. */
  pathNow(path: string): string {
    return this.destinations.get(path) ?? path;
  }

  /** The events as they would be if each moved file had been at its new path all along. */
  withoutMoves(events: FileEvent[]): FileEvent[] {
    return events
      .filter(({ path }) => !this.skipped.has(path))
      .map((event) => {
        const move = this.moves.get(event.path);
        if (move) return { ...event, before: move.from.before };
        return this.destinations.has(event.path) ? { ...event, before: undefined } : event;
      });
  }

  /** Plans the moves back, once the content of each file is planned. All are lifted first, as two may swap. */
  plan(): void {
    if (this.moves.size === 0) return;
    const { builder } = this;
    const mover = new Mover(builder);
    const lifted = [...this.moves.values()].map((move) => {
      const replaced = this.destinations.has(move.to.path) ? undefined : loadFile(move.to.before);
      return { ...move, file: mover.lift(move.to.path, FIRST, replaced) };
    });
    for (const { from, to, changes, file } of lifted) {
      if (mover.isTaken(from.path))
        throw new RecipeError(`${to.path} cannot be moved back, because there is a new ${from.path}.`, {
          hint: `Move ${from.path} away, and undo again.`,
        });
      const rows = changes.map(({ address, earlier }) => setResource(address, earlier));
      mover.record(rows, mover.put(file, from.path));
      const move = changes.find(isOfMove);
      const row = { ...pathChange("file", to.path, "update"), detail: `→ ${from.path}` };
      if (move) Object.assign(row, { address: move.address, type: (move.now ?? move.earlier)?.type });
      builder.changes.set(row.address, row);
    }
    mover.finish();
  }
}
