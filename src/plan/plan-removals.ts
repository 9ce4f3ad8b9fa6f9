import { declares } from "../core/names.js";
import { isLeftover, type ResourceRecord, setResource } from "../state/state.js";
import { parentsOf } from "../core/paths.js";
import type { ObjectRef } from "../project/objects.js";
import { folded } from "../project/spellings.js";
import { recordsNoFile } from "./files/absent-files.js";
import { describeEdit, type Edit, editFromRecord } from "./files/edit.js";
import { likelyPath } from "./files/written-path.js";
import { planObjectRemovals } from "./objects/plan-object-removals.js";
import { refFromRecord } from "./objects/plan-objects.js";
import { LAST, type PlanBuilder } from "./plan-builder.js";

export function warnOfLostType(builder: PlanBuilder, address: string, { type }: ResourceRecord): void {
  builder.warnings.push({
    message: `${address} is no longer declared, but the code of <${type}> or of its parent is gone, so it stays in the state.`,
    hint: `Import that definition in the recipe again and run it, or remove the thing by hand and pass --forget "${address}".`,
  });
}

/** The resource stays as it is, for the other recipes that declare it. */
export function planHandover(
  builder: PlanBuilder,
  address: string,
  record: ResourceRecord,
  recipes: string[],
): void {
  const note = `stays, because ${declares(recipes)} it too`;
  const edit = editFromRecord(builder, address, record);
  const row = edit && describeEdit(edit, record, "none");
  const title = record.file ?? address;
  builder.record([setResource(address, { ...record, recipes })]);
  if (edit?.definition.onlyHolds) return;
  builder.changes.set(address, {
    address,
    type: record.type,
    action: "none",
    step: 0,
    title,
    diff: "",
    ...row,
    note,
  });
}

/** Plans taking these resources away. Returns the file edits among them, to be folded with those that stay. */
export async function planRemovals(builder: PlanBuilder, addresses: string[]): Promise<Edit[]> {
  const { resources } = builder.project.state;
  const edits: Edit[] = [];
  const refs: ObjectRef[] = [];
  const pathOf = (record: ResourceRecord): string | undefined => likelyPath(builder.project.files, record);
  const filesWithLeftovers = new Set([...resources.values()].filter(isLeftover).map(pathOf));
  for (const address of addresses) {
    const record = resources.get(address);
    if (!record) continue;
    const edit = editFromRecord(builder, address, record);
    let ref: ObjectRef | undefined;
    try {
      ref = edit ? undefined : refFromRecord(builder, address, (key) => resources.get(key));
    } catch (error) {
      builder.fail(error);
      continue;
    }
    if (ref) refs.push(ref);
    else if (edit && (record.origin !== "adopted" || record.steps || filesWithLeftovers.has(pathOf(record))))
      edits.push(edit);
    else if (record.origin !== "adopted") warnOfLostType(builder, address, record);
    else {
      if (edit && !edit.definition.onlyHolds)
        builder.changes.set(address, {
          ...describeEdit(edit, record, "none"),
          note: recordsNoFile(builder, record) ? "nothing was deleted" : "it was there before, so it stays",
        });
      builder.state.push(setResource(address));
    }
  }
  await planObjectRemovals(builder, refs);
  return edits.sort(
    (a, b) => (resources.get(b.address)?.order ?? 0) - (resources.get(a.address)?.order ?? 0),
  );
}

/** Folders that were made for resources go once no resource is in them, and only if they are empty. */
export function planPruning(builder: PlanBuilder): void {
  const { resources, created } = builder.project.state;
  const changes = builder.stateChanges().filter((change) => change.table === "resources");
  // A git merge can leave rows in `created` with no resource at all, and so with no removal to follow.
  const hasResources = resources.size + changes.length > 0;
  const writes = builder.writes();
  if (hasResources && changes.every(({ value }) => value) && writes.every(({ after }) => after)) return;
  const after = new Map<string, ResourceRecord | undefined>([
    ...resources,
    ...changes.map(({ key, value }) => [key, value] as const),
  ]);
  const { files } = builder.project;
  const paths = [...after.values()].flatMap((record) =>
    record && !recordsNoFile(builder, record) ? (likelyPath(files, record) ?? []) : [],
  );
  const used = new Set(paths.flatMap((path) => [path, ...parentsOf(path)]));
  // A folder that is made again for a file of the user's is theirs. `used` has the spelling from before a rename.
  const nameOnDisk = (path: string): string => (files.ignoresCase ? folded(path) : path);
  const usedNames = new Set([...used].map(nameOnDisk));
  const isUsed = (path: string): boolean => usedNames.has(nameOnDisk(path));
  for (const write of writes.filter(({ path, after }) => after && !isUsed(path)))
    for (const key of parentsOf(write.path))
      if (!isUsed(key) && files.kindOf(key) !== "folder") write.state.push({ table: "created", key });
  const unused = [...created].filter(([path]) => !used.has(path)).sort(([a], [b]) => b.length - a.length);
  for (const [path, kind] of unused) {
    if (kind !== "folder") continue;
    if (builder.leftOutFolders.has(path)) {
      builder.record([{ table: "created", key: path }]);
      continue;
    }
    try {
      builder.add(
        {
          kind: "prune",
          path: files.target(path),
          state: [{ table: "created", key: path }],
        },
        LAST - 1,
      );
    } catch (error) {
      builder.fail(error);
    }
  }
  // With the last resource go the notes of files that installs made.
  if ([...after.values()].every((record) => !record)) {
    for (const [path, kind] of unused)
      if (kind === "file") builder.state.push({ table: "created", key: path });
  }
}
