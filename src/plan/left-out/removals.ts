// Leaving out a removal, or a part of an undo. The thing stays as it is, and is the user's from then on.
import { PATH_TYPES } from "../../core/paths.js";
import { type ResourceRecord, setResource } from "../../state/state.js";
import type { Change } from "../plan.js";
import type { PlanBuilder } from "../plan-builder.js";

type Entry = [address: string, record: ResourceRecord];

function pathOf({ file, target, movedTo }: ResourceRecord): string | undefined {
  return movedTo ?? target ?? file;
}

/** A remote object cannot stay without its parents, and stays with its children. An edit needs its file. */
function staysWith([address, record]: Entry, [chosen, chosenRecord]: Entry): boolean {
  if (record.file === undefined) return chosen.startsWith(`${address}/`) || address.startsWith(`${chosen}/`);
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
  const leftOut = new Set<string>();
  if (leaveOut.size === 0) return leftOut;
  const leave = (entry: Entry, row: Change): void => {
    const [address, { type, file }] = entry;
    leftOut.add(address);
    if (type === PATH_TYPES.folder && file !== undefined) builder.leftOutFolders.add(file);
    builder.changes.set(row.address, row);
  };
  const chosen = entries.filter(([address]) => leaveOut.get(address));
  for (const entry of chosen) leave(entry, rowFor(entry, entry[0]));
  for (const entry of entries.filter(([address]) => !leftOut.has(address))) {
    // An undo has one row for all the edits of a file.
    const fileAddress = `${PATH_TYPES.file}:${pathOf(entry[1])}`;
    const isFileRow = leaveOut.get(fileAddress) === true && !leftOut.has(fileAddress);
    const cause = chosen.find((other) => staysWith(entry, other));
    if (cause) leave(entry, rowFor(entry, cause[0]));
    else if (isFileRow) leave(entry, rowFor([fileAddress, entry[1]], fileAddress));
  }
  return leftOut;
}

export function forget(builder: PlanBuilder, addresses: Iterable<string>): void {
  builder.recordAnew([...addresses].map((address) => setResource(address)));
}
