import fs from "node:fs";
import { join } from "node:path";
import { temporaryFolder } from "./environment.js";
import { execute } from "./project.js";

/** Installs tools from the registry, and gives the folder of their programs. */
export async function installTools(...specs) {
  const folder = temporaryFolder();
  expect(
    await execute(
      "npm",
      ["install", ...specs, "--prefix", folder, "--ignore-scripts", "--no-audit", "--no-fund"],
      {},
    ),
  ).toExit(0);
  return join(folder, "node_modules/.bin");
}

/** Packs a folder or a published package, and gives the tarball's path. */
export async function pack(spec) {
  const cwd = temporaryFolder();
  expect(await execute("npm", ["pack", spec, "--ignore-scripts"], { cwd })).toExit(0);
  return join(cwd, fs.readdirSync(cwd)[0]);
}
