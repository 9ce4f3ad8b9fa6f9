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

/** The recipes that name the new path, have moved the file on, or have put something at the old path. */
function recipesInTheWay(mover: Mover, record: ResourceRecord, from: string, leaving: Set<string>): string[] {
  const inFile = mover.recordsAt(mover.pathOf(record)).filter(([, { movedTo }]) => movedTo === undefined);
  const staying = [...inFile, ...mover.recordsAt(from)].filter(([address]) => !leaving.has(address));
  return [...new Set(staying.flatMap(([, { recipes }]) => recipes))];
}

function obstacleAt(mover: Mover, from: string, to: string): string | undefined {
  const { builder } = mover;
  if (mover.isTaken(from, to)) return `there is a new ${from}`;
  const isFile = (path: string): boolean => path !== to && kindAfterDeletions(builder, path) === "file";
  const file = parentsOf(from).find(isFile);
  return file && `${file} is a file now`;
}

/** Returns what its row says. `change.action` is set if the file moves. */
function moveBack(mover: Mover, address: string, record: ResourceRecord, step: PathStep): Partial<Change> {
  const { builder } = mover;
  const [from, to] = [step.target, mover.pathOf(record)];
  if (!mover.isTaken(to)) {
    const entry = mover.replacedBy(step, to);
    const write = entry && mover.put({ entry, origin: to, position: FIRST }, to);
    mover.record([setResource(address)], write);
    return write
      ? { action: "create", note: "the file that the move replaced" }
      : { note: "it is gone already" };
  }
  const { files } = builder.project;
  const isFile = files.kindOf(to) !== "folder" && !files.isLink(record.movedTo ?? record.file ?? to);
  const obstacle = isFile ? obstacleAt(mover, from, to) : "it is no longer a file";
  if (obstacle === undefined) {
    mover.record([setResource(address)], mover.move(to, from, FIRST, step));
    return { action: "update", detail: `→ ${from}` };
  }
  builder.warnings.push({
    message: `${to} is not moved back to ${from}, because ${obstacle}.`,
    hint:
      step.was &&
      "So the file that it replaced is not put back. To get that, undo this, make way, and try again.",
  });
  mover.record([setResource(address)]);
  return { note: `it stays, because ${obstacle}` };
}

/**
 * Takes back the moves among the removals, newest first, and those that have waited for other recipes to go.
 * Returns where each file goes, by the path that it leaves.
 */
export function planMovesBack(builder: PlanBuilder, edits: Edit[]): Map<string, string> {
  const removed = new Set(edits.flatMap(({ address, wanted }) => (wanted ? [] : [address])));
  const wanted = new Set(edits.flatMap((edit) => (edit.wanted ? [edit.address] : [])));
  const isLeaving = (address: string, record: ResourceRecord): boolean =>
    removed.has(address) ||
    (isLeftover(record) && !wanted.has(address) && (removed.size > 0 || !builder.options.isPartial));
  const leaving = [...builder.project.state.resources]
    .filter(([address, record]) => isMove(record) && isLeaving(address, record))
    .sort(([, a], [, b]) => b.order - a.order)
    .map(([address]) => address);
  const movedBack = new Map<string, string>();
  if (leaving.length + builder.moves.size === 0) return movedBack;

  const mover = new Mover(builder);
  const pending = new Set(leaving);
  const waitsFor = (record: ResourceRecord, step: PathStep): string[] =>
    recipesInTheWay(mover, record, step.target, pending);
  const addRow = (address: string, record: ResourceRecord, fields: Partial<Change>): void => {
    const row = { address, type: record.type, step: 0, title: mover.pathOf(record), diff: "" };
    builder.changes.set(address, { ...row, action: "none", ...fields });
  };
  // One move may make way for another, so the set is gone through until none is ready.
  const isReady = (address: string): boolean => {
    const record = mover.state.resources.get(address);
    const step = moveStepOf(record);
    if (
      !record ||
      !step ||
      (!step.was && !mover.isTaken(mover.pathOf(record)) && waitsFor(record, step).length === 0)
    )
      return true;
    const isOthersMove = ([other, { from, movedTo }]: [string, ResourceRecord]): boolean =>
      other !== address && from !== undefined && movedTo === undefined;
    const isMovedOn = record.movedTo !== undefined && mover.recordsAt(record.movedTo).some(isOthersMove);
    return (
      !isMovedOn && !mover.recordsAt(step.target).some(isOthersMove) && waitsFor(record, step).length === 0
    );
  };
  for (let next = leaving.find(isReady); next !== undefined; next = [...pending].find(isReady)) {
    pending.delete(next);
    const record = mover.state.resources.get(next);
    const step = moveStepOf(record);
    if (!record) continue;
    if (!step) {
      mover.record([setResource(next)]);
      addRow(next, record, { note: "it was there before, so it stays" });
      continue;
    }
    try {
      const fields = moveBack(mover, next, record, step);
      if (fields.action === "update") movedBack.set(mover.pathOf(record), step.target);
      addRow(next, record, fields);
    } catch (error) {
      builder.fail(error);
    }
  }
  for (const address of pending) {
    const record = mover.state.resources.get(address);
    const step = moveStepOf(record);
    if (!record || !step || isLeftover(record)) continue;
    const recipes = listOfNames(waitsFor(record, step)) || "another recipe";
    mover.record([setResource(address, { ...record, recipes: [] })]);
    addRow(address, record, { note: `it stays for ${recipes}` });
    builder.warnings.push({
      message: `${mover.pathOf(record)} is not moved back to ${step.target} yet, because the move is needed by ${recipes}.`,
      hint: "It moves back along with that recipe's edits.",
    });
  }
  mover.finish();
  return movedBack;
}
