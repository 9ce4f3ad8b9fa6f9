// Leaving out a removal, or a part of an undo. The thing stays as it is, and is the user's from then on.
import { PATH_TYPES } from "../../core/paths.js";
import { isMove, type ResourceRecord, setResource } from "../../state/state.js";
import type { Change } from "../plan.js";
import type { PlanBuilder } from "../plan-builder.js";

type Entry = [address: string, record: ResourceRecord];

function pathOf({ file, target, movedTo }: ResourceRecord): string | undefined {
  return movedTo ?? target ?? file;
}

function isMoveOf(move: ResourceRecord, other: ResourceRecord): boolean {
  return isMove(move) && [move.from, move.file].includes(pathOf(other) ?? "");
}

/** A remote object cannot stay without its parents, and stays with its children. An edit needs its file, where it is. */
function staysWith([address, record]: Entry, [chosen, chosenRecord]: Entry): boolean {
  if (record.file === undefined) return chosen.startsWith(`${address}/`) || address.startsWith(`${chosen}/`);
  if (isMoveOf(record, chosenRecord) || isMoveOf(chosenRecord, record)) return true;
  const isWholeFile = record.steps?.some(({ kind }) => kind === "file") ?? false;
  return isWholeFile && pathOf(record) === pathOf(chosenRecord);
}

function rowFor([address, record]: Entry, chosen: string): Change {
  const title = record.file ?? address;
  const note = "left out, so it stays";
  return { address, type: record.type, action: "none", step: 0, title, diff: "", note, leftOut: chosen };
}

/** Of the resources that a plan would take away or put back, those that the user has left out. Each gains its row. */
export function leaveOutRemovals(builder: PlanBuilder, entries: Entry[]): Set<string> {
  const { leaveOut } = builder.options;
  if (leaveOut.size === 0) return new Set();
  const causes = new Map<Entry, string>();
  const addresses = new Set(entries.map(([address]) => address));
  const leave = (entry: Entry, rowAddress: string, cause: string): void => {
    const [, record] = entry;
    causes.set(entry, cause);
    builder.changes.set(rowAddress, rowFor([rowAddress, record], cause));
    if (record.type === PATH_TYPES.folder && record.file !== undefined)
      builder.leftOutFolders.add(record.file);
  };
  for (const entry of entries) {
    // An undo has one row for all the edits of a file.
    const fileAddress = `${PATH_TYPES.file}:${pathOf(entry[1])}`;
    const chosen = [entry[0], fileAddress].find((address) => leaveOut.get(address));
    if (chosen !== undefined)
      leave(entry, chosen === entry[0] || !addresses.has(chosen) ? chosen : entry[0], chosen);
  }
  // A move that stays holds the file's other edits in turn, but a parent does not hold its other children.
  for (const [staying, cause] of causes) {
    if (staying[0] !== cause && staying[1].file === undefined) continue;
    for (const entry of entries)
      if (!causes.has(entry) && staysWith(entry, staying)) leave(entry, entry[0], cause);
  }
  return new Set([...causes.keys()].map(([address]) => address));
}

export function forget(builder: PlanBuilder, addresses: Iterable<string>): void {
  builder.recordAnew([...addresses].map((address) => setResource(address)));
}
