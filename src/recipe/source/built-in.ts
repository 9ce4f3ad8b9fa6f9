import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { bundleFolder } from "../../core/package-info.js";

export const builtInFolder: string = join(bundleFolder, "..", "..", "recipes");

export function builtInNames(): string[] {
  return readdirSync(builtInFolder)
    .filter((name) => name.endsWith(".mdx"))
    .map((name) => name.slice(0, -".mdx".length))
    .sort();
}

export interface BuiltInRecipe {
  name: string;
  title: string;
  /** Its heading in a list, from its front matter. */
  group: string;
}

export function builtInRecipes(): BuiltInRecipe[] {
  return builtInNames().map((name) => {
    const text = readFileSync(join(builtInFolder, `${name}.mdx`), "utf8");
    return { name, title: /^# (.+)$/m.exec(text)?.[1] ?? "", group: /^group: (.+)$/m.exec(text)?.[1] ?? "" };
  });
}
