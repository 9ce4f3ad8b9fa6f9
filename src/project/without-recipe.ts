import { posix } from "node:path";
import { groupBy } from "../core/collections.js";
import { isObject, sameJson } from "../core/json.js";
import { reveal } from "../core/secrets.js";
import type { Cut } from "../edit/bracket-list.js";
import { readJson } from "../edit/editors.js";
import type { Original, Step } from "../edit/steps.js";
import { isMove, type ResourceRecord, type State } from "../state/state.js";
import type { ProjectFiles } from "./project-files.js";

/** The project less what one recipe has brought about. Paths start at the root. */
export interface ProjectView {
  /** The names of the other recipes that have been applied. */
  otherRecipes: string[];
  /** The recipe itself has been applied before. */
  isApplied: boolean;
  has(path: string): boolean;
  /** The names in a folder, sorted. A folder's name ends with a slash. */
  list(folder: string): string[];
  /** Undefined for a file that the recipe has made. In any other, the recipe's edits are there. */
  readText(path: string): string | undefined;
  /** A JSON file's value, with the keys that the recipe has set or removed as they were before. */
  readJson(path: string): Promise<unknown>;
  /** Whether the recipe made this top-level object or list of a JSON file, whatever has been added to it since. */
  hasMade(path: string, key: string): boolean;
}

function textOf(original: Original | undefined): string | undefined {
  return original === undefined ? undefined : reveal(original);
}

/** A key counts as the recipe's even if the user has changed its value since, so that the recipe goes on declaring it. */
async function restoreKey(document: unknown, step: Step, file: string): Promise<void> {
  const isOfKey =
    step.kind === "value" ||
    step.kind === "container" ||
    (step.kind === "removal" && step.item === undefined);
  if (!isOfKey || step.format !== "json" || step.path.some((key) => typeof key !== "string")) return;
  const keys = step.path as string[];
  const name = keys.at(-1);
  const holder = keys.slice(0, -1).reduce((at, key) => (isObject(at) ? at[key] : undefined), document);
  if (name === undefined || !isObject(holder)) return;
  if (step.kind === "container" && Object.keys(holder[name] ?? {}).length > 0) return;
  const original = textOf(step.was);
  if (step.was === undefined) delete holder[name];
  if (original === undefined) return;
  holder[name] = await readJson(
    step.kind === "removal" ? (JSON.parse(original) as Cut).value : original,
    file,
  );
}

/** For each file whose existence is the recipe's doing: whether it would be there without the recipe. */
function presenceWithout(
  records: Map<string, ResourceRecord[]>,
  state: State,
  recipe: string,
): Map<string, boolean> {
  const presence = new Map<string, boolean>();
  for (const [path, all] of records) {
    const first = all.reduce((earliest, record) => (record.order < earliest.order ? record : earliest));
    if (state.created.get(path) === "file" && first.recipes.at(-1) === recipe) presence.set(path, false);
    for (const record of all.filter(({ recipes }) => recipes.at(-1) === recipe)) {
      const step = record.steps?.find((one) => one.kind === "file" || one.kind === "move");
      if (!step) continue;
      presence.set(path, step.was !== undefined);
      if (isMove(record)) presence.set(record.from, true);
    }
  }
  return presence;
}

export function withoutRecipe(files: ProjectFiles, state: State, recipe: string): ProjectView {
  const fileRecords = [...state.resources.values()].filter(({ file }) => file !== undefined);
  const records = groupBy(fileRecords, ({ file = "", movedTo }) => movedTo ?? file);
  const presence = presenceWithout(records, state, recipe);
  const isFolder = (path: string): boolean => files.kindOf(files.spelled(path)) === "folder";

  const list = (folder: string): string[] => {
    const deleted = [...presence.keys()].filter((path) => posix.dirname(path) === posix.normalize(folder));
    return [...new Set([...files.namesIn(folder), ...deleted.map((path) => posix.basename(path))])]
      .filter((name) => has(posix.join(folder, name)))
      .map((name) => (isFolder(posix.join(folder, name)) ? `${name}/` : name))
      .sort();
  };
  const has = (path: string): boolean => {
    const isMadeFolder = state.created.get(path) === "folder";
    return presence.get(path) ?? (files.has(path) && (!isMadeFolder || list(path).length > 0));
  };
  const readText = (path: string): string | undefined =>
    has(path) && !isFolder(path) ? files.readText(files.spelled(path)) : undefined;

  const ownSteps = (path: string): Step[] =>
    (records.get(path) ?? []).flatMap(({ recipes, steps = [] }) => (recipes.at(-1) === recipe ? steps : []));

  const names = [...state.recipes].flatMap(([id, { instance }]) =>
    id === recipe ? [] : (instance?.of ?? id),
  );
  return {
    otherRecipes: [...new Set(names)],
    isApplied: state.recipes.has(recipe),
    has,
    list,
    readText,
    async readJson(path) {
      // Other recipes and the user may have filled a file that this one made, so only its own keys are left out.
      const document = structuredClone(await readJson(files.readText(files.spelled(path)) ?? "", path));
      for (const step of ownSteps(path)
        .reverse()
        .sort((a, b) => (b.order ?? 0) - (a.order ?? 0)))
        await restoreKey(document, step, path);
      return document;
    },
    hasMade: (path, key) =>
      ownSteps(path).some((step) => step.kind === "container" && !step.was && sameJson(step.path, [key])),
  };
}
