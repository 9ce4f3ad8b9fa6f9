import { CommanderError } from "commander";
import { type Problem, toProblem } from "../core/problem.js";
import {
  exitCodes,
  exitWhenFlushed,
  ignoreClosedPipes,
  printJson,
  reserveStdout,
  wantsJson,
} from "./exit.js";
import { createProgram } from "./program.js";
import { refuseTypographicDashes } from "./slips.js";

function problemFor(error: unknown): Problem {
  if (!(error instanceof CommanderError)) return toProblem(error);
  // What follows an equals sign may be a secret.
  const [message = "", suggestion] = error.message
    .replace(/^error: /, "")
    .replace(/=[^']*'/, "=…'")
    .split("\n");
  return {
    message: message.replace(/^./, (first) => first.toUpperCase()).replace(/\.?$/, "."),
    hint: suggestion?.replace(/^\(|\)$/g, "") ?? "See `recipe --help`.",
  };
}

async function main(): Promise<number> {
  const args = process.argv.slice(2);
  const isJson = wantsJson();
  let exitCode = exitCodes.done;
  let output = "";
  const finish = (code: number): void => {
    exitCode = code;
  };
  const write = (text: string): void => {
    if (isJson) output += text;
    else process.stdout.write(text);
  };
  ignoreClosedPipes();
  if (isJson) reserveStdout();
  try {
    refuseTypographicDashes(args);
    const program = createProgram(finish, write);
    await program.parseAsync(args.length === 0 ? ["--help"] : args, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError && error.exitCode === 0)) {
      if (isJson) printJson({ status: "failed", errors: [problemFor(error)] });
      else await (await import("./screen.js")).printErrors([problemFor(error)]);
      return exitCodes.error;
    }
  }
  if (isJson) printJson({ output });
  return exitCode;
}

main().then(exitWhenFlushed);
