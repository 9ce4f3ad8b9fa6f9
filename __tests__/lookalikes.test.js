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
    expect(warningsOf(result)).toEqual([expect.stringContaining("cannot be found")]);
  });

  test.each([
    ["gone", ""],
    ["been changed", "debug=false\n"],
  ])("spares the same line in another section, once the recipe's has %s", async (_, line) => {
    const edited = `[dev]\n${line}x=1\n\n[prod]\ny=1\ndebug=true\n`;
    const project = new SharedProject({ "c.ini": "[dev]\nx=1\n\n[prod]\ny=1\n" });
    await project.apply('<Text file="c.ini" content="debug=true" after="[dev]" />');
    project.write("c.ini", edited);
    await project[command]();
    expect(project.read("c.ini")).toBe(edited);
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

test.each([
  ["given a name", "- uses", "- name: Mine\n    uses"],
  ["renamed in its place", "node", "node@2"],
])("an item is known again after it has been %s", async (_, from, to) => {
  const project = new SharedProject({ "x.yml": `steps:\n${NODE}${JAVA}` });
  await project.apply(SET_FIRST);
  project.edit("x.yml", from, to);
  expect(warningsOf(await project.destroy())).toEqual([]);
  expect(project.read("x.yml")).toBe(`steps:\n${NODE.replace(from, to)}${JAVA}`);
});

test.each([
  ["steps[1].run", "  - run: "],
  ["steps[1].with.v", "  - with:\n      v: "],
  ["steps[1]", "  - "],
])("an edit of all that an item holds, at %s, follows that item", async (path, prefix) => {
  const listOf = (...values) => `steps:\n${values.map((value) => `${prefix}${value}\n`).join("")}`;
  const project = new SharedProject({ "x.yml": listOf("install", "test") });
  await project.apply(`<YamlValue file="x.yml" path="${path}" value="ours" />`);
  project.write("x.yml", listOf("new", "install", "ours"));
  await project.apply();
  expect(project.read("x.yml")).toBe(listOf("new", "ours", "test"));
  await project.destroy();
  expect(project.read("x.yml")).toBe(listOf("new", "install", "test"));
});

describe("an item whose name a recipe changes", () => {
  const rename = (name) => `<YamlValue file="x.yml" path="steps[0].uses" value="${name}" />\n`;
  const deepen = '<YamlValue file="x.yml" path="steps[0].with.depth" value={0} />\n';
  const start = `steps:\n  - uses: checkout@4\n${JAVA}`;

  test.each([
    [rename("checkout@5") + deepen, rename("checkout@6") + deepen],
    [rename("checkout@5") + deepen, deepen],
    [deepen + rename("checkout@5"), rename("checkout@5")],
  ])("is left as it was after %j and %j", async (first, second) => {
    const project = new SharedProject({ "x.yml": start });
    await project.apply(first);
    expect(warningsOf(await project.apply(second))).toEqual([]);
    await project.destroy();
    project.expectNoTrace();
  });

  test.each([
    ["a.mdx", "b.mdx"],
    ["b.mdx", "a.mdx"],
  ])("is left as it was when %s runs and goes before %s", async (...order) => {
    const project = new SharedProject({ "x.yml": start, "a.mdx": rename("checkout@5"), "b.mdx": deepen });
    await project.each("run", ...order);
    await project.each("destroy", ...order);
    project.expectNoTrace();
  });
});

test.each([
  ["on", { n: "a", with: { b: 1 }, on: true }],
  ["with.on", { n: "a", with: { b: 1, on: true } }],
])("an item to which another recipe has added %s is not added again", async (field, item) => {
  const project = new SharedProject({
    "x.json": '{"l":[]}',
    "a.mdx": '<JsonValue file="x.json" path="l" value={{ n: "a", with: { b: 1 } }} append />',
    "b.mdx": `<JsonValue file="x.json" path="l[0].${field}" value={true} />`,
  });
  await project.each("run", "a.mdx", "b.mdx", "a.mdx");
  expect(project.readJson("x.json")).toEqual({ l: [item] });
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

test("a block that begins with the line of a neighbour that has gone is still taken back", async () => {
  const project = new SharedProject({
    "a.mdx": '<GitIgnore name="dist" />',
    "b.mdx": '<Text file=".gitignore" content={"dist\\ntmp"} />',
  });
  await project.each("run", "a.mdx", "b.mdx");
  await project.each("destroy", "a.mdx", "b.mdx");
  project.expectNoTrace();
});
