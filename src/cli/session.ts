import { setMaxListeners } from "node:events";
import * as fs from "node:fs";
import { format } from "node:util";
import { messageOf, RecipeError } from "../core/problem.js";
import { Secrets } from "../core/secrets.js";
import { userFolder } from "../core/user-folders.js";
import { choicesIn, type Report, type Request } from "../engine/request.js";
import { host } from "../host.js";
import { say } from "../ui/line.js";
import type { Screen } from "../ui/screen.js";
import { exitCodes } from "./exit.js";
import type { Flags } from "./flags.js";
import { inputsFromFile, inputsFromFlags } from "./given-inputs.js";
import { projectRoot } from "./project-root.js";

/** What a run of the engine needs from the process: its signals, its crashes and its console. */
export class Session {
  readonly secrets = new Secrets();
  controller = new AbortController();
  /** Set once the user has asked to stop. */
  isInterrupted = false;
  private readonly logged: string[] = [];

  constructor() {
    // A command may plan many times over, and each plan listens for the end.
    setMaxListeners(0, this.controller.signal);
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
      process.on(signal, () => {
        this.isInterrupted = true;
        this.controller.abort();
      });
    }
    // A stray error from a recipe's timer or promise ends the run in good order, with its rollback.
    const crash = (error: unknown): void =>
      this.controller.abort(
        new RecipeError(`An error was not caught: ${messageOf(error)}`, {
          hint: "Look at the recipe's timers and promises.",
        }),
      );
    process.on("uncaughtException", crash).on("unhandledRejection", crash);
    for (const method of ["log", "info", "warn", "error", "debug"] as const) {
      console[method] = (...values: unknown[]) => {
        this.logged.push(format(...values));
      };
    }
  }

  /** What recipes have logged. It is held back until a plan is shown, when the secrets in it are known. */
  flushLog(screen: Screen): void {
    const lines = this.logged
      .splice(0)
      .map((text) => ({ ...say(this.secrets.redact(text)), isVerbatim: true }));
    screen.print(lines, "stderr");
  }

  async request(
    command: Request["command"],
    recipes: string[],
    flags: Flags,
    isInteractive: boolean,
  ): Promise<Request> {
    const { yes = false, install } = flags;
    const { env } = process;
    return {
      command,
      recipes,
      yes,
      install,
      ...choicesIn(flags),
      env,
      host,
      root: projectRoot(flags, ["run", "plan", "fit"].includes(command)),
      from: process.cwd(),
      inputs: inputsFromFlags(flags.input),
      sharedInputs: flags.inputs === undefined ? undefined : await inputsFromFile(flags.inputs),
      alwaysReviews: flags.review,
      takeDefaults: !isInteractive,
      signal: this.controller.signal,
      disk: fs,
      cacheFolder: userFolder("cache", env),
      secrets: this.secrets,
    };
  }

  /** An uncaught error interrupts a run too, but then it is the reason for the abort. */
  wasStoppedByUser({ interrupted }: Report): boolean {
    return interrupted === true && !(this.controller.signal.reason instanceof RecipeError);
  }

  exitCode(report: Report, isCheck = false): number {
    const { status } = report;
    if (this.wasStoppedByUser(report)) return exitCodes.interrupted;
    if (status === "needs-input" || status === "conflict") return exitCodes.needsUser;
    if (status === "failed") return exitCodes.error;
    return status === "changes" && isCheck ? exitCodes.changes : exitCodes.done;
  }
}
