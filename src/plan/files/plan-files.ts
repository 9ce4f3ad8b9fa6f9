import { groupBy } from "../../core/collections.js";
import { sameJson, toJson } from "../../core/json.js";
import { parentsOf } from "../../core/paths.js";
import { RecipeError } from "../../core/problem.js";
import type { ChangedAnswer } from "../../recipe/render/inputs.js";
import { isMove, type ResourceRecord, setResource } from "../../state/state.js";
import { planMovesBack } from "../moves/plan-moves-back.js";
import { checkArrivals, planMoves } from "../moves/plan-moves.js";
import { Ownership } from "../ownership.js";
import type { PlanBuilder } from "../plan-builder.js";
import { checkAbsence, movesThatStay } from "./absent-files.js";
import { checkWritable } from "./check-writable.js";
import { describeEdit, type Edit, editFromRecord, hasCustomStep, prepareEdits } from "./edit.js";
import { spellerFor } from "./letter-case.js";
import { kindAfterDeletions } from "./make-way.js";
import { findMoves } from "./moved-files.js";
import { fileState, planFile } from "./plan-file.js";
import { type ChangedFile, hasInstall, planInstalls } from "./plan-installs.js";
import { likelyPath, placeEdit } from "./written-path.js";

function isFolder(edit: Edit): boolean {
  return edit.definition.covers === "folder";
}

function planFolder(builder: PlanBuilder, path: string, edit: Edit): void {
  const { address, wanted } = edit;
  const { created, resources } = builder.project.state;
  const { files } = builder.project;
  const kind = kindAfterDeletions(builder, path);
  // A folder that a link leads to may hold anything, so even one that exists must be inside the project.
  if (wanted) files.target(path);
  if (wanted && kind !== undefined && kind !== "folder")
    throw new RecipeError(`${path} is a file, not a folder.`, {
      hint: "Move it away, or choose another path.",
    });
  const known = resources.get(address);
  const change = describeEdit(edit, known, "none");
  builder.changes.set(address, change);
  if (!wanted) {
    if (kind === "folder" && created.has(path))
      Object.assign(change, { action: "delete", note: "if it is empty" });
    else if (known?.origin === "adopted") change.note = "it was there before, so it stays";
    return builder.record([setResource(address)]);
  }
  const isNew = kind === undefined && path !== ".";
  const origin = isNew || created.has(path) ? "created" : (known?.origin ?? "adopted");
  const ownership = wanted.claimant && new Ownership(builder, wanted.claimant, known);
  const ruling = ownership?.rule({ target: "folder", value: null, found: isNew ? "nothing" : "same" });
  const isMade = isNew && ruling?.verdict === "write";
  if (ruling?.note) change.note = ruling.note;
  const record: ResourceRecord = {
    ...(ownership?.recordFor(wanted.record, isMade) ?? wanted.record),
    origin,
  };
  const state = sameJson(record, known) ? [] : [setResource(address, record)];
  if (!isMade) return builder.record(state);
  change.action = "create";
  checkWritable(builder, path, undefined);
  builder.add({ kind: "folder", path, state }, edit.position);
}

function refuseClashes(path: string, edits: Edit[], isDeclaredFile: (path: string) => boolean): void {
  const wanted = edits.filter((edit) => edit.wanted);
  if (wanted.length === 0) return;
  const folders = wanted.some(isFolder) ? [...parentsOf(path), path] : parentsOf(path);
  const clash = folders.find(isDeclaredFile);
  if (clash)
    throw new RecipeError(`${clash} is declared both as a file and as a folder.`, {
      hint: "Change one of the two paths.",
    });
  const [whole, ...others] = wanted.filter((edit) => edit.definition.covers === "whole");
  // Two names for one file agree if they declare the same.
  const twin = others.find(
    (other) => !sameJson(toJson(other.wanted?.props ?? {}), toJson(whole?.wanted?.props ?? {})),
  );
  if (whole && twin)
    throw new RecipeError(`${whole.address} and ${twin.address} are the same file.`, {
      hint: "Declare it once.",
    });
}

/** The edits by the path that is written, which links may give several names. */
function groupByTarget(builder: PlanBuilder, edits: Edit[]): Map<string, Edit[]> {
  const spell = spellerFor(builder, edits);
  const targeted = edits.flatMap((edit) => {
    try {
      return [placeEdit(builder, edit, spell)];
    } catch (error) {
      builder.fail(error, edit.at);
      return [];
    }
  });
  const groups = groupBy(targeted, ({ path }) => path);
  return new Map([...groups].map(([path, group]) => [path, group.map(({ edit }) => edit)]));
}

/** Looks up the records in a file, whichever names they know it by, and loads what it takes to revert them. */
export function recordFinder(
  builder: PlanBuilder,
): (path: string, edits: Edit[]) => Promise<Map<string, ResourceRecord>> {
  const inFiles = [...builder.resourcesSoFar()].filter(([, record]) => !isMove(record));
  const byFile = groupBy(inFiles, ([, record]) => likelyPath(builder.project.files, record));
  return async (path, edits) => {
    const records = byFile.get(path) ?? [];
    const custom = records.flatMap(([address, record]) =>
      hasCustomStep(record) ? (editFromRecord(builder, address, record) ?? []) : [],
    );
    const found = new Map(records);
    await prepareEdits([...edits, ...custom], found.values());
    return found;
  };
}

export async function planFiles(
  builder: PlanBuilder,
  edits: Edit[],
  answersOf: (recipe: string) => ChangedAnswer[],
): Promise<void> {
  const targets = groupByTarget(builder, planMoves(builder, edits));
  const findRecords = recordFinder(builder);
  const stayingMoves = movesThatStay(builder, edits);
  const isDeclaredFile = (path: string): boolean =>
    builder.moves.get(path)?.after !== undefined ||
    (targets.get(path)?.some((edit) => edit.wanted && !isFolder(edit)) ?? false);
  const arrivals = await findMoves(builder, targets, findRecords, answersOf);
  // A file can take a folder's place only once it is known that all in the folder goes.
  const needsClearing = (path: string): boolean =>
    builder.project.state.created.get(path) === "folder" && isDeclaredFile(path);
  const ordered = [...targets].sort(([a], [b]) => Number(needsClearing(a)) - Number(needsClearing(b)));
  const installs: ChangedFile[] = [];
  for (const [path, group] of ordered) {
    try {
      refuseClashes(path, group, isDeclaredFile);
      const inFile = group.filter((edit) => !isFolder(edit)).sort((a, b) => a.position - b.position);
      const start = inFile.length > 0 && fileState(builder, path, await findRecords(path, inFile));
      if (start) checkAbsence(builder, path, inFile, start.records, stayingMoves.get(path));
      const changed = start && (await planFile(builder, start, inFile, arrivals.get(path)));
      if (changed && hasInstall(changed)) {
        // The lockfile that goes with a deleted file must be known before its folder is cleared.
        if (changed.isDeleted) await planInstalls(builder, changed);
        else installs.push(changed);
      }
      for (const edit of group.filter(isFolder)) planFolder(builder, path, edit);
    } catch (error) {
      builder.fail(error, group[0]?.at);
    }
  }
  checkArrivals(builder, edits, isDeclaredFile);
  const movedBack = planMovesBack(builder, edits);
  for (const changed of installs) {
    const path = movedBack.get(changed.path) ?? changed.path;
    await planInstalls(builder, { ...changed, path }).catch((error: unknown) => builder.fail(error));
  }
}
