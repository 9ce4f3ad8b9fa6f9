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

export function builtInRecipes(): { name: string; title: string }[] {
  return builtInNames().map((name) => ({
    name,
    title: /^# (.+)$/m.exec(readFileSync(join(builtInFolder, `${name}.mdx`), "utf8"))?.[1] ?? "",
  }));
}
