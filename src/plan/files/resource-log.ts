import type { Json } from "../../core/json.js";
import type { Claim, Owner, Verdict } from "../../edit/claim.js";
import { type KeyPath, replacedSomething, type Step, type StepLog, targetOf } from "../../edit/steps.js";
import type { FileSteps } from "./file-steps.js";
import type { Entry } from "./step-stack.js";
import type { Turn } from "./turn.js";

/** What the editors write to during one resource's turn. */
export class ResourceLog implements StepLog {
  private readonly address: string;

  constructor(
    private readonly file: FileSteps,
    private readonly turn: Turn,
    readonly claim: (claim: Claim) => Verdict,
  ) {
    this.address = turn.edit.address;
  }

  get earlier(): Step[] {
    const { stack } = this.file;
    const inForce = stack.of(this.address).filter((entry) => entry.fate === "stays" && stack.isOnTop(entry));
    return inForce.map(({ step }) => step);
  }

  others(): Step[] {
    return this.file.stack.oldestFirst(({ address }) => address !== this.address);
  }

  get owner(): Owner | undefined {
    return this.turn.edit.wanted?.claimant?.owner;
  }

  isWrittenByOther(step: Step): boolean {
    return this.file.stack.at(targetOf(step)).some(({ address }) => address !== this.address);
  }

  hasItem(list: KeyPath, isSuch: (item: Json) => boolean): boolean {
    const others = this.file.stack.inside(list).filter(({ address }) => address !== this.address);
    return others.some(
      ({ step }) => step.kind === "item" && step.path.length === list.length && isSuch(step.value),
    );
  }

  add(step: Step): void {
    const entry = this.noteChange(step);
    this.file.stack.add(entry);
    if (step.kind === "file") this.file.setCheckpoint();
  }

  amend(earlier: Step, amended: Step, change?: Step): void {
    const { file } = this;
    for (const entry of this.entriesOf([earlier])) file.stack.delete(entry);
    file.stack.add(this.entryFor(amended));
    file.isDisturbed = true;
    if (change) this.noteChange(change);
    else file.setCheckpoint();
  }

  supersede(earlier: Step): void {
    for (const entry of this.entriesOf([earlier])) entry.fate = "replaced";
  }

  takeBack(steps: readonly Step[]): void {
    const entries = this.entriesOf(steps);
    // What is the user's stays, and so does what another recipe wrote at the same address.
    if (entries.length === 0 || (this.owner === "user" && this.turn.record?.recipes.length)) return;
    for (const entry of entries) entry.fate = "leaves";
    this.file.takeBack(entries);
    this.file.noteDisturbance();
    this.turn.overwrote = true;
  }

  withoutParts(): Buffer | undefined {
    return this.file.withoutParts();
  }

  forgetParts(): void {
    this.file.forgetParts();
  }

  conceal(text: string): string {
    return this.file.secrets.seal(text, undefined, { address: this.address });
  }

  /** Numbers a change, and keeps it for the check that reverts them all. */
  private noteChange(step: Step): Entry {
    const entry = this.entryFor({ order: this.file.nextOrder(), ...step });
    if (replacedSomething(step)) this.turn.overwrote = true;
    this.file.checkpoint.made.push(entry);
    return entry;
  }

  private entryFor(step: Step): Entry {
    const isWhole = this.turn.edit.definition.covers === "whole";
    return { address: this.address, step, stored: step, isWhole, fate: "stays" };
  }

  private entriesOf(steps: readonly Step[]): Entry[] {
    const wanted = new Set(steps);
    return this.file.stack.of(this.address).filter((entry) => wanted.has(entry.step));
  }
}
