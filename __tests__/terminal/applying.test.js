import { command } from "../support/commands.js";
import { BIN } from "../support/environment.js";
import { onEachNode } from "../support/nodes.js";
import { file, Project } from "../support/project.js";
import { CONFIRM, keys, Terminal } from "../support/terminal.js";

const WAITS = "setInterval(() => fs.existsSync('../go') && process.exit(), 20)";

/** The commands of the ending, as they would be copied from the screen. */
function repeatCommands(terminal) {
  const text = terminal.lines
    .map((line) => (line.isWrapped ? "" : "\n") + line.translateToString(false))
    .join("");
  return [...text.matchAll(/^ {2}(.*recipe run .*)$/gm)].map(([, line]) => line.trimEnd());
}

async function repeatIn(project, terminal) {
  project.addProgram("recipe", `process.argv[1] = ${JSON.stringify(BIN)}; require(process.argv[1]);`);
  for (const line of repeatCommands(terminal)) expect(await project.exec("sh", "-c", line)).toExit(0);
}

onEachNode((open) => {
  test("progress goes by step, with the time and the last line of a command, and leaves no trace", async () => {
    const script = `console.log('first'); console.error('\\x1b[31mtoken', process.env.API_TOKEN); ${WAITS}`;
    const recipe = `# Build\n\n---\n\nWrite.\n\n${file("a.txt", "A\n")}\n\n---\n\nRun.\n\n${command(script)}\n\n---\n\nFinish.\n\n${file("b.txt", "B\n")}`;
    const project = new Project({ "recipe.mdx": recipe }, { API_TOKEN: "planted-9f3KxQz71" });
    const terminal = open(project, ["run"]);
    await terminal.answer(CONFIRM, "y");
    await terminal.waitFor(
      /^✓ 1 Write.*\n. 2 Run +[\d.]+ m?s\n {4}2\/3 \$ node -e .*\n {4}token \*{8}\n· 3 Finish$/,
    );
    await terminal.press("typed\r\r", /2 Run +1\.\d s|2 Run +\d\d? s|2 Run +[2-9]\.\d s/);
    project.write("../go", "");
    expect(await terminal.exitCode()).toBe(0);
    expect(terminal.text).toMatch(/^Build\n {2}\+ a.txt\n {2}\+ \$ node.*\n {2}\+ b.txt\n\nDone: 3 created/);
    expect(terminal.raw).not.toMatch(/planted|typed/);
  });
});

test("the end has what changed, the next steps, the command that repeats the run, and the one that undoes it", async () => {
  const recipe = `# Greet

<Input name="name" label="Name" />
<Input name="token" type="secret" label="Token" />

---

<File path="hello.txt" content={inputs.name} />
<NPMScript name="start" command="node ." />
<GitIgnore name=".env" />
<EnvVar name="TOKEN" value={inputs.token} />

---

Say hello to {inputs.name} with \`npm start\`.`;
  const project = new Project({
    "recipe.mdx": recipe,
    "package.json": '{ "scripts": { "start": "mine" } }\n',
  });
  const terminal = new Terminal(project, ["run", "recipe.mdx"]);
  await terminal.answer("Name", "Ada\r");
  await terminal.answer("Token", "planted-9f3KxQz71\r");
  await terminal.answer(CONFIRM, "y");
  await terminal.exitCode();
  expect(terminal.text).toBe(`Greet
  + hello.txt
  + .gitignore  .env
  + .env  TOKEN

Replaced something of yours
  ~ package.json  scripts.start

Done: 3 created, 1 updated.

Next steps
  Say hello to Ada with npm start.

To repeat it without questions:
  recipe run recipe.mdx --yes -i name=Ada
  Add --inputs, with a file that has token.
To take it back:
  recipe undo
[exit 0]`);
});

test("the printed command gives the same project, with awkward answers, a variable, a conflict and a row left out", async () => {
  const recipe = `<Input name="title" />
<Input name="tags" type="multiselect" options={["a", "b"]} default={["a", "b"]} />
<Input name="flag" type="confirm" default={true} />

<File path="app/[id].txt" content="x" />
<File path="out" content={JSON.stringify([inputs.title, inputs.tags, inputs.flag])} />
<EnvVar name="PORT" default="80" />
<File path="kept" content="ours" />
<File path="lost" content="ours" />`;
  const [project, twin] = [1, 2].map(() => new Project({ "recipe.mdx": recipe, kept: "mine", lost: "mine" }));
  const terminal = new Terminal(project, ["run"]);
  await terminal.answer("title", `It's "$HOME" \`x\` 漢 ${"long ".repeat(20)}!\r`);
  await terminal.answer("tags", keys.enter);
  await terminal.answer("flag", "n");
  await terminal.answer("PORT", "8 1\r");
  await terminal.answer(CONFIRM, "k");
  await terminal.waitFor("❯ ◉ ! lost");
  await terminal.press("o", /lost +overwrite/);
  await terminal.press(keys.down + keys.down + keys.space, "1 left out");
  terminal.type("y");
  expect(await terminal.exitCode()).toBe(0);
  await repeatIn(twin, terminal);
  expect(twin.files()).toEqual(project.files());
  expect(Object.keys(twin.files()).sort()).toEqual([".env", "kept", "lost", "out"]);
});

test("instances that were given different answers get a command each", async () => {
  const project = new Project();
  const generator = '<Input name="name" instance />\n\n<File path={inputs.name} content="x" />';
  for (const name of ["A", "B"]) await project.apply(generator, "-i", `name=${name}`);
  project.edit("recipe.mdx", '"x"', "{inputs.text}");
  const twin = project.clone();
  const terminal = new Terminal(project, ["run"]);
  await terminal.answer("text (A)", "1\r");
  await terminal.answer("text (B)", "2\r");
  await terminal.answer(CONFIRM, "y");
  await terminal.exitCode();
  await repeatIn(twin, terminal);
  expect([twin.read("A"), twin.read("B")]).toEqual(["1", "2"]);
});

test("with --yes the closing prose comes once, at the end, and a pipe keeps it in the plan", async () => {
  const files = { "recipe.mdx": `${file("a.txt", "A\n")}\n\nNow read it.` };
  const terminal = new Terminal(new Project(files), ["run", "--yes"]);
  await terminal.exitCode();
  expect(terminal.text.match(/Now read it|Done|recipe \w+/g)).toEqual(["Done", "Now read it", "recipe undo"]);
  const { stdout } = await new Project(files).cli("run", "--yes");
  expect(stdout.match(/Now read it|Done|recipe \w+/g)).toEqual(["Now read it", "Done"]);
});

test("what becomes known during the apply is reviewed too, and the closing prose has it", async () => {
  const recipe = `export const Thing = defineResource({ type: "Thing", id: () => "one", read: async () => undefined, create: async () => ({ id: "made-7" }) });
export const Note = () => <File path="id" content={useResource("thing").id} />;
export const Id = () => useResource("thing").id;

<Thing key="thing" />
<Note />

---

Its id is <Id />.`;
  const project = new Project({ "recipe.mdx": recipe });
  const terminal = new Terminal(project, ["run"]);
  await terminal.waitFor("More changes  (known after apply): Thing one");
  await terminal.answer(CONFIRM, "y");
  await terminal.waitFor(/Now that more is known[^]*\+ id/);
  await terminal.answer(CONFIRM, "y");
  expect([await terminal.exitCode(), project.read("id")]).toEqual([0, "made-7"]);
  expect(terminal.text).toMatch(/\+ Thing one\n {2}\+ id\n[^]*Its id is made-7\./);
});

test("the end says what no flag can repeat", async () => {
  const project = new Project();
  await project.apply(file("a", "first\n"));
  project.write("a", "mine\n");
  project.write(
    "recipe.mdx",
    `<Input name="m" type="multiselect" options={["a,b"]} default={["a,b"]} />\n\n<File path="a" content={inputs.m.join()} />`,
  );
  const terminal = new Terminal(project, ["run"]);
  await terminal.answer("m", keys.enter);
  await terminal.answer(CONFIRM, "m");
  await terminal.waitFor(/a +write markers/);
  terminal.type("y");
  await terminal.exitCode();
  expect(terminal.text).toContain(`  recipe run --yes --skip File:a
  Add --inputs, with a file that has m.
  It skips a, since no flag writes conflict markers.`);
});

test("of several recipes, the next steps are those of the ones that changed something", async () => {
  const recipe = (name) => `# Recipe ${name}\n\n${file(name, "x")}\n\nTry ${name}.`;
  const project = new Project({ "a.mdx": recipe("a"), "b.mdx": recipe("b"), "c.mdx": recipe("c") });
  await project.cli("run", "a.mdx", "--yes");
  const terminal = new Terminal(project, ["run", "a.mdx", "b.mdx", "c.mdx", "--yes"]);
  await terminal.exitCode();
  expect(terminal.text).toMatch(
    /Done.*\n\nNext steps: Recipe b\n {2}Try b.\n\nNext steps: Recipe c\n {2}Try c./,
  );
});
