// One edit may undo what the next does again, as when a value is replaced and then added to. That is no change.
import { sameEntry } from "../../core/disk.js";
import { sameJson } from "../../core/json.js";
import { Draft } from "../../edit/draft.js";
import { openDocument } from "../../edit/editors.js";
import type { ResourceRecord } from "../../state/state.js";
import type { Edit } from "./edit.js";
import type { FileState, Fold } from "./fold.js";

/** Whether a fold ends with the values that it began with, however they are spelled. */
export function cancelsOut({ start, end, draft, steps, turns }: Fold): boolean {
  if (sameEntry(start.entry, end.entry)) return true;
  const formats = new Set(steps.checkpoint.made.map(({ step }) => "format" in step && step.format));
  const [format] = formats;
  const isOnlyValues = formats.size === 1 && start.entry && steps.checkpoint.bytes?.equals(start.entry.bytes);
  if (!format || !isOnlyValues || turns.all().filter((turn) => turn.hasChanged).length < 2) return false;
  const before = openDocument(new Draft(start.path, start.entry), format).read([]);
  return sameJson(before, openDocument(draft, format).read([]));
}

export function areAsRecorded(edits: Edit[], { records }: FileState): boolean {
  return edits.every(
    ({ address, wanted, takesBack }) =>
      wanted && !takesBack && sameJson(records.get(address)?.applied, wanted.record.applied),
  );
}

/** The file and its steps as they were, which would otherwise pile up with every run. Only the owners may differ. */
export function steadyState({ start, end }: Fold): FileState {
  const records = new Map<string, ResourceRecord>(start.records);
  for (const [address, record] of end.records) {
    const { origin, steps, memo } = start.records.get(address) ?? record;
    if (record !== records.get(address)) records.set(address, { ...record, origin, steps, memo });
  }
  return { ...start, records };
}
