import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const BIN = fileURLToPath(new URL("../bin/recipe.js", import.meta.url));
const NAME = "world";
const range = (count) => Array.from({ length: count }, (_, index) => index);
const contentOf = (index, name) => `Hello ${name}, from file ${index}.\n`;

function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/** Every contender must have written the same files, each filled in from the same answer. */
function checkFiles(count) {
  return (project) => {
    const folder = join(project, "out");
    const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".txt"));
    assert.equal(names.length, count);
    for (const name of names)
      assert.equal(readFileSync(join(folder, name), "utf8"), contentOf(/(\d+)\.txt$/.exec(name)[1], NAME));
  };
}

const fileElement = (index, folder) =>
  `<File path="${folder}${index}.txt" content={\`${contentOf(index, "${inputs.name}").replace("\n", "\\n")}\`} />\n`;

/** Each resource is written out in the recipe, so that compiling costs what it would for a person's. */
const shapes = {
  files: (count) => ({
    body: range(count)
      .map((index) => fileElement(index, "out/"))
      .join(""),
    check: checkFiles(count),
  }),
  nested(count) {
    // A tenth of the resources are folders, two deep, with the files inside them.
    const group = (number) => {
      const files = range(9).map((index) => fileElement(number * 9 + index, ""));
      return `<Directory path="${number}">\n${files.join("")}</Directory>\n`;
    };
    return {
      body: `<Directory path="out">\n${range(count / 10)
        .map(group)
        .join("")}</Directory>\n`,
      check: checkFiles(count * 0.9),
    };
  },
  json: (count) => ({
    body: range(count)
      .map((index) => `<JsonValue file="out.json" path="key${index}" value={inputs.name} />\n`)
      .join(""),
    check(project) {
      const values = Object.values(JSON.parse(readFileSync(join(project, "out.json"), "utf8")));
      assert.deepEqual(values, Array(count).fill(NAME));
    },
  }),
};

/** A contender is the arguments for `node`, its environment, and a check of what it made. */
export function contendersIn(folder) {
  execFileSync("npm", [
    "install",
    "hygen@6.2.11",
    "plop@4.0.5",
    "--prefix",
    folder,
    "--no-audit",
    "--no-fund",
    "--loglevel=error",
  ]);
  const cache = join(folder, "cache");

  return {
    node: () => ({ args: ["-e", "0"] }),

    flag: (flag) => ({
      args: [BIN, flag],
      check: (_, output) => assert.match(output, /Usage: recipe|^\d+\.\d+/),
    }),

    recipe(count, { shape = "files", isCold = false } = {}) {
      const { body, check } = shapes[shape](count);
      const path = join(folder, `${shape}-${count}.mdx`);
      write(path, `<Input name="name" />\n\n${body}`);
      const own = isCold ? `${cache}-cold` : cache;
      const before = () => isCold && rmSync(own, { recursive: true, force: true });
      return {
        args: [BIN, "run", path, "--yes", "--input", `name=${NAME}`],
        env: { XDG_CACHE_HOME: own },
        before,
        check,
      };
    },

    hygen(count) {
      const templates = join(folder, `hygen-${count}`);
      for (const index of range(count)) {
        write(
          join(templates, "bench/new", `${index}.ejs.t`),
          `---\nto: out/${index}.txt\n---\n${contentOf(index, "<%= name %>")}`,
        );
      }
      const args = [join(folder, "node_modules/hygen/dist/bin.js"), "bench", "new", "--name", NAME];
      return { args, env: { HYGEN_TMPLS: templates }, check: checkFiles(count) };
    },

    plop(count) {
      const plopfile = join(folder, `plopfile-${count}.mjs`);
      const actions = range(count).map((index) => ({
        type: "add",
        path: `out/${index}.txt`,
        template: contentOf(index, "{{name}}"),
      }));
      const generator = { prompts: [{ type: "input", name: "name" }], actions };
      write(plopfile, `export default (plop) => plop.setGenerator("bench", ${JSON.stringify(generator)});\n`);
      const args = [
        join(folder, "node_modules/plop/bin/plop.js"),
        "bench",
        NAME,
        "--plopfile",
        plopfile,
        "--dest",
        ".",
      ];
      return { args, check: checkFiles(count) };
    },
  };
}
