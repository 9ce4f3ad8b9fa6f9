import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import pty from "@lydell/node-pty";

const REPORT_MEMORY =
  'process.on("exit", () => require("fs").writeFileSync(__filename + ".kb", String(process.resourceUsage().maxRSS)));';

function inPipe(args, options) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    ...options,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  return { status, output: stdout + stderr };
}

function inTerminal(args, options) {
  const child = pty.spawn(process.execPath, args, { ...options, cols: 80, rows: 24, name: "xterm-256color" });
  let output = "";
  child.onData((text) => (output += text));
  return new Promise((resolve) => child.onExit(({ exitCode }) => resolve({ status: exitCode, output })));
}

/** One whole process, in a clean folder. Preparing that folder and checking it are not timed. */
async function runOnce(folder, { args, env, before, check, isTerminal }, nodeFlags = []) {
  const cwd = join(folder, "project");
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd);
  before?.(cwd);
  const options = { cwd, env: { PATH: process.env.PATH, HOME: folder, ...env } };
  const start = performance.now();
  const { status, output } = await (isTerminal ? inTerminal : inPipe)([...nodeFlags, ...args], options);
  const milliseconds = performance.now() - start;
  if (status !== 0) throw new Error(`${args.join(" ")} exited with ${status}:\n${output}`);
  check?.(cwd, output);
  return milliseconds;
}

/** The contenders take turns, so that a busy moment costs them all alike. Gives each one's median time and peak memory. */
export async function measure(folder, contenders, rounds) {
  const reporter = join(folder, "report-memory.cjs");
  writeFileSync(reporter, REPORT_MEMORY);
  const entries = Object.entries(contenders).map(([name, contender]) => ({ name, contender, times: [] }));
  // The first round warms the caches, and is not counted.
  for (let round = 0; round <= rounds; round++)
    for (const { contender, times } of entries) times.push(await runOnce(folder, contender));

  const results = {};
  for (const { name, contender, times } of entries) {
    await runOnce(folder, contender, ["--require", reporter]);
    const sorted = times.slice(1).sort((a, b) => a - b);
    results[name] = {
      milliseconds: sorted[Math.floor(rounds / 2)],
      megabytes: Number(readFileSync(`${reporter}.kb`, "utf8")) / 1024,
    };
  }
  return results;
}
