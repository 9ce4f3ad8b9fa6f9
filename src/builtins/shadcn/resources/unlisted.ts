// Items often import more than they list. That must be there, and must stay for as long as they do.
import { isBuiltin } from "node:module";
import { posix } from "node:path";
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

function isListed({ context }: Site, importer: string, name: string): boolean {
  return foldersAbove(context, importer).some((folder) => {
    const manifest = readManifest(context, posix.join(folder, "package.json"));
    return (
      manifest?.["name"] === name || SECTIONS.some((section) => specIn(manifest, section, name) !== undefined)
    );
  });
}

function declaredByRecipe({ context }: Site, manifestPath: string, name: string): WantedPackage[] {
  const isIt = ({ type, props }: { type: string; props: Record<string, unknown> }): boolean =>
    type === "NPMPackage" && props["name"] === name && !props["absent"];
  if (!context.editsOf(manifestPath).some(isIt)) return [];
  const manifest = readManifest(context, manifestPath);
  if (specIn(manifest, "dependencies", name) !== undefined) return [{ name }];
  return specIn(manifest, "devDependencies", name) === undefined ? [] : [{ name, dev: true }];
}

export function findUnlisted(
  site: Site,
  finished: FinishedFile[],
  listed: WantedPackage[],
  manifestPath: string,
): Unlisted {
  const planned = new Set(finished.map(({ path }) => path));
  const importers = new Map(finished.map(({ path, specifiers }) => [path, specifiers]));
  const packages = new Set<string>();
  const missing = { files: new Set<string>(), packages: new Set<string>() };
  for (const [importer, specifiers] of importers) {
    for (const given of specifiers) {
      const specifier = given.replace(/\?.*/, "");
      const path = specifier.startsWith(".")
        ? posix.join(posix.dirname(importer), specifier)
        : setupFor(site, importer)?.aliases.resolve(specifier);
      const name = /^(?:@\w[^/]*\/)?\w[^/:]*(?=\/|$)/.exec(specifier)?.[0];
      if (path === undefined && name !== undefined) {
        if (isBuiltin(specifier) || listed.some((one) => one.name === name)) continue;
        packages.add(name);
        if (planned.has(importer) && !isListed(site, importer, name)) missing.packages.add(name);
      } else if (!spellingsOf(path ?? "").some((one) => importers.has(one)) && !specifier.includes(":")) {
        const file = path && existingFile(site, path);
        if (file) importers.set(file, specifiersOfFile(site, file));
        else if (planned.has(importer)) missing.files.add(specifier);
      }
    }
  }
  const warn = (names: Set<string>, lack: string, hint: string): Warning[] =>
    names.size > 0
      ? [{ message: `The item's files import ${[...names].sort().join(", ")}, which ${lack}.`, hint }]
      : [];
  return {
    files: [...importers.keys()].filter((path) => !planned.has(path) && isInside(path, ".")),
    packages: [...packages].flatMap((name) => declaredByRecipe(site, manifestPath, name)),
    warnings: [
      ...warn(
        missing.files,
        "neither it nor the project has",
        "Add the items that have them, such as shadcn:utils for lib/utils.",
      ),
      ...warn(missing.packages, "neither it nor package.json lists", "Install what is missing."),
    ],
  };
}
