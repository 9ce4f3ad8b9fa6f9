import { file, Project } from "./support/project.js";
import { SharedProject, warningsOf } from "./support/shared-project.js";

const MANIFEST = '{\n  "name": "sample"\n}\n';
const CONFIG = "export default {\n  plugins: [],\n};\n";
const IMPORT = '<JsImport file="app.mjs" from="tool" default="tool" />\n';
const USE = '<JsConfig file="app.mjs" path="plugins" value={code("tool()")} append />\n';

describe.each([
  ["a.mdx", "b.mdx"],
  ["b.mdx", "a.mdx"],
])("two recipes leave nothing when %s goes before %s", (first, second) => {
  test.each([
    [
      "one line that both ignore",
      {},
      '<GitIgnore name="dist" />',
      '<GitIgnore name="dist" />\n<GitIgnore name="tmp" />',
    ],
    [
      "one line that both add, in different ways",
      { ".gitignore": "mine\n" },
      '<GitIgnore name="dist" />',
      '<Text file=".gitignore" content="dist" />',
    ],
    [
      "a script each",
      { "package.json": MANIFEST },
      '<NPMScript name="a" command="a" />',
      '<NPMScript name="b" command="b" />',
    ],
    [
      "a key each, under a new map in a new file",
      {},
      '<YamlValue file="ci/x.yml" path="x.a" value={1} />',
      '<YamlValue file="ci/x.yml" path="x.b" value={2} />',
    ],
    [
      "one value, in different ways",
      { "package.json": '{ "scripts": { "test": "mine" } }' },
      '<NPMScript name="test" command="a" />',
      '<JsonValue file="package.json" path="scripts.test" value="b" />',
    ],
    ["an import, and the code that uses it", { "app.mjs": CONFIG }, IMPORT, USE],
    [
      "a file, and a value in it",
      {},
      file("x.json", '{ "a": 1 }\n'),
      '<JsonValue file="x.json" path="b" value={2} />',
    ],
    [
      "an object, and a line inside it",
      { "x.yml": "o:\n  mine: 1\n" },
      '<YamlValue file="x.yml" path="o" value={{ a: 1 }} replace />',
      '<Text file="x.yml" content="  b: 2" />',
    ],
  ])("%s", async (_, files, a, b) => {
    const project = new SharedProject({ ...files, "a.mdx": a, "b.mdx": b });
    await project.each("run", "a.mdx", "b.mdx", "a.mdx", "b.mdx");
    await project.each("destroy", first);
    expect(Object.keys(project.state().recipes)).toEqual([`./${second}`]);
    await project.each("destroy", second);
    project.expectNoTrace();
  });
});

test.each([
  ["prettier", "git-hooks"],
  ["git-hooks", "prettier"],
])("the built-in %s and %s leave nothing", async (first, second) => {
  const project = new SharedProject({ "package.json": MANIFEST });
  for (const name of ["prettier", "git-hooks"])
    expect(await project.perform("run", name, "--yes", "--no-install", "--skip", "Command")).toExit(0);
  await project.each("destroy", first, second);
  project.expectNoTrace();
});

test("what must wait for another recipe is said, and goes with that recipe", async () => {
  const project = new SharedProject({ "app.mjs": CONFIG, "a.mdx": IMPORT, "b.mdx": USE });
  await project.each("run", "a.mdx", "b.mdx");
  expect(warningsOf(await project.each("destroy", "a.mdx"))).toEqual([
    "In app.mjs, the import of tool stays, because the file still uses it.",
  ]);
  expect(Object.keys(project.state().leftovers)).toEqual(["JsImport:app.mjs#tool tool"]);
  await project.expectClean();
  expect((await project.each("destroy", "b.mdx")).actions).toMatchObject({
    "JsImport:app.mjs#tool tool": "delete",
  });
});

test.each([
  ["before", IMPORT + USE],
  ["after", USE + IMPORT],
])("an import that is declared %s its use goes with it", async (_, recipe) => {
  const project = new SharedProject({ "app.mjs": CONFIG });
  await project.apply(recipe);
  expect((await project.destroy()).warnings).toEqual([]);
  project.expectNoTrace();
});

test.each([
  ["further down", "top\nadded\nmiddle\nend\nadded\n", "top\nmiddle\nend\nadded\n"],
  ["further up", "added\nnew\nlines\ntop\nadded\nmiddle\nend\n", "added\nnew\nlines\ntop\nmiddle\nend\n"],
])("the user's copy of a line, %s, stays", async (_, edited, expected) => {
  const project = new SharedProject({ "notes.txt": "top\nmiddle\nend\n" });
  await project.apply('<Text file="notes.txt" content="added" after="top" />');
  project.write("notes.txt", edited);
  await project.destroy();
  expect(project.read("notes.txt")).toBe(expected);
});

test.each([
  ['<JsonValue file="x.json" path="a" value="one" />', "x.json", "a"],
  ['<YamlValue file="x.yml" path="a.b" value="one" />', "x.yml", "a.b"],
  ['<GatsbyPlugin name="p" key="k" options={{ a: "one" }} />', "gatsby-config.js", "p in plugins"],
  ['<EnvVar name="A" value="one" />', ".env", "A"],
])("a value of %s that the user changed stays, with a row and a warning", async (recipe, path, name) => {
  const project = new SharedProject();
  await project.apply(recipe);
  project.edit(path, "one", "MINE");
  const result = await project.destroy();
  expect(warningsOf(result)).toEqual([expect.stringContaining(`In ${path}, ${name} stays, because`)]);
  expect(result.changes).toMatchObject([{ note: expect.stringContaining("stays") }]);
  expect(project.read(path)).toContain("MINE");
});

test.each([
  [
    "a value becomes a file",
    '<JsonValue file="x.json" path="a" value={1} />',
    file("x.json", '{ "b": 2 }\n'),
    { b: 2 },
  ],
  [
    "a file becomes a value",
    file("x.json", '{ "b": 2 }\n'),
    '<JsonValue file="x.json" path="a" value={1} />',
    { a: 1 },
  ],
])("where %s, nothing of the first is left", async (_, first, second, expected) => {
  const project = new SharedProject();
  await project.apply(first);
  await project.apply(second);
  expect(project.readJson("x.json")).toEqual(expected);
  await project.destroy();
  project.expectNoTrace();
});

test("a file that replaced the user's comes back with another recipe's edit in it", async () => {
  const project = new SharedProject({
    "x.json": '{ "mine": 1 }\n',
    "b.mdx": '<JsonValue file="x.json" path="b" value={2} />',
  });
  await project.apply(file("x.json", '{ "a": 1 }\n'), "--on-conflict", "overwrite");
  await project.each("run", "b.mdx");
  await project.destroy();
  expect(project.readJson("x.json")).toEqual({ mine: 1, b: 2 });
  await project.each("destroy", "b.mdx");
  project.expectNoTrace();
});

test.each([
  [
    "a script of the user's",
    { "package.json": '{ "scripts": { "a": "mine" } }' },
    '<NPMScript name="a" command="one" />',
  ],
  ["a new key", { "package.json": MANIFEST }, '<JsonValue file="package.json" path="a.b" value="one" />'],
])(
  "%s that was edited by hand and put back by a run goes back to what came before",
  async (_, files, recipe) => {
    const project = new SharedProject(files);
    await project.apply(recipe);
    project.edit("package.json", "one", "by hand");
    await project.apply();
    const clone = project.clone();
    expect((await clone.destroy()).warnings).toEqual([]);
    expect(clone.files()).toEqual(project.start);
  },
);

test.each([
  ["x.mjs", '<JsConfig file="x.mjs" path="server.port" value="one" />', "port:", "// my note\n    port:"],
  [
    "x.mjs",
    '<JsConfig file="x.mjs" path="list" value={code("a({ b: 1 })")} append />',
    "b:",
    "/* my note */ b:",
  ],
  ["x.json", '<JsonValue file="x.json" path="a" value={{ b: 1 }} replace />', '"b"', '// my note\n"b"'],
  ["x.yml", '<YamlValue file="x.yml" path="l" value={{ a: 1, b: 2 }} append />', "a: 1", "a: 1 # my note"],
  ["x.yml", '<YamlValue file="x.yml" path="a" value={{ b: 1, c: 2 }} />', "c: 2", "c: 2 # my note"],
  ["x.yml", '<YamlValue file="x.yml" path="a.b" value={1} />', "b: 1", "# my note\n  b: 1"],
  [".env", '<EnvVar name="PORT" value="3000" />', "3000", "3000 # my note"],
])("a comment that the user adds to %s, in %s, stays", async (path, recipe, from, to) => {
  const project = new SharedProject();
  await project.apply(recipe);
  project.edit(path, from, to);
  expect(await project.destroy()).toExit(0);
  expect(project.read(path)).toContain("my note");
});

test.each(["m.js", "m.ts"])("an import that %s has come to export stays", async (path) => {
  const project = new SharedProject({ [path]: "export const a = 1\n" });
  await project.apply(`<JsImport file="${path}" from="x" named="D" />`);
  const edited = `${project.read(path)}export { D }\n`;
  project.write(path, edited);
  const result = await project.destroy();
  expect(result).toExit(0);
  expect(warningsOf(result)).toEqual([expect.stringContaining("stays, because")]);
  expect(project.read(path)).toBe(edited);
});

test("an edit by index follows its item when the user adds one above", async () => {
  const project = new SharedProject({ "x.yml": "steps:\n  - run: a\n" });
  await project.apply('<YamlValue file="x.yml" path="steps[0].shell" value="bash" />');
  project.edit("x.yml", "steps:\n", "steps:\n  - run: mine\n    shell: bash\n");
  await project.destroy();
  expect(project.read("x.yml")).toBe("steps:\n  - run: mine\n    shell: bash\n  - run: a\n");
});

test.each([
  ['<YamlValue file="x.yml" path="l" value={{ run: "npm test" }} append />', "x.yml", "test", "test --all"],
  [
    '<YamlValue file="x.yml" path="l" value={{ on: { a: 1 } }} append />',
    "x.yml",
    "a: 1",
    "a: 1\n      b: 2",
  ],
  ['<JsConfig file="x.mjs" path="l" value="a" append />', "x.mjs", '["a"]', 'on ? ["a"] : []'],
])("an item of %s that was changed is said to stay", async (recipe, path, from, to) => {
  const project = new SharedProject();
  await project.apply(recipe);
  project.edit(path, from, to);
  expect(warningsOf(await project.destroy())).toEqual([expect.stringContaining("in l stays, because")]);
});

test.each([
  [
    ".gitignore",
    '<Text file=".gitignore" content=".env*" />',
    '<GitIgnore name=".env*" />\n<GitIgnore name="!.env.example" />',
  ],
  [
    "x.json",
    '<JsonValue file="x.json" path="extends" value="base" append />',
    '<JsonValue file="x.json" path="extends" value={["base", "last"]} append />',
  ],
])("what another recipe needs too keeps its place in %s", async (path, a, b) => {
  const project = new SharedProject({ "a.mdx": a, "b.mdx": b });
  await project.each("run", "a.mdx", "b.mdx");
  const both = project.read(path);
  await project.each("destroy", "a.mdx");
  expect(project.read(path)).toBe(both);
  await project.each("destroy", "b.mdx");
  project.expectNoTrace();
});

test("a clone puts back a value that was empty", async () => {
  const project = new SharedProject({ "x.yml": "on:\n  push:\n", ".env": "K=\n" });
  await project.apply(
    '<YamlValue file="x.yml" path="on.push.branches" value="main" append />\n<EnvVar name="K" value="v" />',
  );
  const clone = project.clone();
  await clone.destroy();
  expect(clone.files()).toEqual(project.start);
});

describe("a clone that has another secret", () => {
  const [first, second] = ["first-9f3KxQz71aa", "second-7d2LmWp40bb"];

  test("replaces the line that holds the earlier one", async () => {
    const project = new SharedProject({ ".npmrc": "mine=1\n" }, { NPM_TOKEN: first });
    await project.apply('<Text file=".npmrc" content={`token=${env.NPM_TOKEN}`} />');
    const clone = project.clone({ NPM_TOKEN: second });
    expect((await clone.apply()).output).not.toContain(first);
    expect(clone.read(".npmrc")).toBe(`mine=1\ntoken=${second}\n`);
    await clone.destroy();
    expect(clone.read(".npmrc")).toBe("mine=1\n");
  });

  test("masks the earlier one in a file with many edits", async () => {
    const project = new SharedProject({}, { API_TOKEN: first });
    const many =
      '{Array.from({ length: 60 }, (_, n) => <JsonValue key={n} file="x.json" path={`k${n}`} value={n} />)}';
    await project.apply(`<JsonValue file="x.json" path="t" value={env.API_TOKEN} />\n\n${many}`);
    const plan = await project.clone({ API_TOKEN: second }).plan();
    expect(plan.actions["JsonValue:x.json#t"]).toBe("update");
    expect(plan.output).not.toContain(first);
  });
});

test("a value that is set back to another recipe's does not outlive both", async () => {
  const project = new Project({ "a.json": "{}\n" });
  project.write("other.mdx", '<JsonValue file="a.json" path="o" value={{ y: "theirs" }} replace />');
  expect(await project.perform("run", "other.mdx", "--yes")).toExit(0);
  for (const value of ["ours", "theirs"])
    await project.apply(`<JsonValue file="a.json" path="o.y" value="${value}" />`);
  for (const name of ["other.mdx", "recipe.mdx"])
    expect(await project.perform("destroy", name, "--yes")).toExit(0);
  expect(project.read("a.json")).toBe("{}\n");
});

test("an item that two recipes place differently does not keep one of them from being destroyed", async () => {
  const item = (place) => `<JsonValue file="a.json" path="list" value="x" ${place} />\n`;
  const project = new Project({ "a.json": '{ "list": ["a"] }\n', "other.mdx": item('after="a"') });
  expect(await project.perform("run", "other.mdx", "--yes")).toExit(0);
  await project.apply(`${item('before="b" owner="user"')}<JsonValue file="a.json" path="own" value={1} />`);
  expect(await project.destroy()).toMatchObject({ code: 0, warnings: [] });
  expect(project.readJson("a.json")).toEqual({ list: ["a", "x"] });
});
