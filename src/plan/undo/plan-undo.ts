import { groupBy } from "../../core/collections.js";
import { sameEntry } from "../../core/disk.js";
import { parentsOf } from "../../core/paths.js";
import { folded } from "../../project/spellings.js";
import { eventsOf, learnSecrets, loadFile, netFileChanges, type PastRun } from "../../state/journal.js";
import { ownerIds } from "../../state/recipe-ids.js";
import { changeState, emptyState, setResource, type State, type StateChange } from "../../state/state.js";
import { AFTER_CLEARING, kindAfterDeletions } from "../files/make-way.js";
import { contextAfterWrites } from "../files/plan-installs.js";
import { writtenPath } from "../files/written-path.js";
import { forget, leaveOutRemovals } from "../left-out/removals.js";
import { pathChange } from "../plan.js";
import { FIRST, LAST, type PlanBuilder } from "../plan-builder.js";
import { planPruning } from "../plan-removals.js";
import { planFileUndo } from "./plan-file-undo.js";
import { planObjectUndo } from "./plan-object-undo.js";
import { type RecordChange, recordChange } from "./record-change.js";
import { MovesUndo } from "./undo-moves.js";

/** The rows of the state that a run changed: each as it was before, and all as the run left them. */
interface RunRows {
  before: StateChange[];
  left: State;
}

function rowsOf(run: PastRun): RunRows {
  const events = eventsOf(run.events, "state");
  const latestFirst = events.flatMap((event) => event.before).reverse();
  return {
    before: [...new Map(latestFirst.map((row) => [`${row.table} ${row.key}`, row])).values()],
    left: changeState(
      emptyState(),
      events.flatMap((event) => event.after),
    ),
  };
}

/** Plans the rows of what was made to hold resources, and returns those of the resources. */
function planRows(builder: PlanBuilder, { before, left }: RunRows): RecordChange[] {
  const { created } = builder.project.state;
  const changes = before.flatMap((row) =>
    row.table === "resources" ? recordChange(builder, row.key, row.value, left.resources.get(row.key)) : [],
  );
  if (builder.options.isPartial) return changes;
  // A git merge may have given the run's edits another owner, and the file that holds them must then go with that one.
  const stillHeld = new Set(changes.flatMap(({ isChosen, now }) => (isChosen ? [] : (now?.file ?? []))));
  for (const row of before.filter(({ table }) => table === "created")) {
    // Pruning needs to know that the run made a folder, and removes that row itself.
    const isNeeded = created.get(row.key) === "folder" || stillHeld.has(row.key);
    if (row.value || !isNeeded) builder.record([row]);
  }
  return changes;
}

/** Takes what the user has left out from among the chosen. Returns those of them that the run was the first to record. */
function leaveOut(builder: PlanBuilder, changes: RecordChange[]): string[] {
  const chosen = changes.filter(({ isChosen }) => isChosen);
  const leftOut = leaveOutRemovals(
    builder,
    chosen.flatMap(({ address, now, earlier }) => {
      const record = now ?? earlier;
      return record ? [[address, record]] : [];
    }),
  );
  const staying = chosen.filter(({ address }) => leftOut.has(address));
  for (const change of staying) change.isChosen = false;
  return staying.flatMap(({ address, earlier }) => (earlier ? [] : address));
}

/** A git merge may since have destroyed a recipe, which stays so, or given it resources, which need its record. */
function planRecipeRows(builder: PlanBuilder, { before, left }: RunRows): void {
  const { state } = builder.project;
  const owners = ownerIds({ ...state, resources: builder.resourcesSoFar() });
  for (const row of before.filter(({ table }) => table === "recipes")) {
    const isDestroyedSince = left.recipes.has(row.key) && !state.recipes.has(row.key);
    if (row.value ? !isDestroyedSince : !owners.has(row.key)) builder.record([row]);
  }
}

async function planFilesUndo(builder: PlanBuilder, run: PastRun, changes: RecordChange[]): Promise<void> {
  const { files } = builder.project;
  const written = netFileChanges(run.events);
  // A file that the run renamed by its case has an event for each spelling. Any other goes by its spelling of today.
  const bySpelling = groupBy(written, ({ path }) => folded(path));
  const isRenamed = (path = ""): boolean => (bySpelling.get(folded(path))?.length ?? 0) > 1;
  const moves = new MovesUndo(builder, written);
  const byFile = groupBy(moves.takeChanges(changes), ({ now, earlier }) => {
    const { file = "", target, movedTo } = now ?? earlier ?? {};
    const isRespelled = files.ignoresCase && isRenamed(file);
    const path = movedTo ?? (isRespelled ? (target ?? file) : writtenPath(files, { file, target }));
    return now ? path : moves.pathNow(path);
  });
  const byInstall = new Set(
    eventsOf(run.events, "file").flatMap(({ volatile, path }) => (volatile ? [path] : [])),
  );
  // A lockfile from before the run would not fit a manifest that keeps some of the run's packages.
  const keepsPackages = eventsOf(run.events, "task").some(({ type, file }) =>
    byFile.get(file)?.some(({ now, earlier, isChosen }) => !isChosen && (now ?? earlier)?.type === type),
  );
  // The run's new files go first, since they may stand where older ones were.
  const events = moves
    .withoutMoves(written)
    .map((event) => (isRenamed(event.path) ? event : { ...event, path: files.spelled(event.path) }))
    .sort((a, b) => Number(Boolean(a.before)) - Number(Boolean(b.before)));
  const staysDeleted = events.find(
    ({ path, before, after }) => before && !after && byFile.get(path)?.every(({ isChosen }) => !isChosen),
  )?.path;
  for (const event of events) {
    const inFile = byFile.get(event.path) ?? [];
    const isByInstall = byInstall.has(event.path);
    if (sameEntry(loadFile(event.before), loadFile(event.after))) continue;
    if (keepsPackages && isByInstall && inFile.length === 0) continue;
    await planFileUndo(builder, event, inFile, { isByInstall, staysDeleted }).catch((error: unknown) =>
      builder.fail(error),
    );
    byFile.delete(event.path);
  }
  const onlyRecorded = [...byFile.values()].flat().filter(({ isChosen }) => isChosen);
  builder.record(onlyRecorded.map(({ address, earlier }) => setResource(address, earlier)));
  moves.plan();
}

/** Makes again the folders that the run removed. Those that it was the first to make are left to the pruning. */
function planFoldersUndo(
  builder: PlanBuilder,
  run: PastRun,
  { before }: RunRows,
  changes: RecordChange[],
): void {
  const { files } = builder.project;
  const newFolders = new Set(before.flatMap(({ table, key }) => (table === "created" ? [key] : [])));
  const declared = new Set(changes.map(({ address }) => address));
  for (const { path, removedMode: mode } of eventsOf(run.events, "folder").reverse()) {
    const wasRemoved = mode !== undefined;
    const kind = kindAfterDeletions(builder, path);
    if (kind !== (wasRemoved ? undefined : "folder") || builder.leftOutFolders.has(path)) continue;
    const isBlocked = [path, ...parentsOf(path)].some((place) => files.kindOf(place) === "file");
    const position = isBlocked ? AFTER_CLEARING : FIRST - 0.5;
    if (wasRemoved) builder.add({ kind: "folder", path: files.target(path), mode, state: [] }, position);
    // A folder that the user had deleted is still declared, so the pruning would pass it over.
    if (!wasRemoved && !newFolders.has(path))
      builder.add({ kind: "prune", path: files.target(path), state: [] }, LAST - 2);
    const change = pathChange("folder", path, wasRemoved ? "create" : "delete");
    if (!wasRemoved) change.note = "if it is empty";
    if (declared.has(change.address)) builder.changes.set(change.address, change);
  }
}

async function planReinstalls(builder: PlanBuilder, run: PastRun, changes: RecordChange[]): Promise<void> {
  const writes = builder.writes();
  const records = changes.flatMap(({ now, earlier }) => now ?? earlier ?? []);
  for (const { type, file } of eventsOf(run.events, "task")) {
    const record = records.find((candidate) => candidate.type === type) ?? { type, recipes: [] };
    const definition = builder.project.definitions.find(record);
    const write = writes.find(({ path }) => path === file);
    if (definition?.kind !== "file" || !definition.install || !write) continue;
    const task = await definition.install(contextAfterWrites(builder), file, []);
    if (write.after)
      builder.add({ kind: "task", type, file, task, pinned: writes.map(({ path }) => path) }, FIRST);
    else builder.warnings.push({ message: `${task.leaves} is left in place.` });
  }
}

/** Plans toward the project as it was before `run`, keeping what has been changed since. */
export async function planUndo(builder: PlanBuilder, run: PastRun): Promise<void> {
  learnSecrets(run.events, builder.project.secrets);
  const rows = rowsOf(run);
  const changes = planRows(builder, rows);
  const staying = leaveOut(builder, changes);
  const isInFile = ({ now, earlier }: RecordChange): boolean => (now ?? earlier)?.file !== undefined;
  await planObjectUndo(
    builder,
    run,
    changes.filter((change) => !isInFile(change)),
  );
  await planFilesUndo(builder, run, changes.filter(isInFile)).catch((error: unknown) => builder.fail(error));
  forget(builder, staying);
  if (!builder.options.isPartial) {
    planFoldersUndo(builder, run, rows, changes);
    planRecipeRows(builder, rows);
  }
  if (builder.options.install) await planReinstalls(builder, run, changes);
  planPruning(builder);
}
