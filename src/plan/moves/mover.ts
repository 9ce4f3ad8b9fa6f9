import type { FileEntry } from "../../core/disk.js";
import { parentsOf } from "../../core/paths.js";
import { reveal } from "../../core/secrets.js";
import type { PathStep } from "../../edit/paths/step.js";
import {
  changeState,
  type ResourceRecord,
  setResource,
  type State,
  type StateChange,
} from "../../state/state.js";
import { recordsNoFile } from "../files/absent-files.js";
import { checkWritable } from "../files/check-writable.js";
import { AFTER_CLEARING, emptiedFolders, planClearing, readOrClear } from "../files/make-way.js";
import { likelyPath } from "../files/written-path.js";
import type { WriteOperation } from "../operations.js";
import type { PlanBuilder } from "../plan-builder.js";

/** A file on its way. `origin` is where the disk has it. */
export interface LiftedFile {
  entry: FileEntry | undefined;
  origin: string;
  position: number;
}

type PlacedWrite = { operation: WriteOperation; position: number };

export function moveStepOf(record: ResourceRecord | undefined): PathStep | undefined {
  return record?.steps?.find((step) => step.kind === "move");
}

/** Plans the writes that move files, and keeps track of where each file and its records are by then. */
export class Mover {
  readonly state: State;

  constructor(readonly builder: PlanBuilder) {
    this.state = builder.stateSoFar();
  }

  pathOf(record: ResourceRecord): string {
    const { file = "", movedTo = file } = record;
    // Where a move changes only the letter case, the disk still has the old spelling.
    if (this.builder.moves.has(movedTo)) return movedTo;
    return likelyPath(this.builder.project.files, record) ?? "";
  }

  recordsAt(path: string): [address: string, record: ResourceRecord][] {
    return [...this.state.resources].filter(([, record]) => this.pathOf(record) === path);
  }

  /** Whether anything is there, once the writes so far are made and the file at `alsoGone` has left. */
  isTaken(path: string, alsoGone?: string): boolean {
    const { files } = this.builder.project;
    const write = this.plannedWrite(path)?.operation;
    if (write) return write.after !== undefined;
    if (files.kindOf(path) === "folder") return !emptiedFolders(this.builder, path, alsoGone);
    return files.kindOf(path) !== undefined || files.isLink(path);
  }

  /** With a `write`, the rows hold only once that has been made. */
  record(rows: StateChange[], write?: WriteOperation): void {
    changeState(this.state, rows);
    this.builder.recordAnew(rows, write);
  }

  /** Takes the file away from its path, and leaves `replacement` there. */
  lift(path: string, position: number, replacement?: FileEntry): LiftedFile {
    const { files } = this.builder.project;
    const placed = this.writeAt(path, position);
    const { after: entry, movedFrom: origin = path, before } = placed.operation;
    if (before) files.requireWritable(parentsOf(path)[0] ?? ".");
    Object.assign(placed.operation, { after: replacement, movedFrom: undefined });
    return { entry, origin, position: placed.position };
  }

  /** Both writes take one place in the plan, so that no command runs while the file is at neither path. */
  put({ entry, origin, position }: LiftedFile, path: string): WriteOperation {
    const { builder } = this;
    checkWritable(builder, path, undefined);
    const placed = this.writeAt(path, position);
    const movedFrom = origin === path ? undefined : origin;
    Object.assign(placed.operation, { after: entry, movedFrom });
    if (planClearing(builder, path)) {
      placed.operation.replacesFolder = true;
      placed.position = Math.max(position, AFTER_CLEARING);
    }
    return placed.operation;
  }

  /** Moves a file with its records. `step` is that of the move that brought it, whose replaced file comes back. */
  move(from: string, to: string, position: number, step?: PathStep): WriteOperation {
    const write = this.put(this.lift(from, position, step && this.replacedBy(step, from)), to);
    this.carryRecords(from, to, write);
    return write;
  }

  carryRecords(from: string, to: string, write?: WriteOperation): void {
    // A file that was deleted there is another file, and is to come back there.
    const inFile = this.recordsAt(from).filter(([, record]) => !recordsNoFile(this.builder, record));
    const rows = inFile.map(([address, record]) => {
      const isHome = this.pathOf({ ...record, movedTo: undefined }) === to;
      return setResource(address, { ...record, movedTo: isHome ? undefined : to });
    });
    if (this.state.created.get(from) === "file")
      rows.push({ table: "created", key: from }, { table: "created", key: to, value: "file" });
    // An earlier file at the new path may have been made for edits. This one was not.
    else if (write && this.state.created.get(to) === "file") rows.push({ table: "created", key: to });
    this.record(rows, write);
  }

  /** The file that a move replaced at `path`. It warns if this machine has no copy. */
  replacedBy({ was, mode }: PathStep, path: string): FileEntry | undefined {
    const content = was && reveal(was);
    if (was && content === undefined)
      this.builder.warnings.push({
        message: `The earlier ${path} is not put back, because its content was kept only on another machine.`,
      });
    return content === undefined ? undefined : { bytes: Buffer.from(content, "base64"), mode };
  }

  /** Drops the writes of paths that files only passed through. */
  finish(): void {
    const idle = new Set([...this.builder.moves.values()].filter(({ before, after }) => !before && !after));
    this.builder.remove((operation) => operation.kind === "write" && idle.has(operation));
    for (const { path, state } of idle) {
      this.builder.moves.delete(path);
      this.builder.record(state);
    }
  }

  private plannedWrite(path: string): PlacedWrite | undefined {
    return this.builder.placed.find(
      (placed): placed is PlacedWrite => placed.operation.kind === "write" && placed.operation.path === path,
    );
  }

  private writeAt(path: string, position: number): PlacedWrite {
    const { builder } = this;
    let placed = this.plannedWrite(path);
    if (!placed) {
      const before = readOrClear(builder, builder.project.files.target(path));
      placed = { operation: { kind: "write", path, before, after: before, state: [] }, position };
      builder.placed.push(placed);
    }
    placed.position = Math.min(placed.position, position);
    builder.moves.set(path, placed.operation);
    return placed;
  }
}
