import type { Problem } from "../core/problem.js";
import type { Screen } from "../ui/line.js";
import { plainScreen } from "../ui/plain-screen.js";
import { errorLines } from "../ui/report-view.js";

export function isTerminal(): boolean {
  return process.stdout.isTTY === true && process.env["TERM"] !== "dumb";
}

/** Ink is slow to load, so it is loaded only for a terminal. */
export async function openScreen(): Promise<Screen> {
  return isTerminal() ? (await import("../ui/ink-screen.js")).createInkScreen() : plainScreen;
}

export async function printErrors(errors: Problem[]): Promise<void> {
  (await openScreen()).print(errorLines(errors), "stderr");
}
