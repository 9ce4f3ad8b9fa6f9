import { posix, sep, win32 } from "node:path";
import { RecipeError } from "./problem.js";

export const INSIDE_HINT = "Give a path inside the project, relative to its root.";

export function toPosix(path: string): string {
  return path.split(sep).join("/");
}

/** `a/b/c` gives `a/b` and `a`. */
export function parentsOf(path: string): string[] {
  const parents: string[] = [];
  for (let end = path.lastIndexOf("/"); end > 0; end = path.lastIndexOf("/", end - 1))
    parents.push(path.slice(0, end));
  return parents;
}

export function leavesRoot(path: string): boolean {
  return path === ".." || path.startsWith("../") || win32.isAbsolute(path);
}

export function isReserved(path: string): boolean {
  return /(?:^|\/)\.(?:git|recipe)[. ]*(?:\/|$)/i.test(path);
}

/** The normalised path from the root. It throws for a path that a recipe must not write to. */
export function projectPath(directory: string, path: string): string {
  const joined = posix.join(directory, path.replaceAll("\\", "/")).replace(/\/$/, "");
  if (/\p{Cc}/u.test(path))
    throw new RecipeError(`The path ${JSON.stringify(path)} holds a control character.`, {
      hint: INSIDE_HINT,
    });
  if (win32.isAbsolute(path) || leavesRoot(joined)) {
    throw new RecipeError(`The path "${path}" is outside the project.`, { hint: INSIDE_HINT });
  }
  if (isReserved(joined)) {
    throw new RecipeError(`The path "${path}" is inside .git/ or .recipe/, where a recipe never writes.`, {
      hint: "Choose another path.",
    });
  }
  return joined;
}

/** What an address begins with when it names a whole file or folder by its path. */
export const PATH_TYPES = { file: "File", folder: "Directory" } as const;
