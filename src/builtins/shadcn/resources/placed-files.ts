// The files of a tree of items at their destinations.
import { importable, SCRIPT_EXTENSION } from "../project/aliases.js";
import { destinationOf } from "../project/destinations.js";
import type { Site } from "../project/site.js";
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

/** A bundler picks one of `use-x.ts` and `use-x.tsx` without a word, and the other may hold the user's edits. */
export function findNamesakes({ view }: Site, files: PlacedFile[]): Warning[] {
  const planned = new Set(files.map(({ path }) => path));
  const isRival = (path: string): boolean =>
    SCRIPT_EXTENSION.test(path) && !path.endsWith(".d.ts") && !planned.has(path) && view.has(path);
  return files.flatMap(({ entry, path }) => {
    const name = importable(path);
    const rival = name === path ? undefined : ENDINGS.map((ending) => name + ending).find(isRival);
    if (rival === undefined) return [];
    return {
      message: `${path} of ${entry.name} is imported by the same name as ${rival}, so one hides the other.`,
      hint: `If ${rival} is an older version, carry your edits over and delete it.`,
    };
  });
}

/** Only an item's own dependencies count, so that its files are the same whichever item asks for it. */
export function visibleTo(entry: Entry, all: PlacedFile[]): PlacedFile[] {
  const closure = new Set(inOrder(entry));
  return all.filter((placed) => closure.has(placed.entry));
}
