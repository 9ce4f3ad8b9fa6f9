import { describeUnfinished } from "../apply/recover.js";
import type { Storage } from "../apply/rollback.js";
import { type Purpose, Transaction } from "../apply/transaction.js";
import { RecipeError } from "../core/problem.js";
import { withLock } from "../state/lock.js";
import type { State } from "../state/state.js";
import { NeedsUser } from "./request.js";

/** Does the work under the lock, in one transaction. If it fails, `notices` gains what the rollback has to say. */
export function inTransaction<Result>(
  storage: Storage,
  states: { planned: State; recorded: State },
  purpose: Purpose,
  notices: string[],
  work: (transaction: Transaction) => Promise<Result>,
): Promise<Result> {
  return withLock(storage.store, async () => {
    if (storage.store.hasChanged() || describeUnfinished(storage)) {
      throw new RecipeError("Another run changed this project after the plan was made.", {
        hint: "Run again to see a new plan.",
      });
    }
    const transaction = new Transaction(storage, states.planned, states.recorded, purpose);
    try {
      transaction.begin();
      const result = await work(transaction);
      transaction.commit();
      return result;
    } catch (error) {
      notices.push(...transaction.rollBack());
      // Part-way there is no "nothing was changed" to promise, so a refusal is a failure like any other.
      if (error instanceof NeedsUser)
        throw new RecipeError(error.message, { hint: error.needs.at(-1)?.hint });
      throw error;
    }
  });
}
