import fs from "node:fs";
import { Project } from "./support/project.js";
import { SharedProject, warningsOf } from "./support/shared-project.js";

const VALUE_EDITS = [
  ["package.json", (value) => `<NPMScript name="a" command="${value}" />`],
  ["package.json", (value) => `<NPMPackageJson name="a" value={{ b: "${value}" }} />`],
  ["x.json", (value) => `<JsonValue file="x.json" path="a" value="${value}" />`],
  ["x.yml", (value) => `<YamlValue file="x.yml" path="a" value="${value}" />`],
  ["x.mjs", (value) => `<JsConfig file="x.mjs" path="a" value="${value}" />`],
  ["gatsby-config.js", (value) => `<GatsbySiteMetadata name="a" value="${value}" />`],
  ["gatsby-config.js", (value) => `<GatsbyPlugin name="p" options={{ a: "${value}" }} />`],
  [".env", (value) => `<EnvVar name="A" value="${value}" />`],
].map(([path, recipe]) => [recipe("…"), path, recipe]);

test("undoing a recipe that has a folder of its own name leaves no trace", async () => {
  const project = new SharedProject();
  await project.each("run", "blog");
  expect(await project.undo()).toExit(0);
  project.expectNoTrace();
});

test.each(VALUE_EDITS)(
  "after an update of %s, the user's value stays and that is said",
  async (_, path, recipe) => {
    const project = new SharedProject();
    await project.apply(recipe("one"));
    await project.apply(recipe("two"));
    project.edit(path, "two", "MINE");
    const edited = project.read(path);
    const result = await project.undo();
    expect(result).toExit(0);
    expect(project.read(path)).toBe(edited);
    expect(warningsOf(result)).toEqual([
      expect.stringContaining("stays, because you changed it after the run"),
    ]);
  },
);

test("an update is undone beside a change of the user's in the same line", async () => {
  const project = new SharedProject({ "x.json": '{ "mine": 1, "a": "first" }' });
  await project.apply('<JsonValue file="x.json" path="a" value="one" />');
  await project.apply('<JsonValue file="x.json" path="a" value="two" />');
  project.edit("x.json", "1", "2");
  expect((await project.undo()).warnings).toEqual([]);
  expect(project.read("x.json")).toBe('{ "mine": 2, "a": "one" }');
  await project.destroy();
  expect(project.read("x.json")).toBe('{ "mine": 2, "a": "first" }');
});

test("undoing a destroy does not overwrite what the user has put in that place", async () => {
  const project = new SharedProject({ "x.json": '{ "a": "first" }' });
  await project.apply('<JsonValue file="x.json" path="a" value="one" />');
  await project.destroy();
  project.edit("x.json", "first", "MINE");
  expect((await project.undo()).warnings).toHaveLength(1);
  expect(project.read("x.json")).toBe('{ "a": "MINE" }');
});

test("a version that the user chose after the run stays", async () => {
  const project = new SharedProject({ "package.json": "{}\n" });
  await project.apply('<NPMPackage name="a" version="^1.0.0" />\n<NPMScript name="b" command="b" />');
  project.edit("package.json", "^1.0.0", "1.2.3");
  expect(warningsOf(await project.undo())).toEqual([expect.stringContaining("dependencies.a stays")]);
  expect(project.readJson("package.json")).toEqual({ dependencies: { a: "1.2.3" } });
});

test("an edit by hand that the run overwrote is a conflict where no merge can bring it back", async () => {
  const project = new SharedProject({ "x.json": '{ "mine": 1 }' });
  const value = (path) => `<JsonValue file="x.json" path="${path}" value="${path}-value" />\n`;
  await project.apply(value("a"));
  project.edit("x.json", "a-value", "MINE");
  await project.apply(value("a") + value("b"));
  project.edit("x.json", "1", "2");
  expect(await project.undo()).toExit(3);
});

test("a line that the user changed after an update does not get its earlier version beside it", async () => {
  const project = new SharedProject({ "x.conf": "mine\n" });
  await project.apply('<Text file="x.conf" content="port=1" />');
  await project.apply('<Text file="x.conf" content="port=2" />');
  project.edit("x.conf", "2", "9");
  expect((await project.undo()).warnings).toHaveLength(1);
  expect(project.read("x.conf")).toBe("mine\nport=9\n");
});

test("an import stays under code that the user has written since", async () => {
  const project = new SharedProject({ "app.mjs": "const a = 1;\nconst b = 2;\nconst c = 3;\n" });
  await project.apply('<JsImport file="app.mjs" from="tool" default="tool" />');
  project.edit("app.mjs", "3", "tool()");
  expect(warningsOf(await project.undo())).toEqual([expect.stringContaining("the file still uses it")]);
  expect(project.read("app.mjs")).toContain("import tool");
});

test("an edit that found its line in another of the same run does not keep that line", async () => {
  const project = new SharedProject({ ".gitignore": "mine\n" });
  await project.apply('<Text file=".gitignore" content={"dist\\ntmp"} />\n<GitIgnore name="dist" />');
  project.edit(".gitignore", "mine", "changed");
  expect(await project.undo()).toExit(0);
  expect(project.read(".gitignore")).toBe("changed\n");
});

test("a lockfile is not put back while one of the run's packages stays", async () => {
  const project = new SharedProject({ "package.json": "{}\n", "package-lock.json": "before\n" });
  project.addProgram(
    "npm",
    `const names = Object.keys(JSON.parse(fs.readFileSync("package.json")).dependencies ?? {});
fs.writeFileSync("package-lock.json", names.join());`,
  );
  for (const name of ["a", "b"]) project.write(`node_modules/${name}/package.json`, '{ "version": "1.0.0" }');
  project.write(
    "recipe.mdx",
    '<NPMPackage name="a" version="1.0.0" />\n<NPMPackage name="b" version="1.0.0" />',
  );
  expect(await project.json("run", "--yes")).toExit(0);
  expect(await project.json("undo", "--yes", "--skip", "NPMPackage:package.json#b")).toExit(0);
  expect(project.read("package-lock.json")).toBe("b");
});

describe("an object", () => {
  const note = (text) => `import fs from "node:fs";

export const Note = defineResource({
  type: "Note",
  local: true,
  id: () => "note",
  read: async ({ root }) => fs.existsSync(root + "/note") ? JSON.parse(fs.readFileSync(root + "/note", "utf8")) : undefined,
  async create({ root }, { text }) {
    const made = { id: String(Math.random()), text };
    fs.writeFileSync(root + "/note", JSON.stringify(made));
    return made;
  },
  destroy: async ({ root }) => fs.rmSync(root + "/note"),
});

<Note text="${text}" />`;

  test("that the run made again goes again", async () => {
    const project = new SharedProject();
    await project.apply(note("one"));
    fs.rmSync(project.path("note"));
    await project.apply();
    expect(await project.undo()).toExit(0);
    expect(project.has("note")).toBe(false);
  });

  test("that the user changed after an update is a conflict", async () => {
    const project = new SharedProject();
    await project.apply(note("one"));
    await project.apply(note("two"));
    project.edit("note", "two", "MINE");
    expect(await project.undo()).toExit(3);
    expect(await project.undo("--on-conflict", "keep")).toExit(0);
    expect(project.readJson("note").text).toBe("MINE");
  });

  test.each(["undo", "destroy"])("of the user's that the run replaced is put back by %s", async (command) => {
    const project = new SharedProject({ note: '{ "id": "1", "text": "mine" }' });
    await project.apply(note("one"));
    expect(await project[command]()).toExit(0);
    expect(project.readJson("note").text).toBe("mine");
    expect(project.read(".recipe/state.json")).toBeUndefined();
  });
});

test("undo takes away a folder that a run made again after the user had deleted it", async () => {
  const project = new Project();
  await project.apply('<Directory path="a/b" />');
  project.remove("a");
  await project.apply();
  expect(await project.undo()).toExit(0);
  expect(project.files()).toEqual({});
});
