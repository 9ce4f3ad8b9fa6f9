import { diffIndices } from "node-diff3";
import { mergeThroughLayout } from "./layout-merge.js";
import { lineEnding } from "./lines.js";
import { isAtSameDepths, reindentedAround } from "./reindented.js";
import { type Hunk, hunkOf, inOffsets, splitLines, textChanges } from "./text-changes.js";

export const YOURS_MARKER = "<<<<<<< yours";

export interface Merged {
  /** Overlaps are between conflict markers. */
  text: string;
  isClean: boolean;
}

const LONGEST_FOR_FULL_SEARCH = 512 * 1024;
const MOST_STEPS_OF_FULL_SEARCH = 100_000_000;

type Side = "yours" | "theirs";

/** A part of the base that one side has changed, or both. Each side's hunks in it are joined into one. */
type Region = { start: number; end: number } & Partial<Record<Side, Hunk>>;

/** For each pair of equal lines, the full search may pass over every line. */
function isQuickToSearch(base: string, changed: string): boolean {
  if (Math.max(base.length, changed.length) > LONGEST_FOR_FULL_SEARCH) return false;
  const counts = new Map<string, number>();
  for (const line of splitLines(changed)) counts.set(line, (counts.get(line) ?? 0) + 1);
  const lines = splitLines(base);
  const pairs = lines.reduce((sum, line) => sum + (counts.get(line) ?? 0), 0);
  return pairs * lines.length <= MOST_STEPS_OF_FULL_SEARCH;
}

/** Always finds the fewest changed lines, however many they are. */
function fullSearch(base: string, changed: string): Hunk[] {
  const [before, after] = [splitLines(base), splitLines(changed)];
  const hunks = diffIndices(before, after).map(({ buffer1: [left, removed], buffer2: [right, added] }) =>
    hunkOf(left, left + removed, right, right + added),
  );
  return inOffsets(hunks, before, after);
}

/** Changes that overlap or touch share a region. */
function changedRegions(base: string, texts: Record<Side, string>): Region[] {
  const sides: Side[] = ["yours", "theirs"];
  // One method for both sides, so that a change which both made is found in the same place.
  const search = sides.every((side) => isQuickToSearch(base, texts[side])) ? fullSearch : textChanges;
  const changes = sides.flatMap((side) => search(base, texts[side]).map((hunk) => ({ side, hunk })));
  changes.sort((a, b) => a.hunk.before.start - b.hunk.before.start);
  const regions: Region[] = [];
  for (const { side, hunk } of changes) {
    let region = regions.at(-1);
    if (!region || hunk.before.start > region.end) {
      region = { start: hunk.before.start, end: hunk.before.end };
      regions.push(region);
    }
    const first = region[side] ?? hunk;
    region[side] = hunkOf(first.before.start, hunk.before.end, first.after.start, hunk.after.end);
    region.end = Math.max(region.end, hunk.before.end);
  }
  return regions;
}

/** What a side has in place of the region, with the lines around its hunk that only the other side changed. */
function versionOf(region: Region, { before, after }: Hunk, text: string): string {
  return text.slice(after.start - (before.start - region.start), after.end + (region.end - before.end));
}

function withMarkers(yours: string, theirs: string, eol: string): string {
  const ended = (text: string): string => (text === "" || text.endsWith("\n") ? text : text + eol);
  return `${YOURS_MARKER}${eol}${ended(yours)}=======${eol}${ended(theirs)}>>>>>>> recipe${eol}`;
}

/** With the file's `path`, an overlap is also merged where the user's side of it differs only in layout. */
export function mergeText(base: string, yours: string, theirs: string, path?: string): Merged {
  if (yours === base || yours === theirs) return { text: theirs, isClean: true };
  if (theirs === base) return { text: yours, isClean: true };
  const eol = lineEnding(yours);
  const parts: string[] = [];
  let isClean = true;
  let copied = 0;
  const isAmongReindented = reindentedAround(path ?? "", base, yours);
  for (const region of changedRegions(base, { yours, theirs })) {
    parts.push(base.slice(copied, region.start));
    copied = region.end;
    const yourVersion = region.yours && versionOf(region, region.yours, yours);
    const theirVersion = region.theirs && versionOf(region, region.theirs, theirs);
    const original = base.slice(region.start, region.end);
    if (
      yourVersion === undefined &&
      theirVersion &&
      !isAtSameDepths(original, theirVersion) &&
      isAmongReindented(region)
    ) {
      parts.push(withMarkers(original, theirVersion, eol));
      isClean = false;
      continue;
    }
    if (yourVersion === undefined || theirVersion === undefined || yourVersion === theirVersion) {
      parts.push(yourVersion ?? theirVersion ?? "");
      continue;
    }
    const overlap = { base: original, yours: yourVersion, theirs: theirVersion };
    const merged = path === undefined ? undefined : mergeThroughLayout(path, overlap);
    parts.push(merged ?? withMarkers(yourVersion, theirVersion, eol));
    isClean &&= merged !== undefined;
  }
  parts.push(base.slice(copied));
  return { text: parts.join(""), isClean };
}
