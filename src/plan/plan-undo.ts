import { posix } from "node:path";
import { groupBy } from "../core/collections.js";
import { mergeText } from "../edit/merge.js";
import {
  eventsOf,
  type FileEvent,
  learnSecrets,
  loadFile,
  netFileChanges,
  type PastRun,
} from "../state/journal.js";
import {
  changeState,
  emptyState,
  type ResourceRecord,
  setResource,
  type StateChange,
} from "../state/state.js";
import { type FileEntry, sameEntry } from "../workspace/disk.js";
import { encode, tryDecode } from "../workspace/encoding.js";
import { fileDiff } from "./file-diff.js";
import { asRecorded, type Edit, Fold, prepareEdits } from "./fold.js";
import { checkWritable } from "./plan-files.js";
import { planObjectUndo, type Reversal } from "./plan-object-undo.js";
import { editFromRecord, planHandover, planPruning } from "./plan-removals.js";
import type { Change } from "./plan.js";
import { FIRST, type Planning } from "./planning.js";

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
  planning: Planning,
  path: string,
  current: FileEntry,
  reversals: Reversal[],
): Promise<FileEntry | undefined> {
  const edits: Edit[] = [];
  for (const { address, now, earlier } of reversals.toSorted(
    (a, b) => (b.now?.order ?? 0) - (a.now?.order ?? 0),
  )) {
    const record = now ?? earlier;
    const edit = record && editFromRecord(planning, address, record);
    if (!edit || edit.definition.covers === "whole" || edit.definition.snapshot) return undefined;
    const wanted = earlier && earlier.origin !== "adopted" ? asRecorded(earlier) : undefined;
    if (wanted || (now && now.origin !== "adopted")) edits.push({ ...edit, record: now, wanted });
  }
  await prepareEdits(edits);
  const { draft, results } = new Fold(planning, path, current, edits);
  return results.some((result) => result.hasChanged) ? draft.entry : undefined;
}

async function planFileUndo(
  planning: Planning,
  event: FileEvent,
  reversals: Reversal[],
  isByInstall: boolean,
): Promise<void> {
  const { workspace } = planning.world;
  const [first] = reversals;
  const type = (first?.now ?? first?.earlier)?.type ?? "File";
  const address = reversals.length === 1 && first ? first.address : `File:${event.path}`;
  const chosen = reversals.filter(({ isChosen }) => isChosen);
  if (reversals.length > 0 ? chosen.length === 0 : !planning.options.isSelected(address)) return;
  const path = isByInstall ? workspace.installTarget(event.path) : workspace.target(event.path);
  const [before, after, current] = [loadFile(event.before), loadFile(event.after), workspace.read(path)];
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
      : current && (await revertByEdits(planning, path, current, chosen));
    const resolution = planning.options.resolutionFor(address);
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
  planning.changes.set(address, change);
  if (sameEntry(current, result)) return void state.forEach((row) => planning.state.push(row));
  if (change.action === "none") change.action = !current ? "create" : result ? "update" : "delete";
  const masksValues = reversals.some(({ now, earlier }) => {
    const definition = planning.definitionOf((now ?? earlier)?.type ?? "");
    return definition?.kind === "file" && definition.masksValues;
  });
  const isNoise =
    isByInstall &&
    reversals.length === 0 &&
    Math.max(current?.bytes.length ?? 0, result?.bytes.length ?? 0) > LONGEST_LOCKFILE_DIFF;
  change.diff = isNoise
    ? "\\ as it was before the install"
    : fileDiff(path, current, result, { masksValues, showsNewValues: false });
  checkWritable(planning, path, current);
  planning.add({ kind: "write", path, before: current, after: result, state }, FIRST);
}

function planReinstalls(planning: Planning, run: PastRun): void {
  const writes = planning.writes();
  for (const { type, file } of planning.options.install ? eventsOf(run.events, "task") : []) {
    const definition = planning.definitionOf(type);
    const write = writes.find(({ path }) => path === file);
    if (definition?.kind !== "file" || !definition.install || !write) continue;
    const task = definition.install(planning.world.context("."), file, []);
    if (write.after)
      planning.add({ kind: "task", type, file, task, pinned: writes.map(({ path }) => path) }, FIRST);
    else planning.warnings.push({ message: `${task.leaves} is left in place.` });
  }
}

/** `left` is the record as the run left it. A teammate's recipe may have come to declare the resource since. */
function reversalOf(
  planning: Planning,
  address: string,
  earlier: ResourceRecord | undefined,
  left: ResourceRecord | undefined,
): Reversal {
  const now = planning.world.state.resources.get(address);
  const isChosen = planning.options.isSelected(address);
  const newcomers =
    now?.recipes.filter((recipe) => !left?.recipes.includes(recipe) && !earlier?.recipes.includes(recipe)) ??
    [];
  if (!now || !isChosen || newcomers.length === 0) return { address, now, earlier, isChosen };
  if (earlier)
    return { address, now, earlier: { ...earlier, recipes: [...newcomers, ...earlier.recipes] }, isChosen };
  planHandover(planning, address, now, newcomers);
  return { address, now, earlier, isChosen: false };
}

/** Plans toward the project as it was before `run`, keeping what has been changed since. */
export async function planUndo(planning: Planning, run: PastRun): Promise<void> {
  const { state, secrets, workspace } = planning.world;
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
    if (row.table === "resources")
      reversals.push(reversalOf(planning, row.key, row.value, left.get(row.key)));
    // A folder's note goes when the folder is pruned.
    else if (
      !planning.options.isPartial &&
      (row.value !== undefined || state.created.get(row.key) !== "folder")
    )
      planning.state.push(row);
  }
  const byFile = groupBy(reversals, ({ now, earlier }) => {
    const file = (now ?? earlier)?.file;
    return file === undefined ? undefined : workspace.target(file);
  });
  await planObjectUndo(planning, run, byFile.get(undefined) ?? []);
  byFile.delete(undefined);
  const byInstall = new Set(
    eventsOf(run.events, "file")
      .filter((event) => event.volatile)
      .map((event) => event.path),
  );
  for (const event of netFileChanges(run.events)) {
    if (sameEntry(loadFile(event.before), loadFile(event.after))) continue;
    await planFileUndo(planning, event, byFile.get(event.path) ?? [], byInstall.has(event.path)).catch(
      (error: unknown) => planning.fail(error),
    );
    byFile.delete(event.path);
  }
  for (const { address, earlier, isChosen } of [...byFile.values()].flat()) {
    if (isChosen) planning.state.push(setResource(address, earlier));
  }
  for (const { path, removedMode } of planning.options.isPartial
    ? []
    : eventsOf(run.events, "folder").reverse()) {
    const isRestored = removedMode !== undefined && workspace.kindOf(path) === undefined;
    if (isRestored)
      planning.add(
        { kind: "folder", path: workspace.target(path), mode: removedMode, state: [] },
        FIRST - 0.5,
      );
    if (!isRestored && (removedMode !== undefined || workspace.kindOf(path) !== "folder")) continue;
    const address = `Directory:${path}`;
    const note = isRestored ? undefined : "if it is empty";
    if (earliest.has(`resources ${address}`))
      planning.changes.set(address, {
        address,
        type: "Directory",
        action: isRestored ? "create" : "delete",
        step: 0,
        title: `${posix.normalize(path)}/`,
        diff: "",
        note,
      });
  }
  planReinstalls(planning, run);
  planPruning(planning);
}
