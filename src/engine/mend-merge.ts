import { withLock } from "../state/lock.js";
import type { State } from "../state/state.js";
import type { Store } from "../state/store.js";

/** What to say of a state that git left in need of mending. Undefined if it needed none. */
export function describeMerge({ merge, name }: Store, isSaved: boolean): string | undefined {
  if (!merge) return undefined;
  const outcome = isSaved
    ? `Merged both sides of the git merge in ${name}. Add it with \`git add ${name}\`.`
    : `A git merge left ${name} unresolved. Both sides are read as one, and the next \`recipe run\` saves that.`;
  const doubt =
    " Git does not say what the sides started from, so a recipe that only one of them destroyed is back in `recipe list`.";
  return merge === "complete" ? outcome : outcome + doubt;
}

/** Saves the merged state at once, so that the merge can be committed whatever becomes of this run. */
export function saveMerge(store: Store, state: State): Promise<boolean> {
  return withLock(store, () => {
    if (store.hasChanged()) return false;
    store.save(state);
    return true;
  });
}
