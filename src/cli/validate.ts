import type { Report } from "../engine/request.js";
import { execute } from "../engine/run.js";
import { warningLines } from "../ui/report-view.js";
import { printJson } from "./exit.js";
import type { Flags } from "./flags.js";
import { printClosing } from "./perform.js";
import { openScreen } from "./screen.js";
import { Session } from "./session.js";

export async function validate(recipes: string[], flags: Flags): Promise<number> {
  const session = new Session();
  const screen = await openScreen(flags);
  const reports: Report[] = [];
  for (const recipe of recipes) {
    const report = await execute(await session.request("validate", [recipe], flags, false), {});
    reports.push(report);
    session.flushLog(screen);
    if (flags.json) continue;
    screen.print(warningLines(report.warnings), "stderr");
    if (report.status === "clean")
      screen.print([{ gutter: [{ text: "✓ ", tone: "added" }], parts: [{ text: `${recipe} is valid.` }] }]);
    else printClosing(screen, report, { writes: false, wasStoppedByUser: session.wasStoppedByUser(report) });
  }
  const worst =
    reports.find(({ status }) => status === "failed") ??
    reports.find(({ status }) => status !== "clean") ??
    reports[0];
  const combined = <Field extends "errors" | "warnings" | "needs">(field: Field): Report[Field] =>
    reports.flatMap((report) => report[field]);
  if (flags.json)
    printJson({
      ...worst,
      errors: combined("errors"),
      warnings: combined("warnings"),
      needs: combined("needs"),
    });
  return worst ? session.exitCode(worst) : 0;
}
