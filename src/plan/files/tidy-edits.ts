import { type JsonObject, sameJson, toJson } from "../../core/json.js";
import { Draft } from "../../edit/draft.js";
import type { Formatter } from "../../edit/prettier/formatter.js";
import type { LayoutStep } from "../../edit/prettier/step.js";
import { isScaffolding } from "../../edit/steps.js";
import type { Edit } from "./edit.js";
import type { FileSteps } from "./file-steps.js";
import { isLayout, isLiteral, isParsed, openedBy, textIn } from "./layout-steps.js";
import type { Entry } from "./step-stack.js";
import type { Turns } from "./turns.js";

/** Past either of these, edits are formatted together, since formatting after each would take quadratic time. */
const MOST_EDITS = 50;
const MOST_BYTES_IN_ALL = 300_000;

/** The file and its steps before some edits. */
interface Start {
  text: string;
  entries: Set<Entry>;
  checkpoint: FileSteps["checkpoint"];
  madeCount: number;
}

/** Applies the edits of a file's parts so that, if it was clean under its Prettier settings, it stays so. */
export class TidyEdits {
  /** The file was made by these edits, with no config to say how it should look. */
  private hasNoStyle = false;

  constructor(
    private readonly draft: Draft,
    private readonly steps: FileSteps,
    private readonly turns: Turns,
  ) {}

  applyAll(edits: Edit[], apply: (edit: Edit) => void): void {
    const size = this.draft.bytes?.length ?? 0;
    const isLarge = edits.length > MOST_EDITS || edits.length * size > MOST_BYTES_IN_ALL;
    for (const batch of isLarge ? [edits] : edits.map((edit) => [edit])) {
      const formatter = this.hasNoStyle ? undefined : this.steps.formatter;
      const start = formatter && this.startOf(batch, formatter);
      const changing = batch.filter((edit) => {
        const { revision } = this.draft;
        apply(edit);
        return this.draft.revision !== revision;
      });
      const last = changing.at(-1);
      if (start && last && this.areParsed(changing, start)) this.tidy(formatter, start, last);
    }
  }

  private startOf(batch: Edit[], formatter: Formatter): Start | undefined {
    const text = textIn(this.draft);
    if (text === undefined || !formatter.takes(text)) return undefined;
    const { checkpoint } = this.steps;
    return { text, entries: new Set(this.entriesOf(batch)), checkpoint, madeCount: checkpoint.made.length };
  }

  private entriesOf(edits: Edit[]): Entry[] {
    return edits.flatMap(({ address }) => this.steps.stack.of(address));
  }

  /** Whether all that these edits made, changed or took back went through a parser. */
  private areParsed(edits: Edit[], start: Start): boolean {
    if (edits.some(({ address, definition }) => definition.revert || this.turns.of(address)?.failure))
      return false;
    const now = new Set(this.entriesOf(edits));
    const addresses = new Set(edits.map(({ address }) => address));
    const gone = [...start.entries].filter((entry) => addresses.has(entry.address) && !now.has(entry));
    const touched = [...gone, ...[...now].filter((entry) => !start.entries.has(entry))];
    return touched.some(isParsed) && !touched.some(isLiteral);
  }

  private tidy(formatter: Formatter, start: Start, last: Edit): void {
    const edited = textIn(this.draft);
    if (!edited || !formatter.takes(edited)) return;
    const isNew = start.text.trim() === "";
    const style = isNew ? formatter.declaredStyle : formatter.styleOf(start.text);
    if (!style) {
      if (isNew) this.hasNoStyle = true;
      else if (formatter.styleOf(edited)) this.record(this.layoutEntry(last, { wasUnclean: true }));
      return;
    }
    const formatted = formatter.format(edited, style);
    if (formatted === undefined || formatted === edited) return;
    const opened = formatter.outline(start.text).openedIn(formatter.outline(formatted));
    const isGuess = !formatter.declaredStyle && Object.keys(style).length > 0;
    if (isGuess) formatter.prefer(style);
    const layout = this.layoutEntry(last, {
      ...(opened.length > 0 && { opened }),
      ...(isGuess && { guessed: toJson<JsonObject>(style) }),
    });
    if (!this.keepsSteps(formatted, last) || !(isNew || this.givesBack(formatted, layout, start))) return;
    this.turns.begin(last);
    this.draft.text = formatted;
    this.record(layout);
  }

  /** Whether each step that could be taken back before the formatting, such as a literal one, still can be. */
  private keepsSteps(formatted: string, last: Edit): boolean {
    const entries = this.steps.stack
      .all()
      .filter((entry) => !entry.isWhole && !isScaffolding(entry.step))
      .filter((entry) => isLiteral(entry) || entry.address === last.address);
    const revertedIn = (draft: Draft): number =>
      [...this.steps.rehearseAsWritten(entries, draft, true).values()].filter(
        ({ outcome }) => outcome === "reverted",
      ).length;
    return revertedIn(this.draftOf(formatted)) >= revertedIn(this.draftOf(this.draft.text));
  }

  /** After a change that no step reverses, there are no earlier bytes to come back to. */
  private givesBack(formatted: string, layout: Entry, start: Start): boolean {
    const { checkpoint } = this.steps;
    if (checkpoint !== start.checkpoint) return true;
    const trial = this.draftOf(formatted);
    this.steps.rehearse([...checkpoint.made.slice(start.madeCount), layout], trial, true);
    return trial.text === start.text;
  }

  private draftOf(text: string): Draft {
    return new Draft(this.draft.path, { bytes: Buffer.from(text) });
  }

  private layoutEntry({ address }: Edit, fields: Omit<LayoutStep, "kind">): Entry {
    const step = { order: this.steps.nextOrder(), kind: "layout" as const, ...fields };
    return { address, step, stored: step, isWhole: false, fate: "stays" };
  }

  /** An earlier step that says the same goes, so that they do not pile up with each update. */
  private record(layout: Entry): void {
    for (const entry of this.steps.stack.of(layout.address))
      if (isLayout(entry) && sameJson(openedBy(entry), openedBy(layout))) this.steps.stack.delete(entry);
    this.steps.addLayout(layout);
  }
}
