// What a recipe wrote may have moved or gone, while something of the user's looks just like it.
import { SharedProject, warningsOf } from "./support/shared-project.js";

const JAVA = "  - uses: java\n    with:\n      v: 20\n";
const NODE = "  - uses: node\n    with:\n      v: 18\n";
const SET_FIRST = '<YamlValue file="x.yml" path="steps[0].with.v" value={20} />';

describe.each(["destroy", "undo"])("%s", (command) => {
  test.each([
    ["x.yml", `steps:\n${NODE}${JAVA}`, SET_FIRST, `steps:\n${JAVA}`],
    [
      "x.json",
      '{"l":[{"n":"a"},{"n":"b","on":true}]}',
      '<JsonValue file="x.json" path="l[0].on" value={true} />',
      '{"l":[{"n":"b","on":true}]}',
    ],
    [
      "x.json",
      '{"l":[{"port":1,"t":[]},{"port":2,"t":["x"]}]}',
      '<JsonValue file="x.json" path="l[0].t" value="x" append />',
      '{"l":[{"port":2,"t":["x"]}]}',
    ],
    [
      "x.json",
      '{"l":[["a",{}],["b",{"on":true}]]}',
      '<JsonValue file="x.json" path="l[0][1].on" value={true} />',
      '{"l":[["b",{"on":true}]]}',
    ],
  ])("spares the item that took the edited one's index in %s: %j", async (path, start, recipe, edited) => {
    const project = new SharedProject({ [path]: start });
    await project.apply(recipe);
    project.write(path, edited);
    const result = await project[command]();
    expect(project.read(path)).toBe(edited);
    expect(warningsOf(result)).toEqual([expect.stringContaining("renamed or removed")]);
  });

  test("spares the same line in another section, once the recipe's has gone", async () => {
    const project = new SharedProject({ "c.ini": "[dev]\nx=1\n\n[prod]\ny=1\n" });
    await project.apply('<Text file="c.ini" content="debug=true" after="[dev]" />');
    project.write("c.ini", "[dev]\nx=1\n\n[prod]\ny=1\ndebug=true\n");
    await project[command]();
    expect(project.read("c.ini")).toBe("[dev]\nx=1\n\n[prod]\ny=1\ndebug=true\n");
  });
});

test.each([
  ["deleted", "steps:\n  - uses: go\n    with:\n      v: 1\n", ""],
  ["moved", "steps:\n  - uses: go\n    with:\n      v: 1\n", NODE],
])("after the edited item was %s, a run and a destroy give each item its own value", async (_, top, rest) => {
  const project = new SharedProject({ "x.yml": `steps:\n${NODE}` });
  await project.apply(SET_FIRST);
  project.write("x.yml", top + rest.replace("18", "20"));
  await project.apply(SET_FIRST);
  expect(project.read("x.yml")).toBe(top.replace("v: 1", "v: 20") + rest);
  await project.destroy();
  expect(project.read("x.yml")).toBe(top + rest);
});

test("an item is known again after it has been given a name", async () => {
  const project = new SharedProject({ "x.yml": `steps:\n${NODE}` });
  await project.apply(SET_FIRST);
  project.edit("x.yml", "- uses", "- name: Mine\n    uses");
  await project.destroy();
  expect(project.read("x.yml")).toBe(`steps:\n${NODE.replace("- uses", "- name: Mine\n    uses")}`);
});

test("an item that another recipe has added a field to is not added again", async () => {
  const project = new SharedProject({
    "x.json": '{"l":[]}',
    "a.mdx": '<JsonValue file="x.json" path="l" value={{ n: "a" }} append />',
    "b.mdx": '<JsonValue file="x.json" path="l[0].on" value={true} />',
  });
  await project.each("run", "a.mdx", "b.mdx", "a.mdx");
  expect(project.readJson("x.json")).toEqual({ l: [{ n: "a", on: true }] });
  await project.expectClean();
  await project.each("destroy", "a.mdx", "b.mdx");
  project.expectNoTrace();
});

test("a deleted block is not mistaken for the user's lines that resemble it", async () => {
  const mine = "function a() {\n  return 1\n}\n";
  const project = new SharedProject({ "f.js": mine });
  await project.apply('<Text file="f.js" content={"function b() {\\n  return 1\\n}"} />');
  const both = project.read("f.js");
  project.write("f.js", mine);
  await project.apply();
  expect(project.read("f.js")).toBe(both);
  project.write("f.js", mine);
  expect(warningsOf(await project.destroy())).toEqual([]);
});
