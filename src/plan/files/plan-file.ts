import { type FileEntry, sameEntry } from "../../core/disk.js";
import { YOURS_MARKER } from "../../edit/merge.js";
import { isLeftover, type ResourceRecord, setResource, type StateChange } from "../../state/state.js";
import type { Change } from "../plan.js";
import { FIRST, type PlanBuilder } from "../plan-builder.js";
import { checkWritable } from "./check-writable.js";
import type { Edit } from "./edit.js";
import type { FileState } from "./fold.js";
import { foldFile } from "./fold-file.js";
import { findRespelled } from "./letter-case.js";
import { AFTER_CLEARING, planClearing, readOrClear } from "./make-way.js";
import type { ChangedFile } from "./plan-installs.js";
import { Referee } from "./referee.js";
import type { Turn } from "./turn.js";

/** A file that comes from another path, with the record that it had there. */
export interface Arrival {
  from: string;
  entry: FileEntry;
  address: string;
  record: ResourceRecord;
}

export function fileState(
  builder: PlanBuilder,
  path: string,
  records: Map<string, ResourceRecord>,
  entry = readOrClear(builder, path),
): FileState {
  const { created } = builder.moves.has(path) ? builder.stateSoFar() : builder.project.state;
  const isHolder = created.get(path) === "file";
  return { path, entry, records, isHolder, referee: new Referee(builder, { path, entry, records }) };
}

/** The rows of the state in which `end` differs from `start`. */
export function stateChangesOf(start: FileState, end: FileState): StateChange[] {
  const addresses = new Set([...start.records.keys(), ...end.records.keys()]);
  const changed = [...addresses].filter((address) => start.records.get(address) !== end.records.get(address));
  const rows = changed.map((address) => setResource(address, end.records.get(address)));
  const isHolder = end.isHolder && end.records.size > 0;
  if (isHolder !== start.isHolder)
    rows.push({ table: "created", key: end.path, value: isHolder ? "file" : undefined });
  return rows;
}

function asArrived(change: Change, { from }: Arrival): Partial<Change> {
  if (change.action === "conflict") return { note: `it moves from ${from}, and ${change.note}` };
  if (change.action === "none") return { action: "create", note: `moved from ${from} as you have it` };
  return { action: "create", note: `moved from ${from}${change.replacesYours ? "" : ", with your changes"}` };
}

function addRow(
  builder: PlanBuilder,
  turn: Turn,
  start: FileState,
  isUnchanged: boolean,
  arrival?: Arrival,
): void {
  const { edit, record, failure, warnings } = turn;
  if (failure) return builder.fail(failure.error, edit.at);
  builder.warnings.push(...warnings);
  if (!edit.wanted && record?.origin === "adopted") turn.notes.add("it was there before, so it stays");
  const change = turn.describe(start.entry !== undefined);
  // Edits that cancel each other out are no change.
  if (isUnchanged && change.action !== "conflict")
    Object.assign(change, { action: "none", diff: "", replacesYours: undefined });
  if (edit.movesTo) Object.assign(change, { diff: "", note: `moved to ${edit.movesTo}` });
  if (arrival?.address === edit.address) Object.assign(change, asArrived(change, arrival));
  const isIdleLeftover =
    !edit.wanted && record && isLeftover(record) && change.action === "none" && !change.note;
  const isIdleHold = edit.definition.onlyHolds && change.action === "none";
  if (!isIdleLeftover && !isIdleHold) builder.changes.set(edit.address, change);
}

/** Each side's lines are in such a file, so its edits hold, and the plan alone would call it clean. */
function warnOfGitMarkers(builder: PlanBuilder, { path, entry }: FileState, edits: Edit[]): void {
  const marker = "<<<<<<< ";
  if (!entry?.bytes.includes(marker) || entry.bytes.includes(YOURS_MARKER)) return;
  if (!/^<{7} [^]*^>{7} /m.test(entry.bytes.toString("latin1"))) return;
  if (edits.some(({ wanted }) => JSON.stringify(wanted?.record.applied ?? {}).includes(marker))) return;
  builder.warnings.push({
    message: `${path} has git's conflict markers.`,
    hint: "Edit it to keep what you want of each side.",
  });
}

/** The file with the records that come to it from another path, or from another spelling of its own. */
function withRecordsMoved(
  builder: PlanBuilder,
  start: FileState,
  respelled: Map<string, string>,
  arrival?: Arrival,
): FileState {
  if (!arrival && respelled.size === 0) return start;
  const newAddresses = new Map([...respelled].map(([now, old]) => [old, now]));
  const records = new Map(
    [...start.records].map(([address, record]) => [newAddresses.get(address) ?? address, record]),
  );
  if (arrival) records.set(arrival.address, arrival.record);
  return fileState(builder, start.path, records, arrival?.entry ?? start.entry);
}

/** Plans one write for all the edits of a file. Undefined if they change nothing. */
export async function planFile(
  builder: PlanBuilder,
  start: FileState,
  declared: Edit[],
  arrival?: Arrival,
): Promise<ChangedFile | undefined> {
  const { path, entry: before } = start;
  const respelled = findRespelled(builder, path, declared);
  const oldAddresses = new Set(respelled.values());
  const edits = declared.filter(({ address }) => !oldAddresses.has(address));
  const { end, turns } = await foldFile(builder, withRecordsMoved(builder, start, respelled, arrival), edits);
  const isUnchanged = sameEntry(before, end.entry);
  // Nothing is shown of a file that may not be written, since it may lie outside the project.
  if (!isUnchanged) builder.project.files.target(path);
  for (const turn of turns) addRow(builder, turn, start, isUnchanged, arrival);
  warnOfGitMarkers(builder, end, edits);
  const state = stateChangesOf(start, end);
  const move = builder.moves.get(path);
  if (move) builder.recordAnew(state, move);
  else if (isUnchanged) builder.record(state);
  if (isUnchanged) return undefined;

  checkWritable(builder, path, before);
  const changed = turns.filter((turn) => turn.hasChanged || turn.edit.address === arrival?.address);
  const positions = changed.flatMap(({ edit }) =>
    edit.wanted && edit.position !== FIRST ? [edit.position] : [],
  );
  const first = positions.reduce((least, other) => Math.min(least, other), positions[0] ?? FIRST);
  if (move) {
    move.after = end.entry;
    return { path, isDeleted: !end.entry, turns: changed, position: first };
  }
  const replacesFolder = planClearing(builder, path);
  const position = replacesFolder ? Math.max(first, AFTER_CLEARING) : first;
  builder.add({ kind: "write", path, before, after: end.entry, state, replacesFolder }, position);
  return { path, isDeleted: !end.entry, turns: changed, position };
}
