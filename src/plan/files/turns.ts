import { listOfNames } from "../../core/names.js";
import type { FileEntry } from "../../core/disk.js";
import { EARLIER, isSealed } from "../../core/secrets.js";
import type { Draft } from "../../edit/draft.js";
import type { ResourceRecord } from "../../state/state.js";
import type { PlanBuilder } from "../plan-builder.js";
import { type Edit, editFromRecord, hasCustomStep } from "./edit.js";
import { fileDiff } from "./file-diff.js";
import type { Entry } from "./step-stack.js";
import { isEffective, Turn } from "./turn.js";

/** With more edits than this, a file gets one diff, since a diff for each would take quadratic time. */
const MOST_DIFFS = 50;

/** Puts each change to a draft down to the resource whose turn it is. */
export class Turns {
  private readonly edits: Map<string, Edit>;
  private readonly turns = new Map<string, Turn>();
  private readonly first: FileEntry | undefined;
  private readonly diffsEach: boolean;
  private current: { turn: Turn; revision: number; entry: FileEntry | undefined } | undefined;

  constructor(
    private readonly builder: PlanBuilder,
    private readonly draft: Draft,
    private readonly records: Map<string, ResourceRecord>,
    edits: Edit[],
    private readonly makesDiffs: boolean,
  ) {
    this.edits = new Map(edits.map((edit) => [edit.address, edit]));
    for (const edit of edits)
      this.turns.set(edit.address, new Turn(builder, edit, records.get(edit.address)));
    this.first = draft.entry;
    this.diffsEach = makesDiffs && edits.length <= MOST_DIFFS;
  }

  all(): Turn[] {
    return [...this.turns.values()];
  }

  of(address: string): Turn | undefined {
    return this.turns.get(address);
  }

  /** Whether the plan applies or removes this resource. */
  isEdited(address: string): boolean {
    return this.edits.has(address);
  }

  editAt(address: string): Edit | undefined {
    const record = this.records.get(address);
    return this.edits.get(address) ?? (record && editFromRecord(this.builder, address, record));
  }

  /** A resource's record as far as the fold has come, without its new steps. */
  recordAt(address: string): ResourceRecord | undefined {
    const turn = this.turns.get(address);
    const wanted = turn?.isApplied ? turn.edit.wanted?.record : undefined;
    return wanted ? { ...wanted, memo: turn?.memo } : this.records.get(address);
  }

  begin(edit: Edit): Turn {
    const turn = this.turns.get(edit.address) ?? new Turn(this.builder, edit, this.records.get(edit.address));
    this.turns.set(edit.address, turn);
    if (turn !== this.current?.turn) {
      this.end();
      this.current = {
        turn,
        revision: this.draft.revision,
        entry: this.diffsEach ? this.draft.entry : undefined,
      };
    }
    return turn;
  }

  /** A container that an earlier removal left behind has no row of its own. It goes with what it last held. */
  beginFor({ address, step }: Entry): Turn | undefined {
    const hasRow = this.isEdited(address) || isEffective(step);
    const edit = hasRow
      ? this.editAt(address)
      : (this.current?.turn.edit ?? this.edits.values().next().value);
    return edit && this.begin(edit);
  }

  /** One edit's failure must not hide the others', so it is noted and the fold goes on. */
  attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!this.current) throw error;
      this.current.turn.failure ??= { error };
    }
  }

  /** Tells of a step that was to be taken back, and was not. `waitsFor` is set if it will be tried again. */
  report({ address, step, reversal }: Entry, waitsFor: string[] | undefined): void {
    const turn = this.turns.get(address);
    if (!turn || (waitsFor && !this.isEdited(address))) return;
    if (reversal?.outcome !== "left") {
      // What has been changed beyond recognition cannot be told from what has been removed.
      const gone =
        step.kind === "file" ? "it is gone already" : "it has been changed, moved or removed since";
      if (step.kind === "file" && step.isDeletion) return;
      const note = reversal ? gone : "another edit has written over it";
      if (!turn.hasChanged && !turn.edit.wanted) turn.notes.add(note);
    } else if (reversal.canBeForced) turn.warn(`${this.draft.path} stays, because you changed it.`);
    else {
      if (waitsFor && step.kind === "file" && this.isOnlyHeld())
        return this.reportHold(turn, listOfNames(waitsFor));
      turn.notes.add(reversal.reason);
      const hint = waitsFor && `It goes along with the edits of ${listOfNames(waitsFor)} in that file.`;
      turn.warn(`In ${this.draft.path}, ${reversal.reason}.`, hint);
    }
  }

  /** Whether all that stays in the file are resources that change nothing in it. */
  private isOnlyHeld(): boolean {
    const edits = [...this.records.keys()].flatMap((address) => this.editAt(address) ?? []);
    const staying = edits.filter(({ address, wanted }) => wanted || !this.isEdited(address));
    return staying.length > 0 && staying.every(({ definition }) => definition.onlyHolds);
  }

  private reportHold(turn: Turn, holders: string): void {
    turn.warn(
      `${this.draft.path} stays, because it is used by ${holders}.`,
      `The packages and files that it needs stay too only if ${holders} has run since it was added. If not, run that first.`,
    );
  }

  finish(): void {
    this.end();
    const turns = this.all();
    const showsNewValues = turns.every(({ edit }) => edit.wanted);
    const last = this.makesDiffs && !this.diffsEach ? turns.findLast((turn) => turn.hasChanged) : undefined;
    if (last) this.addDiff(last, this.first, showsNewValues, turns);
  }

  private end(): void {
    const { turn, revision, entry } = this.current ?? {};
    this.current = undefined;
    if (!turn || this.draft.revision === revision) return;
    turn.hasChanged = true;
    if (this.diffsEach) this.addDiff(turn, entry, turn.edit.wanted !== undefined, [turn]);
  }

  private addDiff(turn: Turn, from: FileEntry | undefined, showsNewValues: boolean, authors: Turn[]): void {
    const masksValues = this.all().some(({ edit }) => edit.definition.masksValues);
    const diff = fileDiff(this.draft.path, from, this.draft.entry, { masksValues, showsNewValues });
    if (diff !== "") turn.diffs.push(diff);
    // On another clone the secret that a custom edit wrote before is not known, but it is among the lines that go.
    const isSecretUnknown = ({ hasChanged, record, edit }: Turn): boolean =>
      hasChanged && hasCustomStep(record) && edit.definition.covers !== "whole" && isSealed(record?.applied);
    if (!authors.some(isSecretUnknown)) return;
    for (const [line] of diff.matchAll(/(?<=^-).+/gm)) this.builder.project.secrets.add(line.trim(), EARLIER);
  }
}
