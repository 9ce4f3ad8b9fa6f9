import { describePosition, type Problem } from "../core/problem.js";
import type { Profile } from "../core/profile.js";
import type { Report } from "../engine/request.js";
import type { TrustRequest } from "../recipe/source/trust.js";
import { BLANK, type Line, say, type Text } from "./line.js";
import { summaryOf } from "./plan-view.js";

const MOST_PROBLEMS = 30;
const INDENT: Text[] = [{ text: "  " }];

function problemLines({ message, hint, frame, ...position }: Problem, label: Text): Line[] {
  const place = describePosition(position);
  const headline = {
    parts: [label, ...(place ? [{ text: `${place}  `, tone: "strong" } as const] : []), { text: message }],
  };
  const source = frame?.split("\n").map((text): Line => ({
    parts: [{ text, tone: text.startsWith(">") ? undefined : "dim" }],
    isCut: true,
  }));
  return [
    headline,
    ...(source ? [BLANK, ...source, BLANK] : []),
    ...(hint ? [{ gutter: source ? [] : INDENT, parts: [{ text: hint }] }] : []),
  ];
}

function listOf(problems: Problem[], label: Text, isSpaced: boolean): Line[] {
  const lines = problems
    .slice(0, MOST_PROBLEMS)
    .flatMap((problem, index) => [
      ...(isSpaced && index > 0 ? [BLANK] : []),
      ...problemLines(problem, label),
    ]);
  const rest = problems.length - MOST_PROBLEMS;
  if (rest <= 0) return lines;
  return [...lines, say(`… and ${rest} more (--json lists them all). ${problems.at(-1)?.hint ?? ""}`, "dim")];
}

export function errorLines(errors: Problem[]): Line[] {
  return listOf(errors, { text: "error: ", tone: "error" }, true);
}

export function warningLines(warnings: Problem[]): Line[] {
  return listOf(warnings, { text: "warning: ", tone: "changed" }, false);
}

export interface ClosingOptions {
  /** The command is one that changes the project. */
  writes: boolean;
  wasStoppedByUser: boolean;
}

/** The last lines of a run, for standard output and for standard error. */
export function closingLines(
  report: Report,
  { writes, wasStoppedByUser }: ClosingOptions,
): { stdout: Line[]; stderr: Line[] } {
  const { status, errors, needs, notices } = report;
  const noticeLines = notices.map((notice) => say(notice));
  if (status === "failed") {
    const failure = wasStoppedByUser ? [say("Interrupted.", "error")] : errorLines(errors);
    return { stdout: [], stderr: [...failure, ...(noticeLines.length > 0 ? [BLANK, ...noticeLines] : [])] };
  }
  if (status === "needs-input" || status === "conflict") {
    const reasons = listOf(needs, { text: status === "conflict" ? "conflict: " : "", tone: "error" }, false);
    return { stdout: [], stderr: [...reasons, ...(writes ? [say("Nothing was changed.")] : [])] };
  }
  const summary = summaryOf({ ...report, pending: [] }, "past");
  const outcome = {
    applied: [say(summary ? `Done: ${summary}.` : "Done.", "added")],
    clean: [say("Nothing to change.")],
    changes: [],
  }[status];
  return { stdout: [...noticeLines, ...outcome], stderr: [] };
}

export function trustLines({ resolved, hash, files, hasChanged }: TrustRequest): Line[] {
  return [
    say(
      hasChanged
        ? "This recipe has changed since the project last ran it."
        : "This recipe comes from outside the project.",
      "changed",
    ),
    { gutter: [{ text: "  from    ", tone: "dim" }], parts: [{ text: resolved, tone: "strong" }] },
    {
      gutter: [{ text: "  files   ", tone: "dim" }],
      parts: [{ text: files.map((file) => file.replace(/^.*\//, "")).join(", ") }],
    },
    { gutter: [{ text: "  sha256  ", tone: "dim" }], parts: [{ text: hash }] },
    say("A recipe is code. Even planning it runs that code, with all your rights."),
  ];
}

export function profileLines({ stages }: Profile): Line[] {
  const total = [...stages.values()].reduce((sum, time) => sum + time, 0);
  const row = (name: string, time: number): Line =>
    say(
      `${name.padEnd(17)}${time.toFixed(0).padStart(6)} ms ${((time / total) * 100).toFixed(0).padStart(4)}%`,
    );
  const memory = `${"peak memory".padEnd(17)}${(process.resourceUsage().maxRSS / 1024).toFixed(0).padStart(6)} MB`;
  return [
    BLANK,
    say("Profile", "strong"),
    ...[...stages].map(([name, time]) => row(name, time)),
    row("total", total),
    say(memory),
  ];
}
