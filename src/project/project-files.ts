import { constants } from "node:fs";
import { basename, dirname, join, posix, relative, resolve } from "node:path";
import { remembered } from "../core/collections.js";
import { INSIDE_HINT, isReserved, leavesRoot, parentsOf, projectPath, toPosix } from "../core/paths.js";
import { RecipeError } from "../core/problem.js";
import { type Disk, type FileEntry, ifPresent, readEntry, statIfPresent } from "../core/disk.js";
import { Spellings } from "./spellings.js";
import { decode } from "../core/encoding.js";

const MOST_LINKS = 40;

/** The project's files as the plan saw them: each is read once, and nothing is written. */
export class ProjectFiles {
  readonly root: string;
  private readonly entries = new Map<string, FileEntry | undefined>();
  private readonly kinds = new Map<string, "file" | "folder" | "special" | undefined>();
  private readonly realPaths = new Map<string, string>();
  private readonly targets = new Map<string, string>();
  /** Absolute paths at which there is nothing, and so nothing beneath them either. */
  private readonly absent = new Set<string>();
  private readonly writableFolders = new Set<string>();
  private readonly spellings: Spellings;
  /** The paths that `withWrites` has made or deleted. */
  private readonly foreseen = new Set<string>();

  constructor(
    readonly disk: Disk,
    root: string,
    spellings?: Spellings,
  ) {
    this.root = this.followLinks(resolve(root));
    this.spellings = spellings ?? new Spellings(disk, this.root);
  }

  get ignoresCase(): boolean {
    return this.spellings.ignoresCase;
  }

  /**
   * The path as the disk spells it, as far as it exists. Every other method takes a path in another case for another
   * path, whatever the disk, so that a plan can delete `Notes.md` and make `notes.md`.
   */
  spelled(path: string): string {
    const parent = posix.dirname(path);
    if (!this.ignoresCase || parent === path || path.startsWith("../") || path === "..") return path;
    const [folder, name] = [this.spelled(parent), posix.basename(path)];
    return posix.join(folder, this.spellings.find(this.absolute(folder), name) ?? name);
  }

  absolute(path: string): string {
    return join(this.root, path);
  }

  /** Where a write to `path` lands, from the root. A link that leads out of the project is refused. */
  target(path: string): string {
    const target = this.destination(path);
    if (!leavesRoot(target) && !isReserved(target)) return target;
    const place = leavesRoot(target) ? "outside the project" : "into .git/ or .recipe/";
    throw new RecipeError(`${path} leads through a symbolic link ${place}.`, { hint: INSIDE_HINT });
  }

  /** The same, for a file that may only be read. One outside the project keeps the name of its link. */
  source(path: string): string {
    return leavesRoot(this.destination(path)) ? path : this.target(path);
  }

  /** The `target` of a file that an install changes. A workspace's lockfile or catalog may lie above the root. */
  installTarget(path: string): string {
    return /^(?:\.\.\/)+[\w.-]*(?:lock|shrinkwrap|workspace)[\w.-]*$/.test(path) ? path : this.target(path);
  }

  kindOf(path: string): "file" | "folder" | "special" | undefined {
    return remembered(this.kinds, path, () => {
      const parent = posix.dirname(path);
      if (parent !== path && this.kindOf(parent) !== "folder" && !path.startsWith("..")) return undefined;
      const stats = statIfPresent(this.disk, this.absolute(path));
      if (!stats || (this.ignoresCase && !this.isListed(path))) return undefined;
      if (stats.isFile()) return "file";
      return stats.isDirectory() ? "folder" : "special";
    });
  }

  /** Whether the path itself is a symbolic link, whatever its folders are. */
  isLink(path: string): boolean {
    const stats = ifPresent(() => this.disk.lstatSync(this.absolute(path), { throwIfNoEntry: false }));
    return stats?.isSymbolicLink() ?? false;
  }

  /** Whether anything is there, in any spelling that the disk takes for it. */
  has(path: string): boolean {
    return this.kindOf(this.spelled(path)) !== undefined;
  }

  read(path: string): FileEntry | undefined {
    return remembered(this.entries, path, () => {
      const kind = this.kindOf(path);
      if (kind === undefined) return undefined;
      if (kind === "file") return readEntry(this.disk, this.absolute(path));
      throw new RecipeError(
        `${path} is ${kind === "folder" ? "a folder" : "a device or a pipe"}, not a file.`,
        {
          hint: "Move it away, or choose another path.",
        },
      );
    });
  }

  readText(path: string): string | undefined {
    const entry = this.read(path);
    return entry && decode(entry.bytes, path).text;
  }

  namesIn(folder: string): string[] {
    const onDisk = ifPresent(() => this.disk.readdirSync(this.absolute(folder))) ?? [];
    const foreseen = [...this.foreseen].filter((path) => posix.dirname(path) === posix.normalize(folder));
    return [...new Set([...onDisk, ...foreseen.map((path) => posix.basename(path))])];
  }

  /** The project as it would be after these writes. A path with no entry is deleted. */
  withWrites(written: Map<string, FileEntry | undefined>): ProjectFiles {
    const files = this.reopen();
    for (const [path, entry] of written) {
      const folders = entry ? parentsOf(path) : [];
      files.entries.set(path, entry);
      files.kinds.set(path, entry && "file");
      for (const folder of folders) files.kinds.set(folder, "folder");
      for (const place of [path, ...folders]) files.foreseen.add(place);
    }
    return files;
  }

  /** Throws if no file can be made in the folder. */
  requireWritable(folder: string): void {
    if (this.writableFolders.has(folder)) return;
    this.disk.accessSync(this.absolute(folder), constants.W_OK);
    this.writableFolders.add(folder);
  }

  /** The same project, read afresh. */
  reopen(): ProjectFiles {
    return new ProjectFiles(this.disk, this.root, this.spellings.reopen());
  }

  /** For a path that the disk has answered to. */
  private isListed(path: string): boolean {
    const name = posix.basename(path);
    if (name === "." || path.startsWith("../") || path === "..") return true;
    const listed = this.spellings.findExisting(dirname(this.absolute(path)), name);
    if (listed !== undefined) return listed === name;
    // Windows also knows a file by a short name, such as GIT~1 for .git.
    throw new RecipeError(`${path} is another name for a file or a folder on this disk.`, {
      hint: "Use the name that its folder lists.",
    });
  }

  private destination(path: string): string {
    return remembered(this.targets, path, () => {
      const absolute = resolve(this.root, projectPath(".", path));
      const real = this.followLinks(absolute);
      return real === absolute ? path : toPosix(relative(this.root, real)) || ".";
    });
  }

  /** Like `realpath`, for a path whose end may not exist yet. */
  private followLinks(path: string, hops = 0): string {
    if (hops > MOST_LINKS)
      throw new RecipeError(`${basename(path)} is a loop of symbolic links.`, { hint: "Remove the link." });
    return remembered(this.realPaths, path, () => {
      const parent = dirname(path);
      if (parent === path) return path;
      const folder = this.followLinks(parent, hops);
      const here = folder === parent ? path : join(folder, basename(path));
      const stats = this.absent.has(folder)
        ? undefined
        : ifPresent(() => this.disk.lstatSync(here, { throwIfNoEntry: false }));
      if (!stats) this.absent.add(here);
      if (!stats?.isSymbolicLink()) return here;
      return this.followLinks(resolve(folder, this.disk.readlinkSync(here)), hops + 1);
    });
  }
}
