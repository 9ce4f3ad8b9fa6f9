import { posix } from "node:path";
import { isObject } from "../../core/json.js";
import { type Config, CONFIG_NAMES, readConfig } from "./config-file.js";
import { type Properties, readEditorconfig, styleFromEditorconfig } from "./editorconfig.js";
import { matchesGlob } from "./globs.js";
import { type Parser, parserNamed, type Style } from "./printer.js";

/** The files in and above a project, by their paths from its root. */
export interface Surroundings {
  /** The root's own absolute path, with forward slashes. */
  root: string;
  has(path: string): boolean;
  /** Undefined if it is absent, or is not text. */
  read(path: string): string | undefined;
}

/** What a project says of one file's layout. Where that is not `isComplete`, the file itself must show the rest. */
export interface Settings {
  parser: Parser;
  style: Style;
  isComplete: boolean;
}

const OPTIONS = new Set([
  "arrowParens",
  "bracketSameLine",
  "bracketSpacing",
  "checkIgnorePragma",
  "experimentalOperatorPosition",
  "experimentalTernaries",
  "insertPragma",
  "jsxSingleQuote",
  "objectWrap",
  "printWidth",
  "proseWrap",
  "quoteProps",
  "requirePragma",
  "semi",
  "singleAttributePerLine",
  "singleQuote",
  "tabWidth",
  "trailingComma",
  "useTabs",
]);

/** A folder that holds the file, from the project's root, and the file's path from that folder. */
type Holder = { folder: string; path: string };

/** The nearest first, up to the top of the disk. */
function holdersOf(path: string, root: string): Holder[] {
  const above = root.split("/").filter(Boolean);
  const names = [...above, ...path.split("/")];
  const depths = [...names.keys()].reverse();
  return depths.map((depth) => ({
    folder: posix.join(...names.slice(above.length, depth), "../".repeat(Math.max(0, above.length - depth))),
    path: names.slice(depth).join("/"),
  }));
}

function withOverrides({ options, isComplete }: Config, path: string): Config {
  const matches = (patterns: unknown): boolean => [patterns].flat().some((glob) => matchesGlob(path, glob));
  const overrides = [options["overrides"]].flat().filter(isObject);
  const inForce = overrides.filter(({ files, excludeFiles }) => matches(files) && !matches(excludeFiles));
  return {
    options: Object.assign({}, options, ...inForce.map((override) => override["options"])),
    isComplete,
  };
}

function nearestConfig(holders: Holder[], files: Surroundings): Config | undefined {
  for (const { folder, path } of holders) {
    for (const name of CONFIG_NAMES) {
      const text = files.read(posix.join(folder, name));
      const config = text === undefined ? undefined : readConfig(text, name);
      if (config) return withOverrides(config, path);
    }
  }
  return undefined;
}

function editorconfigOf(holders: Holder[], files: Surroundings): Style {
  let all: Properties = {};
  for (const { folder, path } of holders) {
    const { properties, isRoot } = readEditorconfig(
      files.read(posix.join(folder, ".editorconfig")) ?? "",
      path,
    );
    all = { ...properties, ...all };
    if (isRoot) break;
  }
  return styleFromEditorconfig(all);
}

/** Prettier reads the list in the folder where it is started, which may be any of these. */
function isIgnored(holders: Holder[], files: Surroundings): boolean {
  return holders.some(({ folder, path }) => {
    const patterns = files.read(posix.join(folder, ".prettierignore"));
    if (!patterns) return false;
    const ignore: typeof import("ignore") = require("ignore");
    return ignore({ allowRelativePaths: true }).add(patterns).ignores(path);
  });
}

/** Undefined if the project keeps Prettier from the file, or has it use a parser that is not bundled. */
export function settingsFor(path: string, usualParser: Parser, files: Surroundings): Settings | undefined {
  const holders = holdersOf(path, files.root);
  const top = holders.findIndex(({ folder }) => files.has(posix.join(folder, ".git")));
  const inRepository = top < 0 ? holders : holders.slice(0, top + 1);
  if (isIgnored(inRepository, files)) return undefined;
  const { options = {}, isComplete = false }: Partial<Config> = nearestConfig(holders, files) ?? {};
  const parser = options["parser"] === undefined ? usualParser : parserNamed(options["parser"]);
  const given = Object.entries(options).filter(([name, value]) => OPTIONS.has(name) && value !== undefined);
  const style = { ...editorconfigOf(inRepository, files), ...Object.fromEntries(given) };
  return parser && { parser, style, isComplete };
}
