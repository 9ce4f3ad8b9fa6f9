import type { Problem } from "../core/problem.js";
import { plainScreen } from "../ui/plain-screen.js";
import { errorLines } from "../ui/report-view.js";
import type { Screen } from "../ui/screen.js";
import type { Flags } from "./flags.js";

/** Whether the output may have colours, and be redrawn. */
export function canDraw({ plain, json }: Pick<Flags, "plain" | "json">): boolean {
  return process.stdout.isTTY === true && process.env["TERM"] !== "dumb" && !plain && !json;
}

/** Ink is slow to load, so it is loaded only for a terminal. */
export async function openScreen(flags: Pick<Flags, "plain" | "json">): Promise<Screen> {
  return canDraw(flags) ? (await import("../ui/ink-screen.js")).InkScreen.open() : plainScreen;
}

export async function printErrors(errors: Problem[]): Promise<void> {
  (await openScreen({ plain: process.argv.includes("--plain") })).print(errorLines(errors), "stderr");
}
