import { sameJson } from "../../core/json.js";
import { parentsOf } from "../../core/paths.js";
import { type Step, targetOf } from "../../edit/steps.js";
import { emptyState, isLeftover, type RecipeRecord, type ResourceRecord, type State } from "../state.js";

interface Versions<Value> {
  base: Value | undefined;
  ours: Value | undefined;
  theirs: Value | undefined;
}

/** Why a row cannot be merged. */
class Disagreement {
  constructor(readonly reason: string) {}
}

type Merged<Row> = Row | undefined | Disagreement;

const REMOVED_AND_CHANGED = new Disagreement("one side removed it, and the other changed it");

function mapVersions<Value, Part>(
  versions: Versions<Value>,
  part: (value: Value) => Part | undefined,
): Versions<Part> {
  const [base, ours, theirs] = [versions.base, versions.ours, versions.theirs].map((value) =>
    value === undefined ? undefined : part(value),
  );
  return { base, ours, theirs };
}

/** The side whose version stands. Undefined if both changed it, in different ways. */
function winner<Value>({ base, ours, theirs }: Versions<Value>): "ours" | "theirs" | undefined {
  if (sameJson(ours, theirs) || sameJson(base, theirs)) return "ours";
  return sameJson(base, ours) ? "theirs" : undefined;
}

/** Each side's additions and removals count. Those of `last` stand last. */
function mergeSets(
  { base = [], ours = [], theirs = [] }: Versions<string[]>,
  last: "ours" | "theirs",
): string[] {
  const final = last === "ours" ? ours : theirs;
  const all = [...[...ours, ...theirs].filter((item) => !final.includes(item)), ...final];
  return all.filter((item) => !base.includes(item) || (ours.includes(item) && theirs.includes(item)));
}

/** Where the sides left out different values, either hash will do: one that is outdated only brings the change back. */
function mergeLeftOut(versions: Versions<Record<string, string>>): RecipeRecord["leftOut"] {
  const entries = Object.keys({ ...versions.ours, ...versions.theirs }).flatMap((address) => {
    const marks = mapVersions(versions, (side) => side[address]);
    const mark = marks[winner(marks) ?? "ours"];
    return mark === undefined ? [] : [[address, mark] as const];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function mergeRecipe(versions: Versions<RecipeRecord>): Merged<RecipeRecord> {
  const { ours, theirs } = versions;
  if (!ours || !theirs) return REMOVED_AND_CHANGED;
  const side = winner(
    mapVersions(versions, (record) => ({ ...record, answers: undefined, leftOut: undefined })),
  );
  if (!side) return new Disagreement("the sides ran different versions of it");
  const answers: RecipeRecord["answers"] = {};
  for (const name of Object.keys({ ...ours.answers, ...theirs.answers })) {
    const given = mapVersions(versions, (record) => record.answers[name]);
    const chosen = winner(given);
    if (!chosen) return new Disagreement(`the sides gave different answers for "${name}"`);
    const answer = given[chosen];
    if (answer !== undefined) answers[name] = answer;
  }
  const leftOut = mergeLeftOut(mapVersions(versions, (record) => record.leftOut));
  return { ...(side === "ours" ? ours : theirs), answers, leftOut };
}

/** One side removed the resource, and the other changed its `record`. `newcomers` have come to declare it there. */
function mergeRemoval(
  record: ResourceRecord,
  base: ResourceRecord | undefined,
  newcomers: string[],
  recipes: State["recipes"],
): Merged<ResourceRecord> {
  const staying = newcomers.length > 0 ? newcomers : record.recipes.filter((id) => recipes.has(id));
  const hasSameValue = sameJson(record.applied, base?.applied);
  if (hasSameValue && record.file !== undefined && sameJson(record.steps, base?.steps)) {
    // The removal has taken these steps back in the merged file too.
    const adopted = { origin: "adopted", steps: undefined, memo: undefined } as const;
    return staying.length > 0 ? { ...record, ...adopted, recipes: staying } : undefined;
  }
  if (staying.length > 0) return { ...record, recipes: staying };
  // It has written the same again, which is in the merged project and needs a record.
  return hasSameValue ? record : REMOVED_AND_CHANGED;
}

/** Where both sides wrote under one address, the merged file has what each wrote, so each step is needed to take it out. */
function stepsOfBoth(
  { base, ours, theirs }: Versions<ResourceRecord>,
  side: "ours" | "theirs",
): Step[] | undefined {
  const [chosen, other] = side === "ours" ? [ours, theirs] : [theirs, ours];
  const known = new Set([...(base?.steps ?? []), ...(chosen?.steps ?? [])].map(targetOf));
  const missing = (other?.steps ?? []).filter(
    (step) => targetOf(step) !== undefined && !known.has(targetOf(step)),
  );
  return missing.length > 0 ? [...(chosen?.steps ?? []), ...missing] : chosen?.steps;
}

function mergeResource(
  versions: Versions<ResourceRecord>,
  recipes: State["recipes"],
): Merged<ResourceRecord> {
  const { base, ours, theirs } = versions;
  const owners = mapVersions(versions, (record) => record.recipes);
  if (!ours || !theirs) {
    const record = ours ?? theirs;
    return record && mergeRemoval(record, base, mergeSets(owners, ours ? "ours" : "theirs"), recipes);
  }
  const changer = winner(
    mapVersions(versions, (record) => ({ ...record, recipes: undefined, kept: undefined, seen: undefined })),
  );
  const values = mapVersions(versions, ({ applied, identity }) => ({ applied, identity }));
  const writer =
    sameJson(values.ours, values.theirs) && ours.origin === "adopted" ? "theirs" : winner(values);
  const side = changer ?? writer;
  if (!side) return new Disagreement("the sides applied different values");
  const remaining = mergeSets(owners, side);
  const kept = mergeSets(
    mapVersions(versions, (record) => record.kept),
    side,
  ).sort();
  return {
    ...(side === "ours" ? ours : theirs),
    steps: stepsOfBoth(versions, side),
    // If each side left it to the other, both keep it, so that a run of either takes it out.
    recipes:
      remaining.length > 0 || isLeftover(ours) || isLeftover(theirs)
        ? remaining
        : [...new Set([...ours.recipes, ...theirs.recipes])],
    kept: kept.length > 0 ? kept : undefined,
    seen: ours.seen ?? theirs.seen,
  };
}

/** Merges two states row by row. `disagreements` says of each row that cannot be merged why not. */
export function mergeStates(
  base: State,
  ours: State,
  theirs: State,
): { state: State; disagreements: Map<string, string> } {
  const state = emptyState();
  const disagreements = new Map<string, string>();
  const mergeTable = <Row>(
    tableOf: (state: State) => Map<string, Row>,
    merge: (versions: Versions<Row>) => Merged<Row>,
  ): void => {
    for (const key of new Set([...tableOf(ours).keys(), ...tableOf(theirs).keys()])) {
      const versions = mapVersions({ base, ours, theirs }, (side) => tableOf(side).get(key));
      const side = winner(versions);
      const row = side ? versions[side] : merge(versions);
      if (row instanceof Disagreement) disagreements.set(key, row.reason);
      else if (row !== undefined) tableOf(state).set(key, row);
    }
  };
  mergeTable(({ recipes }) => recipes, mergeRecipe);
  mergeTable(
    ({ resources }) => resources,
    (versions) => mergeResource(versions, state.recipes),
  );
  mergeTable(
    ({ created }) => created,
    () => new Disagreement("it is a file on one side, and not on the other"),
  );
  // A folder that one side emptied and removed may hold what the other has added.
  const folders = new Set(
    [...state.resources.values()].flatMap(({ file, movedTo }) => parentsOf(movedTo ?? file ?? "")),
  );
  for (const [path, kind] of base.created)
    if (kind === "folder" && folders.has(path)) state.created.set(path, kind);
  return { state, disagreements };
}
