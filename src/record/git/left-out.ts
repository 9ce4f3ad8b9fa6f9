// Which changed files a recipe does not hold, and why.
import { posix } from "node:path";
import { isLfsPointer, SUBMODULE, SYMBOLIC_LINK } from "../../core/git-objects.js";
import { limits } from "../../core/limits.js";
import { isReserved, parentsOf } from "../../core/paths.js";
import type { Problem } from "../../core/problem.js";
import type { Remark } from "../change.js";
import { besideFolderOf, isRecorded } from "../print/recipe-files.js";
import type { Side } from "./differences.js";
import type { Repository } from "./repository.js";

const LOCKFILE = /(?:^|\/)(?:package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|[^/]+\.lockb?)$/;
const INSTALLED =
  /(?:^|\/)(?:(?<!(?:^|\/)src\/)node_modules\/|\.pnp\.[^/]+$|\.yarn\/(?:cache\/|unplugged\/|install-state\.gz$))/;

/** Nobody misses these, so they need no warning. */
function expectedReason(path: string): string | undefined {
  if (LOCKFILE.test(path)) return "an install makes its own lockfile";
  if (INSTALLED.test(path)) return "an install makes it";
  return isReserved(path) ? "it is the state of this project" : undefined;
}

function obstacleOf({ path, mode }: Side, size: number): string | undefined {
  if (mode === SYMBOLIC_LINK) return "it is a symbolic link";
  if (mode === SUBMODULE) return "it is a git repository of its own";
  if (/[\\\p{Cc}\uFFFD]|^[a-z]:/iu.test(path)) return "its name has a character that a recipe cannot write";
  return size > limits.downloadBytes ? "it is larger than the limit of 50 MB" : undefined;
}

export class LeftOut {
  private readonly reasons = new Map<string, string>();
  readonly warnings: Problem[] = [];

  get remarks(): Remark[] {
    return [...this.reasons].map(([path, reason]) => ({ path, reason }));
  }

  /** A file also goes with its folder, which may have been a link. */
  has({ path }: Side): boolean {
    return [path, ...parentsOf(path)].some((one) => this.reasons.has(one));
  }

  /** Judges the files by all that is known before they are read. */
  async judgeEntries(repository: Repository, sides: Side[], sizes: Map<string, number>): Promise<void> {
    for (const side of sides) {
      const expected = expectedReason(side.path);
      if (expected) this.reasons.set(side.path, expected);
      else this.warn(side.path, obstacleOf(side, sizes.get(side.id) ?? 0));
    }
    // Git holds what the filter made of the file, such as a pointer or its encrypted bytes.
    const paths = sides.map(({ path }) => `${path}\0`).join("");
    const fields = await repository.fields(["check-attr", "-z", "--stdin", "filter"], paths);
    for (let index = 0; index < fields.length; index += 3) {
      const [path = "", , filter = ""] = fields.slice(index, index + 3);
      if (!["unspecified", "unset"].includes(filter))
        this.warn(path, `git keeps it through the filter "${filter}"`);
    }
  }

  judgeContents(sides: Side[], blobs: Map<string, Buffer>): void {
    for (const { path, id } of sides) {
      const bytes = blobs.get(id);
      if (bytes && isLfsPointer(bytes)) this.warn(path, "it is kept in Git LFS");
      if (!bytes || posix.extname(path) !== ".mdx" || !isRecorded(bytes)) continue;
      for (const own of [path, besideFolderOf(path)])
        if (sides.some((side) => `${side.path}/`.startsWith(`${own}/`)))
          this.reasons.set(own, "a recording of its own");
    }
  }

  private warn(path: string, reason: string | undefined): void {
    if (reason === undefined || this.reasons.has(path)) return;
    this.reasons.set(path, reason);
    this.warnings.push({
      message: `${path} is left out, because ${reason}.`,
      hint: "Add it to the recipe by hand, if it matters.",
    });
  }
}
