import { uniqueBy } from "../core/collections.js";
import { sameJson } from "../core/json.js";
import { Journal, type JournalEvent } from "../state/journal.js";
import { FORMAT_VERSION } from "../state/state-format.js";
import {
  changeState,
  copyState,
  currentRow,
  type ResourceRecord,
  type State,
  type StateChange,
} from "../state/state.js";
import { finish, type Storage, rollBack } from "./rollback.js";

/** Up to this many records, the state file is rewritten after each lasting change. Beyond, the journal carries some. */
const SMALL_STATE = 500;

export interface Purpose {
  title: string;
  /** The history entry that it takes back. */
  undoes?: string;
  isPartial?: boolean;
}

/** One run's changes: all of the local ones or none, and a record of whatever cannot be taken back. */
export class Transaction {
  readonly journal: Journal;
  /** Whether a program of the recipe's has run. */
  ranPrograms = false;
  /** The state as a rollback would leave it. */
  private readonly durable: State;
  private passing: StateChange[] = [];
  /** Rows that must be stored along with the next lasting change, such as its recipe and its adopted parent. */
  private companions: StateChange[] = [];
  private unsaved = 0;

  constructor(
    private readonly storage: Storage,
    private readonly state: State,
    recorded: State,
    private readonly purpose: Purpose,
  ) {
    this.durable = copyState(recorded);
    this.journal = new Journal(storage.store);
  }

  begin(): void {
    this.journal.append([{ kind: "begin", formatVersion: FORMAT_VERSION, ...this.purpose }], {
      flush: false,
    });
  }

  /** Takes effect at the commit. */
  note(rows: StateChange[]): void {
    for (const row of rows) {
      this.passing.push(row);
      if (
        row.value &&
        (row.table === "recipes" || (row.table === "resources" && row.value.file === undefined))
      )
        this.companions.push(row);
    }
    changeState(this.state, rows);
  }

  /** Takes effect now, and outlives a rollback. */
  noteLasting(rows: StateChange[], what?: string, kind: "lasting" | "intent" = "lasting"): void {
    const all = [...this.companions.splice(0).map((row) => currentRow(this.state, row)), ...rows];
    const isSmall = this.durable.resources.size < SMALL_STATE;
    this.journal.append([...this.stateEvents(all, true), ...(what ? [{ kind, what }] : [])], {
      flush: isSmall,
    });
    changeState(this.state, rows);
    changeState(this.durable, all);
    if (!isSmall && ++this.unsaved < this.durable.resources.size / 2) return;
    this.unsaved = 0;
    this.storage.store.save(this.durable);
  }

  /** Before a request: `doubt` is what to say if its answer is never seen. */
  noteIntent(row: StateChange, doubt: string): void {
    this.noteLasting([row], doubt, "intent");
  }

  commit(): void {
    const { store } = this.storage;
    const rows = uniqueBy(this.passing, ({ table, key }) => `${table} ${key}`).map((row) =>
      currentRow(this.state, row),
    );
    this.journal.append([...this.stateEvents(rows, false), { kind: "commit" }]);
    try {
      store.save(this.state);
    } catch (error) {
      this.journal.retract();
      throw error;
    }
    finish(store, this.journal);
  }

  /** Returns what to tell the user. */
  rollBack(): string[] {
    // Once the state is saved the run stands. The next run moves its journal into the history.
    if (this.journal.events.at(-1)?.kind === "commit") return ["The changes themselves have been applied."];
    return rollBack(this.storage, this.journal, { isAfterCrash: false, ranPrograms: this.ranPrograms });
  }

  private stateEvents(rows: StateChange[], lasting: boolean): JournalEvent[] {
    const after = lasting
      ? rows
      : rows.filter((row) => !sameJson(row.value, currentRow(this.durable, row).value));
    const before = after.map((row) => currentRow(this.durable, row));
    // Whoever saves these rows later must know which of their words are secrets.
    const parts = [...before, ...after].flatMap((row) =>
      row.table === "resources" && row.value
        ? [{ row, ...this.storage.store.split(row.value, row.key) }]
        : [],
    );
    const hidden = parts.flatMap((part) => Object.values(part.hidden ?? {}));
    const records = parts
      .filter(
        ({ row }) => this.storage.secrets.hasWeak && this.storage.secrets.appearsIn(JSON.stringify(row)),
      )
      .map(({ row, shared }): [string, ResourceRecord] => [row.key, shared]);
    const secrets = [
      ...new Map([...hidden.flatMap((field) => field.secrets), ...this.storage.secrets.earlier]),
    ];
    return [
      ...(secrets.length > 0 ? [{ kind: "secrets", secrets } as const] : []),
      ...(records.length > 0 ? [{ kind: "committed", records } as const] : []),
      { kind: "state", before, after, lasting },
    ];
  }
}
