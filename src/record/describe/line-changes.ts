import { countLines, splitLines, textChanges } from "../../edit/text-changes.js";

/** Lines have their endings. */
export interface LineChange {
  /** Where it starts among the old lines, and among the new ones. */
  oldIndex: number;
  newIndex: number;
  removed: string[];
  added: string[];
}

export function lineChanges(before: string, after: string): LineChange[] {
  let [oldIndex, newIndex, offset] = [0, 0, 0];
  return textChanges(before, after).map((hunk) => {
    const unchanged = countLines(before.slice(offset, hunk.before.start));
    const change = {
      oldIndex: oldIndex + unchanged,
      newIndex: newIndex + unchanged,
      removed: splitLines(before.slice(hunk.before.start, hunk.before.end)),
      added: splitLines(after.slice(hunk.after.start, hunk.after.end)),
    };
    oldIndex = change.oldIndex + change.removed.length;
    newIndex = change.newIndex + change.added.length;
    offset = hunk.before.end;
    return change;
  });
}

/** How many lines differ. A comma at the end of a line does not count, since it comes and goes with the next line. */
export function distance(before: string, after: string): number {
  const [left = "", right = ""] = [before, after].map((text) => text.replace(/,(?=\r?$)/gm, ""));
  return lineChanges(left, right).reduce((sum, { removed, added }) => sum + removed.length + added.length, 0);
}
