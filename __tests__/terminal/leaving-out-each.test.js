import { cases, worldFor } from "../support/contract-world.js";
import { CONFIRM, keys, Terminal } from "../support/terminal.js";

async function leaveAllOut(project, args) {
  const terminal = new Terminal(project, [...args, "--no-install"], { rows: 60 });
  await terminal.waitFor(CONFIRM);
  const rowOf = (mark) => terminal.text.split("\n").findLastIndex((line) => line.includes(mark));
  const header = () => terminal.text.match(/\d+ left out/)?.[0];
  while (rowOf("◉") >= 0) {
    const [cursor, before] = [rowOf("❯"), header()];
    // From the last row up, since an entry cannot stay unless its type does.
    terminal.type([keys.down, keys.space, keys.up][Math.sign(cursor - rowOf("◉")) + 1]);
    await terminal.until(() => rowOf("❯") !== cursor || header() !== before);
  }
  terminal.type("y");
  expect(await terminal.exitCode()).toBe(0);
}

const firstOfEachType = cases.filter(([type], index) => type !== cases[index - 1]?.[0]);

describe.each(firstOfEachType)("%s %s", (_, name, fields) => {
  test("left out of a run, nothing happens, then or later", async () => {
    const { project, look } = await worldFor(name, fields);
    const before = look();
    await leaveAllOut(project, ["run"]);
    expect(await project.run(undefined, "--no-install")).toMatchObject({ status: "clean" });
    expect(look()).toEqual(before);
  });

  test.each([[["destroy", "recipe.mdx"]], [["undo"]]])(
    "left out of %j, it stays, and is forgotten",
    async (args) => {
      const { project, look } = await worldFor(name, fields);
      await project.apply(undefined, ...fields.flags);
      const applied = look();
      await leaveAllOut(project, args);
      expect([look(), project.has(".recipe/state.json") && project.state()]).toEqual([applied, false]);
    },
  );
});
