import * as fs from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { type Problem, RecipeError } from "../core/problem.js";
import { statIfPresent } from "../core/disk.js";
import type { Flags } from "./flags.js";

export function projectRoot({ cwd = "." }: Flags, mayBeAbsent: boolean): string {
  const stats = statIfPresent(fs, cwd);
  if (stats ? stats.isDirectory() : mayBeAbsent) return resolve(cwd);
  throw new RecipeError(`--cwd ${cwd} ${stats ? "is not a folder" : "does not exist"}.`, {
    hint: "Give the project's root folder.",
  });
}

/** The way to a project that holds the current folder, if that is not one itself. A git repository ends the search. */
export function projectAbove({ cwd }: Flags): string | undefined {
  const has = (folder: string, path: string): boolean => fs.existsSync(join(folder, path));
  const isProject = (folder: string): boolean => has(folder, ".recipe/state.json");
  if (cwd !== undefined || isProject(".")) return undefined;
  for (let folder = resolve("."); !has(folder, ".git") && dirname(folder) !== folder;) {
    folder = dirname(folder);
    if (isProject(folder)) return relative(".", folder);
  }
  return undefined;
}

export function warningsOfProjectAbove(path: string | undefined): Problem[] {
  if (path === undefined) return [];
  return [
    {
      message: `There is a project above, in ${resolve(path)}, but this command takes the current folder for the root.`,
      hint: `Pass --cwd ${path} for that project, or --cwd . for a separate one here.`,
    },
  ];
}
