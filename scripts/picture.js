// Draws docs/run.svg from a real run of the README's first recipe, in a pseudo-terminal.
import { readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { cleanUp } from "../__tests__/support/environment.js";
import { Project } from "../__tests__/support/project.js";
import { CONFIRM, keys, Terminal } from "../__tests__/support/terminal.js";
import { animation, drawScreen } from "./terminal-svg.js";

const KEYSTROKE_SECONDS = 0.14;
const [, recipe] = /^```mdx\n([^]*?)^```$/m.exec(readFileSync("README.md", "utf8"));
const project = new Project({
  "status.mdx": recipe,
  "package.json": '{\n  "scripts": {\n    "build": "tsc"\n  }\n}\n',
});
const terminal = new Terminal(project, ["run", "status.mdx"], { columns: 64, rows: 19 });
terminal.emulator.write("$ recipe run status.mdx\r\n");
const frames = [];

/** Types, waits for the result, and shows that for a while. */
async function scene(typed, shown, seconds) {
  await terminal.press(typed, shown);
  await sleep(100);
  frames.push({ drawing: drawScreen(terminal.emulator, terminal.isCursorVisible), seconds });
}

async function typeAnswer(answer) {
  for (const [index, letter] of [...answer].entries())
    await scene(
      letter,
      `› ${answer.slice(0, index + 1)}`,
      index + 1 < answer.length ? KEYSTROKE_SECONDS : 0.6,
    );
}

await scene("", "? Page title", 2);
await typeAnswer("Uptime");
await scene(keys.enter, "? Builder", 2);
await scene(keys.enter, CONFIRM, 3);
const review = frames.length - 1;
await scene(keys.right, "← back", 2.5);
await scene(keys.left, CONFIRM, 1);
await terminal.press("y", "[exit 0]");
// The last line is the test helper's, and no part of the run.
await new Promise((resolve) => terminal.emulator.write("\x1B[A\x1B[2K$ ", resolve));
frames.push({ drawing: drawScreen(terminal.emulator, true), seconds: 5 });

writeFileSync("docs/run.svg", animation(frames, terminal.emulator, review));
await cleanUp();
