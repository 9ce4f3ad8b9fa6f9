import {
  changeState,
  type Instance,
  type RecipeRecord,
  setResource,
  type State,
  type StateChange,
} from "./state.js";

/** An instance goes by the words that pick it on the command line, so a hint can be pasted as it is. */
export function instanceId({ of, name }: Instance): string {
  const isPlain = /^[\p{L}\p{N}_@%+=:,./-]+$/u.test(name);
  return `${of} --as ${isPlain ? name : `'${name.replaceAll("'", "'\\''")}'`}`;
}

export function isInstanceOf(id: string, recipe: string): boolean {
  return id.startsWith(`${recipe} --as `);
}

/** The recipe in an id, for one that has no record to say so. */
export function recipeInId(id: string): string {
  return id.replace(/ --as .*/s, "");
}

/** The recipe that a record belongs to, whether or not it is an instance. */
export function recipeOf([id, { instance }]: [string, Pick<RecipeRecord, "instance">]): string {
  return instance?.of ?? id;
}

/** The recipe's own record, if it has one, and those of its instances. */
export function recordsOf({ recipes }: State, recipe: string): [string, RecipeRecord][] {
  return [...recipes].filter((entry) => recipeOf(entry) === recipe);
}

/** The recipes that own a resource. */
export function ownerIds({ resources }: State): Set<string> {
  return new Set([...resources.values()].flatMap((record) => record.recipes));
}

/** A resource may name a recipe whose own record a git merge has dropped. */
export function recordedIds(state: State): Set<string> {
  return new Set([...state.recipes.keys(), ...ownerIds(state)]);
}

/** Puts records under new ids, with all that they own. Returns the rows, which `state` already holds. */
export function renameRecipes(state: State, renamed: Map<string, [string, RecipeRecord]>): StateChange[] {
  const rows: StateChange[] = [...renamed].flatMap(([old, [key, value]]): StateChange[] => [
    { table: "recipes", key: old },
    { table: "recipes", key, value },
  ]);
  for (const [address, record] of state.resources) {
    if (!record.recipes.some((id) => renamed.has(id))) continue;
    const ids = record.recipes.map((id) => renamed.get(id)?.[0] ?? id);
    // The last one wrote it, and keeps that place.
    const recipes = [...new Set(ids.reverse())].reverse();
    rows.push(setResource(address, { ...record, recipes }));
  }
  changeState(state, rows);
  return rows;
}
