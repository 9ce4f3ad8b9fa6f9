import { command } from "../support/commands.js";
import { BIN } from "../support/environment.js";
import { onEachNode } from "../support/nodes.js";
import { Project, until } from "../support/project.js";
import { CONFIRM, keys } from "../support/terminal.js";

const AS_FOUND = { screen: "normal", marksPastes: false, hasCursor: true };
const WAITS = "setInterval(() => {}, 1000)";
const RECIPE = `<Input name="how" type="select" options={["go", "throw", "exit", "loop"]} />

export function Rest() {
  if (inputs.how === "throw") throw new Error("It broke.");
  if (inputs.how === "exit") process.exit(7);
  while (inputs.how === "loop");
  return Array.from({ length: 40 }, (_, n) => <File key={n} path={"f" + n} content="x" />);
}

<Rest />
${command(WAITS)}`;

/** Each place where a run can be left, with what leads there from the one before. */
const PLACES = {
  "a question": ["", "↑↓ move"],
  "the review": [keys.enter, CONFIRM],
  "a diff": [keys.right, "← back"],
  "the apply": [`${keys.left}y`, "41/41 $ node -e"],
};

async function goTo(terminal, place) {
  for (const [name, [typed, shown]] of Object.entries(PLACES)) {
    await terminal.press(typed, shown);
    if (name === place) return;
  }
}

onEachNode((open, node) => {
  /** Node puts the terminal's settings back as it exits, but not as it stops. `sh` does neither, so it shows them. */
  async function inShell(project) {
    const terminal = open(project, ["-i"], { shell: "sh", env: { PS1: "> " } });
    const settings = async (name) => {
      await terminal.press(`stty -g | cksum; echo ${name}'!'\r`, `${name}!`);
      return terminal.text.match(/\d{4,} \d+$/gm).at(-1);
    };
    const found = await settings("before");
    terminal.type(`${node()} ${BIN} run\r`);
    return {
      terminal,
      expectAsFound: async () => expect([await settings("after"), terminal.modes]).toEqual([found, AS_FOUND]),
    };
  }

  test.each(Object.keys(PLACES))("Ctrl-C at %s exits 130, and leaves only a word", async (place) => {
    const project = new Project({ "recipe.mdx": RECIPE });
    const terminal = open(project, ["run"]);
    await goTo(terminal, place);
    terminal.type(keys.ctrlC);
    expect([await terminal.exitCode(), terminal.modes, project.files()]).toEqual([130, AS_FOUND, {}]);
    expect(terminal.text).toMatch(/^Interrupted\./);
  });

  test.each([
    ["an error", 1, 1, /^error: .*It broke/],
    ["a recipe that ends the process", 2, 7, /^\[exit 7\]$/],
  ])("%s takes the question away", async (_, moves, code, shown) => {
    const terminal = open(new Project({ "recipe.mdx": RECIPE }), ["run"]);
    await terminal.answer("how", keys.down.repeat(moves) + keys.enter);
    expect([await terminal.exitCode(), terminal.modes]).toEqual([code, AS_FOUND]);
    expect(terminal.text).toMatch(shown);
  });

  test("Ctrl-C stops a loop that an answer leads to", async () => {
    const terminal = open(new Project({ "recipe.mdx": RECIPE }), ["run"]);
    await terminal.answer("how", keys.end + keys.enter);
    await terminal.until(() => !terminal.modes.marksPastes);
    terminal.type(keys.ctrlC);
    expect([await terminal.exitCode(), terminal.modes]).toEqual([130, AS_FOUND]);
  });

  test.each(Object.keys(PLACES))(
    "Ctrl-Z at %s gives the shell its terminal, and fg goes on",
    async (place) => {
      const project = new Project({ "recipe.mdx": RECIPE });
      const { terminal, expectAsFound } = await inShell(project);
      await goTo(terminal, place);
      const [, shown] = PLACES[place];
      await terminal.press(keys.ctrlZ, /Stopped|Suspended/);
      await expectAsFound();
      expect(terminal.text).not.toContain(shown);
      await terminal.press("fg\r", shown);
      await terminal.press(keys.ctrlC, "Interrupted.");
      expect([terminal.text.includes("after!"), project.files()]).toEqual([true, {}]);
    },
  );

  test.each(["the review", "the apply"])(
    "a terminal that closes at %s ends the run, with nothing changed",
    async (place) => {
      const notesEnd =
        'import fs from "node:fs";\nexport const noted = process.on("exit", (code) => fs.writeFileSync("../code", String(code)));';
      const project = new Project({ "recipe.mdx": `${notesEnd}\n\n${RECIPE}` });
      const terminal = open(project, ["run"]);
      await goTo(terminal, place);
      terminal.process.destroy();
      await until(() => project.read("../code"));
      expect([project.read("../code"), project.files()]).toEqual(["130", {}]);
    },
  );
});
