import * as fs from "node:fs";
import { posix } from "node:path";
import type { ReactElement } from "react";
import type { Request } from "./engine/request.js";
import { requestFields, type RunOptions } from "./library/options.js";
import type { Snapshot } from "./library/snapshot.js";
import { startRun } from "./library/store.js";
import { memoryDisk } from "./core/memory-disk.js";

/** A path or a built-in's name, the text of a recipe, or JSX. */
export type TestRecipe = string | { mdx: string } | ReactElement;

/** A project in memory. Nothing is installed, no command runs, and the environment is empty unless one is given. */
export interface TestProject {
  plan(recipe?: TestRecipe, options?: RunOptions): Promise<Snapshot>;
  run(recipe?: TestRecipe, options?: RunOptions): Promise<Snapshot>;
  undo(options?: RunOptions): Promise<Snapshot>;
  destroy(recipe: TestRecipe, options?: RunOptions): Promise<Snapshot>;
  /** Every file's text by its path, without `.recipe/`. */
  files(): Record<string, string>;
  read(path: string): string | undefined;
  write(path: string, content: string | Uint8Array): void;
}

const ROOT = "/project";
const RECIPE_FILE = "/recipes/recipe.mdx";

export function createProject(files: Record<string, string | Uint8Array> = {}): TestProject {
  const { volume, disk, put } = memoryDisk();
  const sourceOf = (recipe: TestRecipe | undefined): Pick<Request, "recipes" | "recipeDisk" | "from"> => {
    if (typeof recipe !== "object") {
      // With no recipe named, the state leads back to the text that an earlier call wrote into memory.
      const isInMemory = recipe === undefined && volume.existsSync(RECIPE_FILE);
      return { recipes: [recipe ?? []].flat(), from: process.cwd(), recipeDisk: isInMemory ? disk : fs };
    }
    if (!("mdx" in recipe))
      return { recipes: [{ id: "inline", content: recipe }], from: process.cwd(), recipeDisk: fs };
    put(RECIPE_FILE, recipe.mdx);
    return { recipes: [RECIPE_FILE], from: posix.dirname(RECIPE_FILE), recipeDisk: disk };
  };
  const perform = (
    command: Request["command"],
    recipe: TestRecipe | undefined,
    options: RunOptions = {},
  ): Promise<Snapshot> => {
    const request = {
      ...requestFields(options),
      ...sourceOf(recipe),
      command,
      root: ROOT,
      install: false,
      env: options.env ?? {},
      disk,
      cacheFolder: undefined,
    };
    return startRun(request, false).result;
  };
  const allFiles = (): Record<string, string> => {
    const entries = Object.entries(volume.toJSON(ROOT, {}, true));
    return Object.fromEntries(
      entries.flatMap(([path, text]) =>
        text === null || path.startsWith(".recipe/") ? [] : [[path, String(text)]],
      ),
    );
  };
  volume.mkdirSync(ROOT);
  for (const [path, content] of Object.entries(files)) put(posix.join(ROOT, path), content);
  return {
    plan: (recipe, options) => perform("plan", recipe, options),
    run: (recipe, options) => perform("run", recipe, options),
    undo: (options) => perform("undo", undefined, options),
    destroy: (recipe, options) => perform("destroy", recipe, options),
    files: allFiles,
    read: (path) =>
      volume.existsSync(posix.join(ROOT, path))
        ? volume.readFileSync(posix.join(ROOT, path), "utf8").toString()
        : undefined,
    write: (path, content) => put(posix.join(ROOT, path), content),
  };
}
