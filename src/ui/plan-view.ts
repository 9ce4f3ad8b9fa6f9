import { type Action, type Change, isActive, type Plan, type PlanRow, type Wait } from "../plan/plan.js";
import { plainText, type ProseBlock, type Span } from "../recipe/render/prose.js";
import { changeLine, type Detail, diffLines, marks } from "./change-view.js";
import { BLANK, type Line, say, spaces, type Text, type Tone } from "./line.js";

export interface ViewOptions {
  detail: Detail;
  hasProse?: boolean;
  /** The closing prose is kept for the end of the run. */
  holdsClosing?: boolean;
}

/** In a terminal, a plan with more creations than this shows none of their diffs. */
const MOST_CREATIONS_WITH_DIFFS = 40;
/** With more than this, it lists only the first few, and counts the rest. */
const MOST_CREATIONS_LISTED = 100;
const FIRST_CREATIONS = 20;
/** A longer run of unchanged resources is counted, not listed. */
const MOST_UNCHANGED_LISTED = 2;

/** The user must see every program that will run, however long the plan. Only the type says that a change runs one. */
export function runsProgram({ type }: Change): boolean {
  return type === "Command";
}

function toneOf({ style }: Span, block: ProseBlock): Tone | undefined {
  if (style === "pending") return "waiting";
  if (style) return style;
  return block.kind === "heading" ? "strong" : undefined;
}

function markOf({ bullet, kind }: ProseBlock): string {
  if (bullet) return `${bullet} `;
  return kind === "quote" ? "│ " : "";
}

export function proseLines(block: ProseBlock, indent: number): Line[] {
  const margin = indent + Math.max(0, block.indent - (block.bullet ? 1 : 0)) * 2;
  if (block.kind === "code")
    return plainText(block)
      .replace(/\n$/, "")
      .split("\n")
      .map((text) => ({ gutter: [spaces(margin + 2)], parts: [{ text, tone: "code" }] }));
  const parts = block.spans.map((span): Text => ({ text: span.text, tone: toneOf(span, block) }));
  return [{ gutter: [spaces(margin), { text: markOf(block), tone: "dim" }], parts }];
}

export function waitTexts({ subject = "More changes", causes, kind }: Wait): Text[] {
  const names = causes.join(", ");
  const notes = {
    answer: `waits for ${names}`,
    apply: `(known after apply)${names && `: ${names}`}`,
    "left out": `(left out${names && ` with ${names}`})`,
  };
  return [{ text: subject }, { text: `  ${notes[kind]}`, tone: kind === "left out" ? "dim" : "waiting" }];
}

function waitLine(wait: Wait, indent: number): Line {
  const mark: Text = wait.kind === "left out" ? marks.none : { text: "? ", tone: "waiting" };
  return { gutter: [spaces(indent), mark], parts: waitTexts(wait) };
}

function startsParagraph(row: PlanRow, previous: PlanRow | undefined): boolean {
  if (row.kind !== "prose") return false;
  const continuesList = row.block.bullet && previous?.kind === "prose" && previous.block.indent > 0;
  return !continuesList && row.depth <= (previous?.depth ?? 0);
}

/** Neighbouring changes that may be summed up in one line. */
interface Collapsed {
  unchanged: Line[];
  creations: number;
  indent: number;
}

class PlanView {
  readonly lines: Line[] = [];
  private readonly creations: number;
  private creationsSeen = 0;
  private collapsed: Collapsed | undefined;
  private headingLine: Line | undefined;
  /** The step's number, until the step's first line has taken it into its margin. */
  private stepNumber: string | undefined;

  constructor(
    plan: Plan,
    private readonly options: ViewOptions,
  ) {
    this.creations = plan.changes.filter(({ action }) => action === "create").length;
  }

  addSection(rows: PlanRow[], heading: string | undefined): void {
    const { hasProse = true } = this.options;
    if (heading !== undefined && rows.length > 0) this.lines.push(say(heading, "strong"));
    this.headingLine = heading === undefined ? undefined : this.lines.at(-1);
    const numberWidth = String(rows.at(-1)?.step ?? 0).length + 2;
    let previous: PlanRow | undefined;
    for (const row of hasProse ? rows : rows.filter(({ kind }) => kind !== "prose")) {
      const isNewStep = row.step !== previous?.step;
      if (isNewStep || row.kind !== "change") this.flushCollapsed();
      if (isNewStep || startsParagraph(row, previous)) this.addGap();
      if (isNewStep) this.stepNumber = row.step > 0 ? String(row.step).padEnd(numberWidth) : undefined;
      const indent = (row.step > 0 ? numberWidth : 0) + Math.min(row.depth, 8) * 2;
      if (row.kind === "prose") this.add(proseLines(row.block, indent));
      else if (row.kind === "pending") this.add([waitLine(row.wait, indent)]);
      else this.addChange(row.change, indent);
      previous = row;
    }
    this.flushCollapsed();
    this.addGap();
  }

  private addChange(change: Change, indent: number): void {
    const { detail } = this.options;
    if (change.action === "none" && !change.note && detail !== "whole") {
      this.collapsedAt(indent).unchanged.push(changeLine(change, indent));
      return;
    }
    const canFold =
      (detail === "terminal" || detail === "outline") && change.action === "create" && !runsProgram(change);
    if (canFold) this.creationsSeen++;
    if (canFold && this.creations > MOST_CREATIONS_LISTED && this.creationsSeen > FIRST_CREATIONS) {
      this.collapsedAt(indent).creations++;
      return;
    }
    this.flushCollapsed();
    this.add([changeLine(change, indent)]);
    const hidesDiff = canFold && this.creations > MOST_CREATIONS_WITH_DIFFS;
    if (!hidesDiff) this.add(diffLines(change, indent + 4, detail));
  }

  private collapsedAt(indent: number): Collapsed {
    this.collapsed ??= { unchanged: [], creations: 0, indent };
    return this.collapsed;
  }

  private flushCollapsed(): void {
    if (!this.collapsed) return;
    const { unchanged, creations, indent } = this.collapsed;
    this.collapsed = undefined;
    const addCount = (mark: Text, text: string): void =>
      this.add([{ gutter: [spaces(indent), mark], parts: [{ text, tone: "dim" }] }]);
    if (unchanged.length > MOST_UNCHANGED_LISTED) addCount(marks.none, `${unchanged.length} unchanged`);
    else this.add(unchanged);
    if (creations > 0) addCount(marks.create, `${creations} more (--verbose)`);
  }

  private add(lines: Line[]): void {
    const [first] = lines;
    const [margin, ...marksAfter] = first?.gutter ?? [];
    if (first && margin && this.stepNumber !== undefined) {
      first.gutter = [
        { text: this.stepNumber, tone: "dim" },
        { text: margin.text.slice(this.stepNumber.length) },
        ...marksAfter,
      ];
      this.stepNumber = undefined;
    }
    for (const line of lines) this.lines.push(line);
  }

  private addGap(): void {
    const last = this.lines.at(-1);
    if (last && last !== BLANK && last !== this.headingLine) this.lines.push(BLANK);
  }
}

const verbs: { action: Action; future: string; past: string }[] = [
  { action: "create", future: "to create", past: "created" },
  { action: "update", future: "to update", past: "updated" },
  { action: "replace", future: "to replace", past: "replaced" },
  { action: "delete", future: "to delete", past: "deleted" },
  { action: "conflict", future: "in conflict", past: "in conflict" },
];

export function summaryOf(
  { changes, pending }: Pick<Plan, "changes" | "pending">,
  tense: "future" | "past",
): string {
  const counts = verbs.map((verb) => ({
    count: changes.filter(({ action }) => action === verb.action).length,
    words: verb[tense],
  }));
  const waiting = pending.filter(({ waitsFor }) => waitsFor.length > 0).length;
  counts.push(
    { count: waiting, words: "waiting" },
    { count: pending.length - waiting, words: "known after apply" },
  );
  return counts
    .filter(({ count }) => count > 0)
    .map(({ count, words }) => `${count} ${words}`)
    .join(", ");
}

function isCreation(row: PlanRow): boolean {
  return row.kind === "change" && row.change.action === "create";
}

/** For the rows that no running recipe declares. */
export function strayHeading(rows: PlanRow[]): string {
  return rows.some(isCreation) ? "Not in this recipe" : "No longer declared";
}

function mayChangeSomething(row: PlanRow): boolean {
  if (row.kind === "pending") return row.wait.kind !== "left out";
  return row.kind === "change" && isActive(row.change);
}

function isWorthShowing(row: PlanRow): boolean {
  return mayChangeSomething(row) || (row.kind === "change" && row.change.note !== undefined);
}

/** The diffs are above. Here each such change has one line, however long the plan. */
export function replacementLines(changes: Change[], heading = "Replaces something of yours"): Line[] {
  const replacing = changes.filter(({ replacesYours }) => replacesYours);
  if (replacing.length === 0) return [];
  return [say(heading, "changed"), ...replacing.map((change) => changeLine(change, 2)), BLANK];
}

/** Where the prose begins that follows a recipe's last resource. */
export function closingStart(rows: PlanRow[]): number {
  return rows.findLastIndex(({ kind }) => kind !== "prose") + 1 || rows.length;
}

/** A plan reads like its recipe, with the changes in place. */
export function planLines(plan: Plan, options: ViewOptions): Line[] {
  const view = new PlanView(plan, options);
  const summary = summaryOf(plan, "future");
  const showsAll = options.detail === "whole";
  // A recipe's prose is read once, however many instances it has.
  const explained = new Set<string | undefined>();
  for (const { recipe, instanceOf, rows: all } of plan.sections) {
    const rows = options.holdsClosing ? all.slice(0, closingStart(all)) : all;
    if (recipe === undefined && plan.sections.length > 1 && (showsAll || rows.some(isWorthShowing)))
      view.lines.push(say(strayHeading(rows), "strong"));
    const heading = instanceOf === undefined ? undefined : recipe;
    const hasChanges = rows.some(mayChangeSomething);
    const hasNews = plan.missing.length > 0 || (hasChanges && summary !== "");
    if (showsAll || (hasNews && options.hasProse !== false && !explained.has(instanceOf ?? recipe))) {
      view.addSection(rows, heading);
      explained.add(instanceOf ?? recipe);
    } else {
      const bareRows = rows.filter(isWorthShowing);
      view.addSection(
        bareRows.map((row) => ({ ...row, step: 0, depth: hasChanges ? row.depth : 0 })),
        heading,
      );
    }
  }
  const commands = [...plan.installs, ...plan.checks.map((title) => `${title}  (a check)`)].map(
    (title): Line => ({
      gutter: [{ text: "$ ", tone: "dim" }],
      parts: [{ text: title }],
    }),
  );
  return [
    ...view.lines,
    ...commands,
    ...(commands.length > 0 ? [BLANK] : []),
    ...replacementLines(plan.changes),
    ...(summary ? [say(summary, "strong")] : []),
  ];
}
