// A formatter touches most lines, so any change of the recipe's overlaps with it. Such a change is placed by its words.
import { diffArrays } from "diff";
import { differsInSpaces, differsOnlyInLayout, WORD } from "./layout.js";
import { lineStart, nextLineStart, type Range, splice } from "./lines.js";
import { type Hunk, textChanges } from "./text-changes.js";

/** One part of a file, in the three versions of a merge. */
export interface Overlap {
  base: string;
  yours: string;
  theirs: string;
}

interface Token extends Range {
  text: string;
}

type Replacement = { range: Range; text: string };

/** A word, or a sign that no formatter adds or removes. */
const TOKEN = /[\p{L}\d_$]+|[^\s;,()"']/gu;
/** At the start of a line, it goes on with the statement before, which a formatter may have closed. */
const CONTINUATION = /^\s*(?:[.([`+*?:&|,-]|\/(?![/*]))/;
const MOST_TOKENS = 50_000;
const LONGEST_EDIT = 1000;

function tokensOf(text: string): Token[] {
  return [...text.matchAll(TOKEN)].map(({ 0: token, index: start }) => ({
    text: token,
    start,
    end: start + token.length,
  }));
}

/** Follows the base's tokens into the user's version. */
class Alignment {
  private readonly base: Token[];
  private readonly yours: Token[];
  /** For each token of the base, its index in the user's version. */
  private readonly places: (number | undefined)[] = [];

  constructor(
    private readonly path: string,
    private readonly texts: Overlap,
  ) {
    this.base = tokensOf(texts.base);
    this.yours = tokensOf(texts.yours);
    const isTooLong = Math.max(this.base.length, this.yours.length) > MOST_TOKENS;
    const comparator = (left: Token, right: Token): boolean => left.text === right.text;
    const runs = isTooLong
      ? []
      : diffArrays(this.base, this.yours, { comparator, maxEditLength: LONGEST_EDIT });
    let index = 0;
    for (const { added, removed, count } of runs ?? [])
      for (let done = 0; done < count; done++) {
        if (!added) this.places.push(removed ? undefined : index);
        if (!removed) index++;
      }
  }

  /** A change of the recipe's, in the user's version. Undefined if they changed more than layout in it or beside it. */
  place({ before, after }: Hunk): Replacement[] | undefined {
    const { base, theirs } = this.texts;
    const around = {
      start: lineStart(base, Math.max(0, before.start - 1)),
      end: nextLineStart(base, before.end),
    };
    if (!this.isIntact(around)) return undefined;
    const [old, fresh] = [base.slice(before.start, before.end), theirs.slice(after.start, after.end)];
    const changesOnlyWords = old.replace(WORD, "w") === fresh.replace(WORD, "w");
    return changesOnlyWords ? this.replaceWords(before, fresh) : this.replaceLines(before, fresh);
  }

  private indexAt(offset: number): number {
    const index = this.base.findIndex(({ start }) => start >= offset);
    return index < 0 ? this.base.length : index;
  }

  private yoursFor(index: number): Token | undefined {
    return this.yours[this.places[index] ?? -1];
  }

  /** Whether the user's version has the tokens of these lines in a row, and none more at the overlap's ends. */
  private isIntact({ start, end }: Range): boolean {
    const [first, last] = [this.indexAt(start), this.indexAt(end)];
    const places = this.places.slice(first, last);
    const [from = -1] = places;
    if (places.length === 0 || places.some((place, index) => place !== from + index)) return false;
    return (
      (first > 0 || from === 0) && (last < this.base.length || from + places.length === this.yours.length)
    );
  }

  /** Every other character stays as the user has it, so this is safe in any kind of file. */
  private replaceWords({ start, end }: Range, fresh: string): Replacement[] {
    const first = this.indexAt(start);
    const wanted = tokensOf(fresh);
    return this.base.slice(first, this.indexAt(end)).flatMap((token, index) => {
      const [range, text] = [this.yoursFor(first + index), wanted[index]?.text];
      return range && text !== undefined && text !== token.text ? [{ range, text }] : [];
    });
  }

  private replaceLines(before: Range, fresh: string): Replacement[] | undefined {
    const { base, yours } = this.texts;
    // The place in the user's version that divides its tokens as this offset divides the base's.
    const boundary = (offset: number): number | undefined => {
      if (offset === 0 || offset === base.length) return offset && yours.length;
      const index = this.indexAt(offset);
      const [previous, next] = [this.yoursFor(index - 1), this.yoursFor(index)];
      const linesBetween = base.slice(this.base[index - 1]?.end ?? 0, offset).split("\n").length - 1;
      let place = previous?.end ?? 0;
      for (let line = 0; line < linesBetween; line++) place = nextLineStart(yours, place);
      return place <= (next?.start ?? yours.length) ? place : undefined;
    };
    const [start, end] = [boundary(before.start), boundary(before.end)];
    if (start === undefined || end === undefined || CONTINUATION.test(fresh)) return undefined;
    const versions = [base.slice(before.start, before.end), yours.slice(start, end)] as const;
    const isOnlyLayout =
      differsOnlyInLayout(this.path, ...versions) && !differsInSpaces(this.path, ...versions);
    return isOnlyLayout ? [{ range: { start, end }, text: fresh }] : undefined;
  }
}

/** The user's version with the recipe's changes made in it. Undefined if one of them meets more than layout. */
export function mergeThroughLayout(path: string, overlap: Overlap): string | undefined {
  const alignment = new Alignment(path, overlap);
  const replacements: Replacement[] = [];
  for (const hunk of textChanges(overlap.base, overlap.theirs)) {
    const placed = alignment.place(hunk);
    if (!placed) return undefined;
    replacements.push(...placed);
  }
  return replacements.reduceRight(
    (text, { range, text: fresh }) => splice(text, range, fresh),
    overlap.yours,
  );
}
