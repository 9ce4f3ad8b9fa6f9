import { Recipe, render } from "mdx-recipe";
import { createElement } from "react";
import { CliProject, file, until } from "./support/project.js";
import { Terminal } from "./support/terminal.js";

const check = (script) => `<Check run="node" args={${JSON.stringify(["-e", script])}} />\n`;
/** It stands above the file, and counts its runs outside the project. */
const COUNTED = `${check("fs.appendFileSync('../runs', fs.readFileSync('a'))")}${file("a", "+")}`;
const FAILING = `${file("a", "new")}${check("console.log('It is ' + 'broken'); process.exit(4)")}`;

test("it is in the plan, and runs last, only after a run that changed something", async () => {
  const project = new CliProject({ "recipe.mdx": COUNTED + COUNTED });
  expect((await project.cli("plan")).stdout).toMatch(/^\$ node -e .* {2}\(a check\)$/m);
  expect(project.has("../runs")).toBe(false);
  expect(await project.json("run", "--yes")).toMatchObject({
    code: 0,
    checks: [expect.stringMatching(/^node -e/)],
  });
  expect(await project.json("run", "--yes")).toMatchObject({ status: "clean", checks: [] });
  expect(await project.cli("destroy", "recipe.mdx", "--yes")).toExit(0);
  expect(await project.cli("undo", "--yes")).toExit(0);
  expect(project.read("../runs")).toBe("+");
});

test("a failure shows its output, and rolls the run back", async () => {
  const project = new CliProject({ "recipe.mdx": FAILING, a: "old" });
  const before = project.files();
  const result = await project.cli("run", "--yes", "--on-conflict", "overwrite");
  expect(result).toExit(1);
  expect(result.stderr).toMatch(/A check failed: .* exited with code 4:\nIt is broken\n.*--no-check/);
  expect([project.files(), project.has(".recipe/state.json")]).toEqual([before, false]);
});

test.each(["--no-check", "--no-install"])("%s leaves it out", async (flag) => {
  const project = new CliProject({ "recipe.mdx": FAILING });
  expect(await project.json("plan", flag)).toMatchObject({ code: 0, checks: [] });
  expect(await project.json("run", "--yes", flag)).toMatchObject({ code: 0, checks: [] });
  expect(project.read("a")).toBe("new");
});

test("a program leaves it out with check={false}", async () => {
  const project = new CliProject({ "recipe.mdx": FAILING });
  const props = { mode: "apply", src: project.path("recipe.mdx"), cwd: project.root, env: project.env };
  expect((await render(createElement(Recipe, props)).result).status).toBe("failed");
  expect((await render(createElement(Recipe, { ...props, check: false })).result).status).toBe("applied");
});

test("it runs in its <Directory>, finds the project's tools, and hides secrets", async () => {
  const project = new CliProject({}, { API_TOKEN: "very-secret-token-42" });
  project.addProgram(
    "tool",
    "console.log(process.cwd(), process.argv[2]); process.exit(1)",
    "node_modules/.bin",
  );
  project.write(
    "recipe.mdx",
    '<Directory path="site"><Check run="tool" args={[env.API_TOKEN]} /></Directory>',
  );
  const { output } = await project.cli("run", "--yes");
  expect(output).toContain(project.path("site"));
  expect(output).not.toContain("very-secret");
});

test("a missing program fails it, and a whole command line is refused while planning", async () => {
  const project = new CliProject({ "recipe.mdx": `${file("a", "")}<Check run="no-such-tool" />` });
  expect((await project.cli("run", "--yes")).stderr).toContain('The program "no-such-tool" was not found.');
  expect((await project.plan('<Check run="npm test" />')).errors[0].message).toContain(
    "A shell never reads it",
  );
});

test("a check that waits for an output runs once that is known", async () => {
  const project = new CliProject({
    "recipe.mdx": `export const Thing = defineResource({ type: "Thing", id: () => "one", read: async () => undefined, create: async () => ({ id: "made" }) });

<Thing key="thing" />
<Check run="node" args={["-e", "fs.writeFileSync('../seen', process.argv[1])", useResource("thing").id]} />`,
  });
  expect(await project.cli("run", "--yes")).toExit(0);
  expect(project.read("../seen")).toBe("made");
});

test("Ctrl-C during a check rolls back", async () => {
  const project = new CliProject({
    "recipe.mdx": file("a", "") + check("fs.writeFileSync('../began', ''); setInterval(() => {}, 1000)"),
  });
  const running = project.cli("run", "--yes");
  await until(() => project.has("../began"));
  running.child.kill("SIGINT");
  expect([(await running).code, project.has("a")]).toEqual([130, false]);
});

test.each([
  ["y", 0, "The changes were kept", true],
  ["n", 1, "failed.", false],
])("a terminal offers to keep the changes: %s", async (key, code, words, isKept) => {
  const project = new CliProject({ "recipe.mdx": FAILING });
  const terminal = new Terminal(project, ["run"]);
  await terminal.answer("Apply these changes?", "y");
  await terminal.answer("Keep the changes anyway?", key);
  expect(await terminal.exitCode()).toBe(code);
  expect(terminal.text.match(/^It is broken$/gm)).toHaveLength(1);
  expect(terminal.text).toContain(words);
  expect(project.has("a")).toBe(isKept);
});
