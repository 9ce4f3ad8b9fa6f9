// Saves the projects that a release writes, for __tests__/compatibility.test.js to open with every later build.
import fs from "node:fs";
import { join, resolve } from "node:path";
import { recordBuiltIns } from "../__tests__/released/built-ins.js";
import { record } from "../__tests__/released/record.js";
import { scenarios } from "../__tests__/released/scenarios/index.js";
import { cleanUp } from "../__tests__/support/environment.js";

const recorders = {
  ...Object.fromEntries(Object.entries(scenarios).map(([name, one]) => [name, (path) => record(path, one)])),
  "built-ins": recordBuiltIns,
};
const [bin, folder, ...chosen] = process.argv.slice(2);
if (!folder || chosen.some((name) => !Object.hasOwn(recorders, name))) {
  console.error("Usage: node scripts/save-release.js <a release's bin/recipe.js> <folder> [scenario…]");
  console.error(`The scenarios are ${Object.keys(recorders).join(", ")}.`);
  process.exit(1);
}

// The fixtures hold modes, which must not depend on who saves them.
process.umask(0o022);
fs.mkdirSync(folder, { recursive: true });
try {
  for (const name of chosen.length > 0 ? chosen : Object.keys(recorders)) {
    const path = join(folder, `${name}.json`);
    fs.writeFileSync(path, `${JSON.stringify(await recorders[name](resolve(bin)), null, 2)}\n`);
    console.log(path);
  }
} finally {
  await cleanUp();
}
