// What stays in the scrollback after a run in a terminal.
import { uniqueBy } from "../core/collections.js";
import { type Change, isActive, type Plan } from "../plan/plan.js";
import { actionOf, byFile, detailsOf, MOST_NAMED } from "./change-summary.js";
import { marks } from "./change-view.js";
import { BLANK, type Line, say, spaces } from "./line.js";
import { closingStart, proseLines, replacementLines, runsProgram } from "./plan-view.js";
import { titleOf } from "./steps.js";
import { duration, type Timeline } from "./timeline.js";

const MOST_ROWS = 24;

export interface Repeat {
  commands: string[];
  /** What the commands cannot hold, such as secrets. */
  remarks: string[];
}

function fileLine(changes: Change[]): Line {
  const named = changes.slice(0, MOST_NAMED);
  const isIdle = !named.some(isActive);
  const details = detailsOf(
    named.map((change) => (change.leftOut ? { ...change, note: "left out" } : change)),
  );
  return {
    gutter: [spaces(2), marks[isIdle ? "none" : actionOf(named)]],
    parts: [
      { text: changes[0]?.title ?? "", tone: isIdle ? "dim" : undefined },
      { text: details && `  ${details}`, tone: "dim" },
    ],
    isCut: true,
  };
}

function someLines(groups: Change[][]): Line[] {
  const listed = groups.filter(([first], index) => index < MOST_ROWS || (first && runsProgram(first)));
  const rest = groups.length - listed.length;
  return [
    ...listed.map(fileLine),
    ...(rest > 0
      ? [{ gutter: [spaces(4)], parts: [{ text: `and ${rest} more`, tone: "dim" } as const] }]
      : []),
  ];
}

/** One line for each file, object and program. */
export function changedLines(title: string, changes: Change[], timelines: Timeline[]): Line[] {
  if (changes.length === 0) return [];
  const programs = timelines.flatMap((timeline) =>
    timeline.stages
      .filter((stage) => stage.isProgram && timeline.timeOf(stage) > 0)
      .map((stage): Line => ({
        gutter: [spaces(2), { text: "$ ", tone: "dim" }],
        parts: [{ text: stage.label }, { text: `  ${duration(timeline.timeOf(stage))}`, tone: "dim" }],
      })),
  );
  const made = changes.filter((change) => isActive(change) && !change.replacesYours);
  const rows = [
    ...someLines(byFile(made, (change) => change)),
    ...programs,
    ...someLines(
      byFile(
        changes.filter((change) => !isActive(change)),
        (change) => change,
        ({ leftOut }) => leftOut !== undefined,
      ),
    ),
  ];
  return [say(title, "strong"), ...rows, BLANK, ...replacementLines(changes, "Replaced something of yours")];
}

function closingLines({ rows }: Plan["sections"][number], heading: string): Line[] {
  const blocks = rows
    .slice(closingStart(rows))
    .flatMap((row) => (row.kind === "prose" ? row.block : []))
    .filter(({ spans }) => spans.every(({ style }) => style !== "pending"));
  if (blocks.length === 0) return [];
  const lines = blocks.flatMap((block, index) => {
    const previous = blocks[index - 1];
    const follows = !previous || previous.kind === "heading" || (block.bullet && previous.indent > 0);
    return [...(follows ? [] : [BLANK]), ...proseLines(block, block.kind === "heading" ? 0 : 2)];
  });
  return [BLANK, ...(blocks[0]?.kind === "heading" ? [] : [say(heading, "strong")]), ...lines];
}

function nextSteps({ sections }: Plan, changes: Change[]): Line[] {
  const changed = new Set(changes.filter(isActive).map(({ address }) => address));
  const busy = sections.filter(({ rows }) =>
    rows.some((row) => row.kind === "change" && changed.has(row.change.address)),
  );
  const recipes = uniqueBy(busy, ({ recipe = "", instanceOf }) => instanceOf ?? recipe);
  const areSeveral = sections.filter(({ recipe }) => recipe !== undefined).length > 1;
  return recipes.flatMap((section) =>
    closingLines(section, areSeveral ? `Next steps: ${titleOf(section)}` : "Next steps"),
  );
}

function commandLine(command: string): Line {
  return { parts: [{ text: `  ${command}` }], isVerbatim: true };
}

function repeatLines({ commands, remarks }: Repeat): Line[] {
  return [
    say("To repeat it without questions:", "dim"),
    ...commands.map(commandLine),
    ...remarks.map((text): Line => ({ gutter: [spaces(2)], parts: [{ text, tone: "dim" }] })),
  ];
}

/** What follows the summary. */
export function endingLines(plan: Plan, changes: Change[], repeat: Repeat | undefined, undo: string): Line[] {
  return [
    ...nextSteps(plan, changes),
    BLANK,
    ...(repeat ? repeatLines(repeat) : []),
    say("To take it back:", "dim"),
    commandLine(undo),
  ];
}
