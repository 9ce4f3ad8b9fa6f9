import { readdirSync } from "node:fs";
import { Profile } from "../core/profile.js";
import type { Operator, Report, Request } from "../engine/request.js";
import { execute } from "../engine/run.js";
import type { Screen } from "../ui/line.js";
import { promptingOperator, reportingOperator } from "../ui/operator.js";
import { plainScreen } from "../ui/plain-screen.js";
import type { ViewOptions } from "../ui/plan-view.js";
import { closingLines, type ClosingOptions, profileLines, warningLines } from "../ui/report-view.js";
import { exitCodes, printJson } from "./exit.js";
import type { Flags } from "./flags.js";
import { projectAbove, warningsOfProjectAbove } from "./project-root.js";
import { isTerminal, openScreen } from "./screen.js";
import { Session } from "./session.js";

export function detailFor({ verbose }: Flags): ViewOptions["detail"] {
  if (verbose) return "whole";
  return isTerminal() ? "terminal" : "piped";
}

export function printClosing(screen: Screen, report: Report, options: ClosingOptions): void {
  const { stdout, stderr } = closingLines(report, options);
  screen.endProgress();
  screen.print(stdout);
  screen.print(stderr, "stderr");
}

/** `run`, `plan`, `undo` and `destroy` differ only in what they plan toward. */
export async function perform(
  command: Request["command"],
  recipe: string | undefined,
  flags: Flags,
): Promise<number> {
  const session = new Session();
  const isInteractive = isTerminal() && process.stdin.isTTY === true && !flags.yes && !flags.json;
  const above = projectAbove(flags);
  let { cwd } = flags;
  if (above !== undefined && isInteractive) {
    cwd = await (await import("./choose-root.js")).chooseRoot(above, session.controller);
    if (cwd === undefined) return exitCodes.interrupted;
  }
  const warnings = isInteractive ? [] : warningsOfProjectAbove(above);
  const request = await session.request(command, recipe, { ...flags, cwd }, isInteractive);
  const profile = flags.profile ? new Profile() : undefined;
  profile?.enter("load the screen");
  const screen = flags.json ? plainScreen : await openScreen();
  if (!flags.json) screen.print(warningLines(warnings), "stderr");
  profile?.enter("read the state");

  const localRecipes = (): string[] => readdirSync(".").filter((name) => name.endsWith(".mdx"));
  const shown = isInteractive
    ? promptingOperator(screen, detailFor(flags), session.controller, localRecipes)
    : reportingOperator(screen, detailFor(flags));
  const notices: string[] = [];
  let hasShownPlan = false;
  const operator: Operator = {
    ...shown,
    showPlan(plan, isFollowUp) {
      session.flushLog();
      hasShownPlan = true;
      return flags.json ? undefined : shown.showPlan?.(plan, isFollowUp);
    },
    onNotice(text) {
      notices.push(text);
      shown.onNotice?.(text);
    },
  };
  const report = await execute({ ...request, profile }, operator);
  profile?.enter("end");

  session.flushLog();
  if (flags.json)
    printJson({
      ...report,
      warnings: [...warnings, ...report.warnings],
      notices: [...notices, ...report.notices],
      profile: profile && Object.fromEntries(profile.stages),
    });
  else {
    if (!hasShownPlan) screen.print(warningLines(report.warnings), "stderr");
    printClosing(screen, report, {
      writes: command !== "plan",
      wasStoppedByUser: session.wasStoppedByUser(report),
    });
    if (profile) screen.print(profileLines(profile), "stderr");
  }
  return session.exitCode(report, flags.check);
}
