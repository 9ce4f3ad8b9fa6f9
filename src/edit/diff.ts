import { diffArrays } from "diff";

/** Past this many differing lines, finding the shortest diff costs more than it tells. */
const LONGEST_SEARCH = 2000;
const CONTEXT = 1;

interface Row {
  sign: " " | "-" | "+";
  before: number;
  after: number;
}

function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\n$/, "").split("\n");
}

function align(before: string[], after: string[]): Row[] {
  const shortest = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shortest && before[head] === after[head]) head++;
  while (head + tail < shortest && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const [removed, added] = [before.slice(head, before.length - tail), after.slice(head, after.length - tail)];
  const searched =
    removed.length > 0 && added.length > 0
      ? diffArrays(removed, added, { maxEditLength: LONGEST_SEARCH })
      : undefined;
  const middle: [Row["sign"], number][] = searched?.map((part) => [
    part.added ? "+" : part.removed ? "-" : " ",
    part.count,
  ]) ?? [
    ["-", removed.length],
    ["+", added.length],
  ];
  const rows: Row[] = [];
  const leading = Math.min(head, CONTEXT);
  let [left, right] = [head - leading, head - leading];
  for (const [sign, count] of [[" ", leading], ...middle, [" ", Math.min(tail, CONTEXT)]] as typeof middle) {
    for (let index = 0; index < count; index++)
      rows.push({ sign, before: sign === "+" ? left : left++, after: sign === "-" ? right : right++ });
  }
  return rows;
}

export interface DiffOptions {
  /** What to show in place of each text, line for line. Unchanged lines are then left out. */
  shown?: { before: string; after: string };
}

/** Lines that start with `+`, `-` or a space. A line `@@ N @@` stands where unchanged lines are left out. */
export function diffText(before: string, after: string, { shown }: DiffOptions = {}): string {
  const rows = align(linesOf(before), linesOf(after));
  const [left, right] = [linesOf(shown?.before ?? before), linesOf(shown?.after ?? after)];
  const context = shown ? 0 : CONTEXT;
  const lines: string[] = [];
  let hasSkipped = false;
  for (const [index, row] of rows.entries()) {
    if (rows.slice(Math.max(0, index - context), index + context + 1).every(({ sign }) => sign === " "))
      hasSkipped = true;
    else {
      if (hasSkipped && lines.length > 0) lines.push(`@@ ${row.after + 1} @@`);
      hasSkipped = false;
      lines.push(
        row.sign + ((row.sign === "-" ? left[row.before] : right[row.after]) ?? "").replace(/\r$/, ""),
      );
    }
  }
  if (before !== "" && after !== "" && before.endsWith("\n") !== after.endsWith("\n")) {
    lines.push(`\\ the final newline is ${after.endsWith("\n") ? "added" : "removed"}`);
  }
  return lines.join("\n");
}
