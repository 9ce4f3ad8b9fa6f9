import { type ResourceRecord, setResource } from "../state/state.js";
import { parentsOf } from "../workspace/workspace.js";
import type { ObjectRef } from "../world/objects.js";
import { describeEdit, type Edit } from "./fold.js";
import { planObjectRemovals } from "./plan-object-removals.js";
import { refFromRecord } from "./plan-objects.js";
import { FIRST, LAST, type Planning } from "./planning.js";

export function editFromRecord(
  planning: Planning,
  address: string,
  record: ResourceRecord,
): Edit | undefined {
  const definition = planning.definitionOf(record.type);
  if (definition?.kind !== "file" || record.file === undefined) return undefined;
  return { definition, address, file: record.file, directory: ".", record, step: 0, position: FIRST };
}

export function warnOfLostType(planning: Planning, address: string, { type }: ResourceRecord): void {
  planning.warnings.push({
    message: `${address} is no longer declared, but the code of <${type}> or of its parent is gone, so it stays in the state.`,
    hint: `Import that definition in the recipe again and run it, or remove the thing by hand and pass --forget "${address}".`,
  });
}

/** The resource stays as it is, for the other recipes that declare it. */
export function planHandover(
  planning: Planning,
  address: string,
  record: ResourceRecord,
  recipes: string[],
): void {
  const note = `stays, because ${recipes.join(" and ")} declares it too`;
  const title = record.file ?? address;
  planning.state.push(setResource(address, { ...record, recipes }));
  planning.changes.set(address, {
    address,
    type: record.type,
    action: "none",
    step: 0,
    title,
    diff: "",
    note,
  });
}

/** Plans taking these resources away. Returns the file edits among them, to be folded with those that stay. */
export async function planRemovals(planning: Planning, addresses: string[]): Promise<Edit[]> {
  const { resources } = planning.world.state;
  const edits: Edit[] = [];
  const refs: ObjectRef[] = [];
  for (const address of addresses) {
    const record = resources.get(address);
    if (!record) continue;
    const edit = editFromRecord(planning, address, record);
    let ref: ObjectRef | undefined;
    try {
      ref = edit ? undefined : refFromRecord(planning, address, (key) => resources.get(key));
    } catch (error) {
      planning.fail(error);
      continue;
    }
    if (ref) refs.push(ref);
    else if (edit && record.origin !== "adopted") edits.push(edit);
    else if (record.origin !== "adopted") warnOfLostType(planning, address, record);
    else {
      if (edit)
        planning.changes.set(address, {
          ...describeEdit(edit, "none"),
          note: "it was there before, so it stays",
        });
      planning.state.push(setResource(address));
    }
  }
  await planObjectRemovals(planning, refs);
  return edits;
}

/** Folders that were made for resources go once no resource is in them, and only if they are empty. */
export function planPruning(planning: Planning): void {
  const { resources, created } = planning.world.state;
  const changes = planning.stateChanges().filter((change) => change.table === "resources");
  if (changes.every((change) => change.value)) return;
  const after = new Map<string, ResourceRecord | undefined>([
    ...resources,
    ...changes.map(({ key, value }) => [key, value] as const),
  ]);
  const used = new Set(
    [...after.values()].flatMap((record) =>
      record?.file === undefined ? [] : [record.file, ...parentsOf(record.file)],
    ),
  );
  const unused = [...created].filter(([path]) => !used.has(path)).sort(([a], [b]) => b.length - a.length);
  for (const [path, kind] of unused) {
    if (kind !== "folder") continue;
    try {
      planning.add(
        {
          kind: "prune",
          path: planning.world.workspace.target(path),
          state: [{ table: "created", key: path }],
        },
        LAST - 1,
      );
    } catch (error) {
      planning.fail(error);
    }
  }
  // With the last resource go the notes of files that installs made.
  if ([...after.values()].every((record) => !record)) {
    for (const [path, kind] of unused)
      if (kind === "file") planning.state.push({ table: "created", key: path });
  }
}
