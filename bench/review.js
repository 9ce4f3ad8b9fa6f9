import assert from "node:assert/strict";
import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import pty from "@lydell/node-pty";
import { BIN } from "./contenders.js";

const median = (times) => times.toSorted((a, b) => a - b)[Math.floor(times.length / 2)];

/** The median time from a key to its frame, in a review of so many files. */
export async function reviewTimes(folder, count, rounds) {
  const cwd = mkdtempSync(join(folder, "review-"));
  const recipe = `{Array.from({ length: ${count} }, (_, n) => <File key={n} path={"f/" + n} content="text" />)}`;
  writeFileSync(join(cwd, "recipe.mdx"), recipe);
  const env = { PATH: process.env.PATH, HOME: folder };
  const child = pty.spawn(process.execPath, [BIN, "run"], {
    cwd,
    env,
    cols: 80,
    rows: 24,
    name: "xterm-256color",
  });
  const exited = new Promise((resolve) => child.onExit(resolve));
  const timeOf = (key, shown) =>
    new Promise((resolve) => {
      const start = performance.now();
      let output = "";
      const listener = child.onData((text) => {
        output += text;
        if (!shown.test(output)) return;
        listener.dispose();
        resolve(performance.now() - start);
      });
      child.write(key);
    });
  const toAndFro = async (keys, shown, repeats) => {
    const times = [];
    for (let round = 0; round < 2 * repeats; round++)
      times.push(await timeOf(keys[round % 2], shown[round % 2]));
    return median(times);
  };

  const list = /y\/N/;
  await timeOf("", list);
  const times = {
    "an arrow": await toAndFro(["\x1B[B", "\x1B[A"], [list, list], rounds),
    "a diff, open or shut": await toAndFro(["\x1B[C", "\x1B[D"], [/back/, list], rounds),
    "space, to the new plan": await toAndFro([" ", " "], [/1 left out[^]*y\/N/, /to create(?!,)[^]*y\/N/], 3),
  };
  child.write("n");
  assert.equal((await exited).exitCode, 3);
  return times;
}
