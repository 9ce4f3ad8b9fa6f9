import fs from "node:fs";
import { join } from "node:path";
import { temporaryFolder } from "./environment.js";
import { execute } from "./project.js";

/** Installs tools from the registry, and gives the folder of their programs. */
export async function installTools(specs, { scripts = false } = {}) {
  const folder = temporaryFolder();
  const flags = ["--prefix", folder, `--ignore-scripts=${!scripts}`, "--no-audit", "--no-fund"];
  expect(await execute("npm", ["install", ...specs, ...flags], {})).toExit(0);
  return join(folder, "node_modules/.bin");
}

/** Packs a folder or a published package, and gives the tarball's path. */
export async function pack(spec) {
  const cwd = temporaryFolder();
  expect(await execute("npm", ["pack", spec, "--ignore-scripts"], { cwd })).toExit(0);
  return join(cwd, fs.readdirSync(cwd)[0]);
}

function linkFolder(from, to) {
  fs.mkdirSync(to, { recursive: true });
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) linkFolder(source, target);
    else if (entry.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(source), target);
    // npm rewrites that file in place, which would change the original too.
    else if (entry.name !== ".package-lock.json") fs.linkSync(source, target);
  }
}

/** Spares the next `npm install` in `to` the unpacking of what `from` has. npm removes whatever `to` does not ask for. */
export function lendPackages(from, to) {
  linkFolder(join(from, "node_modules"), join(to, "node_modules"));
  fs.copyFileSync(join(from, "package-lock.json"), join(to, "package-lock.json"));
}
