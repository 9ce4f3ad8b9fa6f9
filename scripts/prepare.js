// Builds unless dist/ is up to date. npm runs this on each install and pack, and on the first `npx recipe` in a clone.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
const sources = ["package.json", "package-lock.json", ...["bin", "scripts", "src"].flatMap(filesIn)];

if (Math.max(...sources.map(changedAt)) > changedAt("dist/types/testing.d.mts")) await import("./build.js");
