import { posix } from "node:path";
import { RecipeError } from "../../../provider.js";
import type { Mapping } from "./mappings.js";
import type { Settings } from "./settings.js";

export type FolderName = "components" | "ui" | "lib" | "hooks";

export const SCRIPT_EXTENSION = /\.[jt]sx?$/;

/** What the `*` stands for. Undefined if the text does not match. */
function wildcardIn(text: string, pattern: string): string | undefined {
  const [start = "", end] = pattern.split("*");
  if (end === undefined) return text === pattern ? "" : undefined;
  const fits = text.length > start.length + end.length && text.startsWith(start) && text.endsWith(end);
  return fits ? text.slice(start.length, text.length - end.length) : undefined;
}

function specificity({ pattern }: Mapping): number {
  return pattern.includes("*") ? pattern.indexOf("*") : Infinity;
}

/** A script's path as a bundler lets it be imported. */
export function importable(path: string): string {
  return SCRIPT_EXTENSION.test(path) ? path.replace(SCRIPT_EXTENSION, "").replace(/\/index$/, "") : path;
}

/** Between the specifiers of one package and paths from the root. */
export class Aliases {
  readonly folders: Record<FolderName, string>;
  private readonly mappings: Mapping[];

  constructor(
    private readonly settings: Settings,
    mappings: Mapping[],
  ) {
    this.mappings = mappings.toSorted((a, b) => specificity(b) - specificity(a) || 0);
    const { components, ui, lib, hooks, utils } = settings.aliases;
    const componentsFolder = this.folderOf(components);
    this.folders = {
      components: componentsFolder,
      ui: ui ? this.folderOf(ui) : posix.join(componentsFolder, "ui"),
      lib: lib ? this.folderOf(lib) : posix.dirname(this.resolve(utils) ?? this.folderOf(utils)),
      hooks: hooks ? this.folderOf(hooks) : posix.join(componentsFolder, "../hooks"),
    };
  }

  /** The path that a specifier stands for, perhaps without its extension. Undefined for a package. */
  resolve(specifier: string): string | undefined {
    for (const { pattern, target } of this.mappings) {
      const wildcard = wildcardIn(specifier, pattern);
      // A pattern that takes every name would also take those of packages.
      const isCatchAll = pattern === "*" && !this.startsLikeAlias(specifier);
      if (wildcard !== undefined && !isCatchAll) return posix.normalize(target.replace("*", () => wildcard));
    }
    return undefined;
  }

  /** How to import a file, by one of the aliases in components.json where that is possible. */
  specifierFor(path: string): string | undefined {
    const candidates = this.mappings.flatMap(({ pattern, target, isExact }) => {
      const spellings = isExact ? [path] : [importable(path), path];
      const wildcard = spellings.map((one) => wildcardIn(one, target)).find((one) => one !== undefined);
      return wildcard === undefined ? [] : pattern.replace("*", () => wildcard);
    });
    const aliases = Object.values(this.settings.aliases).sort((a = "", b = "") => b.length - a.length);
    const preferred = aliases.flatMap((alias) =>
      candidates.filter((one) => `${one}/`.startsWith(`${alias}/`)),
    );
    return preferred[0] ?? candidates[0];
  }

  /** Whether the specifier's mapping wants the file's very name. */
  isExact(specifier: string): boolean {
    return (
      this.mappings.find(({ pattern }) => wildcardIn(specifier, pattern) !== undefined)?.isExact ?? false
    );
  }

  private startsLikeAlias(specifier: string): boolean {
    const [first] = specifier.split("/");
    return Object.values(this.settings.aliases).some((alias) => alias?.split("/")[0] === first);
  }

  private folderOf(alias: string): string {
    const own = this.mappings.find(({ pattern }) => pattern === alias)?.target;
    if (own !== undefined) return posix.join(importable(own), ".");
    const inside = this.resolve(`${alias}/file`);
    if (inside !== undefined) return posix.dirname(inside);
    throw new RecipeError(`The alias "${alias}" in ${this.settings.file} leads to no folder.`, {
      hint: 'Map it under "paths" in tsconfig.json or jsconfig.json, or under "imports" in package.json.',
    });
  }
}
