// Runs a program in this terminal, prints how it ended, and stays until it is killed.
const { spawn } = require("node:child_process");
const { constants } = require("node:os");

const [program, ...args] = process.argv.slice(2);

process.on("SIGINT", () => {});
spawn(program, args, { stdio: "inherit" }).on("exit", (code, signal) => {
  console.log(`[exit ${code ?? 128 + constants.signals[signal]}]`);
  setInterval(() => {}, 60_000);
});
