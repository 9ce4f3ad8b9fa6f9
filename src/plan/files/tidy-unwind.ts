import type { Draft } from "../../edit/draft.js";
import type { Formatter } from "../../edit/prettier/formatter.js";
import type { ObjectMark } from "../../edit/prettier/step.js";
import { ABSENT, left, type Reversal } from "../../edit/steps.js";
import { isLayout, isLiteral, isParsed, marksUnclean, openedBy, textIn } from "./layout-steps.js";
import type { Entry, StepStack } from "./step-stack.js";

/** Each literal step between parsed ones costs a formatting of the whole file. */
const MOST_FORMATTINGS = 50;

export const STILL_NEEDED = left("the layout", "other edits need it");

/** Parsed steps that are taken back in a row. `last` is the one to which the new layout is put down. */
interface Stretch {
  before: string;
  last: Entry;
}

/**
 * Takes steps back, and formats the file after each stretch of parsed ones. So a literal step meets the text that it
 * left, and what it puts back is not formatted.
 */
export class TidyUnwind {
  /** Objects that no longer fit on their lines, as when a long value has come back. */
  readonly opened: { by: Entry; marks: ObjectMark[] }[] = [];
  private readonly layouts: Entry[] = [];
  private stretch: Stretch | undefined;
  private formattings = 0;

  /** `announce` is called ahead of each change, with the step that it is for. */
  constructor(
    private readonly formatter: Formatter | undefined,
    private readonly draft: Draft,
    private readonly announce?: (entry: Entry) => void,
  ) {}

  unwind(stack: StepStack, entries: Entry[], revert: (entry: Entry) => Reversal): Map<Entry, Reversal> {
    const reversals = stack.unwind(entries, (entry) => {
      if (isLiteral(entry)) this.endStretch();
      else this.beginStretch(entry);
      if (isLayout(entry)) {
        this.layouts.push(entry);
        return ABSENT;
      }
      this.announce?.(entry);
      const reversal = revert(entry);
      if (this.stretch && reversal.outcome === "reverted") this.stretch.last = entry;
      return reversal;
    });
    this.endStretch();
    const isAnyLeft = entries.some(
      (entry) => isParsed(entry) && (reversals.get(entry)?.outcome ?? "left") === "left",
    );
    for (const entry of this.layoutsInUse(isAnyLeft)) reversals.set(entry, STILL_NEEDED);
    return reversals;
  }

  private beginStretch(entry: Entry): void {
    if (this.stretch || !this.formatter || this.formattings >= MOST_FORMATTINGS) return;
    this.formattings++;
    const before = textIn(this.draft);
    this.stretch = before === undefined ? undefined : { before, last: entry };
  }

  private endStretch(): void {
    const { stretch, formatter, layouts, draft } = this;
    this.stretch = undefined;
    if (!stretch || !formatter) return;
    const wasFormatted = layouts.length > 0;
    if (!wasFormatted && !formatter.takes(stretch.before)) return;
    const reverted = textIn(draft);
    if (!reverted?.trim()) return;
    const text = formatter.afterRemoval(
      stretch.before,
      reverted,
      wasFormatted ? layouts.flatMap(openedBy) : undefined,
    );
    if (text === reverted) return;
    this.announce?.(stretch.last);
    draft.text = text;
    const marks = formatter.outline(reverted).openedIn(formatter.outline(text));
    if (marks.length > 0) this.opened.push({ by: stretch.last, marks });
  }

  /** An object may still be too long for a line, or be out of sight beneath a step that could not go. */
  private layoutsInUse(isAnyLeft: boolean): Entry[] {
    const hasMarks = this.layouts.some((entry) => openedBy(entry).length > 0);
    const outline = hasMarks ? this.formatter?.outline(textIn(this.draft) ?? "") : undefined;
    const isOpen = (mark: ObjectMark): boolean => outline?.isOpen(mark) === true;
    return this.layouts.filter((entry) => isAnyLeft || marksUnclean(entry) || openedBy(entry).some(isOpen));
  }
}
