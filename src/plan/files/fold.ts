import { type Json, type JsonObject, sameJson, toJson } from "../../core/json.js";
import { type Position, positionOf } from "../../core/problem.js";
import { EARLIER, isSealed } from "../../core/secrets.js";
import type { AnyFileResource, EditContext, Fields, TaskEdit } from "../../resource/types.js";
import { type ResourceRecord, setResource, type StateChange } from "../../state/state.js";
import type { FileEntry } from "../../core/disk.js";
import { Draft } from "../../edit/draft.js";
import { fileDiff } from "./file-diff.js";
import type { Action, Change } from "../plan.js";
import type { PlanBuilder } from "../plan-builder.js";

/** A file resource to apply or, with no `wanted`, to take back. */
export interface Edit {
  definition: AnyFileResource;
  address: string;
  /** As declared, which may be a link to the file that is written. */
  file: string;
  directory: string;
  record: ResourceRecord | undefined;
  wanted?: {
    props: Fields;
    applied: JsonObject;
    owners(hasChanged: boolean): string[];
    sharedWith: string[];
  };
  step: number;
  position: number;
  at?: Position | undefined;
}

interface Remarks {
  memo: Json | undefined;
  overwrote: boolean;
  conflict?: { reason: string; markers: boolean; isSettled: boolean };
  notes: string[];
}

export interface Folded {
  edit: Edit;
  change: Change;
  state: StateChange;
  hasChanged: boolean;
  task: TaskEdit;
}

/** With more edits than this, a file gets one diff, since a diff for each would take quadratic time. */
const MOST_DIFFS = 50;

/** For making an edit again from its record. A definition with a `snapshot` records too little for that. */
export function asRecorded({ applied, recipes }: ResourceRecord): Edit["wanted"] {
  return { props: applied, applied, owners: () => recipes, sharedWith: [] };
}

/** Loads the editors that these edits need. */
export async function prepareEdits(edits: Edit[]): Promise<void> {
  await Promise.all(
    [...new Set(edits.map((edit) => edit.definition))].map((definition) => definition.prepare?.()),
  );
}

export function describeEdit(
  { definition, address, file, step, wanted, record }: Edit,
  action: Action,
): Change {
  const id = address.slice(`${definition.type}:${file}#`.length);
  const detail = definition.detail?.(wanted?.applied ?? record?.applied ?? {}) ?? id;
  const title = definition.covers === "folder" ? `${file}/` : file;
  return { address, type: definition.type, action, step, title, detail: detail || undefined, diff: "" };
}

export function recordFor(
  builder: PlanBuilder,
  edit: Edit,
  origin: ResourceRecord["origin"],
  memo?: Json,
): ResourceRecord | undefined {
  const { definition, record, wanted, file, position } = edit;
  if (!wanted) return undefined;
  const recipes = wanted.owners(!sameJson(record?.applied, wanted.applied));
  const next = {
    type: definition.type,
    recipes,
    origin,
    order: builder.orderFor(record, position),
    file,
    applied: wanted.applied,
    memo,
  };
  return sameJson(next, record) ? record : next;
}

/** Folds one file's edits over its content, in order. */
export class Fold {
  readonly draft: Draft;
  readonly results: Folded[] = [];
  private readonly masksValues: boolean;

  constructor(
    private readonly builder: PlanBuilder,
    path: string,
    private readonly before: FileEntry | undefined,
    private readonly edits: Edit[],
  ) {
    this.draft = new Draft(path, before);
    this.masksValues = edits.some(({ definition }) => definition.masksValues);
    const diffsEach = edits.length <= MOST_DIFFS;
    for (const edit of edits) {
      try {
        this.results.push(this.run(edit, diffsEach));
      } catch (error) {
        builder.fail(error, edit.at);
      }
    }
    const last = this.results.findLast((result) => result.hasChanged);
    if (last && !diffsEach)
      last.change.diff = this.diffFrom(
        before,
        edits.every((edit) => edit.wanted),
      );
  }

  private run(edit: Edit, diffs: boolean): Folded {
    const { draft } = this;
    const { definition, record, wanted } = edit;
    const remarks: Remarks = { memo: record?.memo, overwrote: false, notes: [] };
    const context = this.contextFor(edit, remarks);
    const [entry, revision] = [diffs ? draft.entry : undefined, draft.revision];
    if (wanted) definition.apply(draft, wanted.props, context);
    else if (record) definition.revert(draft, record.applied, context);
    const hasChanged = draft.revision !== revision;

    const { conflict, overwrote, notes } = remarks;
    const isUpdate =
      overwrote || (wanted && record && this.before && !sameJson(record.applied, wanted.applied));
    const action =
      conflict && !conflict.isSettled
        ? "conflict"
        : !hasChanged
          ? "none"
          : isUpdate
            ? "update"
            : wanted
              ? "create"
              : "delete";
    const change = describeEdit(edit, action);
    if (hasChanged && diffs) change.diff = this.diffFrom(entry, wanted !== undefined);
    // On another clone the secret that it wrote before is not known, but it is among the lines that go.
    if (hasChanged && definition.covers !== "whole" && isSealed(record?.applied))
      for (const [line] of change.diff.matchAll(/(?<=^-).+/gm))
        this.builder.project.secrets.add(line.trim(), EARLIER);
    if (action === "conflict") Object.assign(change, { note: conflict?.reason, canMerge: conflict?.markers });
    else if (notes.length > 0) change.note = notes.join("; ");

    const isOurs = record !== undefined && record.origin !== "adopted";
    const origin = isOurs ? record.origin : !hasChanged ? "adopted" : overwrote ? "changed" : "created";
    const state = setResource(edit.address, recordFor(this.builder, edit, origin, remarks.memo));
    return {
      edit,
      change,
      state,
      hasChanged,
      task: { applied: wanted?.applied ?? record?.applied ?? {}, isRemoval: !wanted },
    };
  }

  private diffFrom(entry: FileEntry | undefined, showsNewValues: boolean): string {
    return fileDiff(this.draft.path, entry, this.draft.entry, {
      masksValues: this.masksValues,
      showsNewValues,
    });
  }

  private contextFor(edit: Edit, remarks: Remarks, isTrial = false): EditContext {
    const { builder } = this;
    const { record, wanted, address, at } = edit;
    return {
      previous: record && {
        applied: record.applied,
        memo: record.memo,
        adopted: record.origin === "adopted",
        sharedWith: wanted?.sharedWith ?? [],
      },
      remember: (memo) => void (remarks.memo = toJson<Json>(memo)),
      overwrote: () => void (remarks.overwrote = true),
      note: (text) => void remarks.notes.push(text),
      warn: (message, hint) => void (isTrial || builder.warnings.push({ message, hint, ...positionOf(at) })),
      conflict(reason, { markers = false } = {}) {
        const resolution = isTrial ? "keep" : builder.options.resolutionFor(address);
        remarks.conflict = { reason, markers, isSettled: resolution !== undefined };
        if (resolution === "keep") remarks.notes.push(`kept as it is: ${reason}`);
        return resolution;
      },
      withoutEdits: () => this.withoutEdits(),
      // Last, because V8 is many times slower to add fields after a spread.
      ...builder.project.context(edit.directory),
    };
  }

  private withoutEdits(): string {
    const trial = new Draft(this.draft.path, this.draft.entry);
    for (const edit of this.edits.toReversed()) {
      const { definition, record, wanted } = edit;
      if (!wanted || !record || record.origin === "adopted" || definition.covers === "whole") continue;
      definition.revert(
        trial,
        record.applied,
        this.contextFor(edit, { memo: undefined, overwrote: false, notes: [] }, true),
      );
    }
    return trial.text;
  }
}
