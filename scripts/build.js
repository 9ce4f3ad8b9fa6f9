import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bundleCli, bundleLibrary } from "./bundles.js";
import { noticesFor } from "./notices.js";

/** What the launcher can use in place of parsing the CLI, or of starting it at all. */
function saveShortcuts() {
  const folder = mkdtempSync(join(tmpdir(), "recipe-build-"));
  const options = { encoding: "utf8", env: { XDG_CACHE_HOME: folder } };
  const cli = (...args) => execFileSync(process.execPath, ["scripts/save-bytecode.cjs", ...args], options);
  const outputs = ["--help", "-h", "--version", "-v"].map((flag) => [flag, cli(flag)]);
  writeFileSync("dist/cli/saved-output.json", JSON.stringify(Object.fromEntries(outputs)));
  cli("run", "builtin:blog", "--yes", "--no-install", "--cwd", folder);
  rmSync(folder, { recursive: true });
}

function writeTypes() {
  const tsc = [
    "node_modules/typescript/bin/tsc",
    "--declaration",
    "--emitDeclarationOnly",
    "--outDir",
    "dist/types",
  ];
  execFileSync(process.execPath, tsc, { stdio: "inherit" });
  for (const folder of ["cli", "ui"]) rmSync(join("dist/types", folder), { recursive: true });
  for (const name of readdirSync("dist/types", { recursive: true }).filter((path) =>
    path.endsWith(".d.ts"),
  )) {
    const forRequire = readFileSync(join("dist/types", name), "utf8").replace(/("\.[^"]*)\.js"/g, '$1.cjs"');
    writeFileSync(join("dist/types", name.replace(/\.d\.ts$/, ".d.cts")), forRequire);
  }
}

rmSync("dist", { recursive: true, force: true });
writeFileSync("dist/THIRD-PARTY-NOTICES.txt", noticesFor(await Promise.all([bundleCli(), bundleLibrary()])));
saveShortcuts();
if (!process.argv.includes("--no-types")) writeTypes();
