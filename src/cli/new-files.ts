import { lstatSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import { ifPresent } from "../core/disk.js";
import { RecipeError } from "../core/problem.js";

export function refuseIfPresent(path: string, hint = "Choose another name."): void {
  if (ifPresent(() => lstatSync(path)))
    throw new RecipeError(`${relative(".", path)} exists already.`, { hint });
}

/** Writes all of the files or none, and never over one that is there. */
export function writeNewFiles(files: Map<string, string | Buffer>): void {
  const made: string[] = [];
  try {
    for (const [path, content] of files) {
      refuseIfPresent(path);
      const folder = mkdirSync(dirname(path), { recursive: true });
      if (folder) made.push(folder);
      writeFileSync(path, "", { flag: "wx" });
      made.push(path);
      writeFileSync(path, content);
    }
  } catch (error) {
    for (const path of made) rmSync(path, { recursive: true, force: true });
    throw error;
  }
}
