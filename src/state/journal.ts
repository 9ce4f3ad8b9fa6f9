import { isUtf8 } from "node:buffer";
import { join } from "node:path";
import type { JsonObject } from "../core/json.js";
import { limits } from "../core/limits.js";
import { RecipeError } from "../core/problem.js";
import { isSealed, type Secrets } from "../core/secrets.js";
import { type FileEntry, ifPresent, removeFile, statIfPresent } from "../core/disk.js";
import { migrateRecord } from "./migrate.js";
import { FORMAT_VERSION } from "./state-format.js";
import type { ResourceRecord, StateChange } from "./state.js";
import type { Store } from "./store.js";
import { learnCommitted } from "./vault.js";

export interface StoredFile {
  text?: string;
  base64?: string;
  mode?: number;
}

export interface FileEvent {
  kind: "file";
  path: string;
  before?: StoredFile;
  after?: StoredFile;
  /** A program is about to change it in ways not known yet: anywhere, or under these JSON keys only. */
  volatile?: true | string[];
  /** The path that a move brought it from. */
  movedFrom?: string | undefined;
}

export interface StateEvent {
  kind: "state";
  before: StateChange[];
  after: StateChange[];
  /** It records something that a rollback cannot take back. */
  lasting?: boolean;
}

export type JournalEvent =
  | { kind: "begin"; formatVersion: number; title: string; undoes?: string | undefined; isPartial?: boolean }
  | FileEvent
  | { kind: "folder"; path: string; removedMode?: number }
  | { kind: "task"; type: string; file: string }
  /** Something that a rollback leaves in place, in words. */
  | { kind: "lasting"; what: string }
  /** The same, for a request whose outcome is not known. The next lasting change of the state settles it. */
  | { kind: "intent"; what: string }
  /** The props that would put back what an update of an object overwrote. */
  | { kind: "replaced"; address: string; props: JsonObject }
  | { kind: "secrets"; secrets: [value: string, name: string][] }
  /** Records as they are committed, which tell a real use of a weak secret from a chance match. */
  | { kind: "committed"; records: [address: string, shared: ResourceRecord][] }
  | StateEvent
  | { kind: "commit" };

export function storeFile(entry: FileEntry | undefined): StoredFile | undefined {
  if (!entry) return undefined;
  const { bytes, mode } = entry;
  return isUtf8(bytes) ? { text: bytes.toString(), mode } : { base64: bytes.toString("base64"), mode };
}

export function loadFile(stored: StoredFile | undefined): FileEntry | undefined {
  if (!stored) return undefined;
  const { text, base64 = "", mode } = stored;
  return { bytes: text === undefined ? Buffer.from(base64, "base64") : Buffer.from(text), mode };
}

export function eventsOf<Kind extends JournalEvent["kind"]>(
  events: JournalEvent[],
  kind: Kind,
): Extract<JournalEvent, { kind: Kind }>[] {
  return events.filter((event): event is Extract<JournalEvent, { kind: Kind }> => event.kind === kind);
}

export function learnSecrets(events: JournalEvent[], secrets: Secrets): void {
  for (const [value, name] of eventsOf(events, "secrets").flatMap((event) => event.secrets))
    secrets.add(value, name);
  for (const [address, shared] of eventsOf(events, "committed").flatMap((event) => event.records))
    learnCommitted(address, shared, secrets);
}

function printEvents(events: JournalEvent[]): string {
  return events.map((event) => `${JSON.stringify(event)}\n`).join("");
}

function readEvents(store: Store, file: string): JournalEvent[] {
  // A last line with no end was cut short, so what it announces never began.
  const lines = store.disk.readFileSync(file, "utf8").split("\n").slice(0, -1);
  const refusal = (cause: string, hint: string): RecipeError =>
    new RecipeError(`${file} ${cause}.`, { hint });
  let events: JournalEvent[];
  try {
    events = lines.map((line) => JSON.parse(line) as JournalEvent);
  } catch {
    throw refusal("is corrupt", "It holds copies of your files. Move it away to go on without it.");
  }
  if (eventsOf(events, "begin").some((begin) => begin.formatVersion > FORMAT_VERSION)) {
    throw refusal("is from a newer release", "Upgrade mdx-recipe.");
  }
  return eventsOf(events, "begin")[0]?.formatVersion === 1 ? migrateEvents(events) : events;
}

function migrateEvents(events: JournalEvent[]): JournalEvent[] {
  const secrets = eventsOf(events, "secrets").flatMap((event) => event.secrets.map(([value]) => value));
  const holdsSecret = (text: string): boolean =>
    isSealed(text) || secrets.some((secret) => text.includes(secret));
  const migrateRow = (row: StateChange): StateChange =>
    row.table === "resources" && row.value ? { ...row, value: migrateRecord(row.value, holdsSecret) } : row;
  return events.map((event) => {
    if (event.kind === "begin") return { ...event, formatVersion: FORMAT_VERSION };
    if (event.kind !== "state") return event;
    return { ...event, before: event.before.map(migrateRow), after: event.after.map(migrateRow) };
  });
}

/** What a run is about to do, written down before it is done. A finished journal becomes an entry of the history. */
export class Journal {
  readonly events: JournalEvent[] = [];
  private readonly file: string;
  private size = 0;

  constructor(private readonly store: Store) {
    this.file = join(store.localFolder, "journal.ndjson");
  }

  /** The journal of a run that has not ended, if there is one. */
  static unfinished(store: Store): Journal | undefined {
    const journal = new Journal(store);
    if (!statIfPresent(store.disk, journal.file)) return undefined;
    for (const event of readEvents(store, journal.file)) journal.events.push(event);
    return journal;
  }

  append(events: JournalEvent[], { flush = true } = {}): void {
    const { disk } = this.store;
    const text = printEvents(events);
    const descriptor = disk.openSync(this.file, "a", 0o600);
    try {
      disk.writeFileSync(descriptor, text, { flag: "a" });
      if (flush) disk.fsyncSync(descriptor);
    } catch (error) {
      disk.ftruncateSync(descriptor, this.size);
      throw error;
    } finally {
      disk.closeSync(descriptor);
    }
    this.size += Buffer.byteLength(text);
    for (const event of events) this.events.push(event);
  }

  /** Takes back the last event. Truncating needs no room on the disk. */
  retract(): void {
    this.size -= Buffer.byteLength(printEvents(this.events.splice(-1)));
    const descriptor = this.store.disk.openSync(this.file, "r+");
    this.store.disk.ftruncateSync(descriptor, this.size);
    this.store.disk.closeSync(descriptor);
  }

  /** Moves the journal into the history: whole, or only `events` of it. */
  archive(events?: JournalEvent[]): void {
    const { disk } = this.store;
    const folder = historyFolder(this.store);
    disk.mkdirSync(folder, { recursive: true, mode: 0o700 });
    const entries = historyEntries(this.store);
    const next = join(
      folder,
      `${String(Number.parseInt(entries.at(-1) ?? "0", 10) + 1).padStart(8, "0")}.ndjson`,
    );
    if (events) {
      disk.writeFileSync(next, printEvents(events), { mode: 0o600 });
      this.discard();
    } else disk.renameSync(this.file, next);
    for (const old of entries.slice(0, 1 - limits.historyEntries)) forgetRun(this.store, old);
  }

  discard(): void {
    removeFile(this.store.disk, this.file);
  }
}

function historyFolder(store: Store): string {
  return join(store.localFolder, "history");
}

function historyEntries(store: Store): string[] {
  const names = ifPresent(() => store.disk.readdirSync(historyFolder(store))) ?? [];
  return names.filter((name) => /^\d+\.ndjson$/.test(name)).sort();
}

export interface PastRun {
  name: string;
  title: string;
  events: JournalEvent[];
}

export function hasHistory(store: Store): boolean {
  return historyEntries(store).length > 0;
}

/** The newest first. Each is read only when it is reached. */
export function* pastRuns(store: Store): Generator<PastRun, undefined> {
  for (const name of historyEntries(store).reverse()) {
    const events = readEvents(store, join(historyFolder(store), name));
    yield { name, title: eventsOf(events, "begin")[0]?.title ?? "the last run", events };
  }
}

export function lastRun(store: Store): PastRun | undefined {
  return pastRuns(store).next().value;
}

export function forgetRun(store: Store, name: string): void {
  if (historyEntries(store).includes(name)) removeFile(store.disk, join(historyFolder(store), name));
}

/** Each file once: as the run first found it, and as it last left it. */
export function netFileChanges(events: JournalEvent[]): FileEvent[] {
  const files = new Map<string, FileEvent>();
  for (const event of eventsOf(events, "file")) {
    const first = files.get(event.path) ?? event;
    files.set(event.path, { ...event, before: first.before, movedFrom: event.movedFrom ?? first.movedFrom });
  }
  return [...files.values()];
}
