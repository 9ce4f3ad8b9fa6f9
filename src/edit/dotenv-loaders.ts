// Dotenv files have no standard. Some loaders take `$NAME` for a reference and `\$` for a dollar sign, even between
// single quotes. The others take both as they stand. No spelling suits both, so the project's own loader decides.
import { posix } from "node:path";
import { tryDecode } from "../core/encoding.js";
import { isObject } from "../core/json.js";
import { parentsOf } from "../core/paths.js";
import { fieldOf } from "../core/problem.js";

/** The packages that load a dotenv file with no set-up, and are known by that. */
const EXPANDING = [
  "next",
  "nuxt",
  "astro",
  "@sveltejs/kit",
  "vite",
  "expo",
  "react-scripts",
  "@vue/cli-service",
  "@rsbuild/core",
  "parcel",
  "dotenv-expand",
  "dotenv-cli",
];
const LITERAL = ["dotenv", "@dotenvx/dotenvx", "dotenv-flow", "env-cmd", "gatsby", "@nestjs/config"];
const BUN_FILES = ["bun.lock", "bun.lockb", "bunfig.toml"];

/** The names of the loaders that a project has, of each kind. */
export interface DotenvLoaders {
  expanding: string[];
  literal: string[];
}

type ReadFile = (path: string) => Buffer | undefined;

function manifestIn(readFile: ReadFile, folder: string): unknown {
  const bytes = readFile(posix.join(folder, "package.json"));
  try {
    return bytes && JSON.parse(tryDecode(bytes)?.text ?? "");
  } catch {
    return undefined;
  }
}

/** What reads the file at `path`, by the nearest package.json. `planned` gives the packages that one is about to get. */
export function dotenvLoaders(
  readFile: ReadFile,
  path: string,
  planned: (manifestPath: string) => string[] = () => [],
): DotenvLoaders {
  const folders = [...parentsOf(path), "."];
  const plannedIn = (folder: string): string[] => planned(posix.join(folder, "package.json"));
  const home = folders.find((folder) => manifestIn(readFile, folder) || plannedIn(folder).length > 0) ?? ".";
  const manifest = manifestIn(readFile, home);
  const listed = ["dependencies", "devDependencies"]
    .map((section) => fieldOf(manifest, section))
    .filter(isObject);
  const packages = new Set([...listed.flatMap(Object.keys), ...plannedIn(home)]);
  const scripts = JSON.stringify(fieldOf(manifest, "scripts") ?? {});
  const hasBun =
    String(fieldOf(manifest, "packageManager")).startsWith("bun") ||
    /\bbun /.test(scripts) ||
    ["@types/bun", "bun-types"].some((name) => packages.has(name)) ||
    folders.some((folder) => BUN_FILES.some((name) => readFile(posix.join(folder, name))));
  // With dotenv-expand beside it, dotenv is one half of an expanding loader.
  if (packages.has("dotenv-expand")) packages.delete("dotenv");
  return {
    expanding: [...EXPANDING.filter((name) => packages.has(name)), ...(hasBun ? ["Bun"] : [])],
    literal: [
      ...LITERAL.filter((name) => packages.has(name)),
      ...(/\b(?:node|tsx) [^"]*--env-file/.test(scripts) ? ["node --env-file"] : []),
    ],
  };
}
