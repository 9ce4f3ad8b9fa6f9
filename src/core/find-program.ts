import { statSync } from "node:fs";
import { delimiter, extname, isAbsolute, resolve } from "node:path";
import type { Environment } from "./user-folders.js";

/** On Windows the names of variables ignore case. */
function variable(env: Environment, name: string): string | undefined {
  const [, value] = Object.entries(env).findLast(([key, text]) => key.toUpperCase() === name && text) ?? [];
  return value ?? process.env[name];
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * What to start for a program's name, or undefined if there is none. Windows would look in the current folder first,
 * where a project's file could pose as git, and would leave a missing program to cmd.exe. Elsewhere the system finds it.
 */
export function findProgram(program: string, cwd: string, env: Environment): string | undefined {
  if (process.platform !== "win32") return program;
  const listed = (variable(env, "PATH") ?? "").split(delimiter).map((folder) => folder.replaceAll('"', ""));
  const folders = /[\\/]/.test(program) ? [cwd] : listed.filter((folder) => isAbsolute(folder));
  const extensions = (variable(env, "PATHEXT") ?? ".COM;.EXE;.BAT;.CMD").split(delimiter).filter(Boolean);
  const names = [
    ...(extname(program) ? [program] : []),
    ...extensions.map((extension) => program + extension),
  ];
  const find = (wanted: string[]): string | undefined =>
    folders.flatMap((folder) => wanted.map((name) => resolve(folder, name))).find(isFile);
  // A file with no extension may be a script that names its interpreter. Beside a .cmd it is the twin for Unix.
  return find(names) ?? find([program]);
}
