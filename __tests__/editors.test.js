import fs from "node:fs";
import { join } from "node:path";
import { CHECKOUT } from "./support/environment.js";
import { file, Project } from "./support/project.js";

const FIXTURES = join(CHECKOUT, "__tests__/fixtures");
const cases = fs
  .readdirSync(FIXTURES)
  .flatMap((editor) => fs.readdirSync(join(FIXTURES, editor)).map((name) => `${editor}/${name}`));

/** A fixture spells `.gitignore` as `dot.gitignore`, so that git takes no notice of it. */
function projectFrom(name, side) {
  const folder = join(FIXTURES, name, side);
  const names = fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true }) : [];
  const paths = names.filter((path) => fs.statSync(join(folder, path)).isFile());
  return new Project(
    Object.fromEntries(
      paths.map((path) => [path.replace(/^dot\./, "."), fs.readFileSync(join(folder, path))]),
    ),
  );
}

test.each(cases)("%s gives its expected folder, once, and destroy gives back its input", async (name) => {
  const project = projectFrom(name, "input");
  const before = project.files();
  await project.apply(fs.readFileSync(join(FIXTURES, name, "recipe.mdx")));
  expect(project.files()).toEqual(projectFrom(name, "expected").files());
  await project.expectClean();
  expect(await project.destroy()).toMatchObject({ code: 0, warnings: [] });
  expect(project.files()).toEqual(before);
});

test.each([
  [
    "a missing anchor",
    "a.txt",
    "one\n",
    '<Text file="a.txt" content="x" after="two" />',
    { message: expect.stringContaining("is not in a.txt") },
  ],
  [
    "an ambiguous anchor",
    "a.txt",
    "one\none\n",
    '<Text file="a.txt" content="x" after={/one/} />',
    { message: expect.stringContaining("lines 1, 2") },
  ],
  [
    "broken JSON",
    "a.json",
    '{\n  "a": 1\n  "b": 2\n}',
    '<JsonValue file="a.json" path="c" value={1} />',
    { file: "a.json", line: 3, column: 3 },
  ],
  [
    "broken YAML",
    "a.yml",
    "a: 1\nb: [\n",
    '<YamlValue file="a.yml" path="c" value={1} />',
    { file: "a.yml", line: 3 },
  ],
  [
    "broken JavaScript",
    "a.js",
    "\nexport default {",
    '<JsConfig file="a.js" path="c" value={1} />',
    { file: "a.js", line: 2 },
  ],
  [
    "Windows-1252",
    "a.txt",
    Buffer.from("a\ncafé", "latin1"),
    '<Text file="a.txt" content="x" />',
    { file: "a.txt", line: 2, column: 4 },
  ],
  [
    "a key under a string",
    "a.json",
    '{ "a": "text" }',
    '<JsonValue file="a.json" path="a.b" value={1} />',
    { message: "a of a.json is not an object." },
  ],
  [
    "a config that is computed",
    "a.js",
    "export default { plugins: load() };",
    '<JsConfig file="a.js" path="plugins" value={code("react()")} append />',
    { hint: expect.stringContaining("plugins: [react()]") },
  ],
  [
    "an object for a list",
    "a.yml",
    "a:\n  b: [A=1]\n",
    '<YamlValue file="a.yml" path="a" value={{ b: { C: 3 } }} />',
    { message: expect.stringContaining("a.b of a.yml is a list") },
  ],
  [
    "an inherited object",
    "a.yml",
    "x: &x\n  b: { A: 1 }\na:\n  <<: *x\n",
    '<YamlValue file="a.yml" path="a.b.C" value={3} />',
    { message: expect.stringContaining("inherited") },
  ],
  [
    "an anchor that is in use",
    "a.yml",
    "a: &x 1\nb: *x\n",
    '<YamlValue file="a.yml" path="a" value={2} />',
    { message: expect.stringContaining("anchor &x") },
  ],
  [
    "a key that is assigned later",
    "a.js",
    "const c = {}\nc.plugins = []\nmodule.exports = c\n",
    '<JsConfig file="a.js" path="plugins" value="x" append />',
    { file: "a.js", line: 2 },
  ],
])("%s is an error at plan time, and nothing is written", async (_, path, content, mdx, error) => {
  const project = new Project({ [path]: content });
  const before = project.files();
  expect(await project.run(`<NPMPackage name="ms" />\n${mdx}`)).toMatchObject({ code: 1, errors: [error] });
  expect(project.files()).toEqual(before);
});

describe.each(["undo", "destroy"])(
  "%s takes one edit back after the user has changed the rest",
  (command) => {
    test.each([
      ["a.json", '{ "a": 1 }', '<JsonValue file="a.json" path="b" value={2} />'],
      ["a.yml", "a: 1\n", '<YamlValue file="a.yml" path="b" value={2} />'],
      [
        "a.js",
        "export default { a: 1 };\n",
        '<JsConfig file="a.js" path="b" value={2} />\n<JsImport file="a.js" from="b" default="b" />',
      ],
      ["a.txt", "a 1\n", '<Text file="a.txt" content="b" />'],
      [".env", "A=1\n", '<EnvVar name="B" value="2" />'],
      ["gatsby-config.js", "module.exports = { a: 1, plugins: [] };\n", '<GatsbyPlugin name="b" />'],
    ])("of %s", async (path, text, mdx) => {
      const project = new Project({ [path]: text });
      await project.apply(mdx);
      project.edit(path, "1", "9");
      expect(await project[command]()).toExit(0);
      expect(project.read(path)).toBe(text.replace("1", "9"));
    });
  },
);

test.each([
  [
    "a.yml",
    "a: 1\r\nb:\n  c: 2\n",
    '<YamlValue file="a.yml" path="b.d" value={3} />',
    "a: 1\r\nb:\n  c: 2\n  d: 3\n",
  ],
  ["b.yml", "a: 1", '<YamlValue file="b.yml" path="b" value={"x\\n\\n"} />', 'a: 1\nb: "x\\n\\n"'],
  [
    "a.js",
    "export default [a]",
    '<JsConfig file="a.js" value={code("...b()")} append />',
    "export default [a, ...b()]",
  ],
  [
    "b.js",
    "export default mergeConfig(a, { b: [] })",
    '<JsConfig file="b.js" path="b" value={{}} replace />',
    "export default mergeConfig(a, { b: {} })",
  ],
  ["a.txt", "a\nb\r\nc\n", '<Text file="a.txt" content="x" after="b" />', "a\nb\r\nx\r\nc\n"],
  [".env", "A=1\rB=2\r", '<EnvVar name="C" value="3" />', "A=1\rB=2\rC=3\r"],
  [".gitignore", "a\rb", '<GitIgnore name="a" />\n<GitIgnore name="c" />', "a\rb\rc"],
  ["zero", undefined, file("zero", "a\0"), "a\0"],
  ["surrogate", undefined, file("surrogate", "a\uD800"), "a\uFFFD"],
])("the unusual %s takes an edit, and gives it back", async (path, text, mdx, edited) => {
  const project = new Project(text ? { [path]: text } : {});
  await project.apply(mdx);
  expect(project.read(path)).toBe(edited);
  await project.expectClean();
  expect(await project.destroy()).toExit(0);
  expect(project.read(path)).toBe(text);
});

test("a block of text that the user has edited is not added again", async () => {
  const project = new Project();
  await project.apply('<Text file="a" content={"one\\ntwo\\nthree"} />');
  project.edit("a", "two", "mine");
  expect(await project.run()).toMatchObject({
    status: "clean",
    changes: [{ note: expect.stringContaining("you changed it") }],
  });
});

test("edits compose with a <File> for the same path, through an update and a destroy", async () => {
  const project = new Project();
  const mdx = (version) =>
    `<NPMScript name="a" command="b" />\n${file("package.json", `{\n  "version": "${version}"\n}\n`)}<JsonValue file="package.json" path="private" value={true} />`;
  await project.apply(mdx(1));
  await project.expectClean();
  await project.apply(mdx(2));
  expect(project.readJson("package.json")).toEqual({ version: "2", scripts: { a: "b" }, private: true });
  expect(await project.destroy()).toExit(0);
  expect(project.files()).toEqual({});
});

test("a dotenv value that the recipe did not write is a conflict, and one that it wrote is updated", async () => {
  const project = new Project({ ".env": "A=mine\n" });
  expect(await project.run('<EnvVar name="A" value="1" />')).toExit(3);
  await project.apply('<EnvVar name="A" />\n<EnvVar name="B" value="1" />');
  await project.apply('<EnvVar name="A" />\n<EnvVar name="B" value="2" />');
  expect(project.read(".env")).toBe("A=mine\nB=2\n");
});

test("hooks let a recipe adapt to the project", async () => {
  const project = new Project({
    "app/package.json": '{ "name": "app" }',
    "app/note": "text",
    "yarn.lock": "",
  });
  await project.apply(`export const Facts = () => <File path="facts" content={[usePackageJson().name, useFile("note"), useFile("none"), usePackageManager()].join()} />;

<Directory path="app"><Facts /></Directory>`);
  expect(project.read("app/facts")).toBe("app,text,,yarn");
});

test.each([
  ["a block list made flow", "a: []\n", "a", "append", "a: [x]\n", "a: []\n"],
  ["a block map made flow", "a: {}\n", "a.b", "", "a: { b: x }\n", "a: {}\n"],
  ["a flow list made block", "a: { b: [ ] }\n", "a.b", "append", "a:\n  b:\n    - x\n", "a:\n  b: []\n"],
  ["a flow map made block", "a: { b: {} }\n", "a.b.c", "", "a:\n  b:\n    c: x\n", "a:\n  b: {}\n"],
])("destroy empties %s in YAML's new style", async (_, before, path, flag, restyled, after) => {
  const project = new Project({ "a.yaml": before });
  await project.apply(`<YamlValue file="a.yaml" path="${path}" value="x" ${flag} />`);
  project.write("a.yaml", restyled);
  expect(await project.destroy()).toExit(0);
  expect(project.read("a.yaml")).toBe(after);
});
