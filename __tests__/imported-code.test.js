import { pathToFileURL } from "node:url";
import { CliProject } from "./support/project.js";

const RECIPE = (name) => `import { text } from "./${name}";\n\n<File path="out.txt" content={text} />\n`;

async function textFrom(name, code, others = {}) {
  const project = new CliProject({ [name]: code, ...others });
  await project.apply(RECIPE(name));
  return { project, text: project.read("out.txt") };
}

test.each(["code.ts", "code.jsx"])("literals and comments in %s are never taken for code", async (name) => {
  const { text } = await textFrom(
    name,
    [
      '// require("in-a-comment")',
      "/* require('in-a-block') */",
      "export const text = [",
      '  "import.meta.url",',
      "  'require(\"express\")',",
      "  `import.meta.dirname ${1 + 1} require('koa')`,",
      "  `${`${'import.meta.filename'}`}`,",
      '  /import.meta.url|require("hapi")/.source,',
      '].join("\\n");',
    ].join("\n"),
  );
  expect(text.split("\n")).toEqual([
    "import.meta.url",
    'require("express")',
    "import.meta.dirname 2 require('koa')",
    "import.meta.filename",
    'import.meta.url|require("hapi")',
  ]);
});

test("text and attributes in imported JSX are never taken for code", async () => {
  const project = new CliProject({
    "files.tsx": `export const Files = () => (
      <>
        <File path="a.txt" content="require('express') import.meta.url" />
        <File path="b.txt">require('koa') import.meta.url</File>
      </>
    );
    import { File } from "mdx-recipe";`,
  });
  await project.apply('import { Files } from "./files.tsx";\n\n<Files />\n');
  expect(project.read("a.txt")).toBe("require('express') import.meta.url");
  expect(project.read("b.txt")).toContain("require('koa') import.meta.url");
});

test("import.meta and require work in any spelling, and a method named require is no import", async () => {
  const { project, text } = await textFrom(
    "code.ts",
    [
      "#!/usr/bin/env node",
      "const { url } = import.meta;",
      "const loader = { require: (name: string) => name };",
      'const data = require( /* beside */ "./data.json" );',
      'export const text = `${url} ${import.meta["filename"]} ${data.n} ${loader.require("express")}`;',
    ].join("\n"),
    { "data.json": '{ "n": 1 }' },
  );
  const path = project.path("code.ts");
  expect(text).toBe(`${pathToFileURL(path)} ${path} 1 express`);
});

test("a missing import is reported at its own line", async () => {
  const project = new CliProject({
    "code.ts": 'export const text = `\nrequire("./not-code")\n`;\nrequire("./missing");\n',
  });
  const { errors } = await project.plan(RECIPE("code.ts"));
  expect(errors).toMatchObject([{ file: "code.ts", line: 4, message: expect.stringContaining("./missing") }]);
});
