import { type Json, mapStrings, sameJson, toJson } from "../../core/json.js";
import { positionOf, type Problem } from "../../core/problem.js";
import { revived } from "../../core/revive.js";
import { isSealed, nameInSeal, SEALED } from "../../core/secrets.js";
import type { Verdict } from "../../edit/claim.js";
import type { Draft } from "../../edit/draft.js";
import { ABSENT, isScaffolding, left, type Reversal, REVERTED, type Step } from "../../edit/steps.js";
import { isFromProgram, isSameType, provenanceOf } from "../../resource/provenance.js";
import type { EditContext, Resolution } from "../../resource/types.js";
import type { ResourceRecord } from "../../state/state.js";
import type { Ownership, Ruling } from "../ownership.js";
import type { Action, Change } from "../plan.js";
import type { PlanBuilder } from "../plan-builder.js";
import { describeEdit, type Edit, wantsNoFile } from "./edit.js";

export function isEffective(step: Step): boolean {
  return !isScaffolding(step);
}

/** One resource's part in the fold of a file: what its definition is told, and all that comes of it. */
export class Turn {
  isApplied = false;
  hasChanged = false;
  overwrote = false;
  replacesYours = false;
  /** Set for a resource that a running recipe declares. */
  ownership: Ownership | undefined;
  /** What `revert` will need. */
  memo: Json | undefined;
  /** What was thrown, if the edit failed. */
  failure: { error: unknown } | undefined;
  readonly diffs: string[] = [];
  readonly notes = new Set<string>();
  readonly warnings: Problem[] = [];
  private conflict: { reason: string; markers: boolean; isSettled: boolean } | undefined;

  constructor(
    private readonly builder: PlanBuilder,
    readonly edit: Edit,
    readonly record: ResourceRecord | undefined,
  ) {
    this.memo = record?.memo;
  }

  warn(message: string, hint?: string): void {
    this.warnings.push({ message, hint, ...positionOf(this.edit.at) });
  }

  askToOverwrite(reason: string, markers = false): Resolution | undefined {
    const resolution = this.builder.options.resolutionFor(this.edit.address);
    this.conflict = { reason, markers, isSettled: resolution !== undefined };
    if (resolution === "keep") this.notes.add(`kept as it is: ${reason}`);
    else if (resolution === "overwrite") this.replacesYours = true;
    return resolution;
  }

  follow({ verdict, note, conflict, replacesYours }: Ruling): Verdict {
    if (note) this.notes.add(note);
    if (conflict && !this.conflict) this.conflict = conflict;
    if (replacesYours) this.replacesYours = true;
    return verdict;
  }

  /** `steps` are those that the resource has in the file now. */
  context(steps: readonly Step[], withoutEdits: () => string): EditContext {
    const { record, edit } = this;
    const adopted = !steps.some(isEffective);
    const isOnlyLeftover = record?.recipes.length === 0 && adopted;
    const previous = record && {
      applied: revived(record.applied, record.classes),
      memo: this.memo,
      adopted,
      sharedWith: edit.wanted?.claimant?.sharedWith ?? [],
    };
    return {
      previous: isOnlyLeftover ? undefined : previous,
      remember: (memo) => {
        this.memo = toJson<Json>(memo);
      },
      overwrote: () => {
        this.overwrote = true;
      },
      note: (text) => {
        this.notes.add(text);
      },
      warn: (message, hint) => this.warn(message, hint),
      conflict: (reason, options) => this.askToOverwrite(reason, options?.markers),
      withoutEdits,
      // Last, because V8 is many times slower to add fields after a spread.
      ...this.builder.project.context(edit.directory),
    };
  }

  /** Whether the definition is the one that made the recorded edit, or that one moved. */
  canRevertRecorded(): boolean {
    const { definition } = this.edit;
    const recorded = this.record?.definedBy;
    const isSame = isSameType(recorded, provenanceOf(definition)) || recorded?.code === definition.code;
    return definition.revert !== undefined && (isSame || isFromProgram(definition));
  }

  /** Calls the definition's own `revert`, which says nothing of how it went. */
  revertCustom(draft: Draft, withoutEdits: () => string, isStillThere: () => boolean): Reversal {
    const { definition } = this.edit;
    const what = `the edit of <${definition.type}>`;
    if (!definition.revert) return left(what, "its definition no longer has a revert()");
    const context = this.context([{ kind: "custom" }], withoutEdits);
    // On another clone the state has only the name of a secret, which the environment may have.
    const unseal = (text: string): string =>
      text.replace(SEALED, (seal) => context.env(nameInSeal(seal)) ?? seal);
    const { applied = {}, classes } = this.record ?? {};
    const { revision } = draft;
    definition.revert(draft, revived(mapStrings(applied, unseal), classes), context);
    if (draft.revision !== revision) return REVERTED;
    if (this.conflict !== undefined || this.warnings.length > 0 || !draft.exists) return ABSENT;
    if (isSealed(applied)) return left(what, "it holds a secret that was known only on another machine");
    return isStillThere() ? left(what, "its revert() changed nothing") : ABSENT;
  }

  /** The record of a wanted resource that ends with these steps. */
  recordWith(wanted: ResourceRecord, steps: Step[]): ResourceRecord {
    const known = this.record?.steps?.some(isEffective) ? this.record.origin : undefined;
    const fresh = this.overwrote ? "changed" : "created";
    const origin = steps.some(isEffective) ? (known ?? fresh) : "adopted";
    const next: ResourceRecord = {
      ...(this.ownership?.recordFor(wanted, this.hasChanged) ?? wanted),
      origin,
      memo: this.memo,
      steps: steps.length > 0 ? steps : undefined,
    };
    return this.record && sameJson(next, this.record) ? this.record : next;
  }

  describe(fileExisted: boolean): Change {
    const change = describeEdit(this.edit, this.record, this.action(fileExisted));
    change.diff = this.diffs.join("\n");
    if (change.action === "conflict")
      return { ...change, note: this.conflict?.reason, canMerge: this.conflict?.markers };
    if (this.replacesYours && change.action !== "none") change.replacesYours = true;
    return this.notes.size > 0 ? { ...change, note: [...this.notes].join("; ") } : change;
  }

  private action(fileExisted: boolean): Action {
    const { record, edit } = this;
    if (this.conflict && !this.conflict.isSettled) return "conflict";
    if (!this.hasChanged) return "none";
    if (wantsNoFile(edit)) return "delete";
    const wasAbsent = record !== undefined && edit.definition.isAbsent?.(record.applied);
    if (wasAbsent && !fileExisted) return "create";
    if (this.overwrote) return "update";
    if (!edit.wanted) return "delete";
    if (this.replacesYours) return "update";
    const isDeclaredAnew = record !== undefined && !sameJson(record.applied, edit.wanted.record.applied);
    return fileExisted && isDeclaredAnew ? "update" : "create";
  }
}
