import { posix } from "node:path";
import { tryDecode } from "../../edit.js";
import { type Context, type Fields, isObject, parentsOf } from "../../provider.js";

export const SECTIONS = [
  "dependencies",
  "devDependencies",
  "optionalDependencies",
  "peerDependencies",
] as const;

export type Section = (typeof SECTIONS)[number];

/** The pattern of a range or a tag, and not of a git, file, workspace, catalog or alias spec. */
export const REGISTRY_SPEC = "^[^:/]*$";

/** Empty if the file is absent, or is not text. */
export function readText(context: Pick<Context, "readFile">, path: string): string {
  const bytes = context.readFile(path);
  return (bytes && tryDecode(bytes)?.text) ?? "";
}

/** For looking something up. A file that cannot be parsed tells nothing; editing it reports the error. */
export function readManifest(context: Pick<Context, "readFile">, path: string): Fields | undefined {
  try {
    return JSON.parse(readText(context, path)) as Fields;
  } catch {
    return undefined;
  }
}

export function fieldAt(value: unknown, ...keys: string[]): unknown {
  return keys.reduce((inner, key) => (isObject(inner) ? inner[key] : undefined), value);
}

export function specIn(manifest: Fields | undefined, section: Section, name: string): string | undefined {
  const listed = manifest?.[section];
  return isObject(listed) && Object.hasOwn(listed, name) ? String(listed[name]) : undefined;
}

/** Whether a new file at `path` would use `import` and `export`. */
export function isModuleFile(context: Context, path: string): boolean {
  if (/\.(?:cjs|mjs|[cm]?tsx?|jsx)$/.test(path)) return !path.endsWith(".cjs");
  const manifests = [...parentsOf(path), "."].map((folder) =>
    readManifest(context, posix.join(folder, "package.json")),
  );
  return manifests.find(Boolean)?.["type"] === "module";
}
