import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build, transform } from "esbuild";
import { withPlainExports } from "./plain-exports.js";
import { bundleSharedPackages, sharedPackagesIn } from "./shared-packages.js";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const compilerFiles = [
  "package-lock.json",
  "src/recipe-globals.ts",
  ...readdirSync("src/recipe/compile").map((name) => join("src/recipe/compile", name)),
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

export const libraryEntries = ["edit", "index", "jsx-runtime", "provider", "testing"];

/** Modules that are costly to load, and that nothing here uses. */
const stubs = {
  "Ink's render": "export default undefined;",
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
    // Ink only lays frames out here. Its own live output, with all that it depends on, would never run.
    bundler.onResolve({ filter: /^\.\/render\.js$/ }, ({ importer }) =>
      /ink[\\/]build[\\/]index\.js$/.test(importer) ? stub("Ink's render") : undefined,
    );
    // Its development branches hold a top-level await, which CommonJS cannot load.
    bundler.onLoad({ filter: /ink[\\/]build[\\/]reconciler\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replaceAll("isDev()", "false"),
    }));
    bundler.onLoad({ filter: /./, namespace: "stub" }, ({ path }) => ({ contents: stubs[path] }));
  },
};

/** esbuild splits only ES modules, and CommonJS loads much faster, so each chunk is converted afterwards. */
async function bundleChunks({ define, preamble = "", sharedFolder, ...options }) {
  const { outputFiles, metafile } = await build({
    ...common,
    bundle: true,
    format: "esm",
    splitting: true,
    mainFields: ["module", "main"],
    outExtension: { ".js": ".cjs" },
    write: false,
    metafile: true,
    plugins: [substitutes, sharedPackagesIn(sharedFolder)],
    define: {
      "BUILD.version": JSON.stringify(version),
      "BUILD.id": JSON.stringify(id),
      "BUILD.folder": "__dirname",
      "BUILD.importModule": "__importModule",
      "import.meta.url": "__filename",
      ...define,
    },
    ...options,
  });
  mkdirSync(options.outdir, { recursive: true });
  for (const { path, text } of outputFiles) {
    const { code } = await transform(withPlainExports(text), {
      ...common,
      format: "cjs",
      supported: { "dynamic-import": false },
    });
    writeFileSync(path, `"use strict";${preamble}${code}`);
  }
  return metafile;
}

export async function bundleCli() {
  await build({
    ...common,
    entryPoints: ["src/cli/bytecode-cache.ts"],
    bundle: true,
    outfile: "dist/cli/bytecode-cache.cjs",
  });
  // Production React is chosen here. Setting NODE_ENV at run time would leak into `npm install`.
  const define = { "process.env.NODE_ENV": '"production"' };
  const [own, shared] = await Promise.all([
    bundleChunks({ entryPoints: ["src/cli/main.ts"], outdir: "dist/cli", sharedFolder: ".", define }),
    bundleSharedPackages({ ...common, define }),
  ]);
  return { outputs: { ...own.outputs, ...shared.outputs } };
}

/** `import` and `require` reach the same chunks, and so one React context. */
export async function bundleLibrary() {
  const metafile = await bundleChunks({
    entryPoints: libraryEntries.map((name) => `src/${name}.ts`),
    outdir: "dist/library",
    sharedFolder: "../cli",
    preamble: "const __importModule=(url)=>import(url);",
    // The installed React, so that a caller's hooks work. The reconciler is bundled, in the two builds that React has.
    external: ["react"],
  });
  for (const name of libraryEntries) {
    const names = metafile.outputs[`dist/library/${name}.cjs`].exports.join(", ");
    writeFileSync(
      `dist/library/${name}.js`,
      `import entry from "./${name}.cjs";\n\nexport const { ${names} } = entry;\n`,
    );
  }
  return metafile;
}
