// The history belongs to this machine, and the state to git. A merge or another branch may have brought other owners.
import { sameJson } from "../../core/json.js";
import { RecipeError } from "../../core/problem.js";
import { currentRow, type State, type StateChange } from "../../state/state.js";
import { ownerIds } from "../../state/recipe-ids.js";

/** Who a row belongs to. Undo copes with any other difference. */
function holdersOf({ table, key, value }: StateChange): string[] {
  if (table === "resources") return value?.recipes.toSorted() ?? [];
  return table === "recipes" && value ? [key] : [];
}

/** Throws if putting back the rows from `before` a run would take from a recipe what it has gained since. */
export function refuseIfOvertaken(now: State, before: StateChange[], after: State): void {
  const isOvertaken = (row: StateChange): boolean =>
    [row, currentRow(after, row)].every(
      (known) => !sameJson(holdersOf(known), holdersOf(currentRow(now, row))),
    );
  const touched = new Set(before.flatMap(({ table, key }) => (table === "resources" ? [key] : [])));
  const others = new Map([...now.resources].filter(([address]) => !touched.has(address)));
  const needed = ownerIds({ ...now, resources: others });
  const isNeeded = ({ table, key, value }: StateChange): boolean =>
    table === "recipes" && !value && now.recipes.has(key) && needed.has(key);
  const subject = before.find((row) => isOvertaken(row) || isNeeded(row))?.key;
  if (subject === undefined) return;
  throw new RecipeError(
    `The last run cannot be undone, because a merge or another branch has changed ${subject} since.`,
    {
      hint: "Take a recipe out with `recipe destroy`, or go back with git.",
    },
  );
}
