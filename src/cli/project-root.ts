import * as fs from "node:fs";
import { resolve } from "node:path";
import { RecipeError } from "../core/problem.js";
import { statIfPresent } from "../core/disk.js";
import type { Flags } from "./flags.js";

export function projectRoot({ cwd = "." }: Flags, mayBeAbsent: boolean): string {
  const stats = statIfPresent(fs, cwd);
  if (stats ? stats.isDirectory() : mayBeAbsent) return resolve(cwd);
  throw new RecipeError(`--cwd ${cwd} ${stats ? "is not a folder" : "does not exist"}.`, {
    hint: "Give the project's root folder.",
  });
}
