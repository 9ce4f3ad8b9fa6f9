import { declares } from "../../core/names.js";
import { sameJson } from "../../core/json.js";
import { positionOf, RecipeError } from "../../core/problem.js";
import { privately } from "../../core/secrets.js";
import { isRefused } from "../../edit/claim.js";
import type { PathStep } from "../../edit/paths/step.js";
import { isMove, type ResourceRecord, setResource } from "../../state/state.js";
import { recordsNoFile } from "../files/absent-files.js";
import { describeEdit, type Edit } from "../files/edit.js";
import { readOrClear } from "../files/make-way.js";
import type { WriteOperation } from "../operations.js";
import { type Case, type Claimant, Ownership } from "../ownership.js";
import type { Change } from "../plan.js";
import { type MoveEnds, moveEnds } from "./move-ends.js";
import { type Mover, moveStepOf } from "./mover.js";

export type DeclaredMove = Edit & {
  destination: string;
  wanted: { record: ResourceRecord; claimant: Claimant };
};

/** What the rest of its recipe does with the two paths of a move. */
export interface Neighbours {
  /** A resource that goes with the file writes all of it, so it need not exist yet. */
  writesSource: boolean;
  /** A later one takes the old path, so what is there afterwards is another file. */
  reusesSource: boolean;
  /** Where later moves take the file. */
  laterPaths: string[];
}

/** Decides what one declared move has to do, and plans that. */
export class MovePlan {
  private readonly ends: MoveEnds;
  private readonly known: ResourceRecord | undefined;
  private readonly ownership: Ownership;
  private readonly change: Change;

  constructor(
    private readonly mover: Mover,
    private readonly edit: DeclaredMove,
    private readonly neighbours: Neighbours,
  ) {
    const { builder } = mover;
    const { address, file, destination, wanted } = edit;
    const recorded = mover.state.resources.get(address);
    this.known = recorded && isMove(recorded) ? recorded : undefined;
    if (recorded?.steps && !this.known)
      builder.warnings.push({
        message: `In ${file}, the earlier edit of <${recorded.type}> may stay, because other code made it.`,
        ...positionOf(edit.at),
      });
    this.ends = moveEnds(builder, { from: file, to: destination });
    this.ownership = new Ownership(builder, wanted.claimant, this.known);
    this.change = { ...describeEdit(edit, this.known, "none"), detail: `→ ${destination}` };
  }

  plan(): void {
    const { known, mover, ends, edit } = this;
    const movedTo = known && known.file !== known.from ? mover.pathOf(known) : undefined;
    const isNewValue = movedTo !== undefined && known?.file !== ends.to;
    const { sharedWith } = edit.wanted.claimant;
    if (isNewValue && sharedWith.length > 0)
      throw new RecipeError(`${declares(sharedWith)} a move of ${edit.file} too, to ${known?.file}.`, {
        hint: `Move it on from ${known?.file}, or give both the same path.`,
      });
    if (movedTo === undefined || !this.hasFile(movedTo)) this.planFirst(movedTo !== undefined);
    else if (isNewValue) this.planOnward(movedTo);
    else this.keepRecord();
    mover.builder.changes.set(edit.address, this.change);
  }

  private hasFile(path: string): boolean {
    const { moves, project } = this.mover.builder;
    return moves.has(path) ? moves.get(path)?.after !== undefined : project.files.kindOf(path) === "file";
  }

  /** `wasMoved` is set if the file has gone from where this move took it. */
  private planFirst(wasMoved: boolean): void {
    const { mover, neighbours, ends, edit } = this;
    const { from, to } = ends;
    if (this.hasFile(from) && !(wasMoved && neighbours.reusesSource))
      return this.moveFrom(from, { found: wasMoved ? "nothing" : "same", reason: "you moved it back" });
    const place = [to, ...neighbours.laterPaths].find((path) => this.hasFile(path));
    if (place !== undefined) {
      mover.carryRecords(from, place);
      const step = moveStepOf(this.known);
      return this.save({ file: to, movedTo: place === to ? undefined : place, steps: step && [step] });
    }
    if (mover.isTaken(from) && !this.hasFile(from))
      throw new RecipeError(`${edit.file} is not a file, and only a file can be moved.`, {
        hint: "For a folder, move each of its files.",
      });
    if (neighbours.writesSource) return wasMoved ? this.keepRecord() : this.moveFrom(from, { found: "same" });
    const { isNewHere } = edit.wanted.claimant;
    if (wasMoved && (this.ownership.keepsDeleted || isNewHere)) {
      this.change.note = isNewHere ? "git ignores it, and this clone has none" : "you deleted it";
      if (!isNewHere) this.ownership.rule({ target: "path", value: to, found: "nothing" });
      return this.keepRecord();
    }
    const lack = this.hasFile(from) ? `it is gone from ${edit.destination}` : "neither of the two exists";
    throw new RecipeError(`${edit.file} cannot be moved to ${edit.destination}, because ${lack}.`, {
      hint: wasMoved
        ? "Put the file back, or go on without it with --on-conflict keep."
        : "Check the path. The file must exist before the run, or be declared above the move.",
    });
  }

  private planOnward(place: string): void {
    if (this.known?.movedTo !== undefined)
      throw new RecipeError(
        `${this.edit.file} cannot go to ${this.edit.destination}: another move has taken it on to ${place}.`,
        {
          hint: "Take the later move back first, or change where that one leads.",
        },
      );
    if (this.closesCircle())
      throw new RecipeError(
        `${place} cannot move on to ${this.edit.destination}, because it would swap places with another moved file.`,
        {
          hint: "Neither could be moved back then. Destroy the recipe first, and run it anew.",
        },
      );
    this.change.title = place;
    this.moveFrom(place, { found: "own", isNewValue: true });
  }

  /** Whether the files that stand in the way of this one's return need its new path for theirs. */
  private closesCircle(): boolean {
    const origins = new Set([moveStepOf(this.known)?.target ?? ""]);
    for (const origin of origins)
      for (const [, record] of this.mover.recordsAt(origin))
        origins.add(moveStepOf(record)?.target ?? origin);
    return [...origins].slice(1).includes(this.ends.to);
  }

  /** A finding of `same` here means that the file is where it is expected. */
  private moveFrom(source: string, finding: Pick<Case, "found" | "reason" | "isNewValue">): void {
    const { mover, edit, known } = this;
    const { builder } = mover;
    const { from, to } = this.ends;
    const replaced = readOrClear(builder, to);
    const inTheWay: typeof finding & Partial<Case> = {
      found: "other",
      reason: `${edit.destination} exists too`,
      isNewValue: true,
    };
    const isAllowed = this.mayWrite(finding) && (!replaced || this.mayWrite(inTheWay));
    if (!isAllowed) return known && known.file !== from ? this.keepRecord() : this.save({ file: from });
    this.refuseRecordsAt(to, replaced !== undefined);
    const earlier = moveStepOf(known);
    const isOnward = source !== from;
    const write = mover.move(source, to, edit.position, isOnward ? earlier : undefined);
    const step: PathStep = { ...(isOnward ? {} : earlier), kind: "move", target: earlier?.target ?? source };
    if (replaced && !step.was)
      Object.assign(step, { was: privately(replaced.bytes.toString("base64")), mode: replaced.mode });
    if (this.change.action === "none") this.change.action = "update";
    this.save({ file: to, steps: [step] }, write);
  }

  private mayWrite(finding: Pick<Case, "found"> & Partial<Case>): boolean {
    const claim: Case = { target: "path", value: this.ends.to, usualOwner: "shared", ...finding };
    const { verdict, note, conflict, replacesYours } = this.ownership.rule(claim);
    if (note) this.change.note = note;
    if (conflict && !conflict.isSettled)
      Object.assign(this.change, { action: "conflict", note: conflict.reason, canMerge: false });
    else if (replacesYours)
      Object.assign(this.change, { replacesYours, note: "over the file that is there" });
    return !isRefused(verdict);
  }

  /** What recipes have written in a file could not be taken back once another file has replaced it. */
  private refuseRecordsAt(path: string, isReplaced: boolean): void {
    const { mover, edit } = this;
    if (this.change.action === "conflict") return;
    const isInTheWay = ([address, record]: [string, ResourceRecord]): boolean => {
      if (address === edit.address) return false;
      return recordsNoFile(mover.builder, record) || (isReplaced && record.steps !== undefined);
    };
    const [address, record] = mover.recordsAt(path).find(isInTheWay) ?? [];
    if (!record) return;
    throw new RecipeError(`${edit.file} cannot be moved to ${path}, where ${address} is in its way.`, {
      hint: `Take that out of ${record.recipes.join(" and ") || "the project"} first, or choose another path.`,
    });
  }

  /** The file stays where the record has it. */
  private keepRecord(): void {
    const { file, movedTo, steps, applied = {} } = this.known ?? {};
    this.save({
      file,
      movedTo,
      steps,
      applied: file === this.ends.to ? this.edit.wanted.record.applied : applied,
    });
  }

  private save(fields: Partial<ResourceRecord>, write?: WriteOperation): void {
    const { address, wanted } = this.edit;
    const record: ResourceRecord = {
      ...this.ownership.recordFor(wanted.record, write !== undefined),
      origin: fields.steps ? "changed" : "adopted",
      from: this.ends.from,
      // It tells a file that the user deleted from one that git ignores, and that a clone never had.
      seen: (write ? undefined : this.known?.seen) ?? privately(true),
      ...fields,
    };
    if (!sameJson(record, this.mover.state.resources.get(address)))
      this.mover.record([setResource(address, record)], write);
  }
}
