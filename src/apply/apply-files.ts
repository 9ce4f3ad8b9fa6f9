import { setImmediate as nextTurn } from "node:timers/promises";
import { RecipeError, toProblem } from "../core/problem.js";
import type { FolderOperation, TaskOperation, WriteOperation } from "../plan/operations.js";
import type { TaskFiles } from "../resource/types.js";
import { type FileEvent, type JournalEvent, storeFile } from "../state/journal.js";
import type { StateChange } from "../state/state.js";
import { type FileEntry, ifPresent, putEntry, readEntry, sameEntry, statIfPresent } from "../core/disk.js";
import { Draft } from "../edit/draft.js";
import { parentsOf } from "../core/paths.js";
import type { ProjectFiles } from "../project/project-files.js";
import type { Project } from "../project/project.js";
import type { Transaction } from "./transaction.js";

/** Writing is synchronous, for speed. This often it pauses, so that Ctrl-C is heard and progress is drawn. */
const WRITES_PER_TURN = 250;

/** The first file that is no longer as the plan saw it. `files` must be fresh. */
export function firstChanged(files: ProjectFiles, writes: WriteOperation[]): string | undefined {
  return writes.find(
    ({ path, before }) => files.installTarget(path) !== path || !sameEntry(files.read(path), before),
  )?.path;
}

export function changedSincePlan(path: string): RecipeError {
  return new RecipeError(`${path} changed after the plan was made, so it was not overwritten.`, {
    hint: "Run again to see a new plan.",
  });
}

function fileEvent(path: string, before: FileEntry | undefined, after: FileEntry | undefined): FileEvent {
  return { kind: "file", path, before: storeFile(before), after: storeFile(after) };
}

function write(files: ProjectFiles, path: string, entry: FileEntry | undefined): void {
  try {
    putEntry(files.disk, files.absolute(path), entry);
  } catch (error) {
    const { message, hint } = toProblem(error);
    throw new RecipeError(`Cannot write ${path}: ${message.replace(/, \w+(?: '.*)?$/, "")}.`, { hint });
  }
}

/** Journals a run of writes in one go, then makes them. */
export async function applyWrites(
  project: Project,
  files: ProjectFiles,
  transaction: Transaction,
  operations: (WriteOperation | FolderOperation)[],
  onDone: (title: string) => void,
): Promise<void> {
  const folders = new Map<string, number | undefined>();
  for (const operation of operations) {
    if (operation.kind === "write" && !operation.after) continue;
    const needed = [
      ...parentsOf(operation.path).reverse(),
      ...(operation.kind === "write" ? [] : [operation.path]),
    ];
    for (const path of needed)
      if (!folders.has(path) && files.kindOf(path) === undefined) folders.set(path, undefined);
    if (operation.kind !== "write" && folders.has(operation.path))
      folders.set(operation.path, operation.mode);
  }
  const writes = operations.filter((operation) => operation.kind === "write");
  const folderEvents = [...folders.keys()].map((path): JournalEvent => ({ kind: "folder", path }));
  transaction.journal.append([
    ...folderEvents,
    ...writes.map(({ path, before, after, movedFrom }) => ({ ...fileEvent(path, before, after), movedFrom })),
  ]);
  for (const [path, mode] of folders) files.disk.mkdirSync(files.absolute(path), { mode, recursive: true });
  transaction.note(
    [...folders.keys()].map((key): StateChange => ({ table: "created", key, value: "folder" })),
  );
  for (const [index, operation] of operations.entries()) {
    if (operation.kind === "write") write(files, operation.path, operation.after);
    transaction.note(operation.state);
    onDone(operation.path);
    if ((index + 1) % WRITES_PER_TURN !== 0) continue;
    await nextTurn();
    project.signal.throwIfAborted();
  }
}

export function applyPrune(
  { files }: Project,
  transaction: Transaction,
  { path, state }: FolderOperation,
): void {
  const { disk } = files;
  const absolute = files.absolute(path);
  if (ifPresent(() => disk.readdirSync(absolute))?.length === 0) {
    transaction.journal.append(
      [{ kind: "folder", path, removedMode: (statIfPresent(disk, absolute)?.mode ?? 0o755) & 0o7777 }],
      { flush: false },
    );
    disk.rmdirSync(absolute);
  }
  transaction.note(state);
}

/** The files that the task may change are copied into the journal first. */
export async function applyTask(
  project: Project,
  transaction: Transaction,
  { task, type, file, pinned = [], restores }: TaskOperation,
): Promise<void> {
  const files = project.files.reopen();
  const read = (path: string): FileEntry | undefined => readEntry(files.disk, files.absolute(path));
  const touched = task.touches.map(({ path, keys }) => ({
    path: files.installTarget(path),
    keys,
    before: read(path),
  }));
  transaction.journal.append([
    { kind: "task", type, file },
    { kind: "lasting", what: task.leaves },
    ...touched.map(({ path, keys, before }): FileEvent => ({
      ...fileEvent(path, before, before),
      volatile: keys ?? true,
    })),
  ]);
  const taskFiles: TaskFiles = {
    read: (path) => new Draft(path, read(path)),
    write: (draft) => write(files, draft.path, draft.entry),
    warn: (message, hint) => project.warn({ message, hint }),
  };
  // The first run must see the newer lockfile, or Bun leaves the removed packages in node_modules.
  await task.run(taskFiles);
  const missed = [...(restores ?? [])].filter(([path, entry]) => !sameEntry(entry, read(path)));
  for (const [path, entry] of missed) write(files, path, entry);
  if (missed.length > 0) await task.run(taskFiles);
  for (const { path, before } of touched)
    if (pinned.includes(path) && !sameEntry(before, read(path))) write(files, path, before);
  const results = touched.map(({ path, before }) => ({ path, before, after: read(path) }));
  transaction.journal.append(results.map(({ path, before, after }) => fileEvent(path, before, after)));
  const made = results.filter(({ path, before, after }) => !before && after && !path.startsWith("../"));
  transaction.note(made.map(({ path }): StateChange => ({ table: "created", key: path, value: "file" })));
}
