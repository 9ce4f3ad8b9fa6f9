import { dirname, join } from "node:path";
import { groupBy } from "../core/collections.js";
import { isObject, sameJson } from "../core/json.js";
import { messageOf } from "../core/problem.js";
import type { Secrets } from "../core/secrets.js";
import {
  eventsOf,
  type FileEvent,
  forgetRun,
  type Journal,
  learnSecrets,
  loadFile,
} from "../state/journal.js";
import { changeState } from "../state/state.js";
import type { Store } from "../state/store.js";
import {
  type FileEntry,
  putEntry,
  readEntry,
  removeFile,
  removeIfEmpty,
  sameEntry,
  statIfPresent,
  temporaryPath,
} from "../core/disk.js";
import { tryDecode } from "../core/encoding.js";
import { toPosix } from "../core/paths.js";
import type { ProjectFiles } from "../project/project-files.js";

export interface Storage {
  files: ProjectFiles;
  store: Store;
  secrets: Secrets;
}

interface Circumstances {
  /** The run was killed, so anyone may have changed its files since. */
  isAfterCrash: boolean;
  /** A program of the recipe's ran, and may have changed the files that were written. */
  ranPrograms: boolean;
}

function withoutKeys(entry: FileEntry | undefined, keys: string[]): unknown {
  const value: unknown = JSON.parse((entry && tryDecode(entry.bytes)?.text) ?? "{}");
  return isObject(value)
    ? Object.fromEntries(Object.entries(value).filter(([key]) => !keys.includes(key)))
    : value;
}

/** Whether an install that was cut short could have made `current` of the file. */
function isInstallersWork({ volatile, after }: FileEvent, current: FileEntry | undefined): boolean {
  if (!Array.isArray(volatile)) return volatile === true;
  try {
    return sameJson(withoutKeys(current, volatile), withoutKeys(loadFile(after), volatile));
  } catch {
    return true;
  }
}

function keepCopy({ files, store }: Storage, path: string, entry: FileEntry): string {
  const copy = join(store.localFolder, "rescued", String(Date.now()), path.replaceAll("../", ""));
  files.disk.mkdirSync(dirname(copy), { recursive: true, mode: 0o700 });
  files.disk.writeFileSync(copy, entry.bytes, { mode: 0o600 });
  return toPosix(copy.slice(files.root.length + 1));
}

function restoreFile(
  storage: Storage,
  events: FileEvent[],
  { isAfterCrash, ranPrograms }: Circumstances,
): string | undefined {
  const { disk } = storage.files;
  const [first, last] = [events[0], events.at(-1)] as [FileEvent, FileEvent];
  const path = storage.files.absolute(storage.files.installTarget(first.path));
  removeFile(disk, temporaryPath(path));
  // The file was to take a folder's place, and has not yet, or no longer.
  if (!first.before && statIfPresent(disk, path)?.isDirectory()) return undefined;
  // Or that of a file whose name differs in case alone.
  if (!first.before && storage.files.ignoresCase && !storage.files.kindOf(first.path)) return undefined;
  const [before, current] = [loadFile(first.before), readEntry(disk, path)];
  if (sameEntry(current, before)) return undefined;
  const isOurs = events.some(({ after }) => sameEntry(current, loadFile(after)));
  const isInstallers =
    !isOurs && (isInstallersWork(last, current) || (!isAfterCrash && last.volatile !== undefined));
  if (!isOurs && !isInstallers && !ranPrograms) {
    const original = before
      ? ` Its version from before the run is kept in ${keepCopy(storage, first.path, before)}.`
      : "";
    return `${first.path} was changed by someone else after it was written, so it stays as it is.${original}`;
  }
  const isCertain = isOurs || (!isAfterCrash && isInstallersWork(last, current));
  const copy = current && !isCertain ? keepCopy(storage, first.path, current) : undefined;
  if (before) disk.mkdirSync(dirname(path), { recursive: true });
  putEntry(disk, path, before);
  return copy && `${first.path} had been changed further. That version is kept in ${copy}.`;
}

/**
 * Puts the files and folders of an unfinished run back, and keeps in the state what cannot be taken back.
 * It can be repeated: the journal stays until all of it has worked. Returns what to tell the user.
 */
export function rollBack(storage: Storage, journal: Journal, circumstances: Circumstances): string[] {
  const { files, store } = storage;
  const { disk } = files;
  const { events } = journal;
  const notes: string[] = [];
  let isComplete = true;
  const attempt = (what: string, work: () => string | undefined | void): void => {
    try {
      const note = work();
      if (note) notes.push(note);
    } catch (error) {
      isComplete = false;
      notes.push(`${what} could not be put back: ${messageOf(error)}.`);
    }
  };
  const folders = eventsOf(events, "folder").reverse();
  const written = [...groupBy(eventsOf(events, "file"), ({ path }) => path)];
  const restoreFiles = (existed: boolean): void => {
    const fresh = { ...storage, files: files.reopen() };
    for (const [path, fileEvents] of written)
      if (Boolean(fileEvents[0]?.before) === existed)
        attempt(path, () => restoreFile(fresh, fileEvents, circumstances));
  };
  // What is new goes first. It may stand where something older was, and on a full disk it makes room for the rest.
  restoreFiles(false);
  for (const { path, removedMode } of folders) {
    if (removedMode === undefined)
      attempt(path, () => removeIfEmpty(disk, files.absolute(files.target(path))));
  }
  for (const { path, removedMode: mode } of folders) {
    if (mode !== undefined)
      attempt(path, () => {
        disk.mkdirSync(files.absolute(files.target(path)), { recursive: true, mode });
      });
  }
  restoreFiles(true);
  const restored = `The project's ${notes.length > 0 ? "other " : ""}files are back as they were.`;
  if (written.length > 0 && isComplete) notes.push(restored);
  const lasting = eventsOf(events, "state").filter((event) => event.lasting);
  attempt("The state", () => {
    const passing = eventsOf(events, "state")
      .filter((event) => !event.lasting)
      .flatMap((event) => event.before);
    const rows = [...passing, ...lasting.flatMap((event) => event.after)];
    learnSecrets(events, storage.secrets);
    if (rows.length > 0) store.save(changeState(store.load(), rows));
  });
  const unsettled = events.slice(
    events.findLastIndex((event) => event.kind === "state" && event.lasting) + 1,
  );
  const left = [
    ...new Set([...eventsOf(events, "lasting"), ...eventsOf(unsettled, "intent")].map(({ what }) => what)),
  ];
  if (left.length > 0) notes.push(`Not rolled back: ${left.join("; ")}. The next run carries on from there.`);
  if (eventsOf(events, "task").length > 0)
    notes.push("To work on without that run, install the packages again, so that they match the files.");
  if (!isComplete)
    return [
      ...notes,
      "The rollback is not complete. Mend the cause; the next `recipe run` or `recipe undo` finishes it.",
    ];
  const hasLasted = lasting.length > 0 && left.length > 0 && !eventsOf(events, "begin")[0]?.undoes;
  if (hasLasted)
    journal.archive(
      events.filter(
        (event) =>
          ["begin", "secrets", "committed", "replaced"].includes(event.kind) ||
          (event.kind === "state" && event.lasting),
      ),
    );
  else journal.discard();
  removeFile(disk, temporaryPath(store.stateFile));
  return notes;
}

/** The last step of a run that has been committed. */
export function finish(store: Store, journal: Journal): void {
  const [begin] = eventsOf(journal.events, "begin");
  if (begin?.undoes === undefined) return journal.archive();
  if (!begin.isPartial) forgetRun(store, begin.undoes);
  journal.discard();
}
