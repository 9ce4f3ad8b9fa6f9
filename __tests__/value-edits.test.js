import { edits, expectRefusal } from "./support/edit-table.js";
import { SharedProject, warningsOf } from "./support/shared-project.js";

const json = (props) => `<JsonValue ${props} />`;
const yaml = (props) => `<YamlValue ${props} />`;
const js = (props) => `<JsConfig ${props} />`;

describe("an item goes where the recipe says", () => {
  edits("a.json", [
    ['{ "l": [«→"x", "y", »"a"] }', json('path="l" value={["x", "y"]} prepend')],
    ['{ "l": ["a", «→"x", "y", »"b"] }', json('path="l" value={["x", "y"]} after="a"')],
    ['{ "l": ["a",«→"x","y",»"b"] }', json('path="l" value={["x", "y"]} before="b"')],
    ['{ "l": [{ "name": "a" }«→, 1»] }', json('path="l" value={1} after="a"')],
    ['{"l": [ // all\n«→\t"x",\n»\t// first\n\t"a"\n]}', json('path="l" value="x" prepend')],
    ['{ "l": ["a", "x"] }', json('path="l" value="x" prepend')],
  ]);
  edits("a.yml", [
    [
      "l:\n  - uses: a\n«→  - run: x\n»  # why\n  - run: b\n",
      yaml('path="l" value={{ run: "x" }} after={{ uses: "a" }}'),
    ],
  ]);
  edits("a.js", [
    ["export default { l: [«→x(), »r({ a: 1 })] }", js('path="l" value={code("x()")} before={code("r()")}')],
    ["export default { l: [r()«→, x()», ...b] }", js('path="l" value={code("x()")} after="r()"')],
  ]);

  test("it moves when the recipe says another place", async () => {
    const project = new SharedProject({ "a.json": '["a"]' });
    await project.apply(json('file="a.json" value="x" append'));
    await project.apply(json('file="a.json" value="x" prepend'));
    expect(project.readJson("a.json")).toEqual(["x", "a"]);
    expect(await project.destroy()).toExit(0);
    expect(project.read("a.json")).toBe('["a"]');
  });

  test("one of the user's on the wrong side stays, with a warning", async () => {
    const project = new SharedProject({ "a.json": '["a", "x"]' });
    const result = await project.apply(json('file="a.json" value="x" before="a"'));
    expect(warningsOf(result)).toEqual(["In a.json, x is listed already, but not before a."]);
  });
});

describe("a path picks an item by a field", () => {
  edits("a.yml", [
    [
      "steps:\n  - name: Test\n  - name: Build v1.2\n«→    env:\n      CI: true\n»",
      yaml('path="steps[name=Build v1.2].env.CI" value={true}'),
    ],
    ["l:\n  - port: 80\n    a: «1→2»\n", yaml('path={["l", { port: 80 }, "a"]} value={2}')],
    ["steps:\n«  - name: Test\n→»  - name: Build\n", yaml('path="steps[name=Test]" absent')],
  ]);
  edits("a.json", [['{ "[markdown]": { "a": «1→2» } }', json('path="[markdown].a" value={2}')]]);
});

describe("ifPresent", () => {
  edits("a.json", [
    ['{ "a": 1 }', json('path="include" value="x" append ifPresent')],
    ['{ "a": 1 }', json('path="o.b" value={1} ifPresent')],
    ['{ "l": [] }', json('path="l[name=a].b" value={1} ifPresent')],
    ['{ "include": ["a"«→, "x"»] }', json('path="include" value="x" append ifPresent')],
    ['{ "o": { "a": 1«→, "b": 1» } }', json('path="o.b" value={1} ifPresent')],
  ]);
  edits("a.js", [["export default { l: [r(«→{ b: 1 }»)] }", js('path="l[r()].b" value={1} ifPresent')]]);

  test("makes no file, and says so", async () => {
    const project = new SharedProject();
    const { changes } = await project.apply(json('file="a.json" path="b" value={1} ifPresent'));
    expect(changes).toMatchObject([{ action: "none", note: "nothing is done, since there is no a.json" }]);
    expect(project.files()).toEqual({});
  });
});

describe("absent", () => {
  edits("a.json", [
    ['{\n  "a": 1«,\n  "b": { "c": 2 } // why→»\n}\n', json('path="b" absent')],
    ['{\r\n\t// about a\r\n«\t"a": 1,\r\n→»\t"b": 2,\r\n}', json('path="a" absent')],
    ['{\n«  "a": 1,\n\n→»  "b": 2\n}', json('path="a" absent')],
    ['{ "o": {«\n  "a": 1\n→»} }', json('path="o.a" absent')],
    ['{ «"a": 1, →»"b": 2«, "a": 3→» }', json('path="a" absent')],
    ['[«"x", →»"a"«, "x", ["y", {}]→»]', json('value={["x", "y"]} absent')],
    ['{ "a": "mine" }', json('path="a" value="theirs" absent')],
    ['{ "a": 1 }', json('path="o.b" absent')],
  ]);
  edits("a.js", [
    ["export default { l: [a()«, on && x({ j: 1 })→»] }", js('path="l" value={code("x()")} absent')],
    ["export default {\n  a: 1,\n«  webpack(c) {\n    return c\n  },\n→»}", js('path="webpack" absent')],
    ["export default mergeConfig({ a: 1«, b: 1→» }, { c: 1«, b: 2→» })", js('path="b" absent')],
  ]);
  edits("package.json", [
    [
      '{\n  "scripts": {\n«    "a": "x",\n→»    "b": "y"\n  },\n  "devDependencies": {«\n    "p": "1"\n  →»},\n  "peerDependencies": {«\n    "p": "1"\n  →»}«,\n  "jest": {}→»\n}\n',
      '<NPMScript name="a" absent />\n<NPMPackage name="p" absent />\n<NPMPackageJson name="jest" absent />',
    ],
  ]);

  const MANIFEST = `${JSON.stringify({ dependencies: { a: "1", b: "1", c: "1", d: "1" } }, null, 2)}\n`;
  const ORDERS = ["abc", "acb", "bac", "bca", "cab", "cba"];
  test.each(ORDERS)("packages removed in the order %s go back to their places in any order", async (runs) => {
    for (const destroys of ORDERS) {
      const recipes = [..."abc"].map((name) => [`${name}.mdx`, `<NPMPackage name="${name}" absent />`]);
      const project = new SharedProject({ "package.json": MANIFEST, ...Object.fromEntries(recipes) });
      await project.each("run", ...[...runs].map((name) => `${name}.mdx`));
      await project.each("destroy", ...[...destroys].map((name) => `${name}.mdx`));
      project.expectNoTrace();
    }
  });

  test("it is listed as the user's, and a clone puts a package back but says what it lacks", async () => {
    const project = new SharedProject({ "package.json": MANIFEST, "a.json": '{ "b": "private words" }' });
    const { changes } = await project.apply(
      `<NPMPackage name="b" absent />\n${json('file="a.json" path="b" absent')}`,
    );
    expect(changes).toMatchObject([{ replacesYours: true }, { replacesYours: true }]);
    expect(project.read(".recipe/state.json")).not.toContain("private words");
    const clone = project.clone();
    expect(warningsOf(await clone.destroy())).toEqual([expect.stringContaining("b is not put back")]);
    expect(clone.read("package.json")).toBe(MANIFEST);
  });

  test("it can be switched on and off", async () => {
    const project = new SharedProject({ "a.json": '{ "a": 1, "b": 2 }' });
    for (const [props, expected] of [
      ["absent", { b: 2 }],
      ["value={3}", { a: 3, b: 2 }],
      ["absent", { b: 2 }],
    ]) {
      await project.apply(json(`file="a.json" path="a" ${props}`));
      expect(project.readJson("a.json")).toEqual(expected);
    }
    expect(await project.destroy()).toExit(0);
    expect(project.read("a.json")).toBe('{ "a": 1, "b": 2 }');
  });

  test("a value that the user has added again is not overwritten by destroy", async () => {
    const project = new SharedProject({ "a.json": '{ "a": 1 }' });
    await project.apply(json('file="a.json" path="a" absent'));
    project.write("a.json", '{ "a": 2 }');
    expect(warningsOf(await project.destroy())).toEqual([expect.stringContaining("added again")]);
    expect(project.read("a.json")).toBe('{ "a": 2 }');
  });
});

describe("a list or a map is written in the file's form", () => {
  const inWeb = (text) => `services:\n  web:\n    ${text.replaceAll("\n", "\n    ")}\n`;
  const web = (props) => yaml(props.replace('path="', 'path="services.web.'));
  edits("compose.yml", [
    [inWeb("environment:\n  - A=1«→\n  - B=2»"), web('path="environment" value={{ B: 2 }}')],
    [inWeb("environment:\n  - A=«1→2»"), web('path="environment.A" value="2"')],
    [inWeb("environment:\n  - A=«1→2»"), web('path="environment" value="A=2" append')],
    [inWeb("environment:\n  A: 1«→\n  B: x»"), yaml('path="services.web" value={{ environment: ["B=x"] }}')],
    [inWeb("environment:\n  - A=1"), web('path="environment.A" value={1}')],
    [inWeb("environment:\n  A: 1«→\n  B: x=y»"), web('path="environment" value={["A=1", "B=x=y"]} append')],
    [inWeb("environment:\n  - A=1«\n  - B=2→»"), web('path="environment.B" absent')],
    [
      inWeb("depends_on:\n  - a«→\n  - db»"),
      web('path="depends_on.db" value={{ condition: "service_started" }}'),
    ],
    [
      inWeb("depends_on:\n  a:\n    condition: service_healthy«→\n  db:\n    condition: service_started»"),
      web('path="depends_on" value={["a", "db"]} append'),
    ],
    [inWeb("depends_on:\n  a: {}«\n  db: {}→»"), web('path="depends_on" value="db" absent')],
  ]);
  edits("postcss.config.js", [
    [
      "export default { plugins: { «→x: {}, y: {}, »a: {} } }",
      js('path="plugins" value={["x", "y"]} prepend'),
    ],
    ["export default { plugins: { a: {}, «→x: {}, »b: {} } }", js('path="plugins" value="x" before="b"')],
    ["export default { plugins: { a: { k: 1 }«→, x: {}» } }", js('path="plugins" value={["a", "x"]} append')],
    [
      "export default { plugins: { a: {}«→, x: { j: 2 }» } }",
      js('path="plugins" value={[["x", { j: 2 }]]} append'),
    ],
    [
      'export default { plugins: ["a"«→, "x", ["y", { j: 2 }]»] }',
      js('path="plugins" value={{ a: {}, x: {}, y: { j: 2 } }}'),
    ],
    ['export default { plugins: [["a", { k: 1«→, j: 2» }]] }', js('path="plugins.a.j" value={2}')],
    [
      'module.exports = { plugins: [require("a")«→, require("x")»] }',
      js('path="plugins" value={{ a: {}, x: {} }}'),
    ],
    ['import a from "a"; export default { plugins: [a()] }', js('path="plugins.a" value={{}}')],
  ]);
});

test.each([
  ["a.json", '["a"]', json('value="x" before="b"'), 'has no item "b"'],
  ["a.json", '["a", "a"]', json('value="x" after="a"'), 'has 2 items "a"'],
  ["a.json", '["a"]', json('value="x" prepend after="a"'), 'both "prepend" and "after"'],
  ["a.json", '{ "l": [1] }', json('path="l[0]" absent'), "by its index"],
  ["a.json", "{}", json("absent"), "cannot be removed"],
  ["a.json", "{}", json('path="a"'), 'needs the prop "value"'],
  ["a.yml", "l:\n  - name: a\n  - name: a\n", yaml('path="l[name=a].b" value={1}'), "fits 2 items"],
  [
    "a.yml",
    "depends_on: [a]\n",
    yaml('path="depends_on.a.condition" value="service_healthy"'),
    "is written as a list",
  ],
])("%s with %s refuses %s", async (path, text, mdx, cause) => {
  expect(await expectRefusal(path, text, mdx, cause)).toHaveProperty("message");
});

test.each(['value="none" replace', "absent"])(
  "a key in package.json stays out of the state after %s",
  async (props) => {
    const project = new SharedProject({ "package.json": '{ "config": { "apiKey": "planted-9f3KxQz71" } }' });
    await project.apply(`<NPMPackageJson name="config" ${props} />`);
    expect(project.read(".recipe/state.json")).not.toContain("planted");
  },
);
