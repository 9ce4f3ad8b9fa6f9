// Runs the CLI with the given arguments, and keeps the bytecode of all that it ran.
const { writeFileSync } = require("node:fs");
const { bytecodeOf, load, loaded } = require("../bin/chunks.js");

process.on("exit", () => {
  for (const [filename, { script }] of loaded) writeFileSync(bytecodeOf(filename), script.createCachedData());
});
load("./main.cjs");
