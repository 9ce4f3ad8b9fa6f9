#!/usr/bin/env node
// CommonJS, because starting Node's ES module loader would take longer than all of `--help`.
const [flag = "", ...others] = process.argv.slice(2);
const isLoneFlag = flag.startsWith("-") && others.length === 0;
// The build has saved what the program prints for `--help` and `--version`, at 80 columns.
const saved =
  isLoneFlag && (process.stdout.columns ?? 80) >= 80 && require("../dist/cli/saved-output.json")[flag];

if (saved) process.stdout.on("error", () => {}).write(saved);
else require("./chunks.js").load("./main.cjs");
