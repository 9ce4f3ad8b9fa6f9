import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { bundleCli, bundleCommonJsLibrary, bundleLibrary } from "./bundles.js";
import { noticesFor } from "./notices.js";

function saveOutputOf(flags) {
  const outputs = flags.map((flag) => [
    flag,
    execFileSync(process.execPath, ["dist/cli/main.cjs", flag], { encoding: "utf8" }),
  ]);
  writeFileSync("dist/cli/saved-output.json", JSON.stringify(Object.fromEntries(outputs)));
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
    const twin = join("dist/commonjs", name.replace(/\.d\.ts$/, ".d.cts"));
    mkdirSync(dirname(twin), { recursive: true });
    writeFileSync(
      twin,
      readFileSync(join("dist/types", name), "utf8").replace(/("\.[^"]*)\.js"/g, '$1.cjs"'),
    );
  }
}

rmSync("dist", { recursive: true, force: true });
const metafiles = await Promise.all([bundleCli(), bundleLibrary(), bundleCommonJsLibrary()]);
writeFileSync("dist/THIRD-PARTY-NOTICES.txt", noticesFor(metafiles));
saveOutputOf(["--help", "-h", "--version", "-v"]);
if (!process.argv.includes("--no-types")) writeTypes();
