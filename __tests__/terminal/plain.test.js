import { parse } from "dotenv";
import { onEachNode } from "../support/nodes.js";
import { file, Project } from "../support/project.js";
import { CONFIRM, keys, Terminal } from "../support/terminal.js";

const RECIPE = `<Input name="name" label="Name" default="Ada" />
<Input name="count" type="number" label="Count" />
<Input name="size" type="select" label="Size" options={["s", "m", "l"]} />
<Input name="extras" type="multiselect" label="Extras" options={["a", "b", "c"]} default={["b"]} />

<File path="out.json" content={JSON.stringify([inputs.name, inputs.count, inputs.size, inputs.extras])} />`;

onEachNode((open) => {
  test.each([
    [["--plain"], {}],
    [[], { TERM: "dumb" }],
  ])("%j %j asks line by line, and redraws nothing", async (flags, env) => {
    const project = new Project({ "recipe.mdx": RECIPE });
    const terminal = open(project, ["run", ...flags], { env });
    await terminal.answer("Name", keys.enter);
    await terminal.answer("Count", "x\r");
    await terminal.waitFor("Give a number.");
    await terminal.press(`13${keys.backspace}2\r`, "? Size");
    await terminal.press("3\r", "? Extras");
    await terminal.press("1,c\r", CONFIRM);
    terminal.type("y");
    expect([await terminal.exitCode(), project.readJson("out.json")]).toEqual([
      0,
      ["Ada", 12, "l", ["a", "c"]],
    ]);
    expect(terminal.text).toContain(`1  ? out.json  waits for Name, Count, Size, Extras

1 waiting

? Name (Enter for Ada) › Ada
? Count › x
Give a number.
? Count › 12
? Size
  1. s
  2. m
  3. l
A number, or Enter for s: l
? Extras
  1. a
  2. b
  3. c
Numbers with commas, or Enter for b: a, c

1  + out.json
       + ["Ada",12,"l",["a","c"]]

1 to create
? Apply these changes? (y/N) yes
Done: 1 created.`);
    const escapes = terminal.raw.split("\x1B").slice(1);
    expect(escapes.filter((part) => env.TERM || !part.startsWith("[?2004"))).toEqual([]);
  });
});

test.each([
  ["keep", [], "mine\n"],
  ["overwrite", [keys.down], "second\n"],
  ["markers", ["3"], "<<<<<<< yours\nmine\n=======\nsecond\n>>>>>>> recipe\n"],
])("a conflict is shown, and can be settled by %s", async (choice, moves, expected) => {
  const project = new Project();
  await project.apply(file("a.txt", "first\n"));
  project.write("a.txt", "mine\n");
  project.write("recipe.mdx", file("a.txt", "second\n"));
  const terminal = new Terminal(project, ["run", "--plain"]);
  await terminal.answer("What should happen to a.txt?", ...moves, keys.enter);
  expect(terminal.text).toMatch(/- mine\n\s+\+ second/);
  if (choice !== "keep") await terminal.answer(CONFIRM, "y");
  expect([await terminal.exitCode(), project.read("a.txt")]).toEqual([0, expected]);
});

test("a dumb terminal takes a pasted key whole, and Enter declines", async () => {
  const key = "first-9f3KxQz71\nsecond-line\nthird-line";
  const project = new Project({ "recipe.mdx": '<GitIgnore name=".env" />\n<EnvVar name="API_TOKEN" />' });
  for (const [reply, code] of [
    [keys.enter, 3],
    ["y", 0],
  ]) {
    const terminal = new Terminal(project, ["run"], { env: { TERM: "dumb" } });
    await terminal.waitFor("? API_TOKEN");
    terminal.paste(key);
    await terminal.waitFor("(3 lines)");
    await terminal.press(keys.enter, CONFIRM);
    terminal.type(reply);
    expect([await terminal.exitCode(), terminal.raw.includes("-line")]).toEqual([code, false]);
  }
  expect(parse(project.read(".env")).API_TOKEN).toBe(key);
});

test("the picker takes names", async () => {
  const project = new Project({ "a.mdx": file("a", "A"), "b.mdx": file("b", "B") });
  const terminal = new Terminal(project, ["run", "--plain"]);
  await terminal.answer("Which recipes?", keys.enter);
  await terminal.waitFor("Name at least one.");
  terminal.type("b.mdx,1\r");
  await terminal.answer(CONFIRM, "y");
  expect([await terminal.exitCode(), Object.keys(project.files())]).toEqual([0, ["a", "b"]]);
  expect(terminal.text).toContain("tailwind (Style with Tailwind CSS; does not fit this project)");
});
