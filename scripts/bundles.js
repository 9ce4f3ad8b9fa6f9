import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build, transform } from "esbuild";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const compilerFiles = [
  "package-lock.json",
  "src/built-ins.ts",
  ...readdirSync("src/compile").map((name) => join("src/compile", name)),
];
const id = createHash("sha256")
  .update(compilerFiles.map((path) => readFileSync(path, "utf8")).join(""))
  .digest("hex");
const common = {
  platform: "node",
  target: "node20",
  minify: !process.env.RECIPE_DEBUG_BUILD,
  legalComments: "none",
  logLevel: "error",
};
const IMPORT_MODULE = "const __importModule=(url)=>import(url);";

const libraryEntries = ["index", "jsx-runtime", "testing"];
// The library uses the installed React, so that a caller's hooks work.
const external = ["react", "react-reconciler"];

/** Modules that are costly to load, and that nothing here uses. */
const stubs = {
  // Ink starts a subprocess to ask for a size that the stream already knows.
  "terminal-size":
    "export default () => ({ columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 });",
  "react-devtools-core": "export default {};",
  ws: "export default {};",
  "commander's child_process": "",
};

const substitutes = {
  name: "substitutes",
  setup(bundler) {
    const stub = (path) => ({ path, namespace: "stub" });
    bundler.onResolve({ filter: new RegExp(`^(${Object.keys(stubs).join("|")})$`) }, ({ path }) =>
      stub(path),
    );
    // Commander loads it for subcommands that are programs of their own.
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      importer.includes("commander") ? stub("commander's child_process") : undefined,
    );
    bundler.onResolve({ filter: /^yoga-layout$/ }, () => ({ path: resolve("src/ui/yoga.ts") }));
    // Its development branches hold a top-level await, which CommonJS cannot load.
    bundler.onLoad({ filter: /ink[\\/]build[\\/]reconciler\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replaceAll("isDev()", "false"),
    }));
    bundler.onLoad({ filter: /./, namespace: "stub" }, ({ path }) => ({ contents: stubs[path] }));
  },
};

function bundle({ define, ...options }) {
  const facts = {
    version: JSON.stringify(version),
    id: JSON.stringify(id),
    folder: "__dirname",
    importModule: "__importModule",
  };
  return build({
    ...common,
    bundle: true,
    mainFields: ["module", "main"],
    metafile: true,
    plugins: [substitutes],
    define: {
      ...Object.fromEntries(Object.entries(facts).map(([name, value]) => [`BUILD.${name}`, value])),
      ...define,
    },
    ...options,
  });
}

/** esbuild splits only ES modules, and CommonJS loads much faster, so each chunk is converted afterwards. */
export async function bundleCli() {
  const { outputFiles, metafile } = await bundle({
    entryPoints: ["src/cli/main.ts"],
    outdir: "dist/cli",
    format: "esm",
    splitting: true,
    outExtension: { ".js": ".cjs" },
    write: false,
    // Production React is chosen here. Setting NODE_ENV at run time would leak into `npm install`.
    define: { "process.env.NODE_ENV": '"production"', "import.meta.url": "__filename" },
  });
  mkdirSync("dist/cli", { recursive: true });
  for (const { path, text } of outputFiles) {
    const { code } = await transform(text, {
      ...common,
      format: "cjs",
      supported: { "dynamic-import": false },
    });
    writeFileSync(path, `"use strict";${IMPORT_MODULE}${code}`);
  }
  return metafile;
}

export async function bundleLibrary() {
  const banner = `import{createRequire as __createRequire}from"node:module";import{fileURLToPath as __toPath}from"node:url";const require=__createRequire(import.meta.url),__dirname=__toPath(new URL(".",import.meta.url));${IMPORT_MODULE}`;
  const entryPoints = libraryEntries.map((name) => `src/${name}.ts`);
  return (
    await bundle({
      entryPoints,
      outdir: "dist/library",
      format: "esm",
      splitting: true,
      banner: { js: banner },
      external,
    })
  ).metafile;
}

/** Jest loads CommonJS. The entries share one bundle, and so one React context. */
export async function bundleCommonJsLibrary() {
  const getters = libraryEntries.map(
    (name) => `Object.defineProperty(exports, "${name}", { get: () => require("./src/${name}.ts") });`,
  );
  const stdin = { contents: getters.join("\n"), resolveDir: "." };
  const { metafile } = await bundle({
    stdin,
    outfile: "dist/commonjs/all.cjs",
    format: "cjs",
    banner: { js: IMPORT_MODULE },
    external,
  });
  for (const name of libraryEntries)
    writeFileSync(`dist/commonjs/${name}.cjs`, `module.exports = require("./all.cjs")["${name}"];\n`);
  return metafile;
}
