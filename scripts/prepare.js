// Builds unless dist/ is up to date. npm runs this on each install and pack, and on the first `npx recipe` in a clone.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { bytecodeOf } from "../bin/chunks.js";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
const sources = ["package.json", "package-lock.json", ...["bin", "scripts", "src"].flatMap(filesIn)];
// The bytecode is absent where another version of Node made the build.
const products = ["dist/types/testing.d.mts", bytecodeOf("dist/cli/main.cjs")];

if (Math.max(...sources.map(changedAt)) > Math.min(...products.map(changedAt))) await import("./build.js");
