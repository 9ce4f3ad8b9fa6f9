// Finds where each hunk of a diff belongs, or stands already.
import { RecipeError } from "../../core/problem.js";
import { differsOnlyInLayout } from "../layout.js";
import type { Range } from "../lines.js";
import { contains, overlap } from "./copies.js";
import type { DiffHunk, Row } from "./parse-diff.js";
import type { TextView } from "./text-view.js";

/** A range of lines that holds a hunk's old side, or with `isApplied` its new one. */
export interface Fit extends Range {
  isApplied: boolean;
}

type Comparison = (found: string, wanted: string) => boolean;

const MOST_ROWS_SHOWN = 30;

function refusal(hunk: DiffHunk, problem: string, hint: string): RecipeError {
  const rows = hunk.rows.map(({ sign, text }) => sign + text);
  const shown = rows.length > MOST_ROWS_SHOWN ? [...rows.slice(0, MOST_ROWS_SHOWN), "…"] : rows;
  return new RecipeError(`This hunk ${problem}:\n${shown.join("\n")}`, { hint });
}

export function sideOf({ rows }: DiffHunk, sign: "-" | "+"): Row[] {
  return rows.filter((row) => row.sign === " " || row.sign === sign);
}

/** The context of two hunks may overlap, but not this part of them. */
function changedPart({ rows }: DiffHunk, { start, end }: Range): Range {
  const isChange = ({ sign }: Row): boolean => sign !== " ";
  return {
    start: start + rows.findIndex(isChange),
    end: end - (rows.length - 1 - rows.findLastIndex(isChange)),
  };
}

/** Places the hunks of one diff, in their order. */
export class HunkPlacer {
  readonly lines: string[];
  private readonly taken: Range[] = [];
  /** How far the last hunk was from its line number, and where it ended. */
  private last = { drift: 0, end: 0 };

  constructor(private readonly view: TextView) {
    this.lines = view.text === "" ? [] : view.text.replace(/\n$/, "").split("\n");
  }

  place(hunk: DiffHunk): Fit {
    const [before, after] = [sideOf(hunk, "-"), sideOf(hunk, "+")];
    const fit = before.length === 0 ? this.placeBare(hunk) : this.choose(hunk, this.fitsOf(hunk));
    const growth = fit.isApplied ? after.length - before.length : 0;
    this.last = { drift: fit.start - (hunk.line ?? fit.start) + growth, end: fit.end };
    this.taken.push(changedPart(hunk, fit));
    return fit;
  }

  /** With no context, only the top of a file is a place that cannot have moved. */
  private placeBare(hunk: DiffHunk): Fit {
    const [copy] = this.find(hunk.rows, (found, wanted) => found.trimEnd() === wanted.trimEnd());
    const isAtTop = hunk.line === 0 || this.lines.length === 0;
    if (copy && (!isAtTop || copy.start === 0)) return { ...copy, isApplied: true };
    if (isAtTop) return { start: 0, end: 0, isApplied: false };
    throw refusal(
      hunk,
      `has no context to find its place in ${this.view.path} by`,
      "Add a line or two that stand around it, each with a space in front.",
    );
  }

  /** By the strictest comparison that finds any. */
  private fitsOf(hunk: DiffHunk): Fit[] {
    const [before, after] = [sideOf(hunk, "-"), sideOf(hunk, "+")];
    const signs = (line: string): string => line.replace(/\W/g, "");
    const comparisons: Comparison[] = [
      (found, wanted) => found === wanted,
      (found, wanted) => found.trimEnd() === wanted.trimEnd(),
      (found, wanted) => signs(found) === signs(wanted) && differsOnlyInLayout(this.view.path, found, wanted),
    ];
    for (const isSame of comparisons) {
      const olds = this.find(before, isSame);
      const news = this.find(after, isSame).filter((range) => this.showsRemoval(hunk, range));
      // One side may be a part of the other, and then the longer one tells what the file holds.
      const isApplied = (old: Range): boolean =>
        news.some(
          (range) =>
            contains(range, old) && (after.length > before.length || this.endsAs(after, before, range)),
        );
      const open = olds.filter((old) => !isApplied(old));
      const applied = news.filter((range) => !open.some((old) => contains(old, range)));
      const fits = [
        ...open.map((range) => ({ ...range, isApplied: false })),
        ...applied.map((range) => ({ ...range, isApplied: true })),
      ].filter((fit) => !this.taken.some((range) => overlap(changedPart(hunk, fit), range)));
      if (fits.length > 0) return fits.sort((a, b) => a.start - b.start);
    }
    return [];
  }

  /** For a hunk that changes only the final newline. */
  private endsAs(after: Row[], before: Row[], { end }: Range): boolean {
    const isUnended = after.at(-1)?.isUnended ?? false;
    const changesEnding = isUnended !== (before.at(-1)?.isUnended ?? false);
    return changesEnding && end === this.lines.length && isUnended !== this.view.text.endsWith("\n");
  }

  /** Lines that a hunk removes at its edge may only have been changed, unless the file ends there. */
  private showsRemoval({ rows }: DiffHunk, { start, end }: Range): boolean {
    const onlyRemoves = (edge: Row[]): boolean =>
      edge[0]?.sign === "-" && edge.find(({ sign }) => sign !== "-")?.sign !== "+";
    const onlyRemovesLast = onlyRemoves(rows.toReversed());
    return (start === 0 || !onlyRemoves(rows)) && (end === this.lines.length || !onlyRemovesLast);
  }

  private find(rows: Row[], isSame: Comparison): Range[] {
    const { lines } = this;
    const found: Range[] = [];
    for (let start = 0; rows.length > 0 && start + rows.length <= lines.length; start++)
      if (rows.every(({ text }, index) => isSame(lines[start + index] ?? "", text)))
        found.push({ start, end: start + rows.length });
    return found;
  }

  private choose(hunk: DiffHunk, all: Fit[]): Fit {
    const { view, lines, last } = this;
    const narrowed = (fits: Fit[], test: (fit: Fit) => boolean): Fit[] =>
      fits.some(test) ? fits.filter(test) : fits;
    let fits = narrowed(all, ({ start }) => start >= last.end - hunk.rows.length);
    if (hunk.rows.some(({ isUnended }) => isUnended))
      fits = narrowed(fits, ({ end }) => end === lines.length);
    fits = this.underHeading(hunk, fits);
    const nearest = this.nearest(hunk, fits);
    const open = fits.filter(({ isApplied }) => !isApplied);
    const chosen = nearest ?? (open.length > 1 ? undefined : (open[0] ?? fits[0]));
    if (chosen) return chosen;
    if (fits.length === 0)
      throw refusal(hunk, `fits nowhere in ${view.path}`, "Correct its lines, or make the change by hand.");
    throw refusal(
      hunk,
      `fits in several places in ${view.path}, on ${view.describeLines(open.map(({ start }) => view.line(start).start))}`,
      "Add lines of context, until it fits in one place.",
    );
  }

  /** The first fit below each line that the hunk's header names. */
  private underHeading({ heading }: DiffHunk, fits: Fit[]): Fit[] {
    const firsts = this.lines.flatMap((line, index) =>
      heading && line.trim().startsWith(heading) ? (fits.find(({ start }) => start >= index) ?? []) : [],
    );
    // A line number may point further down in the same section.
    return firsts.length === 1 && fits.length > 1 ? this.inSection(fits, firsts[0]?.start ?? 0) : fits;
  }

  /** The fits from one up to the next line that git would take for a heading. */
  private inSection(fits: Fit[], first: number): Fit[] {
    const next = this.lines.findIndex((line, index) => index >= first && /^[A-Za-z_$]/.test(line));
    return fits.filter(({ start }) => start >= first && (next < 0 || start <= next));
  }

  /** Lines move, so a line number chooses only a place that is much nearer than any other. */
  private nearest({ line }: DiffHunk, fits: Fit[]): Fit | undefined {
    if (line === undefined) return undefined;
    const distance = ({ start }: Fit): number => Math.abs(start - line - this.last.drift);
    const [first, second] = fits.toSorted((a, b) => distance(a) - distance(b));
    return first && second && distance(first) * 2 >= distance(second) ? undefined : first;
  }
}
