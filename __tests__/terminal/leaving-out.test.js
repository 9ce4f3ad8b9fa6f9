import { startGithub } from "../servers/github.js";
import { command, FAILS } from "../support/commands.js";
import { started } from "../support/environment.js";
import { file, Project } from "../support/project.js";
import { CONFIRM, keys, Terminal } from "../support/terminal.js";

const TWO = `${file("a.txt", "A\n")}${file("b.txt", "B\n")}`;

/** Moves down to the row, and presses Space on it. */
async function toggle(terminal, row, result = "left out") {
  await terminal.waitFor(CONFIRM);
  const place = () => terminal.text.split("\n").findIndex((line) => line.startsWith("❯"));
  while (!terminal.text.split("\n")[place()]?.includes(row)) {
    const before = place();
    terminal.type(keys.down);
    await terminal.until(() => place() > before);
  }
  await terminal.press(keys.space, result);
}

async function without(project, row, args = ["run", "--no-install"]) {
  const terminal = new Terminal(project, args);
  await toggle(terminal, row, /\d+ left out/);
  const review = terminal.text;
  terminal.type("y");
  expect(await terminal.exitCode()).toBe(0);
  return review;
}

async function expectChecked(project, code = 0) {
  expect(await project.cli("plan", "--check")).toExit(code);
}

test("it lasts, on a teammate's clone too, until the recipe's value changes", async () => {
  const project = new Project({ "recipe.mdx": TWO });
  await without(project, "a.txt");
  expect(Object.keys(project.files())).toEqual(["b.txt"]);
  await expectChecked(project.clone());
  const { changes } = await project.json("run", "--yes");
  expect(changes[0]).toMatchObject({ address: "File:a.txt", action: "none", leftOut: "File:a.txt" });
  expect(project.has("a.txt")).toBe(false);
  project.edit("recipe.mdx", "A", "Other");
  await project.apply();
  expect([project.read("a.txt"), project.state().recipes["./recipe.mdx"].leftOut]).toEqual([
    "Other\n",
    undefined,
  ]);
});

test("--on-conflict overwrite ends it, unless that row is skipped", async () => {
  const project = new Project({ "recipe.mdx": TWO });
  await without(project, "a.txt");
  await project.apply(undefined, "--on-conflict", "overwrite", "--skip", "a.txt");
  await expectChecked(project);
  await project.apply(undefined, "--on-conflict", "overwrite");
  expect(project.has("a.txt")).toBe(true);
});

test("a later review shows it, and Space brings it back", async () => {
  const project = new Project({ "recipe.mdx": TWO });
  await without(project, "a.txt");
  project.remove("b.txt");
  const terminal = new Terminal(project, ["run"]);
  await toggle(terminal, "a.txt", "2 to create");
  terminal.type("y");
  expect([await terminal.exitCode(), project.has("a.txt")]).toEqual([0, true]);
});

test("leaving out the only change is recorded, on y alone", async () => {
  const project = new Project({
    "package.json": '{ "scripts": { "a": "mine" } }\n',
    "recipe.mdx": '<NPMScript name="a" command="x" />',
  });
  const declined = new Terminal(project, ["run"]);
  await toggle(declined, "scripts.a", "1 left out");
  declined.type("n");
  expect([await declined.exitCode(), project.has(".recipe")]).toEqual([3, false]);
  await without(project, "scripts.a");
  await expectChecked(project);
  await project.destroy();
  expect([project.read("package.json"), project.has(".recipe/state.json")]).toEqual([
    '{ "scripts": { "a": "mine" } }\n',
    false,
  ]);
});

test.each([
  [
    "a folder",
    "site/",
    `<Directory path="site">${file("a", "A")}${command("1")}</Directory>\n\n${file("site/b", "B")}`,
  ],
  ["a file", "a.json", `${file("a.json", "{}\n")}\n\n---\n\n<JsonValue file="a.json" path="x" value={1} />`],
  ["a move", "old", '<Move from="old" to="new" />\n\n---\n\n<Text file="new" content="more" />'],
])("what depends on %s goes with it", async (_, row, recipe) => {
  const project = new Project({ "recipe.mdx": `${recipe}\n\n${file("other", "x")}`, old: "mine\n" });
  expect(await without(project, row)).toMatch(/\(with \S+\)/);
  expect(Object.keys(project.files()).sort()).toEqual(["old", "other"]);
  await expectChecked(project);
});

test("a repository goes with its labels, and with what reads its outputs", async () => {
  const github = await started(startGithub());
  const recipe = `export const Link = () => <File path="url" content={useResource("repo").url} />;

<GithubRepo name="octo/site" key="repo"><GithubLabel name="triage" color="ff0000" /></GithubRepo>
<Link />
${file("other", "x")}`;
  const project = new Project(
    { "recipe.mdx": recipe },
    { GITHUB_API_URL: github.url, GITHUB_TOKEN: github.token },
  );
  expect(await without(project, "site")).toMatch(/◯ \+ .*triage[^]*url {2}\(left out with .*site\)/);
  expect([github.repositories, Object.keys(project.files())]).toEqual([[], ["other"]]);
  await expectChecked(project);
});

test("a step keeps the folder that another step needs, and its check goes with it", async () => {
  const check = FAILS.replace("Command", "Check");
  const recipe = `First.\n\n<Directory path="d">${file("a", "A")}</Directory>\n${check}\n\n---\n\nSecond.\n\n${file("d/b", "B")}`;
  const project = new Project({ "recipe.mdx": recipe });
  const terminal = new Terminal(project, ["run"]);
  await terminal.answer(CONFIRM, keys.home);
  await terminal.waitFor("❯ 1 First");
  await toggle(terminal, "First", "1 left out");
  terminal.type("y");
  expect([await terminal.exitCode(), Object.keys(project.files()).sort()]).toEqual([0, ["d", "d/b"]]);
});

test("a variable that is left out is not asked for again, and no hash of it is kept", async () => {
  const marks = [];
  for (const value of ["planted-9f3KxQz71", "planted-0000000a1"]) {
    const project = new Project(
      { "recipe.mdx": `<GitIgnore name=".env" />\n<EnvVar name="API_TOKEN" />` },
      { API_TOKEN: value },
    );
    await without(project, "API_TOKEN");
    delete project.env.API_TOKEN;
    await project.apply();
    await expectChecked(project);
    expect(project.has(".env")).toBe(false);
    marks.push(project.state().recipes["./recipe.mdx"].leftOut);
  }
  expect(marks[0]).toEqual(marks[1]);
});

test("leaving out the update of a line keeps the old line", async () => {
  const line = (text) => `<Text file="a" content="${text}" owner="shared" />`;
  const project = new Project();
  await project.apply(line("version one"));
  project.write("recipe.mdx", line("version two"));
  await without(project, " a ");
  expect(project.read("a")).toBe("version one\n");
  await expectChecked(project);
});

test("a choice that would break the plan is refused, with the reason", async () => {
  const project = new Project({ a: "mine\n" });
  project.write(
    "recipe.mdx",
    '<Replace file="a" find="mine" with="mine too" />\n\n---\n\n<Text file="a" content="x" after="too" />',
  );
  const terminal = new Terminal(project, ["run"]);
  await toggle(terminal, " a ", "That would not work:");
  expect(terminal.text).not.toContain("◯");
  await terminal.answer(CONFIRM, "y");
  expect([await terminal.exitCode(), project.read("a")]).toEqual([0, "mine too\nx\n"]);
});

test.each([
  ["destroy", ["destroy", "recipe.mdx"], "Destroy ./recipe.mdx"],
  ["undo", ["undo"], "Undo of `run ./recipe.mdx`"],
])("%s has the same screen, and what is left out becomes the user's", async (_, args, title) => {
  for (const [row, left] of [
    ["a.txt", { "a.txt": "A\n", "c.json": '{ "z": 0 }\n' }],
    ["c.json", { "c.json": '{ "z": 0, "x": 1, "y": 2 }\n' }],
  ]) {
    const project = new Project({ "c.json": '{ "z": 0 }\n' });
    await project.apply(
      `${TWO}<JsonValue file="c.json" path="x" value={1} />\n<JsonValue file="c.json" path="y" value={2} />`,
    );
    expect(await without(project, row, args)).toContain(title);
    expect(
      Object.fromEntries(Object.keys(project.files()).map((path) => [path, project.read(path)])),
    ).toEqual(left);
    expect(project.has(".recipe/state.json")).toBe(false);
  }
});

test("a removal that is left out is not planned again, and undo takes that choice back", async () => {
  const project = new Project();
  await project.apply(TWO);
  project.write("recipe.mdx", file("b.txt", "Newer\n"));
  await without(project, "a.txt");
  await expectChecked(project);
  expect(project.read("a.txt")).toBe("A\n");
  await project.undo();
  await project.destroy();
  expect(project.files()).toEqual({});
});

test("two branches that leave out different rows merge", async () => {
  const project = new Project();
  await project.git("init", "--initial-branch", "main");
  await project.apply(file("c.txt", "C\n"));
  project.write("recipe.mdx", TWO + file("c.txt", "C\n"));
  await project.commit();
  await project.git("checkout", "-b", "other");
  await without(project, "a.txt", ["run", "--skip", "b.txt"]);
  await project.commit();
  await project.git("checkout", "main");
  await without(project, "b.txt", ["run", "--skip", "a.txt"]);
  await project.commit();
  await project.exec("git", "merge", "other");
  await project.apply();
  expect(Object.keys(project.files())).toEqual(["c.txt"]);
});

describe("undoing half of a rename", () => {
  async function renamed() {
    const project = new Project();
    await project.apply('<File path={inputs.name} content={"one\\ntwo\\n"} />', "-i", "name=Card");
    project.write("Card", "one\ntwo\nmine\n");
    await project.apply(undefined, "-i", "name=Tile");
    return project;
  }

  test("makes a conflict of deleting the only copy of the user's edit", async () => {
    const project = await renamed();
    const terminal = new Terminal(project, ["undo"]);
    await toggle(terminal, "Card", "1 in conflict");
    await terminal.press("y", "Settle 1 conflict");
    await terminal.press("k", /Tile +keep mine/);
    terminal.type("y");
    expect([await terminal.exitCode(), project.read("Tile")]).toEqual([0, "one\ntwo\nmine\n"]);
  });

  test("and so does --skip", async () => {
    const project = await renamed();
    expect(await project.undo("--skip", "File:Card")).toExit(3);
    expect(project.read("Tile")).toBe("one\ntwo\nmine\n");
  });
});

test.each([
  [["destroy", "recipe.mdx"], "import"],
  [["destroy", "recipe.mdx"], "old.js"],
  [["undo"], "new.js"],
  [["undo"], "old.js"],
])("in %j, a move and the edit of its file stay together, from the row %s", async (args, row) => {
  const project = new Project({ "old.js": "export {};\n" });
  await project.apply(
    `<Move from="old.js" to="new.js" />\n<JsImport file="new.js" from="./x.js" />\n${file("a", "A")}`,
  );
  await without(project, row, args);
  expect([Object.keys(project.files()), project.has(".recipe/state.json")]).toEqual([["new.js"], false]);
  expect(project.read("new.js")).toContain("./x.js");
});

test("--review opens with nothing to change, to bring a row back", async () => {
  const project = new Project({ "recipe.mdx": TWO });
  await without(project, "a.txt");
  const terminal = new Terminal(project, ["run", "--review"]);
  await toggle(terminal, "a.txt", "1 to create");
  terminal.type("y");
  expect([await terminal.exitCode(), project.has("a.txt")]).toEqual([0, true]);
  expect(await project.cli("run", "--review")).toExit(1);
});
