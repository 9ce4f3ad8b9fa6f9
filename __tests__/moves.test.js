import fs from "node:fs";
import { createServer } from "node:http";
import { FAILS } from "./support/commands.js";
import { testOnUnix, testWithLoopback } from "./support/platform.js";
import { afterTests, BIN } from "./support/environment.js";
import { execute, file, Project } from "./support/project.js";
import { keys, Terminal } from "./support/terminal.js";

const NAMED =
  '<Input name="name" />\n\n<File path={`src/${inputs.name}.js`} content={`// ${inputs.name}\\n\\none\\ntwo\\n`} />';
const move = (project, from, to) => fs.renameSync(project.path(from), project.path(to));
const run = (project, ...args) => project.perform("run", ...args, "--yes", "--no-install");

describe("a generated file whose path changes", () => {
  test("by an answer moves with the user's edits, and undo moves it back", async () => {
    const project = new Project();
    await project.apply(NAMED, "-i", "name=Button");
    project.edit("src/Button.js", "two", "two, mine");
    const before = project.files();
    await project.apply(undefined, "-i", "name=Card");
    expect([project.has("src/Button.js"), project.read("src/Card.js")]).toEqual([
      false,
      "// Card\n\none\ntwo, mine\n",
    ]);
    await project.expectClean();
    expect(await project.undo()).toExit(0);
    expect(project.files()).toEqual(before);
  });

  test.each(["", 'owner="shared"', 'owner="user"'])(
    "in the recipe moves with them too: [%s]",
    async (owner) => {
      const project = new Project();
      await project.apply(file("a/notes.md", "one\ntwo\n", owner));
      project.edit("a/notes.md", "two", "two, mine");
      await project.apply(file("b/notes.md", "one\ntwo\n", owner));
      expect([project.has("a"), project.read("b/notes.md")]).toEqual([false, "one\ntwo, mine\n"]);
      await project.expectClean();
    },
  );

  test("is a conflict where the edit and the answer meet, and nothing is lost", async () => {
    const project = new Project();
    await project.apply(NAMED, "-i", "name=Button");
    project.edit("src/Button.js", "// Button", "// Mine");
    expect(await project.run(undefined, "-i", "name=Card")).toExit(3);
    await project.apply(undefined, "-i", "name=Card", "--on-conflict", "keep");
    expect([project.has("src/Button.js"), project.read("src/Card.js")]).toEqual([
      false,
      "// Mine\n\none\ntwo\n",
    ]);
  });

  test("does not move into a file that has nothing to do with it", async () => {
    const project = new Project();
    await project.apply(file("notes.md", "one\ntwo\n"));
    project.edit("notes.md", "two", "two, mine");
    const { actions } = await project.run(file("LICENSE", "All rights reserved.\n"));
    expect(actions).toEqual({ "File:LICENSE": "create", "File:notes.md": "conflict" });
  });
});

test("a change of one word is merged into a file that a formatter has been over", async () => {
  const project = new Project();
  await project.apply(file("a.js", "const a = 'one'\nconst b = 'two'\n"));
  project.write("a.js", 'const a = "one";\nconst b = "two";\n');
  await project.apply(file("a.js", "const a = 'one'\nconst b = 'three'\n"));
  expect(project.read("a.js")).toBe('const a = "one";\nconst b = "three";\n');
});

test.each([
  [
    "a space in JSX text",
    "a.tsx",
    "x = <p>Total:{n}</p>;\n",
    "x = <p>Total: {n}</p>;\n",
    'x = <p id="a">Total:{n}</p>;\n',
  ],
  ["a space in a RegExp", "a.js", "s.split(/,/);\n", "s.split(/, /);\n", "s.split(/,/, 2);\n"],
  ["a space in a selector", "a.css", ".a.b { top: 0 }\n", ".a .b { top: 0 }\n", ".a.b { top: 0; left: 0 }\n"],
  [
    "the depth of a YAML block",
    "a.yml",
    "services:\n    web:\n        image: a\n\nvolumes: {}\n",
    "services:\n  web:\n    image: a\n\nvolumes: {}\n",
    "services:\n    web:\n        image: a\n\n    db:\n        image: b\n\nvolumes: {}\n",
  ],
])("%s is not layout, so it is a conflict", async (_, path, base, yours, theirs) => {
  const project = new Project();
  await project.apply(file(path, base));
  project.write(path, yours);
  expect(await project.run(file(path, theirs))).toExit(3);
});

test("a line that the recipe rewrites is merged where a formatter changed only its quotes and ending", async () => {
  const project = new Project();
  await project.apply(file("a.js", "run('one')\nrun('two')\n"));
  project.write("a.js", 'run("one");\nrun("two");\n');
  await project.apply(file("a.js", "run('one')\nrun('two', 2)\n"));
  expect(project.read("a.js")).toBe(`run("one");\nrun('two', 2)\n`);
});

describe.each([
  ["conf", "conf/main"],
  ["conf/deep/main", "conf"],
])("a recipe's own %s", (from, to) => {
  test(`becomes ${to}, and undo turns it back`, async () => {
    const project = new Project();
    await project.apply(file(from, "A"));
    const before = project.files();
    await project.apply(file(to, "B"));
    expect(project.read(to)).toBe("B");
    await project.expectClean();
    expect(await project.undo()).toExit(0);
    expect(project.files()).toEqual(before);
  });

  test("is back after a failure", async () => {
    const project = new Project();
    await project.apply(file(from, "A"));
    const before = project.files();
    expect(await project.run(`${file(to, "B")}${FAILS}`)).toExit(1);
    expect(project.files()).toEqual(before);
  });
});

test("a folder that holds a file of the user's does not become a file", async () => {
  const project = new Project();
  await project.apply(file("conf/main", "A"));
  project.write("conf/mine", "mine");
  expect(await project.run(file("conf", "B"))).toExit(1);
  expect([project.read("conf/main"), project.read("conf/mine")]).toEqual(["A", "mine"]);
});

describe("a recipe that has moved", () => {
  test("is carried over by the flag that the hints name, and undo takes that back", async () => {
    const project = new Project();
    await project.apply(NAMED, "-i", "name=Button");
    const [files, state] = [project.files(), project.state()];
    move(project, "recipe.mdx", "s.mdx");
    expect((await run(project)).errors[0].hint).toContain("--moved-from ./recipe.mdx");
    expect((await project.perform("plan", "s.mdx")).notices).toEqual([
      expect.stringContaining("--moved-from ./recipe.mdx"),
    ]);

    expect(await run(project, "s.mdx", "--moved-from", "recipe.mdx")).toExit(0);
    expect(project.state().recipes).toEqual({
      "./s.mdx": { source: "./s.mdx", answers: { name: "Button" } },
    });
    expect(project.files()).toEqual(files);
    await project.expectClean();
    expect(await project.undo()).toExit(0);
    expect([project.files(), project.state()]).toEqual([files, state]);
  });

  test("takes its instances and its own types along", async () => {
    const project = new Project({
      "recipe.mdx": `export const Line = defineFileEdit({
  type: "Line",
  file: () => "lines.txt",
  id: ({ word }) => word,
  apply: (text, { word }) => (text.includes(word) ? text : text + word + "\\n"),
  revert: (text, { word }) => text.replace(word + "\\n", ""),
});

<Input name="name" instance />
<Line word={inputs.name} />`,
    });
    for (const name of ["one", "two"]) await project.apply(undefined, "--as", name);
    move(project, "recipe.mdx", "s.mdx");
    expect(await run(project, "s.mdx", "--moved-from", "recipe.mdx", "--as", "one")).toExit(0);
    expect(Object.keys(project.state().recipes)).toEqual(["./s.mdx --as one", "./s.mdx --as two"]);
    expect(await project.perform("destroy", "s.mdx", "--as", "two", "--yes")).toExit(0);
    expect(project.read("lines.txt")).toBe("one\n");
    await project.expectClean();
  });

  testWithLoopback("to another URL keeps its answers", async () => {
    const server = createServer((request, response) => response.end(NAMED.replace("two", request.url)));
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    afterTests(() => server.close());
    const [v1, v2] = ["v1", "v2"].map(
      (version) => `http://127.0.0.1:${server.address().port}/${version}/r.mdx`,
    );
    const project = new Project();
    expect(await run(project, v1, "--trust", "-i", "name=Button")).toExit(0);
    expect((await run(project, v2, "--trust")).notices).toEqual([
      expect.stringContaining(`--moved-from ${v1}`),
    ]);
    expect(await run(project, v2, "--trust", "--moved-from", v1)).toExit(0);
    expect([Object.keys(project.state().recipes), project.read("src/Button.js")]).toEqual([
      [v2],
      expect.stringContaining("/v2/"),
    ]);
  });

  test.each([
    [["recipe.mdx", "--moved-from", "nope.mdx"], "has not been applied"],
    [["recipe.mdx", "--moved-from", "recipe.mdx"], "itself"],
    [["--moved-from", "recipe.mdx"], "new name too"],
  ])("run %j is refused", async (args, words) => {
    const project = new Project();
    await project.apply(file("a", "A"));
    expect(await run(project, ...args)).toMatchObject({
      code: 1,
      errors: [{ message: expect.stringContaining(words) }],
    });
  });
});

describe("in a folder of a project", () => {
  async function inFolder() {
    const project = new Project({ "src/keep": "", "other.mdx": file("b", "B") });
    await project.apply(file("a", "A"));
    return [project, { root: project.path("src"), env: project.env }];
  }
  const cli = ({ root, env }, ...args) => execute(process.execPath, [BIN, ...args], { cwd: root, env });

  test.each([["plan", "../other.mdx"], ["list"], ["plan", "../other.mdx", "--json"]])(
    "%s warns, and names --cwd",
    async (...args) => {
      const [, folder] = await inFolder();
      expect((await cli(folder, ...args)).output).toContain("--cwd .. for that project");
      expect((await cli(folder, ...args, "--cwd", ".")).output).not.toContain("project above");
    },
  );

  test("that is a repository of its own, nothing is said", async () => {
    const [project, folder] = await inFolder();
    project.write("src/.git/HEAD", "");
    expect((await cli(folder, "plan", "../other.mdx")).stderr).toBe("");
  });

  test.each([
    [[], "b"],
    [[keys.down], "src/b"],
  ])("a terminal asks which is meant: %j writes %s", async (moves, path) => {
    const [project, folder] = await inFolder();
    const terminal = new Terminal(folder, ["run", "../other.mdx"]);
    await terminal.answer("There is a project above", ...moves, keys.enter);
    await terminal.answer("Apply these changes?", "y");
    expect(await terminal.exitCode()).toBe(0);
    expect(["b", "src/b"].filter((candidate) => project.has(candidate))).toEqual([path]);
  });
});

test.each([
  ["--skip", "File:app/[id]/p.js", ["File:app/d/p.js"]],
  ["--only", "File:app/[id]/p.js", ["File:app/[id]/p.js"]],
  ["--only", "File:app/[id]/*", ["File:app/[id]/p.js"]],
  ["--only", "File:app/[a-z]/p.js", ["File:app/d/p.js"]],
])("%s %s plans %j", async (flag, pattern, planned) => {
  const { actions } = await new Project().plan(
    file("app/[id]/p.js", "") + file("app/d/p.js", ""),
    flag,
    pattern,
  );
  expect(Object.keys(actions)).toEqual(planned);
});

testOnUnix("a link that leaves the project may be read, and only a write is refused", async () => {
  const project = new Project({ "../.env": "PORT=80\n" });
  fs.symlinkSync("../.env", project.path(".env"));
  await project.apply('<EnvVar name="PORT" value="80" />');
  await project.expectClean();
  expect(await project.run('<EnvVar name="HOST" value="here" />')).toExit(1);
  expect(await project.destroy()).toExit(0);
  expect(project.read("../.env")).toBe("PORT=80\n");
});
