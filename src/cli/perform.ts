import { RecipeError } from "../core/problem.js";
import { Profile } from "../core/profile.js";
import type { Operator, Outcome } from "../engine/operator.js";
import type { Report, Request } from "../engine/request.js";
import { execute } from "../engine/run.js";
import { type Conversation, Reporter } from "../ui/operator.js";
import type { ViewOptions } from "../ui/plan-view.js";
import { closingLines, type ClosingOptions, profileLines, warningLines } from "../ui/report-view.js";
import type { Screen } from "../ui/screen.js";
import { exitCodes, printJson } from "./exit.js";
import type { Flags } from "./flags.js";
import { projectAbove, warningsOfProjectAbove } from "./project-root.js";
import { canDraw, openScreen } from "./screen.js";
import { Session } from "./session.js";

export function detailFor({ verbose }: Flags): ViewOptions["detail"] {
  if (verbose) return "whole";
  return canDraw({}) ? "terminal" : "piped";
}

export function printClosing(screen: Screen, report: Report, options: ClosingOptions): void {
  const { stdout, stderr } = closingLines(report, options);
  screen.clear();
  screen.print(stdout);
  screen.print(stderr, "stderr");
}

/** What a command has seen of its run, beyond the report. */
interface Seen {
  notices: string[];
  hasShownPlan: boolean;
  outcome?: Outcome;
}

function observed(shown: Operator, seen: Seen, flushLog: () => void): Operator {
  const beforePlan = (): void => {
    flushLog();
    seen.hasShownPlan = true;
  };
  const { review } = shown;
  return {
    ...shown,
    showPlan(plan, isFollowUp) {
      beforePlan();
      return shown.showPlan?.(plan, isFollowUp);
    },
    review:
      review &&
      ((situation) => {
        beforePlan();
        return review(situation);
      }),
    onNotice(text) {
      seen.notices.push(text);
      shown.onNotice?.(text);
    },
    onApplied(outcome) {
      seen.outcome = outcome;
      shown.onApplied?.(outcome);
    },
  };
}

/** `run`, `plan`, `undo` and `destroy` differ only in what they plan toward. */
export async function perform(command: Request["command"], recipes: string[], given: Flags): Promise<number> {
  const flags = { ...given };
  const session = new Session();
  const isWatched = process.stdout.isTTY === true && !flags.json;
  const isInteractive = isWatched && process.stdin.isTTY === true && !flags.yes;
  if (flags.review && !(isInteractive && canDraw(flags)))
    throw new RecipeError("--review needs a terminal that can be redrawn, and no --yes, --json or --plain.", {
      hint: "To bring back what is left out, pass --only with its address, and --on-conflict overwrite.",
    });
  const above = projectAbove(flags);
  const profile = flags.profile ? new Profile() : undefined;
  profile?.enter("load the screen");
  const screen = await openScreen(flags);
  const reporter = new Reporter(screen, {
    detail: detailFor(flags),
    holdsClosing: isWatched && command === "run",
  });
  const warnings = isInteractive ? [] : warningsOfProjectAbove(above);
  const seen: Seen = { notices: [], hasShownPlan: false };
  let conversation: Conversation | undefined;
  let report: Report;
  try {
    if (isInteractive) {
      const { chooseRoot, openConversation } = await import("./conversation.js");
      conversation = await openConversation(session, reporter, flags);
      if (above !== undefined) flags.cwd = await chooseRoot(above, conversation, session);
      if (above !== undefined && flags.cwd === undefined) return exitCodes.interrupted;
    }
    const request = await session.request(command, recipes, flags, isInteractive);
    if (!flags.json) screen.print(warningLines(warnings), "stderr");
    profile?.enter("read the state");
    const shown = conversation?.operator ?? {
      ...reporter.operator,
      ...(flags.json && { showPlan: undefined }),
    };
    const operator = observed(shown, seen, () => session.flushLog(screen));
    // Only a terminal shows the outcome, and making it masks the whole plan once more.
    if (!isWatched) delete operator.onApplied;
    report = await execute({ ...request, profile }, operator);
  } finally {
    conversation?.end();
  }
  profile?.enter("end");

  session.flushLog(screen);
  if (flags.json) {
    printJson({
      ...report,
      warnings: [...warnings, ...report.warnings],
      notices: [...seen.notices, ...report.notices],
      profile: profile && Object.fromEntries(profile.stages),
    });
    return session.exitCode(report, flags.check);
  }
  if (!seen.hasShownPlan) screen.print(warningLines(report.warnings), "stderr");
  printClosing(screen, report, {
    writes: command !== "plan",
    wasStoppedByUser: session.wasStoppedByUser(report),
  });
  if (seen.outcome && command !== "undo") {
    const { endingFor } = await import("./ending.js");
    screen.print(endingFor(seen.outcome, report, flags, isInteractive && command === "run"));
  }
  if (profile) screen.print(profileLines(profile), "stderr");
  return session.exitCode(report, flags.check);
}
