// Writes a unified diff with no more context than it takes, so that it fits a file that was edited nearby.
import { splitLines } from "../../edit/text-changes.js";
import { withLf } from "../../edit/text/text-view.js";
import { editOf, type Element } from "../element.js";
import { type LineChange, lineChanges } from "./line-changes.js";

const MOST_CONTEXT = 6;

/** Some changes, with the range of old lines that holds them and their context. */
interface Hunk {
  start: number;
  end: number;
  changes: LineChange[];
}

function row(sign: string, line: string): string {
  return line.endsWith("\n") ? sign + line : `${sign}${line}\n\\ No newline at end of file\n`;
}

function standsOnce(lines: string[], text: string): boolean {
  const [whole, part] = [`\n${text}`, `\n${lines.join("")}`];
  return whole.indexOf(part, whole.indexOf(part) + 1) < 0;
}

class DiffWriter {
  private readonly oldLines: string[];
  private readonly newLines: string[];

  constructor(
    private readonly before: string,
    private readonly after: string,
  ) {
    this.oldLines = splitLines(before);
    this.newLines = splitLines(after);
  }

  write(leastContext: number): string {
    const hunks: Hunk[] = [];
    let needsNumbers = leastContext > 1;
    for (const change of lineChanges(this.before, this.after)) {
      let context = leastContext;
      while (context < MOST_CONTEXT && !this.isTelling(change, context)) context++;
      needsNumbers ||= context === MOST_CONTEXT;
      const { oldIndex, removed } = change;
      const start = Math.max(oldIndex - context, 0);
      const end = Math.min(oldIndex + removed.length + context, this.oldLines.length);
      const hunk = { start, end, changes: [change] };
      for (let last = hunks.at(-1); last && last.end > hunk.start; last = hunks.at(-1)) {
        hunks.pop();
        Object.assign(hunk, { start: Math.min(last.start, hunk.start), end: Math.max(last.end, end) });
        hunk.changes.unshift(...last.changes);
      }
      hunks.push(hunk);
    }
    return hunks
      .map((hunk, index) => {
        const header = needsNumbers ? this.headerOf(hunk) : "@@\n";
        return (index > 0 || needsNumbers ? header : "") + this.rowsOf(hunk);
      })
      .join("");
  }

  /** Whether the lines around a change, before it and after it, could not be taken for another place. */
  private isTelling({ oldIndex, newIndex, removed, added }: LineChange, context: number): boolean {
    const around = (lines: string[], index: number, count: number): string[] =>
      lines.slice(Math.max(index - context, 0), index + count + context);
    const oldSide = around(this.oldLines, oldIndex, removed.length);
    const newSide = around(this.newLines, newIndex, added.length);
    if (oldSide.length === this.oldLines.length) return true;
    const hasWords = [oldSide, newSide].every((side) => side.some((line) => /\w{2}/.test(line)));
    return hasWords && standsOnce(oldSide, this.before) && standsOnce(newSide, this.after);
  }

  private headerOf({ start, end, changes }: Hunk): string {
    const shift = (changes[0]?.newIndex ?? 0) - (changes[0]?.oldIndex ?? 0);
    const growth = changes.reduce((sum, { removed, added }) => sum + added.length - removed.length, 0);
    const range = (from: number, count: number): string => `${count === 0 ? from : from + 1},${count}`;
    return `@@ -${range(start, end - start)} +${range(start + shift, end - start + growth)} @@\n`;
  }

  private rowsOf({ start, end, changes }: Hunk): string {
    let rows = "";
    const add = (sign: string, lines: string[]): void => {
      for (const line of lines) rows += row(sign, line);
    };
    let index = start;
    for (const { oldIndex, removed, added } of changes) {
      add(" ", this.oldLines.slice(index, oldIndex));
      add("-", removed);
      add("+", added);
      index = oldIndex + removed.length;
    }
    add(" ", this.oldLines.slice(index, end));
    return rows;
  }
}

/** The patches to try, the most lenient first. */
export function patchesFor(path: string, before: string, after: string): Element[] {
  const writer = new DiffWriter(withLf(before), withLf(after));
  const diffs = new Set([1, 3, MOST_CONTEXT].map((leastContext) => writer.write(leastContext)));
  return [...diffs].filter(Boolean).map((content) => ({ ...editOf(path, "Patch", {}), content }));
}
