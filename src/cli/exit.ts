export const exitCodes = { done: 0, error: 1, changes: 2, needsUser: 3, interrupted: 130 };

const writeToStdout = process.stdout.write.bind(process.stdout);
let hasPrintedJson = false;

/** Whether the command line asks for JSON. It is read by hand, since even a call that cannot be parsed must get JSON. */
export function wantsJson(): boolean {
  const args = process.argv.slice(2);
  return args.slice(0, args.includes("--") ? args.indexOf("--") : undefined).includes("--json");
}

export function printJson(fields: object): void {
  if (hasPrintedJson) return;
  hasPrintedJson = true;
  writeToStdout(
    `${JSON.stringify({ formatVersion: 1, status: "clean", changes: [], missing: [], errors: [], ...fields }, null, 2)}\n`,
  );
}

/** With `--json`, standard output holds one document, whatever a recipe prints and however the process ends. */
export function reserveStdout(): void {
  process.stdout.write = process.stderr.write.bind(process.stderr);
  process.on("exit", () => {
    if (hasPrintedJson) return;
    printJson({
      status: "failed",
      errors: [
        {
          message: "The process ended before the command did.",
          hint: "A recipe must not call process.exit().",
        },
      ],
    });
    process.exitCode = exitCodes.error;
  });
}

/** A reader such as `head` may close the pipe. That must not stop an apply half-way. */
export function ignoreClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE" && error.code !== "EIO") throw error;
    });
  }
}

/** A timer or a socket that a recipe left open must not keep the process alive. */
export function exitWhenFlushed(code: number): void {
  process.exitCode = code;
  writeToStdout("", () => process.stderr.write("", () => process.exit(code)));
}
