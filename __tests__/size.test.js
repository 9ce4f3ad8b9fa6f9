import { CliProject, file, Project, until } from "./support/project.js";

// Nothing here is timed. The inputs are so large that quadratic work would run into the suite's timeout or fill the heap.

const repeat = (count, make, separator = "") =>
  Array.from({ length: count }, (_, index) => make(index)).join(separator);
const withHeap = (megabytes, files) =>
  new CliProject(files, { NODE_OPTIONS: `--max-old-space-size=${megabytes}` });

/** Comparing with `toBe` would print a diff of megabytes on failure. */
function expectText(project, path, text) {
  expect(project.read(path) === text).toBe(true);
}

describe("merges and diffs", () => {
  const base = repeat(20_000, (index) => (index % 4 === 3 ? "\n" : `line ${index}\n`));

  test("changes at both ends of 20,000 lines are merged", async () => {
    const project = new Project();
    await project.apply(file("a.txt", base));
    project.write("a.txt", `mine\n${base}`);
    await project.apply(file("a.txt", `${base}theirs\n`));
    expectText(project, "a.txt", `mine\n${base}theirs\n`);
  });

  test("undo takes back 2,000 changed lines, and keeps the user's changes among them", async () => {
    const mine = (text) => text.replace(/^line (\d*00)$/gm, "mine $1");
    const theirs = (text) => text.replace(/^line (\d*4)$/gm, "theirs $1");
    const project = new Project();
    await project.apply(file("a.txt", base));
    await project.apply(file("a.txt", theirs(base)));
    project.write("a.txt", mine(theirs(base)));
    expect(await project.undo()).toExit(0);
    expectText(project, "a.txt", mine(base));
  });

  test("a change to the same line of a large file is still a conflict", async () => {
    const project = new Project();
    await project.apply(file("a.txt", base));
    project.edit("a.txt", "line 10000\n", "mine\n");
    expect(await project.run(file("a.txt", base.replace("line 10000\n", "theirs\n")))).toExit(3);
  });
});

describe("values", () => {
  test.each([
    [
      "a YAML map of 44,000 keys",
      "a.yaml",
      repeat(44_000, (index) => `key${index}: value\n`),
      '<YamlValue file="a.yaml" path="added.inner" value={1} />',
      (text) => `${text}added:\n  inner: 1\n`,
    ],
    [
      "a JSON object of 100,000 keys",
      "a.json",
      `{\n${repeat(100_000, (index) => `  "key${index}": ${index}`, ",\n")}\n}\n`,
      '<JsonValue file="a.json" path="key70500" value="new" />',
      (text) => text.replace(": 70500,", ': "new",'),
    ],
    [
      "a JSON list of 100,000 items",
      "a.json",
      `{"list":[${repeat(100_000, String, ",")}]}`,
      '<JsonValue file="a.json" path="list" append value={[70500, "new"]} />',
      (text) => text.replace("]", ',"new"]'),
    ],
  ])("%s is edited, and destroy gives back its bytes", async (_, path, text, recipe, edited) => {
    const project = new Project({ [path]: text });
    await project.apply(recipe);
    expectText(project, path, edited(text));
    expect(await project.destroy()).toExit(0);
    expectText(project, path, text);
  });

  test("a JSON file of a twentieth of the heap is edited", async () => {
    const member = (index) => `  "key${index}": { "id": ${index}, "tags": [1, 2, 3], "ok": true }`;
    const text = `{\n${repeat(110_000, member, ",\n")}\n}\n`;
    const project = withHeap(128, { "a.json": text });
    await project.apply('<JsonValue file="a.json" path="added" value={1} />');
    expectText(project, "a.json", text.replace(/\n}\n$/, ',\n  "added": 1\n}\n'));
  });

  test.each([
    ["JsonValue", "a.json", `{"list":[${"1,".repeat(6_000_000)}1]}`],
    ["YamlValue", "a.yaml", `list: [${"1,".repeat(500_000)}1]\n`],
    ["JsConfig", "a.js", `export default { list: [${"1,".repeat(1_000_000)}1] };\n`],
  ])("<%s> refuses a file that would fill the heap, and says how to go on", async (type, path, text) => {
    const project = withHeap(96, { [path]: text });
    const result = await project.run(`<${type} file="${path}" path="added" value={1} />`);
    expect(result).toExit(1);
    expect(result.errors).toMatchObject([
      {
        message: expect.stringContaining(`${path} is too large to edit: the limit is`),
        hint: expect.stringContaining("--max-old-space-size"),
      },
    ]);
  });
});

test("a million resources from one expression are refused by the limit's name", async () => {
  const result = await withHeap(512).plan(
    '{Array.from({ length: 1e6 }, (_, n) => <File key={n} path={"f" + n} content="" />)}',
  );
  expect(result).toExit(1);
  expect(result.errors).toMatchObject([{ message: expect.stringContaining("50,000 resources") }]);
});

test.each([
  ["loads", "export const value = spin();"],
  ["renders", "{spin()}"],
  ["renders with an input", '<Input name="a" default="b" />\n\n{spin(inputs.a)}'],
])("Ctrl-C stops a recipe that is in a long loop while it %s", async (_, use) => {
  const project = new CliProject({
    "spin.js": `import { writeFileSync } from "node:fs";
      export function spin() {
        writeFileSync("started", "");
        const end = Date.now() + 20_000;
        while (Date.now() < end);
        writeFileSync("finished", "");
      }`,
    "recipe.mdx": `import { spin } from "./spin.js";\n\n${use}\n\n${file("a.txt", "a")}`,
  });
  const running = project.cli("run", "recipe.mdx", "--yes");
  await until(() => project.has("started"));
  running.child.kill("SIGINT");
  const result = await running;
  expect(result).toExit(130);
  expect(result.output).toContain("Interrupted.");
  expect(["finished", "a.txt"].filter((path) => project.has(path))).toEqual([]);
});
