import { posix } from "node:path";
import type { Context } from "../../provider.js";
import { readManifest } from "./manifest.js";
import { PNPM_WORKSPACE } from "./workspace.js";

/** The files that make a workspace, by their paths, as `<File>` and `<NPMPackageJson>` declare them. */
export function declaredFiles(context: Context): Map<string, Buffer> {
  const files = new Map<string, Buffer>();
  const readFile = (path: string): Buffer | undefined => files.get(path) ?? context.readFile(path);
  for (const { file, props } of context.declaredEdits<{ content?: string }>("File")) {
    const isTelling = ["package.json", PNPM_WORKSPACE].includes(posix.basename(file));
    if (isTelling && props.content !== undefined) files.set(file, Buffer.from(props.content));
  }
  for (const { file, props } of context.declaredEdits<{ name: string; value: unknown }>("NPMPackageJson")) {
    if (!["name", "version", "workspaces", "packageManager"].includes(props.name)) continue;
    files.set(
      file,
      Buffer.from(JSON.stringify({ ...readManifest({ readFile }, file), [props.name]: props.value })),
    );
  }
  return files;
}

/** The same project, of which nothing is remembered yet. */
export function withOwnMemory(context: Context): Context {
  const memory = new Map<string, unknown>();
  return {
    ...context,
    once<Value>(key: string, make: () => Value): Value {
      if (!memory.has(key)) memory.set(key, make());
      return memory.get(key) as Value;
    },
  };
}

/** By the list of declared packages, which is a new one in each round of planning. */
const views = new WeakMap<object, Context>();

/** The project with those files in it, since a recipe may make the very workspace that it adds packages to. */
export function withDeclaredFiles(context: Context): Context {
  const round = context.declaredEdits("NPMPackage");
  const known = views.get(round);
  if (known) return known;
  const declared = declaredFiles(context);
  const view = withOwnMemory({
    ...context,
    readFile: (path) => declared.get(path) ?? context.readFile(path),
    exists: (path) => declared.has(path) || context.exists(path),
  });
  views.set(round, view);
  return view;
}
