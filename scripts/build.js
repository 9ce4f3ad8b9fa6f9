import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { bundleCli, bundleLibrary, libraryEntries } from "./bundles.js";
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

/** The declarations that the public entries lead to. */
function publicTypes() {
  const reached = new Set(libraryEntries.map((name) => `${name}.d.ts`));
  for (const name of reached) {
    for (const [, path] of readFileSync(join("dist/types", name), "utf8").matchAll(/"(\.[^"]*)\.js"/g))
      reached.add(join(dirname(name), `${path}.d.ts`));
  }
  return new Map([...reached].map((name) => [name, readFileSync(join("dist/types", name), "utf8")]));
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
  const declarations = publicTypes();
  rmSync("dist/types", { recursive: true });
  for (const [name, text] of declarations) {
    const path = join("dist/types", name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  // As with the code, the types are CommonJS, and each ES module entry passes them on.
  writeFileSync("dist/types/package.json", '{ "type": "commonjs" }\n');
  for (const name of libraryEntries)
    writeFileSync(`dist/types/${name}.d.mts`, `export * from "./${name}.js";\n`);
}

rmSync("dist", { recursive: true, force: true });
writeFileSync("dist/THIRD-PARTY-NOTICES.txt", noticesFor(await Promise.all([bundleCli(), bundleLibrary()])));
saveShortcuts();
writeTypes();
