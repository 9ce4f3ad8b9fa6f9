// The files of a tree of items at their destinations.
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

/** Only an item's own dependencies count, so that its files are the same whichever item asks for it. */
export function visibleTo(entry: Entry, all: PlacedFile[]): PlacedFile[] {
  const closure = new Set(inOrder(entry));
  return all.filter((placed) => closure.has(placed.entry));
}
