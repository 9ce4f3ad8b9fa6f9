// The files of a tree of items at their destinations, and where their imports must point.
import { posix } from "node:path";
import { underAliases } from "../code/imports.js";
import { importable } from "../project/aliases.js";
import { destinationOf } from "../project/destinations.js";
import type { Setup, Site } from "../project/site.js";
import type { ItemFile } from "../registry/item.js";
import { type Entry, inOrder } from "../registry/item-tree.js";
import type { Warning } from "../translation.js";

export interface PlacedFile {
  entry: Entry;
  file: ItemFile & { content: string };
  /** From the root. */
  path: string;
}

const ENDINGS = [
  "",
  ...[".tsx", ".ts", ".jsx", ".js"].flatMap((ending) => [ending, `/index${ending}`]),
  ".d.ts",
];

/** The paths that an import of `path` may mean. */
export function spellingsOf(path: string): string[] {
  return [
    ...ENDINGS.map((ending) => path + ending),
    ...[".ts", ".tsx"].map((ending) => path.replace(/\.jsx?$/, ending)),
  ];
}

/** The file of the project that an import of `path` means. */
export function existingFile({ context, view }: Site, path: string): string | undefined {
  return spellingsOf(path).find((one) => /\.\w+$/.test(one) && (view.has(one) || context.exists(one)));
}

export function placeFiles(site: Site, entries: Entry[], warnings: Warning[]): PlacedFile[] {
  return entries.flatMap((entry) =>
    entry.item.files.flatMap((file) => {
      const { name } = entry;
      const path = destinationOf(site, name, file);
      const { content } = file;
      if (path !== undefined && content) return { entry, file: { ...file, content }, path };
      warnings.push(
        content
          ? {
              message: `The page ${file.target} of ${name} is left out.`,
              hint: "Only Next, React Router and Laravel have a known place for pages.",
            }
          : {
              message: `${file.path} of ${name} has no content, and is left out.`,
              hint: "If it should have, use the address of the built item.",
            },
      );
      return [];
    }),
  );
}

/** Only an item's own dependencies count, so that its files are the same whichever item asks for it. */
export function visibleTo(entry: Entry, all: PlacedFile[]): PlacedFile[] {
  const closure = new Set(inOrder(entry));
  return all.filter((placed) => closure.has(placed.entry));
}

function relativeSpecifier(from: string, to: string): string {
  return posix.relative(posix.dirname(from), importable(to)).replace(/^(?!\.\.?(?:\/|$))/, "./") || ".";
}

/** Where the registry's own repository has the file that a specifier names. */
function bySourcePath(
  specifier: string,
  importer: PlacedFile,
  visible: PlacedFile[],
): PlacedFile | undefined {
  const wanted = specifier.startsWith(".")
    ? posix.join("/", posix.dirname(importer.file.path), specifier)
    : specifier.replace(/^[@#]\/?/, "/");
  return visible.findLast(({ file }) =>
    spellingsOf(wanted).some((one) => posix.join("/", file.path).endsWith(one)),
  );
}

/** Gives each specifier of a file in the project's terms, pointing to where its file has landed. */
export function repointer(
  site: Site,
  { settings, aliases }: Setup,
  importer: PlacedFile,
  visible: PlacedFile[],
): (specifier: string) => string {
  const paths = new Set(visible.map(({ path }) => path));
  return (given) => {
    const specifier = underAliases(given, settings.aliases);
    const isRelative = specifier.startsWith(".");
    const probable = isRelative
      ? posix.join(posix.dirname(importer.path), specifier)
      : aliases.resolve(specifier);
    if (probable === undefined && specifier === given && !given.startsWith("@/")) return given;
    const asNamed = probable === undefined ? undefined : spellingsOf(probable).find((one) => paths.has(one));
    const landed = asNamed ?? bySourcePath(given, importer, visible)?.path;
    if (isRelative) return asNamed || !landed ? given : relativeSpecifier(importer.path, landed);
    const name = posix.basename(specifier);
    const namesake = visible.findLast(
      ({ path }) =>
        path !== importer.path && [path, importable(path)].some((one) => posix.basename(one) === name),
    );
    const path = landed ?? (probable && existingFile(site, probable)) ?? namesake?.path;
    if (!path) return specifier;
    const isAsNamed = probable !== undefined && spellingsOf(probable).includes(path);
    if (isAsNamed && (path === probable || !aliases.isExact(specifier))) return specifier;
    return aliases.specifierFor(path) ?? relativeSpecifier(importer.path, path);
  };
}
