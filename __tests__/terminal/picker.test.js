import { onEachNode } from "../support/nodes.js";
import { file, Project } from "../support/project.js";
import { CONFIRM, keys, Terminal } from "../support/terminal.js";

const MANIFEST = { "package.json": '{ "name": "app" }\n' };

onEachNode((open) => {
  test("it shows which recipes fit, takes several, and plans them together", async () => {
    const project = new Project(MANIFEST);
    const terminal = open(project, ["run", "--no-install"]);
    await terminal.waitFor(/◯ prettier +Format with Prettier +✓ fits/);
    await terminal.press("tailw", /❯ ◯ tailwind .*does not fit\n {2}Tailwind runs inside the build/);
    await terminal.press(`${keys.backspace.repeat(5)}pretti `, "❯ ◉ prettier");
    await terminal.press("depend", "? Which recipes? prettier › depend\n❯ ◯ dependabot");
    await terminal.press(keys.enter, CONFIRM);
    expect(terminal.text).toMatch(/Format with Prettier[^]*Keep packages current with Dependabot/);
    terminal.type("y");
    expect(await terminal.exitCode()).toBe(0);
    expect(Object.keys(project.state().recipes).sort()).toEqual(["dependabot", "prettier"]);
    expect(terminal.text).toContain("recipe run prettier dependabot --yes");
    await project.undo("--no-install");
    expect(Object.keys(project.files())).toEqual(["package.json"]);
  });
});

test("Enter alone takes the recipe in focus, and the folder's own come first", async () => {
  const project = new Project({ "a.mdx": file("a", "A"), "b.mdx": file("b", "B") });
  const terminal = new Terminal(project, ["run"]);
  await terminal.answer("Which recipes?", keys.down, keys.enter);
  await terminal.answer(CONFIRM, "y");
  expect([await terminal.exitCode(), Object.keys(project.files())]).toEqual([0, ["b"]]);
});

test.each([
  [["typescript", "eslint", "vitest", "prettier", "github-ci"]],
  [["github-ci", "prettier", "vitest", "eslint", "typescript"]],
])("%j see each other, so that a second run has nothing to change", async (names) => {
  const project = new Project({ ...MANIFEST, "package-lock.json": "{}\n", "index.js": "\n" });
  project.write("package.json", '{ "name": "app", "scripts": { "build": "node ." } }\n');
  expect(await project.cli("run", ...names, "--yes", "--no-install")).toExit(0);
  expect(project.readJson("package.json").devDependencies).toHaveProperty("typescript-eslint");
  expect(project.read(".github/workflows/ci.yml")).toContain("typecheck");
  expect(await project.cli("plan", "--check", "--no-install")).toExit(0);
});

test("two that exclude each other are refused together", async () => {
  const project = new Project(MANIFEST);
  const before = project.everything();
  const { code, errors } = await project.json("run", "prettier", "biome", "--yes", "--no-install");
  expect([code, errors[0].message, project.everything()]).toEqual([
    1,
    expect.stringContaining("biome: "),
    before,
  ]);
});

test("an answer goes to whichever recipe has the input, and a name that none has is refused", async () => {
  const project = new Project({
    "a.mdx": file("a", "A"),
    "b.mdx": '<File path="b" content={inputs.text} />',
  });
  expect(await project.cli("run", "a.mdx", "b.mdx", "-y", "-i", "text=B", "-i", "txet=1")).toExit(1);
  expect(await project.cli("run", "a.mdx", "b.mdx", "-y", "--as", "one")).toExit(1);
  expect(await project.cli("run", "a.mdx", "b.mdx", "a.mdx", "-y", "-i", "text=B")).toExit(0);
  expect([project.read("a"), project.read("b")]).toEqual(["A", "B"]);
});

test("a recipe no longer counts on what is left out of another", async () => {
  const project = new Project({
    "a.mdx": file("a", "A"),
    "b.mdx": 'export const B = () => <File path="b" content={useFile("a") ?? "alone"} />;\n\n<B />',
  });
  const terminal = new Terminal(project, ["run", "a.mdx", "b.mdx"]);
  await terminal.answer(CONFIRM, keys.space);
  await terminal.waitFor("1 left out");
  terminal.type("y");
  expect([await terminal.exitCode(), project.read("b")]).toEqual([0, "alone"]);
});

test("a recipe that does not fit cannot come first, and Ctrl-U clears the search", async () => {
  const terminal = new Terminal(new Project(MANIFEST), ["run"]);
  await terminal.answer("Which recipes?", "tailwind\r");
  await terminal.waitFor("tailwind does not fit this project.");
  await terminal.press(keys.ctrlU, "? Which recipes?\n❯ ◯ biome");
});
