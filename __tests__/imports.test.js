import { edited, inAnyOrder, refusal } from "./support/one-file.js";
import { Project } from "./support/project.js";

describe("an export that the file has under another name", () => {
  const REACT = '<JsImport FILE from="plugin" default="react" />\n';
  const CONFIG = 'import r from "plugin";\n\nexport default { plugins: [r()] };\n';

  test.each([
    ["a default", "a.js", CONFIG, REACT],
    ["an alias", "a.js", 'import { a as b } from "m";\n', '<JsImport FILE from="m" named="a as c" />'],
    ["require", "a.cjs", 'const r = require("plugin");\n', REACT],
    ["a member of require", "a.cjs", 'const r = require("plugin").default;\n', REACT],
  ])("is no change: %s", async (_name, path, text, mdx) => {
    expect(await edited(path, text, mdx)).toBe(text);
  });

  test.each([
    ["a later <Text>", CONFIG, `${REACT}<Text FILE content="react();" />`],
    ["an earlier <Text>", CONFIG, `<Text FILE content="react();" />\n${REACT}`],
    ["the file", `${CONFIG}react();\n`, REACT],
  ])("is imported under the recipe's name too where %s uses that", async (_name, text, mdx) => {
    expect(await edited("a.js", text, mdx)).toContain('import react from "plugin";');
  });
});

const X = '<JsImport FILE from="m" default="x" />\n';
const NAMED = '<JsImport FILE from="m" named="x" />\n';
const IMPORT = 'import x from "m";';

describe("where an import goes", () => {
  test.each([
    ["a shebang", "a.mjs", "#!/usr/bin/env node\n«»run();\n"],
    ["a program with no extension", "tool", "#!/usr/bin/env node\n«»export default 1;\n"],
    ["a directive", "a.jsx", '"use client";\n«»\nrun();\n'],
    ["@ts-check", "a.mjs", "// @ts-check\n«»run();\n"],
    ["a pragma in a doc comment", "a.jsx", "/** @jsxImportSource preact */\n«»run();\n"],
    ["a pragma for the next line", "a.mjs", "// Header\n«»// eslint-disable-next-line\nrun();\n"],
    ["a pragma above a doc comment", "a.ts", "«»// @ts-ignore\n/** Runs. */\nrun();\n"],
    ["a comment that runs on", "a.js", 'import a from "a"; /* one\ntwo */\n«»run();\n'],
    ["a comment after several lines", "a.js", 'import {\n  a,\n} from "a"; // mine\n«»run();\n'],
    ["a module that assigns module.exports", "a.mjs", "«»module.exports = {};\n"],
    ["import.meta", "a.js", "«»run(import.meta.url);\n"],
    ["a plain Vue script", "a.vue", "<script>\n«»export default {};\n</script>\n"],
  ])("%s", async (_name, path, marked) => {
    expect(await edited(path, marked.replace("«»", ""), X)).toBe(marked.replace("«»", `${IMPORT}\n`));
  });

  test.each([
    ["a directive that shares its line", "a.jsx", '"use client"; «import x from "m"; »run();\n', X],
    ["a line that would run on", "a.cjs", '«const x = require("m");\n»(function () {})()\n', X],
    ["a leading semicolon", "a.js", 'import a from "a"\n«import x from "m";\n»\n// Run\n;[a].map(run)\n', X],
    ["a rest", "a.cjs", 'const { a, ...b } = require("m");\n«const { x } = require("m");\n»', NAMED],
    ["two declarators", "a.cjs", 'const { a«, x» } = require("m"), { b } = require("b");\n', NAMED],
    ["a brace in a comment", "a.js", 'import { /* { */ a«, x» } from "m";\n', NAMED],
    [
      "a side effect beside a type",
      "a.ts",
      'import type { A } from "m";\n«import "m";\n»',
      '<JsImport FILE from="m" />',
    ],
    ["a default beside a namespace", "a.js", 'import * as all from "m";\n«import x from "m";\n»', X],
    ["a value beside its type", "a.ts", 'import type y from "m";\n«import x from "m";\n»', X],
    ["a script on one line", "a.svelte", '<script>«import x from "m"; »let a;</script>\n', X],
    ["an empty script", "a.vue", '<script setup>«import x from "m";»</script>\n', X],
    ["no script in Vue", "a.vue", '«<script setup>\nimport x from "m";\n</script>\n\n»<template />\n', X],
    ["no front matter", "a.astro", '«---\nimport x from "m";\n---\n\n»<p>a</p>\n', X],
    [
      "only a module script",
      "a.svelte",
      '«<script lang="ts">\n\timport x from "m";\n</script>\n\n»<script context="module" lang="ts">\n\tlet a;\n</script>\n',
      X,
    ],
  ])("%s", async (_name, path, marked, mdx) => {
    expect(await edited(path, marked.replace(/«[^»]*»/g, ""), mdx)).toBe(marked.replace(/[«»]/g, ""));
  });

  test.each([
    ["a.ts", 'import type x from "m";\n', X, "only as a type"],
    ["a.ts", 'import { type x } from "m";\n', NAMED, "only as a type"],
    ["a.js", 'import * as x from "m";\n', X, "already uses the name"],
    ["a.mjs", "const { a: [x] } = load();\n", X, "already uses the name"],
    ["a.ts", "export enum x {}\n", X, "already uses the name"],
    ["a.ts", "type x = 1;\n", X, "already uses the name"],
    ["a.js", "export default function x() {}\n", X, "already uses the name"],
    ["a.js", "run();\n", '<JsImport FILE from="m" named="T" type />', "is not TypeScript"],
    ["a.html", "<p>a</p>\n", X, "is not a JavaScript"],
    ["a.md", "Title\n", X, "is not a JavaScript"],
    ["a.css", "", X, "is not a JavaScript"],
    ["a.json", "[]\n", X, "is not a JavaScript"],
    ["a.vue", '<script src="./a.js"></script>\n', X, "in another file"],
    ["a.vue", '<script lang="coffee">\n</script>\n', X, "in coffee"],
    ["a.svelte", "<script>\nlet a;\n", X, "has no end"],
    ["a.svelte", "<script>\nlet = = 1;\n</script>\n", X, "a.svelte cannot be parsed"],
  ])("%s is refused with %j", async (path, text, mdx, reason) => {
    expect(await refusal(path, text, mdx)).toContain(reason);
  });

  describe("an import that the first release wrote above the script", () => {
    const SCRIPT = "<script>\n\tlet a;\n</script>\n";

    async function released() {
      const project = new Project({ "a.svelte": SCRIPT });
      await project.apply('<JsImport file="a.svelte" from="m" default="x" />');
      project.write("a.svelte", `const x = require("m");\n${SCRIPT}`);
      return project;
    }

    test("is taken out by destroy", async () => {
      const project = await released();
      expect(await project.destroy()).toMatchObject({ code: 0, warnings: [] });
      expect(project.read("a.svelte")).toBe(SCRIPT);
    });

    test("goes into the script with the next run", async () => {
      const project = await released();
      await project.apply();
      expect(project.read("a.svelte")).toBe(`<script>\n\t${IMPORT}\n\tlet a;\n</script>\n`);
    });
  });

  test("a script that was made takes its blank line along, whatever has come above it", async () => {
    const project = new Project({ "a.svelte": "<p>a</p>\n" });
    await project.apply('<JsImport file="a.svelte" from="m" default="x" />');
    project.edit("a.svelte", "<script>", "<!-- Mine -->\n<script>");
    expect(await project.destroy()).toExit(0);
    expect(project.read("a.svelte")).toBe("<!-- Mine -->\n<p>a</p>\n");
  });

  test("a file that was made goes with its last import, although another must be absent from it", async () => {
    const project = new Project();
    await project.apply('<JsImport file="a.js" from="m" default="x" />');
    await project.apply('<JsImport file="a.js" from="other" absent />');
    expect(project.files()).toEqual({});
    await project.expectClean();
  });

  test("an import that was removed from a file does not come back in one that was made since", async () => {
    const project = new Project({
      "a.js": 'import a from "a";\n',
      "other.mdx": X.replace("FILE", 'file="a.js"'),
    });
    await project.apply('<JsImport file="a.js" from="a" absent />');
    project.remove("a.js");
    expect(await project.perform("run", "other.mdx", "--yes")).toExit(0);
    expect(await project.destroy()).toExit(0);
    expect(await project.perform("destroy", "other.mdx", "--yes")).toExit(0);
    expect(project.files()).toEqual({});
  });

  test("a script that was made goes with its last import", async () => {
    await inAnyOrder("a.svelte", "<p>a</p>\n", [
      X,
      '<JsImport FILE from="n" />',
      '<JsImport FILE from="o" named="o" />',
    ]);
  });

  test.each([
    ["a.vue", "<my-card />"],
    ["a.vue", '<component :is="MyCard" />'],
    ["a.svelte", "{$MyCard}"],
    ["a.astro", "<MyCard.Item />"],
  ])("in %s, %s holds an import in place", async (path, use) => {
    const project = new Project({ [path]: "<template><p>MyCard</p></template>\n" });
    await project.apply(`<JsImport file="${path}" from="m" default="MyCard" />`);
    project.edit(path, "<p>", `<p>${use}`);
    expect((await project.destroy()).warnings).toMatchObject([
      { message: expect.stringContaining("still uses") },
    ]);
    expect(project.read(path)).toContain("import MyCard");
  });

  test("a formatter's blank line does not outlast the import", async () => {
    const project = new Project({ "a.mjs": "run();\n" });
    await project.apply('<JsImport file="a.mjs" from="m" default="x" />');
    project.write("a.mjs", "import x from 'm'\n\nrun()\n");
    await project.expectClean();
    await project.destroy();
    expect(project.read("a.mjs")).toBe("run()\n");
  });
});

describe("absent", () => {
  const without = (props) => `<JsImport FILE ${props} absent />\n`;
  const element = (props) => `<JsImport file="a.js" from="m" default="x" ${props} />`;

  test.each([
    ["a.js", '«import y from "m";\n\n»run();\n', 'default="x"'],
    ["a.js", 'import «y, »{ a } from "m";\n', 'default="x"'],
    ["a.js", 'import y«, { a as b }» from "m";\n', 'named="a"'],
    ["a.js", 'import a from "a";\n\n«import "m";\nimport "m";\n\n»run();\n', ""],
    ["a.js", 'import a from "a";«\nimport { b, c } from "m";»', ""],
    ["a.cjs", 'const «x = require("m"), »b = 1;\n', ""],
    ["a.cjs", 'run();\n«const { a: b } = require("m");\n»run();\n', 'named="a"'],
    ["a.js", '«import a from "m"\n\n»;[1].map(run)\n', ""],
    ["a.svelte", '<script module>\n«\timport a from "m";\n\n»\tlet b;\n</script>\n<p class="a">a</p>\n', ""],
  ])("%s: %j", async (path, marked, props) => {
    expect(await edited(path, marked.replace(/[«»]/g, ""), without(`from="m" ${props}`))).toBe(
      marked.replace(/«[^»]*»/g, ""),
    );
  });

  test("an absent file is no change", async () => {
    const project = new Project();
    expect((await project.apply(element("absent"))).status).toBe("clean");
    expect(project.has("a.js")).toBe(false);
  });

  test.each([
    ["a.js", 'import y from "m";\ny();\n'],
    ["a.vue", '<script setup>\nimport y from "m";\n</script>\n<template>{{ y }}</template>\n'],
  ])("it is refused while %s uses the name", async (path, text) => {
    expect(await refusal(path, text, without('from="m"'))).toContain('still uses "y"');
  });

  test("the use may go before or after it", async () => {
    const text = 'import y from "m";\n\nexport default { a: y() };\n';
    const edits = [without('from="m"'), '<JsConfig FILE path="a" value={1} />\n'];
    expect(await edited("a.js", text, edits.join(""))).toBe("export default { a: 1 };\n");
    expect(await edited("a.js", text, edits.toReversed().join(""))).toBe("export default { a: 1 };\n");
  });

  test("another import may take over the name", async () => {
    expect(await edited("a.js", 'import x from "old";\nx();\n', without('from="old"') + X)).toBe(
      `${IMPORT}\nx();\n`,
    );
  });

  test.each([
    [['from="a"', 'from="m"', 'from="z"']],
    [['from="z"', 'from="m"', 'from="a"']],
    [['from="m" named="c"', 'from="m" named="b"', 'from="m" default="m"']],
  ])("removals come back in any order: %j", async (all) => {
    const text =
      '// Header\nimport a from "a";\n\nimport m, { b, c } from "m"; // mine\nimport "z";\n\nrun();\n';
    await inAnyOrder("a.js", text, all.map(without));
    await inAnyOrder("a.js", text, [without(all[0]), NAMED, without(all[2])]);
  });

  test("it comes back after a formatter's pass and other edits", async () => {
    const project = new Project({ "a.js": 'import a from "a";\nimport x, { b } from "m";\nimport "z";\n' });
    await project.apply(element("absent"));
    project.write("a.js", "import 'mine'\nimport a from 'a'\nimport { b, c } from 'm'\nimport 'z'\n");
    await project.expectClean();
    expect(await project.destroy()).toMatchObject({ code: 0, warnings: [] });
    expect(project.read("a.js")).toBe(
      "import 'mine'\nimport a from 'a'\nimport x, { b, c } from 'm'\nimport 'z'\n",
    );
  });

  test.each(["export default {};\n", `${IMPORT}\nexport default {};\n`])(
    "it is switched on and off in %j",
    async (text) => {
      const project = new Project({ "a.js": text });
      for (const props of ["", "absent", "", "absent"]) {
        expect((await project.apply(element(props))).warnings).toEqual([]);
        expect(project.read("a.js").includes(IMPORT)).toBe(props === "");
        await project.expectClean();
      }
      await project.destroy();
      expect(project.read("a.js")).toBe(text);
    },
  );

  test.each([
    ["recipe", 0, false],
    ["shared", 3, true],
    ["user", 0, true],
  ])("with the owner %s, the user's import gives exit %i", async (owner, code, stays) => {
    const project = new Project({ "a.js": `${IMPORT}\n` });
    expect(await project.run(element(`absent owner="${owner}"`))).toExit(code);
    expect(project.read("a.js").includes(IMPORT)).toBe(stays);
  });

  test("what was removed is not committed, so a clone says that it cannot put it back", async () => {
    const project = new Project({ "a.js": `${IMPORT} // private remark\n` });
    expect((await project.apply(element("absent"))).changes).toMatchObject([{ replacesYours: true }]);
    expect(project.read(".recipe/state.json")).not.toContain("remark");
    expect((await project.clone().destroy()).warnings).toMatchObject([
      { message: expect.stringContaining("another machine") },
    ]);
  });

  test("undo puts it back after later edits", async () => {
    const project = new Project({ "a.js": `${IMPORT}\nrun();\n` });
    await project.apply(element("absent"));
    project.write("a.js", "run(1);\n");
    expect(await project.undo()).toExit(0);
    expect(project.read("a.js")).toBe(`${IMPORT}\nrun(1);\n`);
  });
});
