import fs from "node:fs";
import { delimiter, dirname, join, posix } from "node:path";
import { x } from "tinyexec";
import { BIN, isolatedEnvironment, temporaryFolder } from "./environment.js";
import { performInProcess } from "./in-process.js";
import { executeUnderWine, isUnderWine, isWindows, pathForProgram } from "./platform.js";

/** Resolves when the program has ended. Its standard input stays an open pipe, as under many CI systems. */
export function execute(program, args, options) {
  // On Windows npm and its kin are batch files, which Node does not start by itself.
  const child = x(program, args, { nodeOptions: options, nodePath: false, inheritEnv: !options.env }).process;
  const result = { stdout: "", stderr: "", output: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      result[name] += text;
      result.output += text;
    });
  }
  const ended = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (code, signal) => resolve({ ...result, code, signal }));
  });
  return Object.assign(ended, { child, soFar: result });
}

function contentOf(path, stats) {
  if (stats.isFile()) return fs.readFileSync(path, "latin1");
  return stats.isDirectory() ? "/" : `→ ${fs.readlinkSync(path)}`;
}

/** A file's or a folder's line in a snapshot. Windows has no modes. */
export function entry(mode, content) {
  return `${isWindows ? "-" : (mode & 0o777).toString(8)} ${content}`;
}

/** Every file, link and folder below `root`, with its bytes and mode. */
export function snapshotOf(root, isLeftOut = () => false) {
  const entries = {};
  const visit = (folder) => {
    for (const name of fs.readdirSync(join(root, folder))) {
      const path = posix.join(folder, name);
      const stats = fs.lstatSync(join(root, path));
      if (isLeftOut(path)) continue;
      if (stats.isDirectory()) visit(path);
      entries[path] = entry(stats.mode, contentOf(join(root, path), stats));
    }
  };
  visit("");
  return entries;
}

export async function until(isMet) {
  while (!isMet()) await new Promise((resolve) => setTimeout(resolve, 10));
}

function withReport(result) {
  if (result.stdout === "")
    throw new Error(
      `No report was printed. It ended with ${result.signal ?? result.code}:\n${result.stderr}`,
    );
  const report = JSON.parse(result.stdout);
  return {
    ...report,
    ...result,
    actions: Object.fromEntries(report.changes.map(({ address, action }) => [address, action])),
  };
}

/**
 * A real folder, with a user of its own. `cli` and `json` start the built CLI in it. `plan`, `run`, `apply`,
 * `undo`, `destroy` and `expectClean` go through the library, unless a flag or the recipe needs a process.
 */
export class Project {
  constructor(files = {}, env = {}) {
    this.root = join(temporaryFolder(), "project");
    this.env = { ...isolatedEnvironment(), ...env };
    fs.mkdirSync(this.root);
    for (const [path, content] of Object.entries(files)) this.write(path, content);
  }

  path(path) {
    return join(this.root, path);
  }

  write(path, content, mode) {
    fs.mkdirSync(dirname(this.path(path)), { recursive: true });
    fs.writeFileSync(this.path(path), content);
    if (mode) fs.chmodSync(this.path(path), mode);
  }

  edit(path, from, to) {
    expect(this.read(path)).toMatch(from);
    this.write(
      path,
      this.read(path).replace(from, () => to),
    );
  }

  remove(path) {
    fs.rmSync(this.path(path), { recursive: true });
  }

  /** Undefined if it is absent. */
  read(path) {
    return this.has(path) ? fs.readFileSync(this.path(path), "utf8") : undefined;
  }

  readJson(path) {
    return JSON.parse(this.read(path));
  }

  has(path) {
    return fs.existsSync(this.path(path));
  }

  mode(path) {
    return fs.statSync(this.path(path)).mode & 0o777;
  }

  state() {
    return this.readJson(".recipe/state.json");
  }

  /** The user's files: all but the recipes, `.recipe/`, `.git/` and `node_modules/`. */
  files() {
    return snapshotOf(this.root, (path) => /^\.recipe$|^\.git$|node_modules$|\.mdx$/.test(path));
  }

  everything() {
    return snapshotOf(this.root);
  }

  /** A teammate's clone: the committed files, and another user. */
  clone(env = {}) {
    const clone = new this.constructor({}, env);
    fs.cpSync(this.root, clone.root, {
      recursive: true,
      filter: (path) => !path.endsWith(join(".recipe", "local")),
    });
    return clone;
  }

  /** Runs git, and expects it to succeed. */
  async git(...args) {
    expect(await this.exec("git", ...args)).toExit(0);
  }

  async commit() {
    await this.git("add", "--all");
    await this.git("commit", "--allow-empty", "--message", "Work");
  }

  /** A clone that git makes of the last commit. */
  async gitClone() {
    const clone = new this.constructor();
    await clone.git("clone", this.root, ".");
    return clone;
  }

  exec(program, ...args) {
    return this.execIn(".", program, ...args);
  }

  execIn(folder, program, ...args) {
    return execute(program, args, { cwd: this.path(folder), env: this.env });
  }

  /** Starts the Node that is under test. */
  node(...args) {
    if (isUnderWine) return executeUnderWine(args, { cwd: this.root, env: this.env });
    return this.exec(process.execPath, ...args);
  }

  cli(...args) {
    return this.node(pathForProgram(BIN), ...args);
  }

  /** Makes a program from a script, which can use `fs`. Unless a folder is given, it is first on the PATH. */
  addProgram(name, script, folder = "../bin") {
    this.write(
      `${folder}/${name}`,
      `#!/usr/bin/env node\nconst fs = require("node:fs");\n${script}\n`,
      0o755,
    );
    if (isWindows) this.write(`${folder}/${name}.cmd`, `@node "%~dp0${name}" %*\r\n`);
    if (folder !== "../bin") return;
    this.env.PATH = this.path(folder) + delimiter + this.env.PATH;
    if (isUnderWine) this.env.WINEPATH = `${pathForProgram(this.path(folder))};${this.env.WINEPATH}`;
  }

  /** With `--json`. `actions` holds each change's action by its address. */
  async json(...args) {
    return withReport(await this.cli(...args, "--json"));
  }

  /** The same result, with no process where none is needed. */
  async perform(...args) {
    const result = isUnderWine ? undefined : await performInProcess(this, args);
    return result ? withReport(result) : this.json(...args);
  }

  /** Writes `recipe.mdx`, if its text is given, and plans it. */
  plan(mdx, ...flags) {
    if (mdx !== undefined) this.write("recipe.mdx", mdx);
    return this.perform("plan", "recipe.mdx", "--no-install", ...flags);
  }

  /** The same, and runs it with `--yes`. */
  run(mdx, ...flags) {
    if (mdx !== undefined) this.write("recipe.mdx", mdx);
    return this.perform("run", "recipe.mdx", "--yes", "--no-install", ...flags);
  }

  /** The same, and expects it to succeed. */
  async apply(mdx, ...flags) {
    const result = await this.run(mdx, ...flags);
    expect(result).toExit(0);
    return result;
  }

  undo(...flags) {
    return this.perform("undo", "--yes", "--no-install", ...flags);
  }

  destroy(...flags) {
    return this.perform("destroy", "recipe.mdx", "--yes", "--no-install", ...flags);
  }

  async expectClean(...flags) {
    expect(await this.perform("plan", "--check", ...flags)).toExit(0);
  }
}

/** For tests of the process itself: what it prints, how it exits, and what it leaves in its cache. */
export class CliProject extends Project {
  perform(...args) {
    return this.json(...args);
  }

  async expectClean(...flags) {
    expect(await this.cli("plan", "--check", ...flags)).toExit(0);
  }
}

/** A `<File>` whose content is this very text. */
export function file(path, content, props = "") {
  return `<File path="${path}" content={${JSON.stringify(content)}} ${props} />\n`;
}
