import { posix } from "node:path";
import { groupBy } from "../../core/collections.js";
import { mergeText } from "../../edit/merge.js";
import {
  eventsOf,
  type FileEvent,
  learnSecrets,
  loadFile,
  netFileChanges,
  type PastRun,
} from "../../state/journal.js";
import {
  changeState,
  emptyState,
  type ResourceRecord,
  setResource,
  type StateChange,
} from "../../state/state.js";
import { type FileEntry, sameEntry } from "../../core/disk.js";
import { encode, tryDecode } from "../../core/encoding.js";
import { fileDiff } from "../files/file-diff.js";
import { asRecorded, type Edit, Fold, prepareEdits } from "../files/fold.js";
import { checkWritable } from "../files/plan-files.js";
import { planObjectUndo, type Reversal } from "./plan-object-undo.js";
import { editFromRecord, planHandover, planPruning } from "../plan-removals.js";
import type { Change } from "../plan.js";
import { FIRST, type PlanBuilder } from "../plan-builder.js";

const LONGEST_LOCKFILE_DIFF = 2000;

function mergeEntries(
  base: FileEntry | undefined,
  yours: FileEntry | undefined,
  theirs: FileEntry | undefined,
): { entry: FileEntry; isClean: boolean } | undefined {
  const [baseText, yourText, theirText] = [base, yours, theirs].map(
    (entry) => entry && tryDecode(entry.bytes),
  );
  if (!baseText || !yourText || !theirText) return undefined;
  const { text, isClean } = mergeText(baseText.text, yourText.text, theirText.text);
  return {
    entry: {
      bytes: encode(text, yourText.encoding),
      mode: yours?.mode === base?.mode ? theirs?.mode : yours?.mode,
    },
    isClean,
  };
}

/** Takes the edits back one by one. Undefined where that cannot be done. */
async function revertByEdits(
  builder: PlanBuilder,
  path: string,
  current: FileEntry,
  reversals: Reversal[],
): Promise<FileEntry | undefined> {
  const edits: Edit[] = [];
  for (const { address, now, earlier } of reversals.toSorted(
    (a, b) => (b.now?.order ?? 0) - (a.now?.order ?? 0),
  )) {
    const record = now ?? earlier;
    const edit = record && editFromRecord(builder, address, record);
    if (!edit || edit.definition.covers === "whole" || edit.definition.snapshot) return undefined;
    const wanted = earlier && earlier.origin !== "adopted" ? asRecorded(earlier) : undefined;
    if (wanted || (now && now.origin !== "adopted")) edits.push({ ...edit, record: now, wanted });
  }
  await prepareEdits(edits);
  const { draft, results } = new Fold(builder, path, current, edits);
  return results.some((result) => result.hasChanged) ? draft.entry : undefined;
}

async function planFileUndo(
  builder: PlanBuilder,
  event: FileEvent,
  reversals: Reversal[],
  isByInstall: boolean,
): Promise<void> {
  const { files } = builder.project;
  const [first] = reversals;
  const type = (first?.now ?? first?.earlier)?.type ?? "File";
  const address = reversals.length === 1 && first ? first.address : `File:${event.path}`;
  const chosen = reversals.filter(({ isChosen }) => isChosen);
  if (reversals.length > 0 ? chosen.length === 0 : !builder.options.isSelected(address)) return;
  const path = isByInstall ? files.installTarget(event.path) : files.target(event.path);
  const [before, after, current] = [loadFile(event.before), loadFile(event.after), files.read(path)];
  const change: Change = {
    address,
    type: reversals.length === 1 ? type : "File",
    action: "none",
    step: 0,
    title: path,
    diff: "",
  };
  let result = before;
  const isPartial = chosen.length < reversals.length;
  const isUntouched = sameEntry(current, after) || sameEntry(current, before);
  if (!isUntouched && isByInstall && reversals.length === 0)
    [result, change.note] = [current, "it has changed since, so it stays"];
  else if (!isUntouched || isPartial) {
    const merged = isPartial ? undefined : mergeEntries(after, current, before);
    const reverted = merged?.isClean
      ? merged.entry
      : current && (await revertByEdits(builder, path, current, chosen));
    const resolution = builder.options.resolutionFor(address);
    if (reverted) [result, change.note] = [reverted, isUntouched ? undefined : "your later changes stay"];
    else if (resolution === "keep")
      [result, change.note] = [current, "kept as it is: you changed it after the run"];
    else if (resolution === "markers" && merged) result = merged.entry;
    else if (!resolution)
      Object.assign(change, {
        action: "conflict",
        note: "you changed it after the run",
        canMerge: merged !== undefined,
      });
  }
  const state = chosen.map((reversal) => setResource(reversal.address, reversal.earlier));
  builder.changes.set(address, change);
  if (sameEntry(current, result)) return void state.forEach((row) => builder.state.push(row));
  if (change.action === "none") change.action = !current ? "create" : result ? "update" : "delete";
  const masksValues = reversals.some(({ now, earlier }) => {
    const definition = builder.definitionOf((now ?? earlier)?.type ?? "");
    return definition?.kind === "file" && definition.masksValues;
  });
  const isNoise =
    isByInstall &&
    reversals.length === 0 &&
    Math.max(current?.bytes.length ?? 0, result?.bytes.length ?? 0) > LONGEST_LOCKFILE_DIFF;
  change.diff = isNoise
    ? "\\ as it was before the install"
    : fileDiff(path, current, result, { masksValues, showsNewValues: false });
  checkWritable(builder, path, current);
  builder.add({ kind: "write", path, before: current, after: result, state }, FIRST);
}

function planReinstalls(builder: PlanBuilder, run: PastRun): void {
  const writes = builder.writes();
  for (const { type, file } of builder.options.install ? eventsOf(run.events, "task") : []) {
    const definition = builder.definitionOf(type);
    const write = writes.find(({ path }) => path === file);
    if (definition?.kind !== "file" || !definition.install || !write) continue;
    const task = definition.install(builder.project.context("."), file, []);
    if (write.after)
      builder.add({ kind: "task", type, file, task, pinned: writes.map(({ path }) => path) }, FIRST);
    else builder.warnings.push({ message: `${task.leaves} is left in place.` });
  }
}

/** `left` is the record as the run left it. A teammate's recipe may have come to declare the resource since. */
function reversalOf(
  builder: PlanBuilder,
  address: string,
  earlier: ResourceRecord | undefined,
  left: ResourceRecord | undefined,
): Reversal {
  const now = builder.project.state.resources.get(address);
  const isChosen = builder.options.isSelected(address);
  const newcomers =
    now?.recipes.filter((recipe) => !left?.recipes.includes(recipe) && !earlier?.recipes.includes(recipe)) ??
    [];
  if (!now || !isChosen || newcomers.length === 0) return { address, now, earlier, isChosen };
  if (earlier)
    return { address, now, earlier: { ...earlier, recipes: [...newcomers, ...earlier.recipes] }, isChosen };
  planHandover(builder, address, now, newcomers);
  return { address, now, earlier, isChosen: false };
}

/** Plans toward the project as it was before `run`, keeping what has been changed since. */
export async function planUndo(builder: PlanBuilder, run: PastRun): Promise<void> {
  const { state, secrets, files } = builder.project;
  learnSecrets(run.events, secrets);
  const earliest = new Map<string, StateChange>();
  for (const row of eventsOf(run.events, "state")
    .flatMap((event) => event.before)
    .reverse())
    earliest.set(`${row.table} ${row.key}`, row);
  const { resources: left } = changeState(
    emptyState(),
    eventsOf(run.events, "state").flatMap((event) => event.after),
  );
  const reversals: Reversal[] = [];
  for (const row of earliest.values()) {
    if (row.table === "resources") reversals.push(reversalOf(builder, row.key, row.value, left.get(row.key)));
    // A folder's note goes when the folder is pruned.
    else if (
      !builder.options.isPartial &&
      (row.value !== undefined || state.created.get(row.key) !== "folder")
    )
      builder.state.push(row);
  }
  const byFile = groupBy(reversals, ({ now, earlier }) => {
    const file = (now ?? earlier)?.file;
    return file === undefined ? undefined : files.target(file);
  });
  await planObjectUndo(builder, run, byFile.get(undefined) ?? []);
  byFile.delete(undefined);
  const byInstall = new Set(
    eventsOf(run.events, "file")
      .filter((event) => event.volatile)
      .map((event) => event.path),
  );
  for (const event of netFileChanges(run.events)) {
    if (sameEntry(loadFile(event.before), loadFile(event.after))) continue;
    await planFileUndo(builder, event, byFile.get(event.path) ?? [], byInstall.has(event.path)).catch(
      (error: unknown) => builder.fail(error),
    );
    byFile.delete(event.path);
  }
  for (const { address, earlier, isChosen } of [...byFile.values()].flat()) {
    if (isChosen) builder.state.push(setResource(address, earlier));
  }
  for (const { path, removedMode } of builder.options.isPartial
    ? []
    : eventsOf(run.events, "folder").reverse()) {
    const isRestored = removedMode !== undefined && files.kindOf(path) === undefined;
    if (isRestored)
      builder.add({ kind: "folder", path: files.target(path), mode: removedMode, state: [] }, FIRST - 0.5);
    if (!isRestored && (removedMode !== undefined || files.kindOf(path) !== "folder")) continue;
    const address = `Directory:${path}`;
    const note = isRestored ? undefined : "if it is empty";
    if (earliest.has(`resources ${address}`))
      builder.changes.set(address, {
        address,
        type: "Directory",
        action: isRestored ? "create" : "delete",
        step: 0,
        title: `${posix.normalize(path)}/`,
        diff: "",
        note,
      });
  }
  planReinstalls(builder, run);
  planPruning(builder);
}
