import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import { noticesFor } from "./notices.js";

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.includes("."))
    .sort();
const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const hash = createHash("sha256").update(readFileSync("src/built-ins.ts"));
for (const name of filesIn("src/compile")) hash.update(readFileSync(join("src/compile", name)));
const id = hash.digest("hex").slice(0, 16);

/** Modules that are costly to load, and that nothing here uses. */
const stubs = {
  // Ink starts a subprocess to ask for a size that the stream already knows.
  "terminal-size":
    "export default () => ({ columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 });",
  "react-devtools-core": "export default {};",
  ws: "export default {};",
};

const stubbing = {
  name: "stubs",
  setup(bundler) {
    bundler.onResolve({ filter: new RegExp(`^(${Object.keys(stubs).join("|")})$`) }, ({ path }) => ({
      path,
      namespace: "stub",
    }));
    bundler.onLoad({ filter: /./, namespace: "stub" }, ({ path }) => ({ contents: stubs[path] }));
  },
};

function bundle({ define, ...options }) {
  return build({
    bundle: true,
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    minify: !process.env.RECIPE_DEBUG_BUILD,
    legalComments: "none",
    metafile: true,
    logLevel: "error",
    plugins: [stubbing],
    define: {
      "BUILD.version": JSON.stringify(version),
      "BUILD.id": JSON.stringify(id),
      "BUILD.folder": "__bundleFolder",
      ...define,
    },
    ...options,
  });
}

const esm = {
  format: "esm",
  splitting: true,
  banner: {
    js: 'import{createRequire as __createRequire}from"node:module";import{fileURLToPath as __toPath}from"node:url";const require=__createRequire(import.meta.url),__bundleFolder=__toPath(new URL(".",import.meta.url));',
  },
};
const entries = ["index", "jsx-runtime", "testing"];
// The library uses the installed React, so that a caller's hooks work.
const external = ["react", "react-reconciler"];

rmSync("dist", { recursive: true, force: true });
const results = await Promise.all([
  // Production React is chosen here. Setting NODE_ENV at run time would leak into `npm install`.
  bundle({
    ...esm,
    entryPoints: ["src/cli/main.ts"],
    outdir: "dist/cli",
    define: { "process.env.NODE_ENV": '"production"', "process.env.DEV": '"false"' },
  }),
  bundle({ ...esm, entryPoints: entries.map((name) => `src/${name}.ts`), outdir: "dist/library", external }),
  // Jest loads CommonJS. The entries share one bundle, and so one React context.
  bundle({
    format: "cjs",
    stdin: {
      contents: entries
        .map(
          (name) => `Object.defineProperty(exports, "${name}", { get: () => require("./src/${name}.ts") });`,
        )
        .join("\n"),
      resolveDir: ".",
    },
    outfile: "dist/commonjs/all.cjs",
    banner: { js: "const __bundleFolder=__dirname;" },
    external,
  }),
]);
for (const name of entries)
  writeFileSync(`dist/commonjs/${name}.cjs`, `module.exports = require("./all.cjs")["${name}"];\n`);

if (!process.argv.includes("--no-types")) {
  execFileSync(
    process.execPath,
    ["node_modules/typescript/bin/tsc", "--declaration", "--emitDeclarationOnly", "--outDir", "dist/types"],
    { stdio: "inherit" },
  );
  rmSync("dist/types/cli", { recursive: true });
  rmSync("dist/types/ui", { recursive: true });
  for (const name of filesIn("dist/types")) {
    const twin = join("dist/commonjs", name.replace(/\.d\.ts$/, ".d.cts"));
    mkdirSync(dirname(twin), { recursive: true });
    writeFileSync(
      twin,
      readFileSync(join("dist/types", name), "utf8").replace(/("\.[^"]*)\.js"/g, '$1.cjs"'),
    );
  }
}
writeFileSync("dist/THIRD-PARTY-NOTICES.txt", noticesFor(results.map(({ metafile }) => metafile)));
