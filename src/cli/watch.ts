import { unwatchFile, watchFile } from "node:fs";
import { resolve } from "node:path";
import { RecipeError } from "../core/problem.js";
import { execute } from "../engine/run.js";
import { BLANK, say } from "../ui/line.js";
import { Reporter } from "../ui/operator.js";
import { warningLines } from "../ui/report-view.js";
import { exitCodes } from "./exit.js";
import type { Flags } from "./flags.js";
import { detailFor, printClosing } from "./perform.js";
import { projectAbove, warningsOfProjectAbove } from "./project-root.js";
import { openScreen } from "./screen.js";
import { Session } from "./session.js";

/** Polling sees a file that an editor replaces, or that does not exist yet. */
const POLL_MILLISECONDS = 150;

/** Plans again whenever one of the recipe's files changes, until interrupted. */
export async function watch(recipes: string[], flags: Flags): Promise<number> {
  if (flags.json || flags.check)
    throw new RecipeError("--watch never ends, so it cannot go with --json or --check.", {
      hint: "Leave one of them out.",
    });
  const session = new Session();
  const screen = await openScreen(flags);
  screen.print(warningLines(warningsOfProjectAbove(projectAbove(flags))), "stderr");
  while (!session.isInterrupted) {
    session.controller = new AbortController();
    const watched = new Set<string>();
    let wake = (): void => {};
    const changed = new Promise<void>((resolveChanged) => {
      wake = resolveChanged;
    });
    const onRead = (path: string): void => {
      if (watched.has(path)) return;
      watched.add(path);
      watchFile(path, { interval: POLL_MILLISECONDS }, (now, before) => {
        if (now.mtimeMs !== before.mtimeMs) wake();
      });
    };
    for (const path of [...recipes, flags.inputs]) if (path !== undefined) onRead(resolve(path));
    const report = await execute(await session.request("plan", recipes, flags, false), {
      ...new Reporter(screen, { detail: detailFor(flags) }).operator,
      onRead,
    });
    session.flushLog(screen);
    printClosing(screen, report, { writes: false, wasStoppedByUser: session.wasStoppedByUser(report) });
    screen.print([BLANK, say("Watching for changes. Ctrl-C stops.", "dim")]);
    session.controller = new AbortController();
    session.controller.signal.addEventListener("abort", () => {
      if (session.isInterrupted) wake();
    });
    if (!session.isInterrupted) await changed;
    for (const path of watched) unwatchFile(path);
    if (!session.isInterrupted)
      screen.print([BLANK, say(`── ${new Date().toLocaleTimeString()} ──`, "dim"), BLANK]);
  }
  return exitCodes.interrupted;
}
