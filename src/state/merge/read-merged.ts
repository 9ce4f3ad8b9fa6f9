// Reads a state file as git may have left it: with conflict markers, a row twice, or a comma out of place.
import { lineAndColumn, RecipeError } from "../../core/problem.js";
import { isSealed } from "../../core/secrets.js";
import { migrateRecord } from "../migrate.js";
import { FORMAT_VERSION, parseState, stateIn, type StoredState } from "../state-format.js";
import { parseRows } from "../state-layout.js";
import { changeState, currentRow, emptyState, type State } from "../state.js";
import { firstMarker, type Sides, splitSides } from "./markers.js";
import { mergeStates } from "./merge-states.js";

export interface MergedState extends StoredState {
  /** Set if the file needs mending. Without the base of a merge, a row that one side removed looks like the other's new one. */
  merge?: "complete" | "without base";
}

const MOST_ROWS_NAMED = 10;

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function isReadable(text: string): boolean {
  return parseRows(text) !== undefined || isJson(text);
}

/** Git keeps both versions of a row that the sides added in different places. */
function withRowsMerged(
  rows: NonNullable<ReturnType<typeof parseRows>>,
  text: string,
  file: string,
): MergedState {
  const stored = stateIn(rows.document, file);
  if (!rows.shadowed) return stored;
  const sides = { base: emptyState(), ours: stateIn(rows.shadowed, file).state, theirs: stored.state };
  return merged(sides, text, file, true);
}

/** One side of a conflict, in today's format. */
function sideIn(text: string, file: string): State {
  if (text === "") return emptyState();
  const rows = parseRows(text);
  const { state, version } = rows ? withRowsMerged(rows, text, file) : parseState(text, file);
  // Where only one side has migrated the file, git gives both that side's version number.
  const records = [...state.resources];
  if (version === 1 || (!rows && records.every(([, { steps }]) => !steps)))
    for (const [address, record] of records)
      state.resources.set(
        address,
        migrateRecord(record, () => isSealed(record.applied)),
      );
  return state;
}

/** Git's versions may stand in for the file only if nobody has worked on it since. */
function isAsGitLeftIt(marked: Sides, { ours, theirs }: Sides): boolean {
  if (parseRows(ours) && parseRows(theirs)) return false;
  const known = new Set(`${ours}\n${theirs}\n`.split(/\r?\n/));
  return `${marked.ours}\n${marked.theirs}`.split(/\r?\n/).every((line) => known.has(line));
}

function takeOneSide(file: string): string {
  return `take one side with \`git checkout --ours ${file}\` or \`--theirs\`, and run the other side's recipes again`;
}

function merged(
  sides: { base: State | undefined; ours: State; theirs: State },
  text: string,
  file: string,
  isByRows: boolean,
): MergedState {
  const { state, disagreements } = mergeStates(sides.base ?? emptyState(), sides.ours, sides.theirs);
  const [first] = disagreements.keys();
  if (first === undefined)
    return { state, version: FORMAT_VERSION, merge: sides.base ? "complete" : "without base" };
  const named = [...disagreements].slice(0, MOST_ROWS_NAMED).map(([key, reason]) => `\n  ${key}: ${reason}`);
  const more = disagreements.size > named.length ? `\n  and ${disagreements.size - named.length} more` : "";
  throw new RecipeError(`The two sides of a git merge disagree in ${file}:${named.join("")}${more}`, {
    file,
    ...lineAndColumn(text, Math.max(0, text.indexOf(`${JSON.stringify(first)}:`))),
    hint: isByRows
      ? `Nothing was changed. For each of these, delete the line that you do not want, leave the markers, and run again. Or ${takeOneSide(file)}.`
      : `Nothing was changed. To go on, ${takeOneSide(file)}.`,
  });
}

/** A line that the user has deleted from one side is their choice of the other's, and no removal by that branch. */
function followDeletedLines(inGit: State, marked: State, other: State): void {
  for (const table of ["recipes", "resources", "created"] as const) {
    const deleted = [...inGit[table].keys()].filter((key) => !marked[table].has(key));
    changeState(
      marked,
      deleted.map((key) => currentRow(other, { table, key })),
    );
  }
}

function readConflict(text: string, file: string, fromGit: Sides | undefined): MergedState {
  const marked = splitSides(text);
  // The markers hold the user's own choices too. In any other layout they cut through records, so git knows better.
  const isByRows = marked !== undefined && [marked.ours, marked.theirs].every((side) => parseRows(side));
  const sides = !isByRows && marked && fromGit && isAsGitLeftIt(marked, fromGit) ? fromGit : marked;
  if (!sides || !isReadable(sides.ours) || !isReadable(sides.theirs))
    throw new RecipeError(`${file} holds a git merge conflict whose sides cannot be read.`, {
      file,
      ...lineAndColumn(text, firstMarker(text)),
      hint: `Nothing was changed. To go on, ${takeOneSide(file)}.`,
    });
  const base = [fromGit?.base, marked?.base].find(
    (side) => side === "" || (side !== undefined && isReadable(side)),
  );
  const [ours, theirs] = [sideIn(sides.ours, file), sideIn(sides.theirs, file)];
  if (isByRows && fromGit && isReadable(fromGit.ours) && isReadable(fromGit.theirs)) {
    followDeletedLines(sideIn(fromGit.ours, file), ours, theirs);
    followDeletedLines(sideIn(fromGit.theirs, file), theirs, ours);
  }
  return merged(
    { base: base === undefined ? undefined : sideIn(base, file), ours, theirs },
    text,
    file,
    isByRows,
  );
}

export function readMerged(text: string, file: string, askGit: () => Sides | undefined): MergedState {
  if (firstMarker(text) >= 0) return readConflict(text, file, askGit());
  const rows = parseRows(text);
  if (!rows) return parseState(text, file);
  const stored = withRowsMerged(rows, text, file);
  return isJson(text) ? stored : { ...stored, merge: "complete" };
}
