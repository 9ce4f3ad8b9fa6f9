import { type FileEntry, sameEntry } from "../../core/disk.js";
import { encode, tryDecode } from "../../core/encoding.js";
import { Draft } from "../../edit/draft.js";
import { isAsWritten } from "../../edit/file-step.js";
import { mergeText } from "../../edit/merge.js";
import { syntaxError } from "../../edit/syntax.js";
import { type FileEvent, loadFile } from "../../state/journal.js";
import { setResource } from "../../state/state.js";
import { checkWritable } from "../files/check-writable.js";
import { fileDiff } from "../files/file-diff.js";
import { AFTER_CLEARING, planClearing, readOrClear } from "../files/make-way.js";
import { type Action, type Change, pathChange } from "../plan.js";
import { FIRST, type PlanBuilder } from "../plan-builder.js";
import type { Versions } from "./file-versions.js";
import type { RecordChange } from "./record-change.js";
import { undoBySteps, type UndoneFile } from "./undo-by-steps.js";

const LONGEST_LOCKFILE_DIFF = 2000;
const CHANGED_AFTER = "you changed it after the run";
const LATER_CHANGES_STAY = "your later changes stay";

type Outcome = Pick<UndoneFile, "entry"> & Partial<UndoneFile> & { row?: Partial<Change> };

function merge({ before, after, current }: Versions): { entry: FileEntry; isClean: boolean } | undefined {
  const [base, yours, theirs] = [after, current, before].map((entry) => entry && tryDecode(entry.bytes));
  if (!base || !yours || !theirs) return undefined;
  const { text, isClean } = mergeText(base.text, yours.text, theirs.text);
  const mode = current?.mode === after?.mode ? before?.mode : current?.mode;
  return { entry: { bytes: encode(text, yours.encoding), mode }, isClean };
}

/** A merge knows only lines. It can break the syntax, or take an import from under the user's new code. */
async function isSafeMerge(
  { path, current }: Versions,
  merged: FileEntry,
  changes: RecordChange[],
): Promise<boolean> {
  const hasImports = ({ now }: RecordChange): boolean =>
    now?.steps?.some(({ kind }) => kind === "import") ?? false;
  const isWhole = ({ now, earlier }: RecordChange): boolean =>
    (now ?? earlier)?.steps?.some(({ kind }) => kind === "file") ?? false;
  if (changes.some(hasImports) && !changes.some(isWhole)) return false;
  return (
    !(await syntaxError(new Draft(path, merged))) || Boolean(await syntaxError(new Draft(path, current)))
  );
}

/** For a file that has changed since the run, or of whose edits only some are undone. */
async function undoInPart(
  builder: PlanBuilder,
  versions: Versions,
  changes: RecordChange[],
  address: string,
): Promise<Outcome> {
  const { before, after, current } = versions;
  const note = sameEntry(current, after) ? undefined : LATER_CHANGES_STAY;
  const merged = changes.every(({ isChosen }) => isChosen) ? merge(versions) : undefined;
  if (merged?.isClean && (await isSafeMerge(versions, merged.entry, changes)))
    return { entry: merged.entry, row: { note } };

  const undone = current && (await undoBySteps(builder, versions, changes).catch(() => undefined));
  const hasEffect = undone && (undone.warnings.length > 0 || !sameEntry(undone.entry, current));
  if (hasEffect && undone.isComplete) return { ...undone, row: { note } };
  switch (builder.options.resolutionFor(address)) {
    case "keep":
      return { entry: current, ...undone, row: { note: `kept as it is: ${CHANGED_AFTER}` } };
    case "markers":
      return { entry: merged?.entry ?? before };
    case "overwrite":
      return { entry: before, row: current && { replacesYours: true } };
    default:
      return {
        entry: before,
        row: { action: "conflict", note: CHANGED_AFTER, canMerge: merged !== undefined },
      };
  }
}

/** A file that the run made, and not as its recipe has it: it may have come from another path, with the user's edits. */
function mayHoldMovedEdits({ before, current }: Versions, changes: RecordChange[]): boolean {
  const steps = changes.flatMap(({ now }) => now?.steps ?? []);
  return (
    !before &&
    current !== undefined &&
    steps.some((step) => step.kind === "file" && !isAsWritten(current.bytes, step))
  );
}

function askToDelete(builder: PlanBuilder, { current }: Versions, address: string, origin: string): Outcome {
  const reason = `it may hold your changes to ${origin}, which is not put back`;
  const resolution = builder.options.resolutionFor(address);
  if (resolution === "keep") return { entry: current, row: { note: `kept as it is: ${reason}` } };
  return {
    entry: undefined,
    row: resolution ? { replacesYours: true } : { action: "conflict", note: reason },
  };
}

function actionFor(current: FileEntry | undefined, result: FileEntry | undefined): Action {
  if (!current) return "create";
  return result ? "update" : "delete";
}

function diffFor(
  builder: PlanBuilder,
  { path, current }: Versions,
  result: FileEntry | undefined,
  changes: RecordChange[],
): string {
  const masksValues = changes.some(({ now, earlier }) => {
    const record = now ?? earlier;
    const definition = record && builder.project.definitions.find(record);
    return definition?.kind === "file" && definition.masksValues;
  });
  return fileDiff(path, current, result, { masksValues, showsNewValues: false });
}

/**
 * Puts one file back from the journal's copy if nobody has changed it since, and otherwise keeps their changes.
 * `staysDeleted` is a file that the run deleted, and that this undo does not bring back.
 */
export async function planFileUndo(
  builder: PlanBuilder,
  event: FileEvent,
  changes: RecordChange[],
  { isByInstall, staysDeleted }: { isByInstall: boolean; staysDeleted: string | undefined },
): Promise<void> {
  const { files } = builder.project;
  const change = pathChange("file", event.path, "none");
  const [only] = changes.length === 1 ? changes : [];
  if (only)
    Object.assign(change, { address: only.address, type: (only.now ?? only.earlier)?.type ?? change.type });
  const chosen = changes.filter(({ isChosen }) => isChosen);
  if (changes.length > 0 ? chosen.length === 0 : !builder.options.isSelected(change.address)) return;
  // A file that no resource stands for, such as one that the run put back as it was recorded.
  if (changes.length === 0 && !isByInstall && builder.options.leaveOut.get(change.address)) {
    builder.changes.set(change.address, { ...change, leftOut: change.address });
    return;
  }

  const path = isByInstall ? files.installTarget(event.path) : files.target(event.path);
  const current = readOrClear(builder, path);
  const versions = { path, before: loadFile(event.before), after: loadFile(event.after), current };
  const isUntouched = sameEntry(current, versions.after) || sameEntry(current, versions.before);
  const isLockfile = isByInstall && changes.length === 0;
  let outcome: Outcome = { entry: versions.before };
  if (isLockfile && !isUntouched)
    outcome = { entry: current, row: { note: "it has changed since, so it stays" } };
  else if (!isUntouched || chosen.length < changes.length)
    outcome = await undoInPart(builder, versions, changes, change.address);
  else if (staysDeleted !== undefined && mayHoldMovedEdits(versions, changes))
    outcome = askToDelete(builder, versions, change.address, staysDeleted);

  const { entry, row, warnings = [] } = outcome;
  const state = outcome.rows ?? chosen.map(({ address, earlier }) => setResource(address, earlier));
  builder.warnings.push(...warnings);
  builder.changes.set(change.address, Object.assign(change, { title: path }, row));
  if (sameEntry(current, entry)) return builder.record(state);
  if (change.action === "none") change.action = actionFor(current, entry);
  const size = Math.max(current?.bytes.length ?? 0, entry?.bytes.length ?? 0);
  const isNoise = isLockfile && size > LONGEST_LOCKFILE_DIFF;
  change.diff = isNoise ? "\\ as it was before the install" : diffFor(builder, versions, entry, changes);
  checkWritable(builder, path, current);
  const replacesFolder = planClearing(builder, path);
  const position = replacesFolder ? AFTER_CLEARING : FIRST;
  builder.add({ kind: "write", path, before: current, after: entry, state, replacesFolder }, position);
}
