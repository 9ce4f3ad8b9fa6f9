// Lets `npm start` and `npm test` work on a fresh clone: installs if need be, and builds if the source is newer.
import { execSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
const run = (command) => execSync(command, { stdio: "inherit" });

if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")) {
  run("npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error");
}
const sources = ["package.json", "package-lock.json", ...filesIn("src"), ...filesIn("scripts")];
if (Math.max(...sources.map(changedAt)) > changedAt("dist/types/index.d.cts")) run("node scripts/build.js");
