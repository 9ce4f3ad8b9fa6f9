import { execFile } from "node:child_process";
import { findProgram } from "../../core/find-program.js";
import { fieldOf, RecipeError } from "../../core/problem.js";
import { notFound } from "../../core/run-program.js";
import type { Environment } from "../../core/user-folders.js";

/** The user's own git, in the project's root. Unlike `runProgram`, it takes input and keeps all bytes of the output. */
export class Repository {
  constructor(
    readonly root: string,
    private readonly env: Environment,
    private readonly signal: AbortSignal,
  ) {}

  with(variables: Environment): Repository {
    return new Repository(this.root, { ...this.env, ...variables }, this.signal);
  }

  bytes(args: string[], input = ""): Promise<Buffer> {
    const { root: cwd, signal } = this;
    const env = { ...this.env, GIT_OPTIONAL_LOCKS: "0", GIT_LITERAL_PATHSPECS: "0" };
    const program = findProgram("git", cwd, env);
    return new Promise((resolve, reject) => {
      if (program === undefined) throw notFound("git", cwd);
      const options = { cwd, env, signal, encoding: "buffer", maxBuffer: Infinity } as const;
      const child = execFile(program, args, options, (error, stdout, stderr) => {
        if (!error) resolve(stdout);
        else if (fieldOf(error, "code") === "ENOENT") reject(notFound("git", cwd));
        else reject(new RecipeError(`git failed: ${stderr.toString().trim() || error.message}`));
      });
      // If git has ended without reading, its own message tells why.
      child.stdin?.on("error", () => {}).end(input);
    });
  }

  async text(...args: string[]): Promise<string> {
    return (await this.bytes(args)).toString().replace(/\n$/, "");
  }

  /** For a command with `-z`. */
  async fields(args: string[], input?: string): Promise<string[]> {
    return (await this.bytes(args, input)).toString().split("\0").slice(0, -1);
  }

  /** The way from the repository's top to the root, which ends with a slash unless it is empty. */
  async prefix(): Promise<string> {
    try {
      return await this.with({ LC_ALL: "C" }).text("rev-parse", "--show-prefix");
    } catch (error) {
      if (!String(error).includes("not a git repository")) throw error;
      throw new RecipeError(`${this.root} is not in a git repository, so there is no earlier tree.`, {
        hint: "Run `git init` and commit the project, make your change, and then record it.",
      });
    }
  }

  async commitAt(revision: string): Promise<string> {
    const args = ["rev-parse", "--quiet", "--verify", "--end-of-options"];
    try {
      // A search such as `:/text` takes no suffix, so it is resolved first.
      const object = await this.text(...args, revision);
      return await this.text(...args, `${object}^{commit}`);
    } catch {
      throw new RecipeError(`The repository has no commit "${revision}".`, {
        hint: "Give a branch, a tag or a commit that `git log` shows, or a range such as main..feature.",
      });
    }
  }

  emptyTree(): Promise<string> {
    return this.text("hash-object", "-t", "tree", "--stdin");
  }

  async sizesOf(ids: string[]): Promise<Map<string, number>> {
    const input = ids.map((id) => `${id}\n`).join("");
    const lines = (await this.bytes(["cat-file", "--batch-check=%(objectsize)"], input))
      .toString()
      .split("\n");
    return new Map(ids.map((id, index) => [id, Number(lines[index])]));
  }

  async blobs(ids: string[]): Promise<Map<string, Buffer>> {
    const output = await this.bytes(
      ["cat-file", "--batch=%(objectsize)"],
      ids.map((id) => `${id}\n`).join(""),
    );
    const blobs = new Map<string, Buffer>();
    let offset = 0;
    for (const id of ids) {
      const start = output.indexOf("\n", offset) + 1;
      const size = Number(output.toString("latin1", offset, start));
      if (!Number.isInteger(size))
        throw new RecipeError(`The repository lacks the object ${id}.`, { hint: "Fetch its whole history." });
      blobs.set(id, output.subarray(start, start + size));
      offset = start + size + 1;
    }
    return blobs;
  }
}
