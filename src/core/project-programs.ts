import { delimiter, join } from "node:path";
import { parentsOf } from "./paths.js";
import type { ProgramOptions } from "./run-program.js";
import type { Environment } from "./user-folders.js";

interface Place {
  root: string;
  directory: string;
  processEnv: Environment;
  signal: AbortSignal;
  showOutput?(line: string): void;
}

/** How to run a program in a context's `<Directory>`. As in an npm script, the project's own tools come first. */
export function projectProgramOptions({
  root,
  directory,
  processEnv,
  signal,
  showOutput,
}: Place): ProgramOptions {
  const tools = [directory, ...parentsOf(directory), "."].map((folder) =>
    join(root, folder, "node_modules/.bin"),
  );
  const name = Object.keys(processEnv).find((key) => key.toUpperCase() === "PATH") ?? "PATH";
  const cwd = join(root, directory);
  // On Windows a script in the folder runs by its bare name.
  const last = [processEnv[name], process.platform === "win32" && cwd].filter(Boolean);
  const path = [...new Set(tools), ...last].join(delimiter);
  return { cwd, env: { ...processEnv, [name]: path }, signal, onLine: showOutput };
}
