import { posix } from "node:path";
import { underAliases } from "../code/imports.js";
import { importable } from "../project/aliases.js";
import type { Setup, Site } from "../project/site.js";
import { existingFile, type PlacedFile, spellingsOf } from "./placed-files.js";

function relativeSpecifier(from: string, to: string): string {
  return posix.relative(posix.dirname(from), importable(to)).replace(/^(?!\.\.?(?:\/|$))/, "./") || ".";
}

/** A specifier as a path in the registry's own repository, or as the end of one. */
function sourcePathOf(specifier: string, { file }: PlacedFile): string {
  if (specifier.startsWith(".")) return posix.join("/", posix.dirname(file.path), specifier);
  return specifier.replace(/^[@#]\/?/, "/");
}

/** Points the specifiers of one file to where their files have landed. */
export class Repointer {
  private readonly paths: Set<string>;

  constructor(
    private readonly site: Site,
    private readonly setup: Setup,
    private readonly importer: PlacedFile,
    private readonly visible: PlacedFile[],
  ) {
    this.paths = new Set(visible.map(({ path }) => path));
  }

  repoint(given: string): string {
    if (given.startsWith(".")) return this.repointRelative(given);
    const { aliases, settings } = this.setup;
    const specifier = underAliases(given, settings.aliases);
    const probable = aliases.resolve(specifier);
    const isPackage = probable === undefined && specifier === given && !given.startsWith("@/");
    const path = isPackage ? undefined : this.fileFor(given, probable);
    if (path === undefined) return specifier;
    const isAsNamed = probable !== undefined && spellingsOf(probable).includes(path);
    if (isAsNamed && (path === probable || !aliases.isExact(specifier))) return specifier;
    return aliases.specifierFor(path) ?? relativeSpecifier(this.importer.path, path);
  }

  private repointRelative(given: string): string {
    const { path } = this.importer;
    const landed = this.planned(posix.join(posix.dirname(path), given))
      ? undefined
      : this.bySourcePath(given);
    return landed === undefined ? given : relativeSpecifier(path, landed);
  }

  /** From the surest sign to the weakest. */
  private fileFor(given: string, probable: string | undefined): string | undefined {
    const name = posix.basename(given);
    return (
      (probable && this.planned(probable)) ??
      this.bySourcePath(given) ??
      (probable && existingFile(this.site, probable)) ??
      this.namesake(name) ??
      this.formerNeighbour(given) ??
      existingFile(this.site, posix.join(this.setup.aliases.folders.ui, name))
    );
  }

  private planned(path: string): string | undefined {
    return spellingsOf(path).find((one) => this.paths.has(one));
  }

  private bySourcePath(given: string): string | undefined {
    const wanted = spellingsOf(sourcePathOf(given, this.importer));
    const found = this.visible.findLast(({ file }) =>
      wanted.some((one) => posix.join("/", file.path).endsWith(one)),
    );
    return found?.path;
  }

  private namesake(name: string): string | undefined {
    const hasName = (path: string): boolean =>
      [path, importable(path)].some((one) => posix.basename(one) === name);
    return this.visible.findLast(({ path }) => path !== this.importer.path && hasName(path))?.path;
  }

  /** A component that the registry keeps in the same folder, and that the item does not list, will land in the same one. */
  private formerNeighbour(given: string): string | undefined {
    const { file, path } = this.importer;
    const folder = posix.dirname(sourcePathOf(given, this.importer));
    const isNeighbour = file.type === "registry:ui" && folder === posix.join("/", posix.dirname(file.path));
    if (!isNeighbour || posix.extname(given) !== "") return undefined;
    return posix.join(posix.dirname(path), posix.basename(given) + posix.extname(path));
  }
}
