import { RecipeError } from "../core/problem.js";
import { eventsOf, Journal, learnSecrets } from "../state/journal.js";
import { withLock } from "../state/lock.js";
import { changeState } from "../state/state.js";
import { finish, type Storage, rollBack } from "./rollback.js";

export interface Recovery {
  notes: string[];
  /** The repair has done what an `undo` would. Where it took back a part of an undo, that is still to do. */
  servesAsUndo: boolean;
}

function titleOf(journal: Journal): string {
  return `\`recipe ${eventsOf(journal.events, "begin")[0]?.title ?? "run"}\``;
}

/** For a command that must not write. */
export function describeUnfinished({ store }: Storage): string | undefined {
  const journal = Journal.unfinished(store);
  return journal && `${titleOf(journal)} was interrupted, and the project may be half-changed.`;
}

/** After a crash, makes the project wholly as it was before the run or, if the run had been committed, wholly as after. */
export async function recover(storage: Storage): Promise<Recovery | undefined> {
  const { store } = storage;
  if (!Journal.unfinished(store)) return undefined;
  return withLock(store, () => {
    const journal = Journal.unfinished(store);
    if (!journal) return undefined;
    const state = store.load();
    if (journal.events.at(-1)?.kind === "commit") {
      learnSecrets(journal.events, storage.secrets);
      store.save(
        changeState(
          state,
          eventsOf(journal.events, "state").flatMap((event) => event.after),
        ),
      );
      finish(store, journal);
      return {
        notes: [
          `Recovered: ${titleOf(journal)} was interrupted at its very end. Its record is now complete.`,
        ],
        servesAsUndo: false,
      };
    }
    const notes = [
      `Recovered: ${titleOf(journal)} was interrupted, so it has been rolled back.`,
      ...rollBack(storage, journal, { isAfterCrash: true, ranPrograms: false }),
    ];
    if (Journal.unfinished(store))
      throw new RecipeError(`An interrupted run cannot be rolled back.\n${notes.slice(1).join("\n")}`);
    return { notes, servesAsUndo: eventsOf(journal.events, "begin")[0]?.undoes === undefined };
  });
}
