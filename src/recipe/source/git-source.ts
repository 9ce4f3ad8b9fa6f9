import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import { EXECUTABLE, isLfsPointer, SYMBOLIC_LINK } from "../../core/git-objects.js";
import { tooLarge } from "../../core/limits.js";
import { RecipeError } from "../../core/problem.js";
import { type ProgramOptions, type ProgramResult, runOrFail, runProgram } from "../../core/run-program.js";
import { maskAssignments } from "../../core/secrets.js";
import { type GitAddress, parseGitAddress } from "./git-address.js";
import { filesBelow } from "./list-folder.js";
import type { ListedFile, Source, SourceLookup } from "./source.js";

/** Git sets these for a hook. They would turn our commands on the user's own repository. */
const REPOSITORY_VARIABLES = [
  "GIT_ALTERNATE_OBJECT_DIRECTORIES",
  "GIT_COMMON_DIR",
  "GIT_INDEX_FILE",
  "GIT_NAMESPACE",
  "GIT_OBJECT_DIRECTORY",
  "GIT_SHALLOW_FILE",
  "GIT_WORK_TREE",
];

/** A recipe reads files for as long as it runs, so the copies stay until the process ends. */
let copies: string | undefined;

function newFolder(): string {
  if (copies === undefined) {
    const folder = (copies = mkdtempSync(join(tmpdir(), "recipe-git-")));
    process.once("exit", () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  }
  return mkdtempSync(join(copies, "copy-"));
}

/** Nothing is checked out, so no hook or filter runs, and each file has the bytes that were committed. */
class BareCopy {
  private readonly options: ProgramOptions;

  constructor({ env, signal }: SourceLookup) {
    const cwd = newFolder();
    const unset = Object.fromEntries(REPOSITORY_VARIABLES.map((name) => [name, undefined]));
    const own = { GIT_DIR: cwd, GIT_LITERAL_PATHSPECS: "1" };
    this.options = { cwd, signal, env: { GIT_TERMINAL_PROMPT: "0", ...env, ...unset, ...own } };
  }

  async git(...args: string[]): Promise<string> {
    return (await runOrFail("git", args, this.options)).stdout;
  }

  /** The commit that the ref names. */
  async fetch({ remote, name, ref = "HEAD" }: GitAddress): Promise<string> {
    await this.git("init", "--quiet", "--bare", "--template=");
    const fetch = (flags: string[], ...refs: string[]): Promise<ProgramResult> =>
      runProgram("git", ["fetch", "--quiet", "--no-tags", ...flags, "--", remote, ...refs], this.options);
    const commitOf = async (revision: string): Promise<string> =>
      (
        await runProgram("git", ["rev-parse", "--quiet", "--verify", `${revision}^{commit}`], this.options)
      ).stdout.trim();

    let result = await fetch(["--depth=1"], ref);
    // A plain file server cannot leave the history out.
    if (!result.succeeded && result.output.includes("shallow")) result = await fetch([], ref);
    let commit = result.succeeded ? await commitOf("FETCH_HEAD") : "";
    // A server knows no shortened id, and may refuse a whole one, so then the commit is looked for in the history.
    if (!commit && /^[0-9a-f]{4,}$/i.test(ref)) {
      result = await fetch([], "+refs/heads/*:refs/heads/*", "+refs/tags/*:refs/tags/*");
      commit = await commitOf(ref);
    }
    if (commit) return commit;
    if (result.succeeded || result.output.includes("find remote ref"))
      throw new RecipeError(`${name} has no branch, tag or commit "${ref}".`, {
        hint:
          ref === "HEAD"
            ? "It may be empty. Else name a branch after a #."
            : "Check the spelling after the #.",
      });
    throw new RecipeError(`git cannot fetch ${name}:\n${maskAssignments(result.output.trim())}`, {
      hint: "Check the address, and that `git ls-remote` reaches it without asking for a password.",
    });
  }

  async list(commit: string, folder: string): Promise<ListedFile[]> {
    // Only the end of a program's output is kept. A difference from the empty tree can go to a file, whole.
    const empty = (await this.git("write-tree")).trim();
    const output = join(newFolder(), "listing");
    await this.git("diff-tree", "-r", "-z", `--output=${output}`, empty, commit, "--", folder || ".");
    return [...readFileSync(output, "utf8").matchAll(/:0+ (\d+) \w+ \w+ A\0([^\0]+)/g)].map(
      ([, mode, path = ""]) => ({
        path,
        isExecutable: mode === EXECUTABLE,
      }),
    );
  }

  /** `name` is the file's in messages. Undefined if it is absent, or a folder. */
  async read(commit: string, path: string, name: string, limit: number): Promise<Buffer | undefined> {
    const listing = await this.git("ls-tree", "--long", "-z", commit, "--", path);
    const [, mode, object, size] = /^(\d+) blob (\w+) +(\d+)\t/.exec(listing) ?? [];
    if (!object) return undefined;
    if (Number(size) > limit) throw tooLarge(name, limit);
    const unpacked = join(this.options.cwd, (await this.git("unpack-file", object)).trim());
    const bytes = readFileSync(unpacked);
    if (mode === SYMBOLIC_LINK)
      throw new RecipeError(`${name} is a symbolic link.`, {
        hint: `Name the file that it leads to: ${bytes.toString()}`,
      });
    if (isLfsPointer(bytes))
      throw new RecipeError(`${name} is kept in Git LFS, which is not fetched.`, {
        hint: "Clone the repository, and run the recipe from there.",
      });
    return bytes;
  }
}

/** The user's own git fetches it, with their credentials, keys and proxy. */
export async function gitSource(spec: string, lookup: SourceLookup): Promise<Source> {
  const address = parseGitAddress(spec);
  const { name, separator, path, ref } = address;
  const copy = new BareCopy(lookup);
  const commit = await copy.fetch(address);
  const display = (location: string): string => name + separator + location.slice(1);
  const file = path ?? "recipe.mdx";
  const entry = posix.join("/", file.endsWith(".mdx") ? file : `${file}.mdx`);
  const id = path === undefined ? name : name + separator + path;
  return {
    id,
    spec: ref === undefined ? id : `${id}#${ref}`,
    resolved: `${display(entry)}#${commit}`,
    entry,
    join: (from, relative) => posix.join(posix.dirname(from), relative),
    read: async (location, limit) =>
      location.endsWith("/") ? undefined : copy.read(commit, location.slice(1), display(location), limit),
    list: async (location) => filesBelow(location, await copy.list(commit, location.slice(1))),
    display,
  };
}
