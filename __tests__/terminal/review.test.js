import { onEachNode } from "../support/nodes.js";
import { file, Project } from "../support/project.js";
import { CONFIRM, keys, Terminal } from "../support/terminal.js";

const MANIFEST = '{\n  "scripts": {\n    "build": "nest build",\n    "test": "vitest run"\n  }\n}\n';
const LIBRARY = `# Start a library

---

Describe the package.

<NPMPackageJson name="type" value="module" />
<NPMPackageJson name="license" value="MIT" />
<NPMScript name="build" command="tsc" />

---

Add a source.

${file("src.ts", "one\ntwo\n")}
<NPMScript name="test" command="vitest watch" />`;
const files = (count) =>
  `{Array.from({ length: ${count} }, (_, n) => <File key={n} path={"f/" + n} content="x" />)}`;
const library = () => new Project({ "recipe.mdx": LIBRARY, "package.json": MANIFEST });

async function conflicted() {
  const project = new Project();
  await project.apply(file("a.txt", "the first\n"));
  project.write("a.txt", "the mine\n");
  project.write("recipe.mdx", file("a.txt", "the second\n"));
  return project;
}

onEachNode((open) => {
  test("replacements come first, a file is one row, the arrows move, and y applies", async () => {
    const project = library();
    const terminal = open(project, ["run"], { columns: 64 });
    await terminal.waitFor(CONFIRM);
    expect(terminal.text).toBe(`Start a library                        3 to create, 2 to update

Replaces something of yours
❯ ◉ ~ package.json  scripts.build              nest build → tsc
  ◉ ~ package.json  scripts.test      vitest run → vitest watch
1 Describe the package
  ◉ ~ package.json  type, license                            +2
2 Add a source
  ◉ + src.ts                                                 +2

↑↓ move   → diff   space leave out
? Apply these changes? (y/N)`);
    await terminal.press(keys.down, "❯ ◉ ~ package.json  scripts.test");
    await terminal.press(keys.down, "❯ 1 Describe the package");
    await terminal.press(keys.end, "❯ ◉ + src.ts");
    await terminal.press(keys.up, "❯ 2 Add a source");
    await terminal.press(keys.home, "❯ Replaces something of yours");
    terminal.type("y");
    expect([await terminal.exitCode(), project.readJson("package.json").scripts.build]).toEqual([0, "tsc"]);
  });

  test.each(["n", keys.enter])(
    "declining with %j changes nothing, and takes the review away",
    async (key) => {
      const project = library();
      const before = project.everything();
      const terminal = open(project, ["run"]);
      await terminal.answer(CONFIRM, key);
      expect([await terminal.exitCode(), terminal.text]).toEqual([
        3,
        "Declined.\nNothing was changed.\n[exit 3]",
      ]);
      expect(project.everything()).toEqual(before);
    },
  );

  test("→ opens the diff with the changed words marked, and ← closes it", async () => {
    const terminal = open(library(), ["run"]);
    await terminal.answer(CONFIRM, keys.down);
    await terminal.waitFor("❯ ◉ ~ package.json  scripts.test");
    const list = terminal.text;
    await terminal.press(keys.right, "← back");
    expect(terminal.text).toMatch(/- +"test": "vitest run"\n\+ +"test": "vitest watch"/);
    expect(terminal.inverted).toEqual(["run", "watch"]);
    await terminal.press(keys.left, CONFIRM);
    expect(terminal.text).toBe(list);
  });

  test("a long diff scrolls", async () => {
    const content = Array.from({ length: 100 }, (_, n) => `line ${n + 1}\n`).join("");
    const terminal = open(new Project({ "recipe.mdx": file("a.txt", content) }), ["run"]);
    await terminal.answer(CONFIRM, keys.right);
    await terminal.waitFor(/\+ line 19\n +1–19 of 100/);
    await terminal.press(keys.down, /\+ line 20\n +2–20 of 100/);
    await terminal.press(keys.pageDown, "21–39 of 100");
    await terminal.press(keys.end, /\+ line 100\n +82–100 of 100/);
    await terminal.press(keys.pageUp, "63–81 of 100");
    await terminal.press(keys.up, "62–80 of 100");
    await terminal.press(keys.escape, CONFIRM);
  });

  test("space leaves out a row or a step, and brings it back", async () => {
    const project = library();
    const terminal = open(project, ["run"]);
    await terminal.answer(CONFIRM, keys.space);
    await terminal.waitFor(
      /3 to create, 1 to update, 1 left out[^]*❯ ◯ ~ package.json {2}scripts.build +left out/,
    );
    await terminal.press(keys.end + keys.up + keys.space, "2 to create, 3 left out");
    expect(terminal.text).toMatch(
      /◯ ~ package.json {2}scripts.test[^]*❯ 2 Add a source +left out\n {2}◯ \+ src.ts/,
    );
    await terminal.press(keys.down + keys.space, /3 to create, 2 left out[^]*❯ ◉ \+ src.ts/);
    terminal.type("y");
    expect(await terminal.exitCode()).toBe(0);
    expect(project.readJson("package.json")).toEqual({
      ...JSON.parse(MANIFEST),
      type: "module",
      license: "MIT",
    });
    expect(project.has("src.ts")).toBe(true);
  });

  test("e changes a saved answer, and keeps the others", async () => {
    const recipe =
      '<Input name="a" label="First" />\n<Input name="b" label="Second" />\n\n<File path="out" content={inputs.a + inputs.b} />';
    const project = new Project();
    await project.apply(recipe, "-i", "a=1", "-i", "b=2");
    const terminal = open(project, ["run", "-i", "a=3"]);
    await terminal.answer(CONFIRM, "e");
    await terminal.waitFor("? Which answer?\n❯ First   3\n  Second  2");
    await terminal.press(keys.shiftTab, CONFIRM);
    await terminal.press(`e${keys.down}\r`, "? Second › 2");
    await terminal.press("4\r", CONFIRM);
    await terminal.press(keys.right, "+ 34");
    await terminal.press(`${keys.left}e\r`, "? First › 3");
    await terminal.press("5\r", CONFIRM);
    terminal.type("y");
    expect([await terminal.exitCode(), project.read("out")]).toEqual([0, "54"]);
    expect(project.state().recipes["./recipe.mdx"].answers).toEqual({ a: "5", b: "4" });
  });

  test.each([
    ["k", "keep mine", "the mine\n"],
    ["o", "overwrite", "the second\n"],
    ["m", "write markers", "<<<<<<< yours\nthe mine\n=======\nthe second\n>>>>>>> recipe\n"],
  ])("a conflict shows both sides, holds y back, and is settled by %s", async (key, words, expected) => {
    const project = await conflicted();
    const terminal = open(project, ["run"]);
    await terminal.answer(CONFIRM, "y");
    await terminal.waitFor("Settle 1 conflict first.");
    expect(terminal.text).toMatch(/Needs your choice\n❯ ◉ ! a.txt[^]*- yours[^]*- the mine\n\+ the second/);
    // A choice can be changed.
    await terminal.press(key === "o" ? "k" : "o", /a.txt +(?:keep mine|overwrite)/);
    await terminal.press(key, new RegExp(`a.txt +${words}`));
    terminal.type("y");
    expect([await terminal.exitCode(), project.read("a.txt")]).toEqual([0, expected]);
  });

  test("the window follows the cursor among 10,000 rows, and the scrollback is untouched", async () => {
    const terminal = open(new Project({ "recipe.mdx": files(10_000) }), ["run"]);
    await terminal.waitFor("↓ 9982 more");
    await terminal.press(keys.pageDown, "❯ ◉ + f/18 ");
    await terminal.press(keys.end, /❯ ◉ \+ f\/9999 .*\n {2}↑ 9982 more/);
    await terminal.press(keys.pageUp + keys.space, "9999 to create, 1 left out");
    expect(terminal.text).toContain("❯ ◯ + f/9981");
    terminal.type("n");
    expect([await terminal.exitCode(), terminal.text]).toEqual([
      3,
      "Declined.\nNothing was changed.\n[exit 3]",
    ]);
  });
});

test("at 80×24, six replacements are on the screen at y/N, however long the plan", async () => {
  const names = ["a", "b", "c", "d", "e", "f"];
  const project = new Project({
    "package.json": JSON.stringify(
      { scripts: Object.fromEntries(names.map((name) => [name, "mine"])) },
      null,
      2,
    ),
    "recipe.mdx": `${files(200)}\n\n---\n\n${names.map((name) => `<NPMScript name="${name}" command="ours" />`).join("\n")}
<Command run="node" args={["--version"]} />\n<NPMPackage name="ms" version="^2.0.0" />`,
  });
  const terminal = new Terminal(project, ["run"]);
  await terminal.waitFor(CONFIRM);
  expect(terminal.screen.match(/scripts\.\w +mine → ours/g)).toHaveLength(6);
  expect(terminal.screen).toContain("$ node --version\n$ npm install  (1 package)");
  await terminal.press(keys.end, "6 of them would lose something");
});

test("it fits 40×10, and follows a resize", async () => {
  const terminal = new Terminal(library(), ["run"], { columns: 40, rows: 10 });
  await terminal.waitFor(CONFIRM);
  const small = terminal.screen;
  expect(small).toMatch(
    /^Start a library.*\nReplaces something of yours\n❯ ◉ ~ package.json {2}scripts.build\n/,
  );
  terminal.resize(100, 30);
  await terminal.waitFor("nest build → tsc");
  terminal.resize(40, 10);
  await terminal.until(() => terminal.screen === small);
  expect(terminal.lines.some((line) => line.isWrapped)).toBe(false);
});

test("with no colour, the changed words are in brackets", async () => {
  const terminal = new Terminal(library(), ["run"], { env: { NO_COLOR: "1" } });
  await terminal.answer(CONFIRM, keys.down, keys.right);
  await terminal.waitFor(/"vitest \[-run-\]"\n.*"vitest \{\+watch\+\}"/);
  expect(terminal.raw.split("\x1B").filter((part) => /^\[[\d;]*m/.test(part))).toEqual([]);
});

test("a warning is a row, and stays in the scrollback", async () => {
  const project = new Project(
    { "recipe.mdx": '<EnvVar name="API_TOKEN" />' },
    { API_TOKEN: "planted-9f3KxQz71" },
  );
  const terminal = new Terminal(project, ["run"]);
  await terminal.waitFor(/Warnings\n +! .*API_TOKEN/);
  await terminal.answer(CONFIRM, "y");
  await terminal.exitCode();
  expect(terminal.text.match(/warning: .*API_TOKEN/g)).toHaveLength(1);
});

test("a changed answer that the recipe refuses leads back to the review", async () => {
  const recipe =
    '<Requires that={inputs.name !== "bad"}>Not that.</Requires>\n\n<File path="out" content={inputs.name} />';
  const project = new Project({ "recipe.mdx": recipe });
  const terminal = new Terminal(project, ["run", "-i", "name=good"]);
  await terminal.answer(CONFIRM, "e");
  await terminal.answer("name", "bad\r");
  await terminal.waitFor("That answer would not work: Not that.");
  await terminal.answer(CONFIRM, "y");
  expect([await terminal.exitCode(), project.read("out")]).toEqual([0, "good"]);
});

test("--on-conflict fail opens no review", async () => {
  const terminal = new Terminal(await conflicted(), ["run", "--on-conflict", "fail"]);
  expect([await terminal.exitCode(), terminal.text.includes(CONFIRM)]).toEqual([3, false]);
});

test("a file's text cannot act as an escape sequence", async () => {
  const project = new Project({ "recipe.mdx": file("a.txt", "\x1B[2J\x1B]0;x\x07\n") });
  const terminal = new Terminal(project, ["run"]);
  await terminal.answer(CONFIRM, keys.right);
  await terminal.waitFor("+ ␛[2J␛]0;x␇");
});

test("a row's mark is what happens to the file, and a removal says so", async () => {
  const project = new Project({
    ".env": "A=1\n",
    "vite.config.js": "export default {};\n",
    "package.json": '{\n  "dependencies": {\n    "a": "1",\n    "b": "1"\n  }\n}\n',
    "recipe.mdx": `<EnvVar name="B" value="2" />
<JsConfig file="vite.config.js" value={{ base: "/" }} />
<JsonValue file="new.json" path="x" value={1} />
<NPMPackage name="b" absent />`,
  });
  const terminal = new Terminal(project, ["run", "--no-install"]);
  await terminal.waitFor(CONFIRM);
  expect(terminal.text).toMatch(
    /~ package.json {2}b +−1\nOther changes\n.*~ .env.*\n.*~ vite.config.js.*\n.*\+ new.json/,
  );
  await terminal.press("y", "Done");
  await new Terminal(project, ["destroy", "recipe.mdx", "--no-install"]).waitFor("~ .env  remove B");
});

test("at 40×10, a conflict shows some of each side, and every count", async () => {
  const project = new Project({ a: "m1\nm2\nm3\n", "recipe.mdx": `${file("a", "r1\nr2\n")}${files(12)}` });
  const terminal = new Terminal(project, ["run"], { columns: 40, rows: 10 });
  await terminal.waitFor(CONFIRM);
  expect(terminal.screen).toMatch(/\+12 !1\n[^]*- m1\n\+ r1\nk keep {2}o overwrite {2}→ diff\n/);
  await terminal.press("m", "No markers");
});

test("pasted words decide nothing, and Escape leaves only the list of answers", async () => {
  const project = new Project({ "recipe.mdx": '<File path="out" content={inputs.a + inputs.b} />' });
  const terminal = new Terminal(project, ["run", "-i", "a=1", "-i", "b=2"]);
  await terminal.answer(CONFIRM, "yarn");
  await terminal.press(keys.right, "← back");
  await terminal.press(`${keys.left}e`, "Which answer?");
  await terminal.press(keys.escape, CONFIRM);
  expect(project.has("out")).toBe(false);
});

test("programs that do not fit beneath the list are at its end, and an unchanged row has its own mark", async () => {
  const checks = [1, 2, 3].map((n) => `<Check run="node" args={["-p", "${n}"]} />`).join("\n");
  const project = new Project({
    "a.json": '{ "x": 0 }\n',
    "recipe.mdx": `<JsonValue file="a.json" path="x" value={1} owner="user" />\n<JsonValue file="a.json" path="y" value={1} />\n${files(9)}\n${checks}`,
  });
  const terminal = new Terminal(project, ["run"], { columns: 40, rows: 10 });
  await terminal.waitFor("and 2 more to run");
  expect(terminal.screen).toMatch(/= a.json {2}x/);
  await terminal.press(keys.end, /\$ node -p 2 .*\n❯ +\$ node -p 3/);
});

test("in a file of one line, a replacement shows the part that differs", async () => {
  const project = new Project({
    "package.json": '{"name":"an-application","version":"1.0.0","type":"commonjs","license":"MIT"}',
    "recipe.mdx": '<NPMPackageJson name="type" value="module" />',
  });
  const terminal = new Terminal(project, ["run"]);
  await terminal.waitFor(CONFIRM);
  expect(terminal.text).toMatch(/type +commonjs → module\n/);
});
