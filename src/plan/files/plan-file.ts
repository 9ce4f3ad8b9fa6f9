import { groupBy } from "../../core/collections.js";
import { sameEntry } from "../../core/disk.js";
import { parentsOf } from "../../core/paths.js";
import { isLeftover, type ResourceRecord, setResource, type StateChange } from "../../state/state.js";
import { pathChange } from "../plan.js";
import { FIRST, type PlanBuilder } from "../plan-builder.js";
import { checkWritable } from "./check-writable.js";
import type { Edit } from "./edit.js";
import type { FileState } from "./fold.js";
import { foldFile } from "./fold-file.js";
import { Referee } from "./referee.js";
import type { Turn } from "./turn.js";

export function fileState(
  builder: PlanBuilder,
  path: string,
  records: Map<string, ResourceRecord>,
  entry = builder.project.files.read(path),
): FileState {
  const isHolder = builder.project.state.created.get(path) === "file";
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

/** What an install made for a file, such as its lockfile, goes with that file. */
function planRemovalOfMade(builder: PlanBuilder, path: string, made: string, position: number): void {
  const { files, state } = builder.project;
  const isBeside = made !== path && parentsOf(made)[0] === parentsOf(path)[0];
  const before = isBeside && state.created.get(made) === "file" ? files.read(made) : undefined;
  if (!before) return;
  const change = { ...pathChange("file", made, "delete"), note: `made for ${path}` };
  builder.changes.set(change.address, change);
  const row: StateChange = { table: "created", key: made };
  builder.add({ kind: "write", path: made, before, after: undefined, state: [row] }, position);
}

function planInstalls(
  builder: PlanBuilder,
  { path, entry }: FileState,
  changed: Turn[],
  position: number,
): void {
  for (const [definition, turns] of groupBy(changed, ({ edit }) => edit.definition)) {
    if (!definition.install || (entry && !builder.options.install)) continue;
    const edits = turns.map(({ edit: { wanted }, record }) => ({
      applied: (wanted?.record ?? record)?.applied ?? {},
      isRemoval: !wanted,
    }));
    const task = definition.install(builder.project.context("."), path, edits);
    if (entry) builder.add({ kind: "task", type: definition.type, file: path, task }, position);
    else for (const touched of task.touches) planRemovalOfMade(builder, path, touched.path, position);
  }
}

function addRow(builder: PlanBuilder, turn: Turn, start: FileState, isUnchanged: boolean): void {
  const { edit, record, failure, warnings } = turn;
  if (failure) return builder.fail(failure.error, edit.at);
  builder.warnings.push(...warnings);
  if (!edit.wanted && record?.origin === "adopted") turn.notes.add("it was there before, so it stays");
  const change = turn.describe(start.entry !== undefined);
  // Edits that cancel each other out are no change.
  if (isUnchanged && change.action !== "conflict")
    Object.assign(change, { action: "none", diff: "", replacesYours: undefined });
  const isIdleLeftover =
    !edit.wanted && record && isLeftover(record) && change.action === "none" && !change.note;
  if (!isIdleLeftover) builder.changes.set(edit.address, change);
}

/** Plans one write for all the edits of a file, and the installs that follow from it. */
export async function planFile(builder: PlanBuilder, start: FileState, edits: Edit[]): Promise<void> {
  const { path, entry: before } = start;
  const { end, turns } = await foldFile(builder, start, edits);
  const isUnchanged = sameEntry(before, end.entry);
  for (const turn of turns) addRow(builder, turn, start, isUnchanged);
  const state = stateChangesOf(start, end);
  if (isUnchanged) return builder.record(state);

  checkWritable(builder, path, before);
  const changed = turns.filter((turn) => turn.hasChanged);
  const positions = changed.flatMap(({ edit }) =>
    edit.wanted && edit.position !== FIRST ? [edit.position] : [],
  );
  const position = positions.reduce((first, other) => Math.min(first, other), positions[0] ?? FIRST);
  builder.add({ kind: "write", path, before, after: end.entry, state }, position);
  planInstalls(builder, end, changed, position);
}
