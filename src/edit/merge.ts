import { diff3Merge } from "node-diff3";
import { lineEnding } from "./lines.js";

export const YOURS_MARKER = "<<<<<<< yours";

export interface Merged {
  /** Overlaps are between conflict markers. */
  text: string;
  isClean: boolean;
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

export function mergeText(base: string, yours: string, theirs: string): Merged {
  if (yours === base || yours === theirs) return { text: theirs, isClean: true };
  if (theirs === base) return { text: yours, isClean: true };
  const eol = lineEnding(yours);
  const side = (lines: string[]): string => lines.join("").replace(/(?<=[^\n])$/, eol);
  const regions = diff3Merge(linesOf(yours), linesOf(base), linesOf(theirs), { excludeFalseConflicts: true });
  const parts = regions.map(({ ok = [], conflict }) =>
    conflict
      ? `${YOURS_MARKER}${eol}${side(conflict.a)}=======${eol}${side(conflict.b)}>>>>>>> recipe${eol}`
      : ok.join(""),
  );
  return { text: parts.join(""), isClean: regions.every((region) => !region.conflict) };
}
