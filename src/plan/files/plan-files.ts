import { constants } from "node:fs";
import { groupBy } from "../../core/collections.js";
import { RecipeError } from "../../core/problem.js";
import { setResource, type StateChange } from "../../state/state.js";
import { type FileEntry, sameEntry } from "../../core/disk.js";
import { tryDecode } from "../../core/encoding.js";
import { parentsOf } from "../../core/paths.js";
import { describeEdit, type Edit, Fold, type Folded, recordFor } from "./fold.js";
import { FIRST, type PlanBuilder } from "../plan-builder.js";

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
  { project: { files } }: PlanBuilder,
  path: string,
  before: FileEntry | undefined,
): void {
  if (before?.mode !== undefined && (before.mode & 0o200) === 0) {
    throw new RecipeError(`${path} is read-only.`, { hint: `If it may be changed, run: chmod u+w ${path}` });
  }
  const holder = [...parentsOf(path), "."].find((parent) => files.kindOf(parent) !== undefined);
  if (holder === undefined) return;
  if (files.kindOf(holder) !== "folder") {
    throw new RecipeError(`${path} cannot be made, because ${holder} is a file.`, {
      hint: "Move that file away, or choose another path.",
    });
  }
  files.disk.accessSync(files.absolute(holder), constants.W_OK);
}

function planFolder(builder: PlanBuilder, path: string, edit: Edit): void {
  const kind = builder.project.files.kindOf(path);
  if (edit.wanted && kind !== undefined && kind !== "folder") {
    throw new RecipeError(`${path} is a file, not a folder.`, {
      hint: "Move it away, or choose another path.",
    });
  }
  const isNew = edit.wanted !== undefined && kind === undefined && path !== ".";
  const { created } = builder.project.state;
  const isDropped = !edit.wanted && kind === "folder" && created.has(path);
  const change = describeEdit(edit, isNew ? "create" : isDropped ? "delete" : "none");
  builder.changes.set(edit.address, isDropped ? { ...change, note: "if it is empty" } : change);
  const state = setResource(
    edit.address,
    recordFor(builder, edit, isNew || created.has(path) ? "created" : (edit.record?.origin ?? "adopted")),
  );
  if (!isNew) return void builder.state.push(state);
  checkWritable(builder, path, undefined);
  builder.add({ kind: "folder", path, state: [state] }, edit.position);
}

function planInstalls(
  builder: PlanBuilder,
  path: string,
  changed: Folded[],
  position: number,
  isDeleted: boolean,
): void {
  const { project } = builder;
  for (const [definition, results] of groupBy(changed, ({ edit }) => edit.definition)) {
    if (!definition.install || (!builder.options.install && !isDeleted)) continue;
    const task = definition.install(
      project.context("."),
      path,
      results.map((result) => result.task),
    );
    if (!isDeleted) builder.add({ kind: "task", type: definition.type, file: path, task }, position);
    // What an install made for this file, such as its lockfile, goes with it.
    for (const { path: made } of isDeleted ? task.touches : []) {
      const before =
        made !== path && project.state.created.get(made) === "file" ? project.files.read(made) : undefined;
      if (!before || parentsOf(made)[0] !== parentsOf(path)[0]) continue;
      builder.changes.set(`File:${made}`, {
        address: `File:${made}`,
        type: "File",
        action: "delete",
        step: 0,
        title: made,
        diff: "",
        note: `made for ${path}`,
      });
      builder.add(
        { kind: "write", path: made, before, after: undefined, state: [{ table: "created", key: made }] },
        position,
      );
    }
  }
}

function planFile(builder: PlanBuilder, path: string, edits: Edit[], isStillDeclared: boolean): void {
  const { files, state: recorded } = builder.project;
  const before = files.read(path);
  const { draft, results } = new Fold(builder, path, before, edits.sort(foldOrder));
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
    builder.changes.set(
      change.address,
      isUnchanged && change.action !== "conflict" ? { ...change, action: "none", diff: "" } : change,
    );
  }
  if (isUnchanged) {
    for (const change of state) builder.state.push(change);
    return;
  }
  checkWritable(builder, path, before);
  const position = changed.reduce(
    (first, { edit }) => (edit.wanted && (first === FIRST || edit.position < first) ? edit.position : first),
    FIRST,
  );
  builder.add({ kind: "write", path, before, after, state }, position);
  planInstalls(builder, path, changed, position, !after);
}

/** `staying` are the files, as declared, that resources left out of `edits` still have a claim on. */
export function planFiles(builder: PlanBuilder, edits: Edit[], staying: ReadonlySet<string>): void {
  const { files } = builder.project;
  const targets = groupBy(edits, (edit) => {
    try {
      return files.target(edit.file);
    } catch (error) {
      return void builder.fail(error, edit.at);
    }
  });
  const isFile = (path: string): boolean =>
    targets.get(path)?.some((edit) => edit.wanted && edit.definition.covers !== "folder") ?? false;
  for (const [path, group] of targets) {
    if (path === undefined) continue;
    const [folders, fileEdits] = [true, false].map((wanted) =>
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
      for (const edit of folders ?? []) planFolder(builder, path, edit);
      if (fileEdits?.length)
        planFile(
          builder,
          path,
          fileEdits,
          fileEdits.some((edit) => edit.wanted || staying.has(edit.file)),
        );
    } catch (error) {
      builder.fail(error, group[0]?.at);
    }
  }
}
