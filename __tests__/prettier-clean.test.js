import fc from "fast-check";
import * as prettier from "prettier";
import { CliProject, file, Project } from "./support/project.js";

// The real Prettier is the judge here, so these tests also guard the bundled one, which the build makes synchronous.

const format = (text, path, options) => prettier.format(text, { filepath: path, ...options });

async function expectFormatted(project, path, options) {
  expect(project.read(path)).toBe(await format(project.read(path), path, options));
}

/** Applies the recipe to a clean file, and destroys it. Returns the file as it was in between. */
async function roundTrip({
  path,
  source,
  recipe,
  options = {},
  files = { ".prettierrc": JSON.stringify(options) },
}) {
  const project = new Project({ ...files, [path]: await format(source, path, options) });
  const before = project.files();
  await project.apply(recipe);
  const edited = project.read(path);
  expect(project.files()).not.toEqual(before);
  await expectFormatted(project, path, options);
  await project.expectClean();
  expect(await project.destroy()).toMatchObject({ code: 0, warnings: [] });
  expect(project.files()).toEqual(before);
  return edited;
}

async function perform(project, command, name) {
  expect(await project.perform(command, name, "--yes", "--no-install")).toMatchObject({
    code: 0,
    warnings: [],
  });
}

const LONG = "a-rather-long-name-that-takes-up-a-good-part-of-the-line";
const CONFIG = `import { defineConfig, loadEnv, mergeConfig, searchForWorkspaceRoot } from "vite";
import react from "@vitejs/plugin-react";

export default defineConfig({
  plugins: [react()],
  server: { port: 3000, proxy: { "/api": "http://localhost:8080" } },
  build: {
    target: "es2022",
  },
  map: (x) => x,
});
`;
const CONFIG_EDITS = `<JsImport file="vite.config.ts" from="vite" named={["createLogger", "transformWithEsbuild"]} />
<JsConfig file="vite.config.ts" path="plugins" append value={[code("legacy({targets:['defaults','not IE 11'],name:\\"${LONG}\\"})")]} />
<JsConfig file="vite.config.ts" path="server.proxy.other" value="${LONG}" />
<JsConfig file="vite.config.ts" path="build.sizes" value={[1, 2, 3]} />
<JsConfig file="vite.config.ts" path="rename" value={code("name => 'x' + name")} />`;
const SCRIPT = { path: "vite.config.ts", source: CONFIG, recipe: CONFIG_EDITS };

const DATA = '{\n"lib": ["dom"], "paths": { "a": "b" }, "list": [{ "id": 1 }, {\n"id": 2 }] }';
const value = (path, json, props = "") =>
  `<JsonValue file="a.json" path="${path}" value={${JSON.stringify(json)}} ${props} />\n`;
const OPENS_PATHS = value("paths.long", `${LONG}-and-more`);

const STYLES = [
  {},
  { semi: false, singleQuote: true },
  { useTabs: true, trailingComma: "none" },
  { tabWidth: 4, trailingComma: "es5", bracketSpacing: false, arrowParens: "avoid" },
];

describe("a clean file is clean after an apply, and destroy gives back its bytes", () => {
  test.each([...STYLES, { printWidth: 100 }, { quoteProps: "consistent" }])("a script under %j", (options) =>
    roundTrip({ ...SCRIPT, options }),
  );

  test.each(STYLES)("a script with no config, written in %j", (options) =>
    roundTrip({ ...SCRIPT, options, files: {} }),
  );

  test.each([
    ["a list that grows past the width", value("lib", [LONG, "dom.iterable"], "append")],
    ["a short new list", value("types", [LONG], "append")],
    ["a list of numbers", value("numbers", [...Array(60).keys()])],
    ["an object that grows past the width", OPENS_PATHS],
    ["one of two like objects", value("list.0.name", `${LONG}-and-more`)],
    ["sixty values", [...Array(60).keys()].map((index) => value(`paths.key${index}`, [index])).join("")],
  ])("JSON with %s", (_, recipe) => roundTrip({ path: "a.json", source: DATA, recipe }));

  test.each([{}, { singleQuote: true }])("YAML under %j", (options) =>
    roundTrip({
      path: "ci.yml",
      source: 'on: { push: { branches: [main] } }\nnode: ["20", "22"] # Tested\n',
      recipe: `<YamlValue file="ci.yml" path="on.push.branches" append value={["${LONG}", "release/*"]} />
<YamlValue file="ci.yml" path="env.GLOB" value="*.js" />`,
      options,
    }),
  );

  test("with CRLF and a byte-order mark", async () => {
    const options = { endOfLine: "crlf" };
    const edited = await roundTrip({ ...SCRIPT, source: `\uFEFF${CONFIG}`, options });
    expect(edited).toMatch(/^\uFEFF.*\r\n/);
  });

  test("with no config, where the edit replaces the only string that shows the style", () =>
    roundTrip({
      path: "a.js",
      source: 'export default { name: "a", size: 1 }',
      recipe: '<JsConfig file="a.js" path="name" value={[...Array(40).keys()]} />',
      options: { singleQuote: true },
      files: {},
    }));

  test("through the CLI, whose diff shows the formatted lines", async () => {
    const project = new CliProject({ "a.json": '{\n  "a": 1\n}\n' });
    const { changes } = await project.apply(value("types", [LONG], "append"));
    expect(changes[0].diff).toContain(`+  "types": ["${LONG}"]\n`);
    await expectFormatted(project, "a.json");
  });
});

describe("settings", () => {
  const options = { printWidth: 120, singleQuote: true };
  const json = JSON.stringify(options);
  const overrides = [
    { files: ["*.{ts,tsx}"], options },
    { files: "app/*.ts", excludeFiles: "vite.*", options: { printWidth: 40 } },
  ];
  const inApp = {
    ...SCRIPT,
    path: "app/vite.config.ts",
    recipe: CONFIG_EDITS.replaceAll('file="', 'file="app/'),
  };

  test.each([
    { ".prettierrc": "printWidth: 120\nsingleQuote: true\n" },
    { ".prettierrc.toml": "printWidth = 120\nsingleQuote = true\n" },
    { ".prettierrc.json5": "// Ours\n{ printWidth: 120, singleQuote: true, }\n" },
    { "package.json": `{ "prettier": ${json} }` },
    { "app/package.json": "{}", "../.prettierrc.json": json },
    { ".prettierrc": "{}", "app/.prettierrc": json },
    { ".prettierrc": JSON.stringify({ overrides }) },
    { "prettier.config.ts": `const config = ${json} satisfies Config;\nexport default config;` },
    {
      ".prettierrc.cjs": 'throw new Error("Run");\nmodule.exports = { ...require("ours"), printWidth: 120 };',
    },
    { ".prettierrc": '"@ours/prettier-config"', ".editorconfig": "[*.{js,ts}]\nmax_line_length = 120\n" },
  ])("are read from %j", (files) => roundTrip({ ...inApp, options, files }));

  test("lay out a file that the edit makes", async () => {
    const project = new Project({ ".prettierrc": '{ "useTabs": true, "semi": false }' });
    const before = project.files();
    await project.apply('<JsConfig file="a.mjs" path="list" value={["one", "two", "three", "four"]} />');
    await expectFormatted(project, "a.mjs", { useTabs: true, semi: false });
    expect(await project.destroy()).toExit(0);
    expect(project.files()).toEqual(before);
  });

  test.each(["{ broken", '{ "tabWidth": "wide" }', '{ "overrides": 1 }', "\0"])(
    "that are broken, as %j is, stop no edit",
    async (config) => {
      const project = new Project({ ".prettierrc": config, "a.json": '{ "a": 1 }\n' });
      await project.apply(value("b", 2));
      expect(project.read("a.json")).toBe('{ "a": 1, "b": 2 }\n');
    },
  );
});

describe("nothing is formatted", () => {
  const clean = '{ "a": 1 }\n';

  test.each([
    ["in a file that is not clean", { "a.json": '{ "a":  1 }\n' }],
    ["in a file that Prettier ignores", { "a.json": clean, ".prettierignore": "*.json\n" }],
  ])("%s", async (_, files) => {
    const project = new Project(files);
    await project.apply(value("b", LONG + LONG));
    expect(project.read("a.json")).toMatch(/^[^\n]*\n$/);
  });

  test("for a literal edit, whichever edits lie beneath it or on it", async () => {
    const source = "export default { a: 1 };\n";
    const project = new Project({ "a.js": source });
    await project.apply(`<JsConfig file="a.js" path="b" value="${LONG}${LONG}" />
<Text file="a.js" content="log( 'as  written' )" />
<JsConfig file="a.js" path="c" value={2} />`);
    expect(project.read("a.js")).toMatch(/^export default \{\n[^]*\nlog\( 'as {2}written' \)\n$/);
    expect(await project.destroy()).toMatchObject({ code: 0, warnings: [] });
    expect(project.read("a.js")).toBe(source);
  });

  test.each([
    ["a.mdx", "b.mdx"],
    ["b.mdx", "a.mdx"],
  ])("in a file that is clean only through an edit, when %s goes before %s", async (...order) => {
    const source = '{\n  "lib": [\n    "dom"\n  ]\n}\n';
    const project = new Project({
      "a.json": source,
      "a.mdx": value("lib", [`${LONG}-${LONG}-a`], "append"),
      "b.mdx": value("lib", [`${LONG}-${LONG}-b`], "append"),
    });
    for (const name of ["a.mdx", "b.mdx"]) await perform(project, "run", name);
    await expectFormatted(project, "a.json");
    for (const name of order) await perform(project, "destroy", name);
    expect(project.read("a.json")).toBe(source);
  });
});

describe("later", () => {
  async function edited(recipe = OPENS_PATHS) {
    const source = await format(DATA, "a.json");
    const project = new Project({ "a.json": source });
    await project.apply(recipe);
    return { project, source };
  }

  test.each(["destroy", "undo"])(
    "%s formats only its own change where the file is no longer clean",
    async (command) => {
      const { project, source } = await edited();
      project.edit("a.json", '["dom"]', '[ "dom",  "mine" ]');
      expect(await project[command]()).toMatchObject({ code: 0, warnings: [] });
      expect(project.read("a.json")).toBe(source.replace('["dom"]', '[ "dom",  "mine" ]'));
    },
  );

  test("a teammate's clone closes the object too, and the state has none of the file's text", async () => {
    const { project, source } = await edited(value("list.0.name", `${LONG}-and-more`));
    const clone = project.clone();
    expect(clone.read(".recipe/state.json")).not.toContain('"id"');
    expect(await clone.destroy()).toExit(0);
    expect(clone.read("a.json")).toBe(source);
  });

  test("a changed recipe keeps the file clean, and its steps do not pile up", async () => {
    const { project, source } = await edited();
    for (const items of [[LONG, "dom.iterable"], ["es5"], [LONG, "webworker"], [LONG, "scripthost"]]) {
      await project.apply(value("paths.long", items) + value("lib", items, "append"));
      await expectFormatted(project, "a.json");
    }
    expect(project.read(".recipe/state.json").match(/"layout"/g).length).toBeLessThan(5);
    expect(await project.destroy()).toMatchObject({ code: 0, warnings: [] });
    expect(project.read("a.json")).toBe(source);
  });

  test("a recipe that brings other settings along is still taken back exactly", async () => {
    const { project, source } = await edited(OPENS_PATHS + file(".prettierrc", '{ "useTabs": true }\n'));
    expect(await project.destroy()).toMatchObject({ code: 0, warnings: [] });
    expect(project.read("a.json")).toBe(source);
  });

  test("a <File> beneath formatted edits counts as untouched", async () => {
    const source = await format(DATA, "a.json");
    const project = new Project();
    await project.apply(file("a.json", source) + OPENS_PATHS);
    await expectFormatted(project, "a.json");
    await project.expectClean();
    await project.apply(file("a.json", source.replace('"b"', '"c"')) + OPENS_PATHS);
    expect(project.readJson("a.json").paths.a).toBe("c");
    await expectFormatted(project, "a.json");
    expect(await project.destroy()).toMatchObject({ code: 0, warnings: [] });
    expect(project.has("a.json")).toBe(false);
  });
});

describe("recipes that are destroyed in any order leave a file clean each time, and in the end as it was", () => {
  const word = fc.integer({ min: 1, max: 45 }).map((length) => "w".repeat(length));
  const scalar = fc.oneof(word, fc.nat(9999));
  const flat = fc.dictionary(fc.constantFrom("a", "b", "c-d"), scalar, { minKeys: 1 });
  const anything = fc.oneof(scalar, fc.array(scalar, { minLength: 1, maxLength: 5 }), flat);
  const data = fc.record({
    one: fc.record({ a: scalar, inner: flat }),
    two: fc.record({ a: scalar }),
    list: fc.array(word, { maxLength: 3 }),
    items: fc.array(flat, { minLength: 2, maxLength: 3 }),
  });
  const places = ["one.NEW", "one.inner.NEW", "two.NEW", "two.a", "one.a", "list", "items.1.NEW", "made.NEW"];
  const edit = fc.record({ place: fc.constantFrom(...places), value: anything, recipe: fc.nat(2) });
  const history = fc.record({
    data,
    isOpen: fc.array(fc.boolean(), { minLength: 8, maxLength: 8 }),
    edits: fc.uniqueArray(edit, {
      minLength: 2,
      maxLength: 6,
      selector: (one) => (one.place.endsWith(".a") ? one.place : one),
    }),
    order: fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
    style: fc.constantFrom(...STYLES),
    printWidth: fc.constantFrom(80, 100),
  });

  test.each([
    ["JsonValue", "a.json", ""],
    ["JsConfig", "a.ts", "export default "],
    ["YamlValue", "a.yml", ""],
  ])("<%s>", async (type, path, prefix) => {
    const element = ({ place, value: json }, index) => {
      const props =
        place === "list"
          ? `append value={["${index}${"w".repeat(JSON.stringify(json).length)}"]}`
          : `value={${JSON.stringify(json)}}`;
      return `<${type} file="${path}" path="${place.replace("NEW", `key${index}`)}" ${props} />\n`;
    };
    const play = async ({ data: content, isOpen, edits, order, style, printWidth }) => {
      const options = { ...style, printWidth };
      const opens = [...isOpen];
      const written = JSON.stringify(content, null, 1)
        .replace(/\n */g, " ")
        .replace(/\{/g, () => (opens.pop() ? "{\n" : "{"));
      // Prettier may need a second pass to come to rest.
      const source = await format(await format(prefix + written, path, options), path, options);
      const project = new Project({ ".prettierrc": JSON.stringify(options), [path]: source });
      const used = order.filter((recipe) => edits.some((one) => one.recipe === recipe));
      for (const recipe of used.toSorted()) {
        project.write(
          `${recipe}.mdx`,
          edits.map((one, index) => (one.recipe === recipe ? element(one, index) : "")).join(""),
        );
        await perform(project, "run", `${recipe}.mdx`);
        await expectFormatted(project, path, options);
      }
      for (const recipe of used) {
        await perform(project, "destroy", `${recipe}.mdx`);
        await expectFormatted(project, path, options);
      }
      expect(project.read(path)).toBe(source);
      expect(project.read(".recipe/state.json") ?? "").not.toContain("layout");
    };
    const { PROPERTY_SEED = 1, PROPERTY_RUNS = 25 } = process.env;
    await fc.assert(fc.asyncProperty(history, play), {
      seed: Number(PROPERTY_SEED),
      numRuns: Number(PROPERTY_RUNS),
      endOnFailure: true,
      includeErrorInReport: true,
    });
  });
});

test("a recipe that only drops something leaves the file clean", async () => {
  const project = new Project({ "a.js": "export default { z: 1 };\n" });
  await project.apply('<JsWrap file="a.js" with="withX" args={[{ o: 1 }]} />');
  await project.apply('<JsWrap file="a.js" with="withX" />');
  expect(project.read("a.js")).toBe("export default withX({ z: 1 });\n");
});

test.each([
  ["a", "a: 1\n\nb: 2\n"],
  ["b", "a: 1\n\nb: 2\n"],
  ["b", "a: 1\n# one\n\nb: 2\n\n# two\nc: 3\n"],
  ["o.b", "o:\n  a: 1\n\n  b: 2\n\nz: 3\n"],
  ["o.a", "o:\n  a: 1\n\n  b: 2\n"],
  ["l[0].a", "l:\n  - a: 1\n    # why\n    b: 2\n"],
])("YAML has no stray line once %s is taken out of %j", (path, source) =>
  roundTrip({ path: "a.yml", source, recipe: `<YamlValue file="a.yml" path="${path}" absent />` }),
);

test.each([
  "<template>\n  <p>Hi</p>\n</template>\n",
  `<script setup lang="ts">\nimport { ${"a".repeat(55)} } from "vue";\n</script>\n`,
])("the script of the component %j stays clean", (source) =>
  roundTrip({
    path: "A.vue",
    source,
    options: { semi: false, singleQuote: true },
    recipe: '<JsImport file="A.vue" from="vue" named="computed" />',
  }),
);

test("a wrapped config keeps the lines of a block comment as Prettier does", () =>
  roundTrip({
    path: "a.js",
    source: "export default define({\n  /* one\n     two */\n  /**\n   * three\n   */\n  a: 1,\n});\n",
    recipe: '<JsWrap file="a.js" with="withX" args={[{ o: 1 }]} />',
  }));
