import { constants } from "node:fs";
import { groupBy } from "../core/collections.js";
import { RecipeError } from "../core/problem.js";
import { setResource, type StateChange } from "../state/state.js";
import { type FileEntry, sameEntry } from "../workspace/disk.js";
import { tryDecode } from "../workspace/encoding.js";
import { parentsOf } from "../workspace/workspace.js";
import { describeEdit, type Edit, Fold, type Folded, recordFor } from "./fold.js";
import { FIRST, type Planning } from "./planning.js";

/** Removals first, newest first. Then the whole file, then its parts in document order. */
function foldOrder(a: Edit, b: Edit): number {
  const rank = ({ wanted, definition }: Edit): number =>
    definition.covers === "whole" ? (wanted ? 2 : 1) : wanted ? 3 : 0;
  return (
    rank(a) - rank(b) ||
    (a.wanted ? a.position - b.position : (b.record?.order ?? 0) - (a.record?.order ?? 0))
  );
}

/** Throws for a write that is bound to fail. */
export function checkWritable(
  { world: { workspace } }: Planning,
  path: string,
  before: FileEntry | undefined,
): void {
  if (before?.mode !== undefined && (before.mode & 0o200) === 0) {
    throw new RecipeError(`${path} is read-only.`, { hint: `If it may be changed, run: chmod u+w ${path}` });
  }
  const holder = [...parentsOf(path), "."].find((parent) => workspace.kindOf(parent) !== undefined);
  if (holder === undefined) return;
  if (workspace.kindOf(holder) !== "folder") {
    throw new RecipeError(`${path} cannot be made, because ${holder} is a file.`, {
      hint: "Move that file away, or choose another path.",
    });
  }
  workspace.disk.accessSync(workspace.absolute(holder), constants.W_OK);
}

function planFolder(planning: Planning, path: string, edit: Edit): void {
  const kind = planning.world.workspace.kindOf(path);
  if (edit.wanted && kind !== undefined && kind !== "folder") {
    throw new RecipeError(`${path} is a file, not a folder.`, {
      hint: "Move it away, or choose another path.",
    });
  }
  const isNew = edit.wanted !== undefined && kind === undefined && path !== ".";
  const { created } = planning.world.state;
  const isDropped = !edit.wanted && kind === "folder" && created.has(path);
  const change = describeEdit(edit, isNew ? "create" : isDropped ? "delete" : "none");
  planning.changes.set(edit.address, isDropped ? { ...change, note: "if it is empty" } : change);
  const state = setResource(
    edit.address,
    recordFor(planning, edit, isNew || created.has(path) ? "created" : (edit.record?.origin ?? "adopted")),
  );
  if (!isNew) return void planning.state.push(state);
  checkWritable(planning, path, undefined);
  planning.add({ kind: "folder", path, state: [state] }, edit.position);
}

function planInstalls(
  planning: Planning,
  path: string,
  changed: Folded[],
  position: number,
  isDeleted: boolean,
): void {
  const { world } = planning;
  for (const [definition, results] of groupBy(changed, ({ edit }) => edit.definition)) {
    if (!definition.install || (!planning.options.install && !isDeleted)) continue;
    const task = definition.install(
      world.context("."),
      path,
      results.map((result) => result.task),
    );
    if (!isDeleted) planning.add({ kind: "task", type: definition.type, file: path, task }, position);
    // What an install made for this file, such as its lockfile, goes with it.
    for (const { path: made } of isDeleted ? task.touches : []) {
      const before =
        made !== path && world.state.created.get(made) === "file" ? world.workspace.read(made) : undefined;
      if (!before || parentsOf(made)[0] !== parentsOf(path)[0]) continue;
      planning.changes.set(`File:${made}`, {
        address: `File:${made}`,
        type: "File",
        action: "delete",
        step: 0,
        title: made,
        diff: "",
        note: `made for ${path}`,
      });
      planning.add(
        { kind: "write", path: made, before, after: undefined, state: [{ table: "created", key: made }] },
        position,
      );
    }
  }
}

function planFile(planning: Planning, path: string, edits: Edit[], isStillDeclared: boolean): void {
  const { workspace, state: recorded } = planning.world;
  const before = workspace.read(path);
  const { draft, results } = new Fold(planning, path, before, edits.sort(foldOrder));
  const changed = results.filter((result) => result.hasChanged);
  const state: StateChange[] = results.map((result) => result.state);
  let after = draft.entry;

  const holdsOnlyParts = edits.every(({ definition }) => definition.covers !== "whole");
  if (!before && after && holdsOnlyParts) state.push({ table: "created", key: path, value: "file" });
  if (!isStillDeclared && recorded.created.get(path) === "file") {
    const text = after && tryDecode(after.bytes)?.text;
    const isBlank =
      text !== undefined &&
      (text.trim() === "" || edits.some(({ definition }) => definition.isBlank?.(text)));
    if (isBlank && changed.length > 0) after = undefined;
    state.push({ table: "created", key: path });
  }

  const isUnchanged = sameEntry(before, after);
  for (const { change } of results) {
    // Edits that cancel each other out are no change.
    planning.changes.set(
      change.address,
      isUnchanged && change.action !== "conflict" ? { ...change, action: "none", diff: "" } : change,
    );
  }
  if (isUnchanged) {
    for (const change of state) planning.state.push(change);
    return;
  }
  checkWritable(planning, path, before);
  const position = changed.reduce(
    (first, { edit }) => (edit.wanted && (first === FIRST || edit.position < first) ? edit.position : first),
    FIRST,
  );
  planning.add({ kind: "write", path, before, after, state }, position);
  planInstalls(planning, path, changed, position, !after);
}

/** `staying` are the files, as declared, that resources left out of `edits` still have a claim on. */
export function planFiles(planning: Planning, edits: Edit[], staying: ReadonlySet<string>): void {
  const { workspace } = planning.world;
  const targets = groupBy(edits, (edit) => {
    try {
      return workspace.target(edit.file);
    } catch (error) {
      return void planning.fail(error, edit.at);
    }
  });
  const isFile = (path: string): boolean =>
    targets.get(path)?.some((edit) => edit.wanted && edit.definition.covers !== "folder") ?? false;
  for (const [path, group] of targets) {
    if (path === undefined) continue;
    const [folders, files] = [true, false].map((wanted) =>
      group.filter((edit) => (edit.definition.covers === "folder") === wanted),
    );
    try {
      const clash =
        group.some((edit) => edit.wanted) &&
        (parentsOf(path).find(isFile) ?? (folders?.some((edit) => edit.wanted) && isFile(path) && path));
      if (clash)
        throw new RecipeError(`${clash} is declared both as a file and as a folder.`, {
          hint: "Change one of the two paths.",
        });
      const [whole, twin] = group.filter((edit) => edit.wanted && edit.definition.covers === "whole");
      if (whole && twin)
        throw new RecipeError(`${whole.address} and ${twin.address} are the same file.`, {
          hint: "Declare it once.",
        });
      for (const edit of folders ?? []) planFolder(planning, path, edit);
      if (files?.length)
        planFile(
          planning,
          path,
          files,
          files.some((edit) => edit.wanted || staying.has(edit.file)),
        );
    } catch (error) {
      planning.fail(error, group[0]?.at);
    }
  }
}
