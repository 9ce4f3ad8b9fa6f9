// Items often import more than they list. That must be there, and must stay for as long as they do.
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import type { Fields } from "../../../provider.js";
import { readManifest, SECTIONS, specIn } from "../../npm/manifest.js";
import { foldersAbove } from "../../npm/workspace.js";
import { specifiersIn } from "../code/imports.js";
import { SCRIPT, Script } from "../code/script.js";
import { isInside, setupFor, type Site } from "../project/site.js";
import type { Warning } from "../translation.js";
import type { FinishedFile } from "./files.js";
import type { WantedPackage } from "./packages.js";
import { existingFile, spellingsOf } from "./placed-files.js";

export interface Unlisted {
  /** Files of the project, from the root. */
  files: string[];
  /** Those that a recipe has declared, and so could take away. */
  packages: WantedPackage[];
  warnings: Warning[];
}

/** A file that is in the middle of an edit tells nothing. */
function specifiersOfFile({ context }: Site, path: string): string[] {
  try {
    const script = new Script(SCRIPT.test(path) ? (context.readOriginalText(path) ?? "") : "", path);
    return specifiersIn(script).map(({ value }) => value);
  } catch {
    return [];
  }
}

/** With what the other items and recipes of this run bring. */
function foreseenManifest({ context }: Site, path: string): Fields | undefined {
  return readManifest({ readFile: () => Buffer.from(context.readOriginalText(path) ?? "") }, path);
}

function lists(manifest: Fields | undefined, name: string): boolean {
  return SECTIONS.some((section) => specIn(manifest, section, name) !== undefined);
}

function isListed(site: Site, importer: string, name: string): boolean {
  return foldersAbove(site.context, importer).some((folder) => {
    const manifest = foreseenManifest(site, posix.join(folder, "package.json"));
    return manifest?.["name"] === name || lists(manifest, name);
  });
}

function declaredByRecipe(site: Site, manifestPath: string, name: string): WantedPackage[] {
  const { context } = site;
  const isIt = ({ type, props }: { type: string; props: Fields }): boolean =>
    type === "NPMPackage" && props["name"] === name && !props["absent"];
  const isUsers =
    lists(readManifest(context, manifestPath), name) && !context.editsOf(manifestPath).some(isIt);
  if (isUsers) return [];
  const manifest = foreseenManifest(site, manifestPath);
  if (specIn(manifest, "dependencies", name) !== undefined) return [{ name }];
  return specIn(manifest, "devDependencies", name) === undefined ? [] : [{ name, dev: true }];
}

/** The file that a missing import will be once its item is added. Hooks and helpers seldom hold JSX. */
function expectedFile(site: Site, path: string): string {
  if (/\.\w+$/.test(path)) return path;
  const { settings, aliases } = setupFor(site, path) ?? {};
  const isPlain = [aliases?.folders.lib, aliases?.folders.hooks].some(
    (folder) => folder && isInside(path, folder),
  );
  return `${path}.${settings?.tsx ? "ts" : "js"}${isPlain ? "" : "x"}`;
}

function pathOf(site: Site, importer: string, specifier: string): string | undefined {
  if (specifier.startsWith(".")) return posix.join(posix.dirname(importer), specifier);
  return setupFor(site, importer)?.aliases.resolve(specifier);
}

/** Undefined for Node's own modules, and those with a scheme that a bundler knows. */
function packageIn(specifier: string): string | undefined {
  if (isBuiltin(specifier) || specifier.includes(":")) return undefined;
  return /^(?:@\w[^/]*\/)?\w[^/]*/.exec(specifier)?.[0] ?? specifier;
}

/** It follows the imports of the project's files too, since a file that stays needs its own packages. */
export function findUnlisted(
  site: Site,
  finished: FinishedFile[],
  listed: WantedPackage[],
  manifestPath: string,
): Unlisted {
  const planned = new Set(finished.map(({ path }) => path));
  const importers = new Map(finished.map(({ path, specifiers }) => [path, specifiers]));
  const packages = new Set<string>();
  const missing = new Set<string>();
  for (const [importer, specifiers] of importers) {
    for (const specifier of specifiers.map((given) => given.replace(/\?.*/, ""))) {
      const path = pathOf(site, importer, specifier);
      const name = path === undefined ? packageIn(specifier) : undefined;
      if (name !== undefined && !listed.some((one) => one.name === name)) {
        packages.add(name);
        if (planned.has(importer) && !isListed(site, importer, name)) missing.add(name);
      }
      if (path === undefined || spellingsOf(path).some((one) => importers.has(one))) continue;
      const file = existingFile(site, path);
      if (file) importers.set(file, specifiersOfFile(site, file));
      else if (planned.has(importer)) importers.set(expectedFile(site, path), []);
    }
  }
  const message = `The item imports ${[...missing].sort().join(", ")}, which it does not list and the project does not have.`;
  return {
    files: [...importers.keys()].filter((path) => !planned.has(path) && isInside(path, ".")),
    packages: [...packages].flatMap((name) => declaredByRecipe(site, manifestPath, name)),
    warnings: missing.size > 0 ? [{ message, hint: "Install what nothing else in this run brings." }] : [],
  };
}
