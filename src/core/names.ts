const MOST_NAMED = 3;

/** Names for a sentence. Hundreds of instances may share one resource, so only the first few are spelled out. */
export function listOfNames(names: readonly string[] = []): string {
  const shown =
    names.length > MOST_NAMED
      ? [...names.slice(0, MOST_NAMED - 1), `${names.length - MOST_NAMED + 1} more`]
      : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join("");
}

export function declares(recipes: readonly string[]): string {
  return `${listOfNames(recipes)} ${recipes.length > 1 ? "declare" : "declares"}`;
}
