import type { Position } from "../../core/problem.js";
import { revived } from "../../core/revive.js";
import { editorsFor, loadEditors } from "../../edit/editors.js";
import type { Step } from "../../edit/steps.js";
import type { AnyFileResource, Fields } from "../../resource/types.js";
import type { ResourceRecord } from "../../state/state.js";
import type { Claimant } from "../ownership.js";
import type { Action, Change } from "../plan.js";
import { FIRST, type PlanBuilder } from "../plan-builder.js";

/** A file resource to apply or, with no `wanted`, to take back. */
export interface Edit {
  definition: AnyFileResource;
  address: string;
  /** As declared, which may be a link to the file that is written. */
  file: string;
  directory: string;
  /** `record` is the one to keep, before its steps are known. An edit that is made again from it has no `claimant`. */
  wanted?: { props: Fields; record: ResourceRecord; claimant?: Claimant } | undefined;
  /** For a move: where it takes the file, from the root. */
  destination?: string | undefined;
  /** Where a move has taken the file that it names. */
  movedTo?: string | undefined;
  /** Its file goes on at another path, with the user's edits. */
  movesTo?: string;
  /** Which recorded steps are taken back first. By default all those of a removal, and none of any other edit. */
  takesBack?(step: Step): boolean;
  step: number;
  position: number;
  at?: Position | undefined;
}

export function wantsNoFile({ definition, wanted }: Edit): boolean {
  return wanted !== undefined && definition.isAbsent?.(wanted.record.applied) === true;
}

export function hasCustomStep(record: ResourceRecord | undefined): boolean {
  return record?.steps?.some((step) => step.kind === "custom") ?? false;
}

/** Steps are data, so they can be taken back when the code that made them is gone. */
function standInFor({ type, steps }: ResourceRecord): AnyFileResource {
  const covers = steps?.some((step) => step.kind === "file") ? "whole" : "part";
  return { kind: "file", type, covers, file: () => "", snapshot: () => ({}), apply() {} };
}

/** The removal of a recorded edit. Undefined if it needs a `revert` that cannot be found. */
export function editFromRecord(
  builder: PlanBuilder,
  address: string,
  record: ResourceRecord,
): Edit | undefined {
  const found = builder.project.definitions.find(record);
  if (record.file === undefined || (found?.kind !== "file" && hasCustomStep(record))) return undefined;
  const definition = found?.kind === "file" ? found : standInFor(record);
  const { file, directory = "." } = record;
  return { definition, address, file, directory, step: 0, position: FIRST };
}

/** The edit, to be made again from its record. A definition with a `snapshot` records too little for that. */
export function asRecorded(edit: Edit | undefined, record: ResourceRecord): Edit | undefined {
  if (!edit || edit.definition.snapshot) return undefined;
  return { ...edit, wanted: { props: revived(record.applied, record.classes), record } };
}

/** Loads the editors that these edits, and the steps of these records, need. */
export async function prepareEdits(edits: Edit[], records: Iterable<ResourceRecord> = []): Promise<void> {
  const editors = [...records].flatMap(({ steps = [] }) => steps.flatMap(editorsFor));
  if (editors.length > 0) await loadEditors(...new Set(editors));
  const definitions = edits.map((edit) => edit.definition).filter((definition) => definition.prepare);
  for (const definition of new Set(definitions)) await definition.prepare?.();
}

export function describeEdit(edit: Edit, record: ResourceRecord | undefined, action: Action): Change {
  const { definition, address, file, step, wanted } = edit;
  const id = address.slice(`${definition.type}:${file}#`.length);
  const detail = definition.detail?.((wanted?.record ?? record)?.applied ?? {}) ?? id;
  const title = definition.covers === "folder" ? `${file}/` : file;
  return { address, type: definition.type, action, step, title, detail: detail || undefined, diff: "" };
}
