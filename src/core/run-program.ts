import { existsSync } from "node:fs";
import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { findProgram } from "./find-program.js";
import { fieldOf, RecipeError } from "./problem.js";
import { maskAssignments } from "./secrets.js";
import type { Environment } from "./user-folders.js";

export interface ProgramOptions {
  cwd: string;
  env: Environment;
  signal: AbortSignal;
  /** Hears the program's latest line of output. Only whole lines are passed on, so that no secret is cut in two. */
  onLine?: ((line: string) => void) | undefined;
}

export interface ProgramResult {
  succeeded: boolean;
  /** How it ended, in words. */
  ending: string;
  stdout: string;
  /** Both streams, in the order of their arrival. */
  output: string;
}

const KEPT_CHARACTERS = 1_000_000;
const SHOWN_LINES = 60;
const GRACE_MILLISECONDS = 2000;
const INTERRUPTED = 130;

/** The way a person would type it. It is for display: no shell ever reads it. */
export function commandLine(program: string, args: readonly string[] = []): string {
  const quote = (word: string): string => (/^[\w@%+=:,./^~-]+$/.test(word) ? word : JSON.stringify(word));
  return [program, ...args].map(quote).join(" ");
}

/** The system gives the same error for a missing program and for a missing folder to run it in. */
export function notFound(program: string, cwd: string): RecipeError {
  if (!existsSync(cwd)) return new RecipeError(`The folder in which "${program}" should run does not exist.`);
  return new RecipeError(`The program "${program}" was not found.`, {
    hint: "Install it, or add it to PATH.",
  });
}

function watchLines(stream: Readable | null, onLine: (line: string) => void): void {
  let unfinished = "";
  stream?.on("data", (text: string) => {
    const lines = (unfinished + text).split(/[\r\n]/);
    unfinished = (lines.pop() ?? "").slice(0, KEPT_CHARACTERS);
    const latest = lines.findLast((line) => line.trim() !== "");
    if (latest !== undefined) onLine(latest);
  });
}

/** Runs a program with no shell and no input. On abort it waits for the program to end, so that a rollback follows it. */
export async function runProgram(
  program: string,
  args: readonly string[],
  options: ProgramOptions,
): Promise<ProgramResult> {
  const { x } = await import("tinyexec");
  const { cwd, env, signal, onLine } = options;
  signal.throwIfAborted();
  const found = findProgram(program, cwd, env);
  if (found === undefined) throw notFound(program, cwd);
  const child = x(found, [...args], {
    // Otherwise a program in the project's node_modules/.bin could pose as git, gh or the package manager.
    nodePath: false,
    nodeOptions: { cwd, env, stdio: ["ignore", "pipe", "pipe"] },
  }).process;
  if (!child) throw new RecipeError(`Cannot start ${program}.`);
  let stdout = "";
  let output = "";
  const keep = (text: string): void => {
    output = (output + text).slice(-KEPT_CHARACTERS);
  };
  child.stderr?.setEncoding("utf8").on("data", keep);
  child.stdout?.setEncoding("utf8").on("data", (text: string) => {
    stdout = (stdout + text).slice(-KEPT_CHARACTERS);
    keep(text);
  });
  if (onLine) for (const stream of [child.stdout, child.stderr]) watchLines(stream, onLine);
  const stop = (): void => {
    // On Windows a signal would end only the cmd.exe that has started the program.
    const taskkill = process.platform === "win32" && findProgram("taskkill", cwd, {});
    if (taskkill)
      x(taskkill, ["/pid", String(child.pid), "/t", "/f"]).process?.on("error", () => child.kill());
    else child.kill("SIGTERM");
    setTimeout(() => child.kill("SIGKILL"), GRACE_MILLISECONDS).unref();
  };
  signal.addEventListener("abort", stop);
  try {
    const code = await new Promise<number | null>((resolve, reject) => {
      child.on("error", reject).on("close", resolve);
      // A process that the program left behind can hold the pipes open for ever.
      child.on("exit", (status) => setTimeout(resolve, 200, status).unref());
    });
    // Ctrl-C reaches the program too, and it may exit before our own signal arrives. Waiting avoids a false failure.
    if (child.signalCode === "SIGINT" || code === INTERRUPTED)
      await sleep(GRACE_MILLISECONDS, undefined, { signal }).catch(() => {});
    if (code !== 0) signal.throwIfAborted();
    const ending = code === null ? `was ended by ${child.signalCode}` : `exited with code ${code}`;
    return { succeeded: code === 0, ending, stdout, output };
  } catch (error) {
    if (fieldOf(error, "code") !== "ENOENT") throw error;
    throw notFound(program, cwd);
  } finally {
    signal.removeEventListener("abort", stop);
  }
}

/** Like `runProgram`, but a failure throws an error that ends with the program's last lines of output. */
export async function runOrFail(
  program: string,
  args: readonly string[],
  options: ProgramOptions,
): Promise<ProgramResult> {
  const result = await runProgram(program, args, options);
  if (result.succeeded) return result;
  const { stripVTControlCharacters } = await import("node:util");
  const lastLines = stripVTControlCharacters(result.output)
    .trimEnd()
    .split("\n")
    .slice(-SHOWN_LINES)
    .join("\n");
  throw new RecipeError(
    `\`${commandLine(program, args)}\` ${result.ending}${lastLines ? `:\n${maskAssignments(lastLines)}` : "."}`,
    {
      hint: "Mend the cause and run again.",
    },
  );
}
