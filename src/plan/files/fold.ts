import { listOfNames } from "../../core/names.js";
import { textOrEmpty, tryDecode } from "../../core/encoding.js";
import { sameJson } from "../../core/json.js";
import { Draft } from "../../edit/draft.js";
import { isAsWritten } from "../../edit/file-step.js";
import { isOriginalUnknown, left, replacedSomething, type Reversal } from "../../edit/steps.js";
import { isLeftover, type ResourceRecord } from "../../state/state.js";
import type { PlanBuilder } from "../plan-builder.js";
import { asRecorded, type Edit, editFromRecord, hasCustomStep } from "./edit.js";
import { hearClaims } from "./hear-claims.js";
import { type DefinitionHooks, FileSteps } from "./file-steps.js";
import { formatterFor } from "./formatter-for.js";
import { Probe } from "./probe.js";
import type { FoundFile, Referee } from "./referee.js";
import { ResourceLog } from "./resource-log.js";
import type { Entry } from "./step-stack.js";
import { TidyEdits } from "./tidy-edits.js";
import { isEffective, Turn } from "./turn.js";
import { Turns } from "./turns.js";

export interface FileState extends FoundFile {
  /** It was made to hold edits of its parts, and goes with the last of them. */
  isHolder: boolean;
  /** The same for every fold of the file in one plan. */
  referee: Referee;
}

export interface FoldOptions {
  /** Other resources rely on the whole file's content, so it is not taken back yet. */
  keepsWhole?: boolean;
  /** The fold is only a check, so it needs no diffs. */
  isTrial?: boolean;
}

/** Folds edits over one file: what leaves is taken back, then the whole file is written, and then its parts. */
export class Fold {
  readonly draft: Draft;
  readonly turns: Turns;
  readonly steps: FileSteps;
  readonly end: FileState;
  private isHolder: boolean;
  /** Leaving whole-file steps that wait for other resources. */
  private readonly keptWholes = new Set<Entry>();

  constructor(
    private readonly builder: PlanBuilder,
    readonly start: FileState,
    private readonly edits: Edit[],
    private readonly options: FoldOptions = {},
  ) {
    this.draft = new Draft(start.path, start.entry);
    this.isHolder = start.isHolder;
    this.turns = new Turns(builder, this.draft, start.records, edits, !options.isTrial);
    const hooks: DefinitionHooks = {
      revertCustom: (address, draft) => this.revertCustom(address, draft),
      isEmptyHolder: (draft) => this.isEmptyHolder(draft),
    };
    const { files, secrets } = builder.project;
    this.steps = new FileSteps(this.draft, secrets, hooks, formatterFor(files, start.path, start.referee));
    this.loadSteps();

    const wanted = edits.filter((edit) => edit.wanted);
    const [wholes, parts] = [wanted.filter(isWhole), wanted.filter((edit) => !isWhole(edit))];
    if (edits.some((edit) => !edit.wanted || edit.takesBack))
      this.takeBackLeaving(wholes.length === 0 && parts.length > 0);
    this.steps.setCheckpoint();
    for (const edit of wholes) this.apply(edit);
    new TidyEdits(this.draft, this.steps, this.turns).applyAll(parts, (edit) => this.apply(edit));
    this.takeBackEmptied();
    // It was kept for edits that have turned out to write nothing.
    if (this.steps.reverted.length > 0 && this.isEmptyHolder(this.draft)) {
      this.draft.bytes = undefined;
      this.steps.noteDisturbance();
    }
    this.turns.finish();
    this.end = { ...start, entry: this.draft.entry, records: this.settle(), isHolder: this.isHolder };
  }

  /** The recipes that still have a resource in the file afterwards. */
  private stayingRecipes(): string[] {
    const others = [...this.start.records].filter(([address]) => !this.turns.isEdited(address));
    const records = [...others.map(([, record]) => record), ...this.edits.map((edit) => edit.wanted?.record)];
    return [...new Set(records.flatMap((record) => record?.recipes ?? []))];
  }

  private loadSteps(): void {
    for (const [address, record] of this.start.records) {
      const edit = this.turns.editAt(address);
      for (const step of record.steps ?? []) {
        const isCustomWhole = step.kind === "custom" && edit !== undefined && isWhole(edit);
        const entry = this.steps.load(address, step, step.kind === "file" || isCustomWhole);
        if (this.turns.isEdited(address) && (edit?.takesBack?.(step) ?? !edit?.wanted)) entry.fate = "leaves";
      }
    }
  }

  private takeBackLeaving(keepsHolder: boolean): void {
    const { steps, draft, turns } = this;
    // What earlier removals had to leave behind gets another try.
    for (const [address, record] of this.start.records) {
      if (!isLeftover(record) || turns.isEdited(address)) continue;
      for (const entry of steps.stack.of(address)) entry.fate = "leaves";
    }
    const leaving = steps.stack.all().filter(({ fate }) => fate === "leaves");
    const { revision } = draft;
    turns.attempt(() => {
      const parts = leaving.filter((entry) => !entry.isWhole);
      steps.takeBackTidily(parts, (entry) => turns.beginFor(entry));
      const wholes = leaving.filter((entry) => entry.isWhole);
      const reversals = steps.stack.unwind(wholes, (entry) => this.takeBackWhole(entry));
      for (const [entry, reversal] of reversals) entry.reversal = reversal;
    });
    for (const { address, step, reversal } of leaving) {
      const turn = turns.of(address);
      if (!turn || reversal?.outcome !== "reverted") continue;
      if (replacedSomething(step)) turn.overwrote = true;
      if (reversal.takesYours) turn.replacesYours = true;
    }
    if (draft.revision === revision) return;
    steps.isDisturbed = true;
    if (!keepsHolder && this.isEmptyHolder(draft)) draft.bytes = undefined;
  }

  /** An edit that has changed may have taken the last content out of a block that a removal had to leave behind. */
  private takeBackEmptied(): void {
    const { steps, turns } = this;
    const revertedBefore = steps.reverted.length;
    if (revertedBefore === 0) return;
    const blocks = [...this.start.records]
      .filter(([address, record]) => isLeftover(record) && !turns.isEdited(address))
      .flatMap(([address]) => steps.stack.of(address))
      .filter(({ step }) => "isScaffolding" in step);
    turns.attempt(() => steps.takeBackTidily(blocks, () => {}));
    if (steps.reverted.length > revertedBefore) steps.noteDisturbance();
  }

  private takeBackWhole(entry: Entry): Reversal {
    const { steps, draft } = this;
    const { step, address } = entry;
    const turn = this.turns.beginFor(entry);
    const recipes = this.stayingRecipes();
    const isKept = this.turns.isEdited(address) ? this.options.keepsWhole : recipes.length > 0;
    if (isKept && draft.exists) {
      if (step.kind === "file") this.keptWholes.add(entry);
      return left(
        `the content of <${turn?.edit.definition.type}>`,
        `it holds an edit of ${listOfNames(recipes)}`,
      );
    }
    const beneath = step.kind === "file" ? steps.withoutParts() : undefined;
    const isUntouched = step.kind === "file" && beneath !== undefined && isAsWritten(beneath, step);
    const isMoved = turn?.edit.movesTo !== undefined;
    let reversal = steps.revert(entry, draft, steps.stack, isUntouched || isMoved);
    if (
      reversal.outcome === "left" &&
      reversal.canBeForced &&
      turn?.askToOverwrite(reversal.reason) !== "keep"
    )
      reversal = steps.revert(entry, draft, steps.stack, true);
    if (reversal.outcome === "reverted") steps.forgetParts();
    return reversal;
  }

  private apply(edit: Edit): void {
    const { draft, steps, turns } = this;
    const { definition, address, wanted } = edit;
    const turn = turns.begin(edit);
    const present = steps.stack.of(address).map(({ step }) => step);
    const isCustomThere = present.some((step) => step.kind === "custom");
    // The file has been written anew, so what the edit remembered of the old one is void.
    if (hasCustomStep(turn.record) && !isCustomThere) turn.memo = undefined;
    const { revision, exists } = draft;
    const hear = hearClaims(this.builder, this.start.referee, turn, draft);
    turn.isApplied = !hear;
    if (!hear) return;
    draft.steps = new ResourceLog(steps, turn, hear);
    const context = turn.context(present, () => this.textWithoutParts());
    turns.attempt(() => definition.apply(draft, wanted?.props ?? {}, context));
    turn.isApplied = true;
    if (draft.revision === revision) return;
    if (isWhole(edit) && turn.overwrote && present.length === 0 && !definition.revert)
      for (const reason of steps.leftInCopy)
        turn.warn(`In the copy of ${draft.path} that is kept, ${reason}.`);
    if (!exists) {
      this.isHolder = !isWhole(edit);
      steps.forgetRemovedImports();
    }
    if (isCustomThere && !turn.canRevertRecorded()) {
      turn.warn(
        `In ${draft.path}, the earlier edit of <${definition.type}> may stay, because other code made it.`,
      );
      for (const entry of steps.stack.of(address))
        if (!definition.revert && entry.step.kind === "custom") steps.stack.delete(entry);
    }
    if (!definition.revert) return;
    if (isWhole(edit)) steps.isDisturbed = true;
    if (isCustomThere) steps.noteDisturbance();
    else draft.steps.add({ kind: "custom" });
  }

  private revertCustom(address: string, draft: Draft): Reversal {
    const record = this.turns.recordAt(address);
    const edit = record && (this.turns.editAt(address) ?? editFromRecord(this.builder, address, record));
    if (!record || !edit) return left(address, "the code that takes it back is not loaded");
    // What a definition says during a rehearsal is not shown.
    const turn = (draft === this.draft && this.turns.of(address)) || new Turn(this.builder, edit, record);
    const again = asRecorded(edit, record);
    const isStillThere = (): boolean =>
      !again || new Probe(this.builder, draft.path, draft.entry).holds(again, record);
    const withoutEdits = (): string => (draft === this.draft ? this.textWithoutParts() : draft.text);
    return turn.revertCustom(draft, withoutEdits, isStillThere);
  }

  private textWithoutParts(): string {
    const bytes = this.steps.withoutParts();
    return textOrEmpty(bytes);
  }

  private isEmptyHolder({ bytes }: Draft): boolean {
    const text = this.isHolder && bytes ? tryDecode(bytes)?.text : undefined;
    if (text === undefined) return false;
    const definitions = new Set(this.edits.map((edit) => edit.definition));
    return text.trim() === "" || [...definitions].some((definition) => definition.isBlank?.(text));
  }

  /** Says what could not be taken back, and returns the records that the file has now. */
  private settle(): Map<string, ResourceRecord> {
    const { stack } = this.steps;
    const open = stack.all().filter(({ fate }) => fate !== "stays");
    const recipes = open.length > 0 ? this.stayingRecipes() : [];
    const waiting = new Set(recipes.length > 0 ? [...this.steps.stepsThatWait(), ...this.keptWholes] : []);
    for (const entry of open) {
      const isWaiting = waiting.has(entry);
      if (entry.fate === "leaves" && isWorthTelling(entry))
        this.turns.report(entry, isWaiting ? recipes : undefined);
      if (!isWaiting) this.steps.drop(entry);
    }
    const records = new Map<string, ResourceRecord>();
    for (const address of new Set([
      ...this.start.records.keys(),
      ...this.edits.map((edit) => edit.address),
    ])) {
      const record = this.recordAfter(address);
      if (record) records.set(address, record);
    }
    return records;
  }

  private recordAfter(address: string): ResourceRecord | undefined {
    const steps = this.steps.stack.of(address).map((entry) => entry.stored);
    const known = this.start.records.get(address);
    const turn = this.turns.of(address);
    if (turn?.edit.wanted) return turn.recordWith(turn.edit.wanted.record, steps);
    if (!known) return undefined;
    if (this.turns.isEdited(address) || isLeftover(known))
      return steps.length > 0 ? { ...known, recipes: [], memo: undefined, steps } : undefined;
    if (sameJson(steps, known.steps ?? [])) return known;
    return steps.length > 0
      ? { ...known, steps }
      : { ...known, origin: "adopted", memo: undefined, steps: undefined };
  }
}

function isWhole(edit: Edit): boolean {
  return edit.definition.covers === "whole";
}

/** A container that holds the user's content is theirs now, and nothing of the recipe's is left. */
function isWorthTelling({ step }: Entry): boolean {
  return isEffective(step) || isOriginalUnknown(step);
}
