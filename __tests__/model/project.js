import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Recipe, render } from "mdx-recipe";
import { jsx } from "mdx-recipe/jsx-runtime";
import { GIT_USER } from "../support/environment.js";
import { SECRET } from "./elements.js";
import { formatOf } from "./formats.js";
import { STARTER_FILES } from "./found.js";
import { RECIPE_FILES, recipeText } from "./recipes.js";

const GIT_ENV = { PATH: process.env.PATH, ...GIT_USER };

function temporaryFolder() {
  return fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "recipe-model-")));
}

/** A real project, used through the library. Each command is checked for what holds of every command. */
export class ModelProject {
  /** What was done, for the report of a failure. */
  log = [];

  constructor(found, elements) {
    this.root = temporaryFolder();
    for (const [path, text] of Object.entries({ ...found, ...STARTER_FILES }))
      if (text !== undefined) this.write(path, text);
    for (const [index, name] of RECIPE_FILES.entries()) {
      this.write(name, recipeText(name));
      this.declare(name, elements[index]);
    }
  }

  write(path, text) {
    fs.mkdirSync(dirname(join(this.root, path)), { recursive: true });
    fs.writeFileSync(join(this.root, path), text);
  }

  read(path) {
    return fs.existsSync(join(this.root, path)) ? fs.readFileSync(join(this.root, path), "utf8") : undefined;
  }

  remove(path) {
    fs.rmSync(join(this.root, path), { recursive: true, force: true });
  }

  declare(name, elements) {
    this.write(`${name.split(" ")[0]}.json`, JSON.stringify(elements));
  }

  elementsOf(name) {
    return JSON.parse(this.read(`${name.split(" ")[0]}.json`));
  }

  /** Only a merge may fail. */
  git(...args) {
    const { status, stdout, stderr } = spawnSync("git", args, {
      cwd: this.root,
      env: GIT_ENV,
      encoding: "utf8",
    });
    assert.ok(status === 0 || args[0] === "merge", stderr);
    if (["checkout", "merge", "clone", "reset"].includes(args[0]))
      this.log.push(`git ${args.join(" ")}: ${status}`);
    return stdout;
  }

  commit() {
    if (!fs.existsSync(join(this.root, ".git"))) this.git("init", "--initial-branch=main", "--template=");
    this.git("add", "--all");
    this.git("commit", "--allow-empty", "--message=Work");
  }

  /** Goes on in a teammate's clone. */
  moveToClone() {
    const clone = temporaryFolder();
    this.commit();
    this.git("clone", "--template=", ".", clone);
    this.remove(".");
    this.root = clone;
  }

  /** The user's files and folders. An executable file's text starts with `x `. */
  files() {
    const paths = fs
      .readdirSync(this.root, { recursive: true })
      .filter((path) => !/^\.recipe|^\.git(?:$|\/)|\.mdx/.test(path));
    const entries = paths.map((path) => {
      const stats = fs.statSync(join(this.root, path));
      if (stats.isDirectory()) return [`${path}/`, ""];
      return [path, (stats.mode & 0o100 ? "x " : "") + this.read(path)];
    });
    return Object.fromEntries(entries);
  }

  stateText() {
    return this.read(".recipe/state.json");
  }

  historyLength() {
    const folder = join(this.root, ".recipe/local/history");
    return fs.existsSync(folder) ? fs.readdirSync(folder).length : 0;
  }

  snapshot() {
    return { files: this.files(), state: this.stateText() };
  }

  /** Any command that writes resolves the state first. This one then has nothing to do. Returns the merge's errors. */
  async resolveState() {
    const before = this.snapshot();
    const props = { mode: "destroy", src: "none", cwd: this.root, env: GIT_ENV };
    const { errors } = await render(jsx(Recipe, props)).result;
    const refusals = errors.filter(({ message }) => !message.includes("has not been applied"));
    if (refusals.length > 0) assert.deepEqual(this.snapshot(), before, "A refusal wrote something.");
    this.log.push(`merged: ${refusals[0]?.message ?? JSON.stringify(this.files())}`);
    return refusals;
  }

  async perform(mode, name, options = {}) {
    const before = this.snapshot();
    const [file, as] = name?.split(" --as ") ?? [];
    const src = file && join(this.root, file);
    const report = await render(jsx(Recipe, { mode, src, as, cwd: this.root, install: false, ...options }))
      .result;
    const rows = report.changes.map(({ action, address, note }) => `    ${action} ${address} ${note ?? ""}`);
    const problems = [...report.errors, ...report.warnings].map(({ message }) => `    ! ${message}`);
    this.log.push(`${mode} ${name ?? ""} ${JSON.stringify(options)}: ${report.status}`, ...rows, ...problems);

    const after = this.snapshot();
    if (mode === "plan" || !["applied", "clean"].includes(report.status))
      assert.deepEqual(after, before, "A plan or a refusal wrote something.");
    assert.ok(!`${JSON.stringify(report)}${after.state}`.includes(SECRET), "A secret got out.");
    for (const [path, text] of Object.entries(after.files)) {
      if (text === before.files[path] || path.endsWith("/")) continue;
      this.log.push(`    ${path} = ${JSON.stringify(text)}`);
      formatOf(path).read(text);
      assert.doesNotMatch(text, /undefined/);
    }
    return report;
  }
}
