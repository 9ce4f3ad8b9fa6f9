import { posix } from "node:path";
import { fieldOf } from "../../core/problem.js";
import type { Context, Fields } from "../../resource/types.js";
import { tryDecode } from "../../core/encoding.js";
import { parentsOf } from "../../core/paths.js";

export const SECTIONS = [
  "dependencies",
  "devDependencies",
  "optionalDependencies",
  "peerDependencies",
] as const;

/** For looking something up. A file that cannot be parsed tells nothing; editing it reports the error. */
export function readManifest(context: Pick<Context, "readFile">, path: string): Fields | undefined {
  try {
    const bytes = context.readFile(path);
    return bytes && (JSON.parse(tryDecode(bytes)?.text ?? "") as Fields);
  } catch {
    return undefined;
  }
}

/** Whether a new file at `path` would use `import` and `export`. */
export function isModuleFile(context: Context, path: string): boolean {
  if (/\.(?:cjs|mjs|[cm]?tsx?|jsx)$/.test(path)) return !path.endsWith(".cjs");
  const manifests = [...parentsOf(path), "."].map((folder) =>
    readManifest(context, posix.join(folder, "package.json")),
  );
  return fieldOf(manifests.find(Boolean), "type") === "module";
}
