import { Project } from "./support/project.js";

const MANIFEST = '{\n  "scripts": {\n    "a": "1",\n    "c": "3"\n  },\n  "private": true\n}\n';
const IMPORTS = 'import { a, c } from "one";\n\nimport two from "two";\n';

test.each([
  ["package.json", MANIFEST, '<NPMScript name="b" command="2" afterKey="a" />', /"a".*\n.*"b".*\n.*"c"/],
  ["package.json", MANIFEST, '<NPMScript name="b" command="2" afterKey="gone" />', /"c".*\n.*"b"/],
  [
    "package.json",
    MANIFEST,
    '<NPMPackage name="b" version="1" afterKey="scripts" />',
    /"dependencies"[^]*"private"/,
  ],
  [
    "package.json",
    MANIFEST,
    '<NPMPackageJson name="type" value="module" beforeKey="scripts" />',
    /^\{\n.*"type"/,
  ],
  [
    "a.yml",
    "a: 1\n# Of c\nc: 3\n",
    '<YamlValue file="a.yml" path="b" value={2} afterKey="a" />',
    "a: 1\nb: 2\n# Of c\n",
  ],
  [
    "a.json",
    '{ "a": 1 }\n',
    '<JsonValue file="a.json" path="b" value={{ c: 1, a: 2 }} beforeKey="a" />',
    '{ "b": { "c": 1, "a": 2 }, "a": 1 }',
  ],
  [
    "a.js",
    "export default { a: 1, c: 3 };\n",
    '<JsConfig file="a.js" path="b" value={2} afterKey="a" />',
    "a: 1, b: 2, c: 3",
  ],
  ["a.js", IMPORTS, '<JsImport file="a.js" from="x" after="one" />', '"one";\nimport "x";\n\n'],
  ["a.js", IMPORTS, '<JsImport file="a.js" from="x" before="two" />', '\n\nimport "x";\nimport two'],
  ["a.js", IMPORTS, '<JsImport file="a.js" from="x" before="gone" />', '"two";\nimport "x";'],
  ["a.js", IMPORTS, '<JsImport file="a.js" from="one" named="b" before="c" />', "{ a, b, c }"],
  [
    "a.cjs",
    'const { a: { b }, c } = require("one");\n',
    '<JsImport file="a.cjs" from="one" named="d" />',
    "c, d }",
  ],
  [".gitignore", "a\nc\n", '<GitIgnore name="b" after="a" />', "a\nb\nc\n"],
  [".gitignore", "a\nc\n", '<GitIgnore name="b" before="a" />', "b\na\nc\n"],
  [".gitignore", "a\nc\n", '<GitIgnore name="b" after="gone" />', "a\nc\nb\n"],
])("in %s, with %j, %s has its place and is taken back", async (path, text, element, expected) => {
  const project = new Project({ [path]: text });
  await project.apply(element);
  expect(project.read(path)).toMatch(expected);
  await project.expectClean();
  expect(await project.destroy()).toExit(0);
  expect(project.read(path)).toBe(text);
});

test("a recipe's own `cases` wins over the built-in one", async () => {
  const project = new Project();
  await project.apply('export const cases = ["mine"];\n\n<File path="a.txt" content={cases[0]} />');
  expect(project.read("a.txt")).toBe("mine");
});
