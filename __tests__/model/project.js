import assert from "node:assert/strict";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Recipe, render } from "mdx-recipe";
import { jsx } from "mdx-recipe/jsx-runtime";
import { formatOf } from "./formats.js";
import { RECIPES, recipeText, SECRET } from "./recipes.js";

/** A real project, used through the library. Each command is checked for what holds of every command. */
export class ModelProject {
  /** What was done, for the report of a failure. */
  log = [];

  constructor(found, elements) {
    this.root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "recipe-model-")));
    for (const [path, text] of Object.entries(found)) if (text !== undefined) this.write(path, text);
    for (const [index, name] of RECIPES.entries()) {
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
    this.write(`${name}.json`, JSON.stringify(elements));
  }

  /** The user's files and folders. An executable file's text starts with `x `. */
  files() {
    const paths = fs
      .readdirSync(this.root, { recursive: true })
      .filter((path) => !/^\.recipe|\.mdx/.test(path));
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

  async perform(mode, name, options = {}) {
    const before = this.snapshot();
    const src = name && join(this.root, name);
    const report = await render(jsx(Recipe, { mode, src, cwd: this.root, install: false, ...options }))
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
