import { posix } from "node:path";

/** A pattern with no slash holds in any folder, as in `.editorconfig` and in Prettier's `overrides`. */
export function matchesGlob(path: string, pattern: unknown): boolean {
  if (typeof pattern !== "string" || pattern === "") return false;
  if (pattern === "*") return true;
  const picomatch: typeof import("picomatch/posix.js") = require("picomatch/posix.js");
  const isMatch = picomatch(pattern.replace(/^\//, ""), { dot: true });
  return isMatch(pattern.includes("/") ? path : posix.basename(path));
}
