// People and git move files too. The records are brought in line with that before anything is planned.
import { isMove, type ResourceRecord, setResource } from "../../state/state.js";
import { recordsNoFile } from "../files/absent-files.js";
import type { Mover } from "./mover.js";

/** Where the user has moved a file back, its edits are at the old path again. */
function noticeMovedBack(mover: Mover): void {
  const { files } = mover.builder.project;
  for (const { movedTo, ...record } of mover.state.resources.values()) {
    if (movedTo === undefined || files.has(movedTo)) continue;
    const home = mover.pathOf(record);
    if (files.kindOf(home) !== "file" || mover.recordsAt(home).length > 0) continue;
    const away = mover.recordsAt(movedTo).filter(([, { file }]) => file === record.file);
    mover.record(away.map(([address, other]) => setResource(address, { ...other, movedTo: undefined })));
  }
}

/** A git merge takes one branch's edits along to where another has moved their file, but not their records. */
function noticeLeftBehind(mover: Mover): void {
  const { files } = mover.builder.project;
  const { resources, created } = mover.state;
  const named = new Set([...resources.values()].flatMap(({ file, movedTo }) => (movedTo ? [] : file)));
  for (const move of [...resources.values()].filter(isMove)) {
    const { from } = move;
    if (!named.has(from) || files.has(from) || created.has(from) || !files.has(mover.pathOf(move))) continue;
    const isOfNewFile = (record: ResourceRecord): boolean =>
      isMove(record) ||
      record.recipes.some((recipe) => move.recipes.includes(recipe)) ||
      record.steps?.some(({ kind }) => kind === "file") === true ||
      recordsNoFile(mover.builder, record);
    const behind = mover.recordsAt(from).map(([, record]) => record);
    if (!behind.some(isOfNewFile)) mover.carryRecords(from, mover.pathOf(move));
  }
}

export function noticeMovesByHand(mover: Mover): void {
  noticeMovedBack(mover);
  noticeLeftBehind(mover);
}
