import { spawn } from "node:child_process";
import fs from "node:fs";
import { join, win32 } from "node:path";
import { temporaryFolder } from "./environment.js";

/** `npm run test:windows` sets it. The tests then run here, and start Windows' Node for each command. */
const WINDOWS_NODE = process.env.WINE_NODE;

export const isUnderWine = WINDOWS_NODE !== undefined;
export const isWindows = isUnderWine || process.platform === "win32";

/** The script that saves a release loads this file too, outside Jest. */
const { test = {} } = globalThis;

/** For what Windows does not have: signals, permission bits, links that anyone may make. */
export const testOnUnix = isWindows ? test.skip : test;
export const testOnWindows = isWindows ? test : test.skip;
/** Under Wine a connection to loopback fails. */
export const testWithLoopback = isUnderWine ? test.skip : test;

export function ignoresCase() {
  const folder = temporaryFolder();
  fs.writeFileSync(join(folder, "a"), "");
  return isUnderWine || fs.existsSync(join(folder, "A"));
}

/** The path as the program under test spells it. */
export function pathForProgram(path) {
  return isUnderWine ? win32.join("Z:", path) : path;
}

/** Windows' Node cannot write to a Unix pipe, so its output goes through files. */
export function executeUnderWine(args, options) {
  const folder = temporaryFolder();
  const paths = ["stdout", "stderr"].map((name) => join(folder, name));
  const descriptors = paths.map((path) => fs.openSync(path, "w"));
  const child = spawn("wine", [WINDOWS_NODE, ...args], { ...options, stdio: ["ignore", ...descriptors] });
  for (const descriptor of descriptors) fs.closeSync(descriptor);
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (code, signal) => {
      const [stdout, stderr] = paths.map((path) => fs.readFileSync(path, "utf8"));
      resolve({ stdout, stderr, output: stdout + stderr, code, signal });
    });
  });
}
