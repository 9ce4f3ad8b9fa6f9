import type { Action, Change, Plan, PlanRow } from "../plan/plan.js";
import { plainText, type ProseBlock } from "../recipe/render/prose.js";
import { BLANK, type Line, say, type Text, type Tone } from "./line.js";

export interface ViewOptions {
  /** `whole` shows everything; `piped` collapses what is unchanged; `terminal` also folds; `outline` has no diffs. */
  detail: "whole" | "piped" | "terminal" | "outline";
  hasProse?: boolean;
}

const marks: Record<Action, Text> = {
  create: { text: "+ ", tone: "added" },
  update: { text: "~ ", tone: "changed" },
  replace: { text: "± ", tone: "changed" },
  delete: { text: "- ", tone: "removed" },
  conflict: { text: "! ", tone: "error" },
  none: { text: "= ", tone: "dim" },
};

const diffTones: Record<string, Tone> = { "+": "added", "-": "removed" };

const FOLDED_DIFF = { longest: 12, shown: 8, conflict: 40 };
/** In a terminal, past these counts new resources lose their diffs, and then their own lines. */
const CROWDED = { diffs: 40, lines: 100 };
const SHOWN_UNCHANGED = 2;

function spaces(count: number): Text {
  return { text: " ".repeat(count) };
}

/** Of a key or an item that is added or removed, only its own lines: not its neighbours, nor the comma that one gains. */
function ownLines(rows: string[]): string[] {
  const bare = (row: string): string => row.slice(1).replace(/,$/, "");
  const own = rows.filter((row) => !row.startsWith(" "));
  const [first = "", next = ""] = [own[0], rows[rows.findLastIndex((row) => !row.startsWith(" ")) + 1]];
  const twin = own.findIndex((row) => row[0] !== first[0] && bare(row) === bare(first));
  if (twin > 0) return own.filter((_, index) => index !== 0 && index !== twin);
  // After a closing bracket, the diff pairs the old bracket with the new value's.
  return first.endsWith(",") && bare(first) === next.slice(1) ? [...own.slice(1), first.slice(0, -1)] : own;
}

export function diffLines({ diff, action }: Change, indent: number, detail: ViewOptions["detail"]): Line[] {
  const rows = diff === "" || detail === "outline" ? [] : diff.split("\n");
  const all = detail === "terminal" && (action === "create" || action === "delete") ? ownLines(rows) : rows;
  const folds =
    detail === "terminal" &&
    all.length > (action === "conflict" ? FOLDED_DIFF.conflict : FOLDED_DIFF.longest);
  const shown = folds ? all.slice(0, action === "conflict" ? FOLDED_DIFF.conflict : FOLDED_DIFF.shown) : all;
  const lines = shown.map((row): Line => {
    const sign = row.charAt(0);
    const tone = diffTones[sign] ?? "dim";
    const text = sign === "@" ? "⋮" : sign === "\\" ? row.slice(2) : row.slice(1);
    return {
      gutter: [spaces(indent), { text: sign in diffTones ? `${sign} ` : "  ", tone }],
      parts: [{ text, tone }],
      isCut: detail === "terminal" && action === "create",
    };
  });
  return folds
    ? [
        ...lines,
        {
          gutter: [spaces(indent)],
          parts: [{ text: `… ${all.length - shown.length} more lines (--verbose)`, tone: "dim" }],
        },
      ]
    : lines;
}

export function changeLine({ action, title, detail, note }: Change, indent: number): Line {
  const parts: Text[] = [{ text: title, tone: action === "none" ? "dim" : "strong" }];
  if (detail) parts.push({ text: `  ${detail}`, tone: action === "none" ? "dim" : undefined });
  if (note)
    parts.push({
      text: `  (${action === "conflict" ? "conflict: " : ""}${note})`,
      tone: action === "conflict" ? "error" : "dim",
    });
  return { gutter: [spaces(indent), marks[action]], parts };
}

function proseLines(block: ProseBlock, indent: number): Line[] {
  const margin = indent + Math.max(0, block.indent - (block.bullet ? 1 : 0)) * 2;
  if (block.kind === "code")
    return plainText(block)
      .replace(/\n$/, "")
      .split("\n")
      .map((text) => ({ gutter: [spaces(margin + 2)], parts: [{ text, tone: "code" }] }));
  const parts = block.spans.map(({ text, style }): Text => ({
    text,
    tone: style === "pending" ? "waiting" : (style ?? (block.kind === "heading" ? "strong" : undefined)),
  }));
  const mark = block.bullet ? `${block.bullet} ` : block.kind === "quote" ? "│ " : "";
  return [{ gutter: [spaces(margin), { text: mark, tone: "dim" }], parts }];
}

class PlanView {
  readonly lines: Line[] = [];
  private readonly creations: number;
  private listed = 0;
  private skipped: { unchanged: Line[]; creations: number; indent: number } = {
    unchanged: [],
    creations: 0,
    indent: 0,
  };
  private number: string | undefined;

  constructor(
    plan: Plan,
    private readonly options: ViewOptions,
  ) {
    this.creations = plan.changes.filter(({ action }) => action === "create").length;
  }

  section(rows: PlanRow[]): void {
    const { hasProse = true } = this.options;
    const numberWidth = String(rows.at(-1)?.step ?? 0).length + 2;
    let previous: PlanRow | undefined;
    for (const row of hasProse ? rows : rows.filter(({ kind }) => kind !== "prose")) {
      const isNewStep = row.step !== previous?.step;
      if (isNewStep || row.kind !== "change") this.flush();
      const isListed =
        row.kind === "prose" && row.block.bullet && previous?.kind === "prose" && previous.block.indent > 0;
      if (isNewStep || (row.kind === "prose" && !isListed && row.depth <= (previous?.depth ?? 0))) this.gap();
      if (isNewStep) this.number = row.step > 0 ? String(row.step).padEnd(numberWidth) : undefined;
      this.row(row, (row.step > 0 ? numberWidth : 0) + Math.min(row.depth, 8) * 2);
      previous = row;
    }
    this.flush();
    this.gap();
  }

  private row(row: PlanRow, indent: number): void {
    const { detail } = this.options;
    if (row.kind === "prose") return this.add(proseLines(row.block, indent));
    if (row.kind === "pending") {
      return this.add([
        {
          gutter: [spaces(indent), { text: "? ", tone: "waiting" }],
          parts: [{ text: row.pending.title }, { text: `  ${row.pending.note}`, tone: "waiting" }],
        },
      ]);
    }
    const { change } = row;
    const isFolding = detail === "terminal" || detail === "outline";
    const isNewFile = change.action === "create" && change.type !== "Command";
    const isQuiet = change.action === "none" && !change.note && detail !== "whole";
    if (
      isQuiet ||
      (isFolding && isNewFile && this.creations > CROWDED.lines && ++this.listed > CROWDED.diffs / 2)
    ) {
      if (this.skipped.unchanged.length + this.skipped.creations === 0) this.skipped.indent = indent;
      if (isQuiet) this.skipped.unchanged.push(changeLine(change, indent));
      else this.skipped.creations++;
      return;
    }
    this.flush();
    this.add([
      changeLine(change, indent),
      ...(isFolding && isNewFile && this.creations > CROWDED.diffs
        ? []
        : diffLines(change, indent + 4, detail)),
    ]);
  }

  private flush(): void {
    const { unchanged, creations, indent } = this.skipped;
    const summary = (mark: Text, text: string): Line => ({
      gutter: [spaces(indent), mark],
      parts: [{ text, tone: "dim" }],
    });
    this.add(
      unchanged.length > SHOWN_UNCHANGED ? [summary(marks.none, `${unchanged.length} unchanged`)] : unchanged,
    );
    if (creations > 0) this.add([summary(marks.create, `${creations} more (--verbose)`)]);
    this.skipped = { unchanged: [], creations: 0, indent: 0 };
  }

  private add(lines: Line[]): void {
    const [first] = lines;
    const [margin, ...marksAfter] = first?.gutter ?? [];
    if (first && margin && this.number !== undefined) {
      first.gutter = [
        { text: this.number, tone: "dim" },
        { text: margin.text.slice(this.number.length) },
        ...marksAfter,
      ];
      this.number = undefined;
    }
    for (const line of lines) this.lines.push(line);
  }

  private gap(): void {
    if (this.lines.length > 0 && this.lines.at(-1) !== BLANK) this.lines.push(BLANK);
  }
}

const verbs: [Action, string, string][] = [
  ["create", "to create", "created"],
  ["update", "to update", "updated"],
  ["replace", "to replace", "replaced"],
  ["delete", "to delete", "deleted"],
  ["conflict", "in conflict", "in conflict"],
];

export function summaryOf(
  { changes, pending }: Pick<Plan, "changes" | "pending">,
  tense: "future" | "past",
): string {
  const counts = verbs.map(
    ([action, future, past]) =>
      [
        changes.filter((change) => change.action === action).length,
        tense === "future" ? future : past,
      ] as const,
  );
  const waiting = pending.filter(({ waitsFor }) => waitsFor.length > 0).length;
  const all = [...counts, [waiting, "waiting"], [pending.length - waiting, "known after apply"]] as const;
  return all.flatMap(([count, words]) => (count > 0 ? [`${count} ${words}`] : [])).join(", ");
}

function isCreation(row: PlanRow): boolean {
  return row.kind === "change" && row.change.action === "create";
}

/** A plan reads like its recipe, with the changes in place. */
export function planLines(plan: Plan, options: ViewOptions): Line[] {
  const view = new PlanView(plan, options);
  const summary = summaryOf(plan, "future");
  const isQuiet = summary === "" && plan.missing.length === 0 && options.detail !== "whole";
  for (const { recipe, rows } of plan.sections) {
    const isChanged = (row: PlanRow): boolean =>
      row.kind === "pending" ||
      (row.kind === "change" && (row.change.action !== "none" || row.change.note !== undefined));
    const hasNews = rows.some(
      (row) => row.kind === "pending" || (row.kind === "change" && row.change.action !== "none"),
    );
    const hasLines = options.detail === "whole" || rows.some(isChanged);
    if (recipe === undefined && plan.sections.length > 1 && hasLines)
      view.lines.push(say(rows.some(isCreation) ? "Not in this recipe" : "No longer declared", "strong"));
    if (
      options.detail === "whole" ||
      (!isQuiet && (hasNews || plan.missing.length > 0) && options.hasProse !== false)
    )
      view.section(rows);
    else
      view.section(
        rows.filter(isChanged).map((row) => ({ ...row, step: 0, depth: hasNews ? row.depth : 0 })),
      );
  }
  const installs = plan.installs.map((title): Line => ({
    gutter: [{ text: "$ ", tone: "dim" }],
    parts: [{ text: title }],
  }));
  return [
    ...view.lines,
    ...installs,
    ...(installs.length > 0 ? [BLANK] : []),
    ...(summary ? [say(summary, "strong")] : []),
  ];
}
