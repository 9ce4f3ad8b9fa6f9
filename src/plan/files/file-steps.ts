import { EARLIER, reveal, type Secrets } from "../../core/secrets.js";
import { Draft } from "../../edit/draft.js";
import { isAsWritten } from "../../edit/file-step.js";
import type { Formatter } from "../../edit/prettier/formatter.js";
import { revertStep } from "../../edit/revert.js";
import { isScaffolding, left, replacedSomething, type Reversal, type Step } from "../../edit/steps.js";
import { unsealStep } from "../../edit/unseal.js";
import { marksUnclean } from "./layout-steps.js";
import { type Entry, StepStack } from "./step-stack.js";
import { STILL_NEEDED, TidyUnwind } from "./tidy-unwind.js";

/** What only the definitions of a file's resources know. */
export interface DefinitionHooks {
  revertCustom(address: string, draft: Draft): Reversal;
  /** The file was only made to hold edits, and holds nothing. */
  isEmptyHolder(draft: Draft): boolean;
}

/** Keeps a file's steps in line with its draft, and takes them back. */
export class FileSteps {
  readonly stack = new StepStack();
  /** Something was taken out or changed in place, so an edit that relied on it may no longer hold. */
  isDisturbed = false;
  /** Reverting the steps `made` since the checkpoint must give its `bytes` back. */
  checkpoint: { bytes: Buffer | undefined; made: Entry[] } = { bytes: undefined, made: [] };
  /** Why some edits are still in what `withoutParts` gave last. */
  leftInCopy: string[] = [];
  readonly reverted: Entry[] = [];
  /** The steps for the formatting that this fold has done. */
  readonly newLayouts: Entry[] = [];
  private highestOrder = 0;
  private isUnclean = false;

  constructor(
    private readonly draft: Draft,
    readonly secrets: Secrets,
    private readonly hooks: DefinitionHooks,
    private readonly prettier?: Formatter,
  ) {}

  /** Undefined if the file is not to be formatted. */
  get formatter(): Formatter | undefined {
    return this.isUnclean ? undefined : this.prettier;
  }

  load(address: string, stored: Step, isWhole: boolean): Entry {
    const step = unsealStep(stored, this.draft, (secret) => this.secrets.add(secret, EARLIER));
    const entry: Entry = { address, step, stored, isWhole, fate: "stays" };
    this.highestOrder = Math.max(this.highestOrder, step.order ?? 0);
    if (step.kind === "layout" && step.guessed) this.prettier?.prefer(step.guessed);
    this.isUnclean ||= marksUnclean(entry);
    this.stack.add(entry);
    return entry;
  }

  addLayout(entry: Entry): void {
    this.isUnclean ||= marksUnclean(entry);
    this.stack.add(entry);
    this.newLayouts.push(entry);
  }

  nextOrder(): number {
    return ++this.highestOrder;
  }

  setCheckpoint(): void {
    this.checkpoint = { bytes: this.draft.bytes, made: [] };
  }

  /** For a change that no step reverses. */
  noteDisturbance(): void {
    this.isDisturbed = true;
    this.setCheckpoint();
  }

  /** For the middle of a turn, where an editor may hold the document open. The turn's end sees to the layout. */
  takeBack(entries: Entry[]): void {
    this.note(this.stack.unwind(entries, (entry) => this.revert(entry, this.draft, this.stack, false)));
  }

  /** Takes steps back between turns, and keeps a clean file clean. `before` is called ahead of each attempt. */
  takeBackTidily(entries: Entry[], before: (entry: Entry) => void): void {
    const tidy = new TidyUnwind(this.formatter, this.draft, before);
    this.note(tidy.unwind(this.stack, entries, (entry) => this.revert(entry, this.draft, this.stack, false)));
    for (const { by, marks } of tidy.opened) {
      const step: Step = { order: this.nextOrder(), kind: "layout", opened: marks };
      this.stack.add({ ...by, step, stored: step, reversal: STILL_NEEDED });
    }
  }

  /**
   * Forgets a step that is still in the stack. Where its resource has put the value back over an edit by hand, the new
   * step takes over what the first one replaced, so that taking it back gives the file from before the recipe.
   */
  drop(entry: Entry): void {
    const { stack } = this;
    const { step: first, address, fate } = entry;
    const heir =
      fate === "replaced" ? stack.covering(entry).find((other) => other.address === address) : undefined;
    stack.delete(entry);
    if (!heir || heir.step.kind !== first.kind || !replacedSomething(heir.step)) return;
    if (first.kind !== "value" && first.kind !== "variable") return;
    const blank = first.kind === "value" ? first.blank : undefined;
    const step = { ...heir.step, order: first.order, was: first.was, blank } as Step;
    stack.delete(heir);
    stack.add({ ...heir, step, stored: step });
  }

  revert({ address, step }: Entry, draft: Draft, stack: StepStack, isForced: boolean): Reversal {
    if (step.kind === "custom") return this.hooks.revertCustom(address, draft);
    return revertStep(draft, step, stack, isForced);
  }

  /** Takes steps back in another draft, to see what would happen. A step that fails counts as left. */
  rehearse(entries: Entry[], draft: Draft, isForced: boolean): Map<Entry, Reversal> {
    const stack = new StepStack(entries);
    const tidy = new TidyUnwind(this.formatter, draft);
    return tidy.unwind(stack, entries, (entry) => this.tryRevert(entry, draft, stack, isForced));
  }

  /** The same with no formatting, which does not change what can be taken back. */
  rehearseAsWritten(entries: Entry[], draft: Draft, isForced: boolean): Map<Entry, Reversal> {
    const stack = new StepStack(entries);
    return stack.unwind(entries, (entry) => this.tryRevert(entry, draft, stack, isForced));
  }

  withoutParts(): Buffer | undefined {
    const parts = this.parts();
    let trial = this.copyOfDraft();
    let reversals = this.rehearseAsWritten(parts, trial, true);
    // Where that is enough, a plan that changes nothing need not load Prettier.
    if (this.formatter && parts.length > 0 && !this.isAsWholeWrote(trial)) {
      trial = this.copyOfDraft();
      reversals = this.rehearse(parts, trial, true);
    }
    this.leftInCopy = [...reversals].flatMap(([{ step }, reversal]) =>
      reversal.outcome === "left" && !isScaffolding(step) ? [reversal.reason] : [],
    );
    return this.hooks.isEmptyHolder(trial) ? undefined : trial.bytes;
  }

  forgetParts(): void {
    const parts = this.parts();
    for (const entry of parts) this.stack.delete(entry);
    if (parts.length > 0 || this.draft.exists) this.isDisturbed = true;
  }

  /** What was taken out of a file that has since been deleted does not belong in a new one. */
  forgetRemovedImports(): void {
    // A clone that does not know the import may never have had the file, if git ignores it.
    const isKnown = ({ step }: Entry): boolean =>
      step.kind === "unimport" && step.was !== undefined && reveal(step.was) !== undefined;
    for (const entry of this.parts().filter(isKnown)) this.stack.delete(entry);
  }

  /**
   * Of the steps that were to go and are still there, those that can go once other resources' steps have gone.
   * They stay in the state until then. No later run could find the `revert` of a custom step, so that never waits.
   */
  stepsThatWait(): Set<Entry> {
    let rehearsal: Map<Entry, Reversal> | undefined;
    const wouldGo = (entry: Entry): boolean => {
      rehearsal ??= this.rehearseAsWritten(this.parts(), this.copyOfDraft(), false);
      return rehearsal.get(entry)?.outcome === "reverted";
    };
    const waits = (entry: Entry): boolean => {
      if (entry.fate === "stays" || entry.step.kind === "custom") return false;
      if (entry.fate === "replaced") return wouldGo(entry);
      if (this.stack.covering(entry).some(({ fate }) => fate === "stays")) return true;
      return isScaffolding(entry.step) ? entry.reversal?.outcome !== "absent" : wouldGo(entry);
    };
    return new Set(this.stack.all().filter(waits));
  }

  private note(reversals: Map<Entry, Reversal>): void {
    for (const [entry, reversal] of reversals) {
      entry.reversal = reversal;
      if (reversal.outcome === "reverted") this.reverted.push(entry);
    }
  }

  private tryRevert(entry: Entry, draft: Draft, stack: StepStack, isForced: boolean): Reversal {
    try {
      return this.revert(entry, draft, stack, isForced);
    } catch {
      return left("the edit", "taking it back fails");
    }
  }

  private isAsWholeWrote({ bytes }: Draft): boolean {
    return !bytes || this.stack.all().some(({ step }) => step.kind === "file" && isAsWritten(bytes, step));
  }

  private parts(): Entry[] {
    return this.stack.all().filter((entry) => !entry.isWhole);
  }

  private copyOfDraft(): Draft {
    return new Draft(this.draft.path, this.draft.entry);
  }
}
