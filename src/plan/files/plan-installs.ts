import { groupBy } from "../../core/collections.js";
import { parentsOf } from "../../core/paths.js";
import type { Context } from "../../resource/types.js";
import type { StateChange } from "../../state/state.js";
import { pathChange } from "../plan.js";
import type { PlanBuilder } from "../plan-builder.js";
import { planEarlierInstall } from "./earlier-install.js";
import type { Turn } from "./turn.js";

/** A file that the plan writes or deletes, and the edits that change it. */
export interface ChangedFile {
  path: string;
  isDeleted: boolean;
  turns: Turn[];
  position: number;
}

/** An install runs in the project as the plan leaves it, which may have become a workspace or named its manager. */
export function contextAfterWrites(builder: PlanBuilder): Context {
  const context = builder.project.context(".");
  const written = new Map(builder.writes().map(({ path, after }) => [path, after?.bytes]));
  return {
    ...context,
    readFile: (path) => written.get(path) ?? context.readFile(path),
    exists: (path) => written.get(path) !== undefined || context.exists(path),
  };
}

/** What an install made for a file, such as its lockfile, goes with that file. Whether there is such a thing. */
function planRemovalOfMade(builder: PlanBuilder, path: string, made: string, position: number): boolean {
  const { files, state } = builder.project;
  const isBeside = made !== path && parentsOf(made)[0] === parentsOf(path)[0];
  const before = isBeside && state.created.get(made) === "file" ? files.read(made) : undefined;
  if (!before) return false;
  const change = { ...pathChange("file", made, "delete"), note: `made for ${path}` };
  builder.changes.set(change.address, change);
  const row: StateChange = { table: "created", key: made };
  builder.add({ kind: "write", path: made, before, after: undefined, state: [row] }, position);
  return true;
}

export function hasInstall({ turns }: ChangedFile): boolean {
  return turns.some(({ edit }) => edit.definition.install);
}

export async function planInstalls(builder: PlanBuilder, changed: ChangedFile): Promise<void> {
  const { path, isDeleted, position } = changed;
  if (!isDeleted && !builder.options.install) return;
  for (const [definition, turns] of groupBy(changed.turns, ({ edit }) => edit.definition)) {
    if (!definition.install) continue;
    const edits = turns.map(({ edit: { wanted }, record }) => ({
      applied: (wanted?.record ?? record)?.applied ?? {},
      isRemoval: !wanted,
    }));
    const task = await definition.install(contextAfterWrites(builder), path, edits);
    const operation = { kind: "task", type: definition.type, file: path } as const;
    if (!isDeleted) {
      const onlyRemoves = edits.every(({ isRemoval }) => isRemoval);
      const restores = onlyRemoves ? planEarlierInstall(builder, path, task) : undefined;
      builder.add({ ...operation, task, restores }, position);
      continue;
    }
    const removed = task.touches.filter((touched) =>
      planRemovalOfMade(builder, path, touched.path, position),
    );
    // If no run made the lockfile, the install was the user's own.
    if (task.tearDown && removed.length > 0 && builder.options.install)
      builder.add({ ...operation, task: { ...task, ...task.tearDown, touches: [] } }, position);
  }
}
