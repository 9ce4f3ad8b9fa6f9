// The state file is JSON with one row on each line and a blank line between rows. Git then merges changes to
// different rows by itself, and never joins halves of two records.
import { sameJson } from "../core/json.js";

type Rows = Record<string, unknown>;

export interface RowDocument {
  document: Rows;
  /** A merge can leave a row in the file twice. This has the earlier copy of each, where `document` has the later. */
  shadowed: Rows | undefined;
}

const VERSION_LINE = /^ {2}"formatVersion": (\d+),$/;
const TABLE_LINE = /^ {2}"(\w+)": \{$/;
const ROW_LINE = /^ {4}(".*?),?$/s;

export function printRows(version: number, tables: Record<string, [string, unknown][]>): string {
  const printed = Object.entries(tables).map(([name, rows]) => {
    const lines = rows
      .toSorted(([a], [b]) => (a < b ? -1 : 1))
      .map(([key, row]) => `\n    ${JSON.stringify(key)}: ${JSON.stringify(row)}`);
    return `  "${name}": {\n${lines.join(",\n")}${lines.length > 0 ? "\n\n" : ""}  }`;
  });
  return `{\n  "formatVersion": ${version},\n${printed.join(",\n")}\n}\n`;
}

function parseRow(line: string): [string, unknown][] | undefined {
  const [, row] = ROW_LINE.exec(line) ?? [];
  try {
    return row === undefined ? undefined : Object.entries(JSON.parse(`{${row}}`) as Rows);
  } catch {
    return undefined;
  }
}

/** Reads that layout line by line, so the commas that a merge gets wrong do not matter. Undefined for any other text. */
export function parseRows(text: string): RowDocument | undefined {
  const [first, second = "", ...lines] = text.split(/\r?\n/).filter((line) => line !== "");
  const [, version] = VERSION_LINE.exec(second) ?? [];
  if (first !== "{" || version === undefined || lines.pop() !== "}") return undefined;
  const tables = new Map<string, { first: Map<string, unknown>; last: Map<string, unknown> }>();
  let table: ReturnType<typeof tables.get>;
  let hasCopies = false;
  for (const line of lines) {
    if (!table) {
      const [, name] = TABLE_LINE.exec(line) ?? [];
      if (name === undefined) return undefined;
      table = tables.get(name) ?? { first: new Map(), last: new Map() };
      tables.set(name, table);
    } else if (/^ {2}\},?$/.test(line)) table = undefined;
    else {
      const rows = parseRow(line);
      if (!rows) return undefined;
      for (const [key, row] of rows) {
        if (table.first.has(key)) hasCopies ||= !sameJson(table.first.get(key), row);
        else table.first.set(key, row);
        table.last.set(key, row);
      }
    }
  }
  const documentOf = (copy: "first" | "last"): Rows => ({
    formatVersion: Number(version),
    ...Object.fromEntries([...tables].map(([name, rows]) => [name, Object.fromEntries(rows[copy])])),
  });
  return table
    ? undefined
    : { document: documentOf("last"), shadowed: hasCopies ? documentOf("first") : undefined };
}
