import { command } from "../support/commands.js";
import { file, Project } from "../support/project.js";
import { CONFIRM, Terminal } from "../support/terminal.js";

const COLOUR = new RegExp(`${String.fromCharCode(27)}\\[3\\dm`);

test("a long diff is folded, or whole with --verbose, and the scrollback stays intact", async () => {
  const content = Array.from({ length: 200 }, (_, index) => `line ${index}\n`).join("");
  const project = new Project({
    "recipe.mdx": `${file("long.txt", content)}${command("setTimeout(() => {}, 400)")}`,
  });
  const folded = new Terminal(project, ["plan"]);
  await folded.exitCode();
  expect(folded.text).toContain("… 192 more lines (--verbose)");

  const whole = new Terminal(project, ["run", "--yes", "--verbose"]);
  await whole.exitCode();
  expect(whole.text.match(/\+ line \d+/g)).toHaveLength(200);
  for (const wipe of ["\x1B[2J", "\x1B[3J"]) expect(whole.raw).not.toContain(wipe);
});

test("a plan of thousands stays short", async () => {
  const project = new Project({
    "recipe.mdx":
      '{Array.from({ length: 2000 }, (_, n) => <File key={n} path={`f/${n}`} content={n === 7 ? inputs.x : "same"} />)}',
  });
  for (const [value, words] of [
    ["1", "2000 created"],
    ["2", "1992 unchanged"],
  ]) {
    const terminal = new Terminal(project, ["run", "--yes", "-i", `x=${value}`]);
    await terminal.exitCode();
    expect(terminal.text).toContain(words);
    expect(terminal.text.split("\n").length).toBeLessThan(40);
  }
});

test.each([
  [["run", "blog", "-y", "--no-install"]],
  [["list"]],
  [["--help"]],
  [["run", "--help"]],
  [["run", "nothing-of-that-name-at-all"]],
])("%j fits 40 columns", async (args) => {
  const terminal = new Terminal(new Project(), args, { columns: 40 });
  await terminal.exitCode();
  expect(terminal.lines.filter((line) => line.isWrapped).map((line) => line.translateToString(true))).toEqual(
    [],
  );
});

test.each([
  [{}, true],
  [{ NO_COLOR: "1" }, false],
  [{ CI: "true", FORCE_COLOR: "1" }, true],
])("with %j, colour is %s", async (env, isColoured) => {
  const terminal = new Terminal(new Project({ "recipe.mdx": file("a.txt", "A\n") }), ["run"], { env });
  await terminal.answer(CONFIRM, "y");
  expect([await terminal.exitCode(), COLOUR.test(terminal.raw)]).toEqual([0, isColoured]);
});

test("a question and the review are drawn under CI too", async () => {
  const project = new Project({ "recipe.mdx": '<File path="a.txt" content={inputs.text} />' });
  const terminal = new Terminal(project, ["run"], { env: { CI: "true" } });
  await terminal.answer("text", "A\r");
  await terminal.answer(CONFIRM, "y");
  expect([await terminal.exitCode(), project.read("a.txt")]).toEqual([0, "A"]);
});

test.each([
  ["piped", [], false, false],
  ["JSON", ["--json"], true, false],
  ["plain", ["--plain"], true, false],
  ["a terminal's", [], true, true],
])("%s output and Ink", async (_, flags, isTerminal, loadsInk) => {
  const project = new Project({
    "recipe.mdx": file("a.txt", "A\n"),
    // Ink lays out with Yoga, which is the only WebAssembly that a run has.
    "../spy.cjs": `const { instantiate } = WebAssembly;
      WebAssembly.instantiate = (...args) => (require("fs").writeFileSync(__dirname + "/ink", ""), instantiate(...args));`,
  });
  project.env.NODE_OPTIONS = `--require ${project.path("../spy.cjs")}`;
  const args = ["run", "--yes", ...flags];
  const code = isTerminal ? await new Terminal(project, args).exitCode() : (await project.cli(...args)).code;
  expect([code, project.has("../ink")]).toEqual([0, loadsInk]);
});
