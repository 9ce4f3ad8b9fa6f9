// Packages that both the CLI and the library use. Each is bundled once, into a file of its own in dist/cli.
import { readFileSync } from "node:fs";
import { build } from "esbuild";
import { withoutAwait } from "./without-await.js";

/** The modules in each file. Those of one package that have state in common must be in the same file. */
const MODULES = {
  babel: ["@babel/parser"],
  contentful: ["contentful-management"],
  entities: ["parse-entities"],
  ignore: ["ignore"],
  mdx: ["@mdx-js/mdx"],
  memfs: ["memfs"],
  picomatch: ["picomatch/posix.js"],
  postcss: ["postcss/lib/parse"],
  prettier: ["prettier/standalone"],
  "prettier-babel": ["prettier/plugins/babel"],
  "prettier-estree": ["prettier/plugins/estree"],
  "prettier-postcss": ["prettier/plugins/postcss"],
  "prettier-yaml": ["prettier/plugins/yaml"],
  resolve: ["import-meta-resolve"],
  sucrase: ["sucrase", "sucrase/dist/esm/parser/index.js"],
  tar: ["tar"],
  toml: ["smol-toml"],
  yaml: ["yaml"],
};

const fileNames = new Map(
  Object.entries(MODULES).flatMap(([name, modules]) => modules.map((id) => [id, `shared-${name}.cjs`])),
);

/** A plugin that leaves these packages out of a bundle. `folder` leads from that bundle to dist/cli. */
export function sharedPackagesIn(folder) {
  return {
    name: "shared packages",
    setup(bundler) {
      bundler.onResolve({ filter: /^[@\w]/ }, ({ path, importer }) => {
        // Another package may depend on a version of its own.
        if (!fileNames.has(path) || importer.includes("node_modules")) return undefined;
        return { path: `${folder}/${fileNames.get(path)}`, external: true, sideEffects: false };
      });
    },
  };
}

const sources = {
  name: "sources",
  setup(bundler) {
    bundler.onResolve({ filter: /^joined:/ }, ({ path }) => ({ path, namespace: "joined" }));
    bundler.onLoad({ filter: /./, namespace: "joined" }, ({ path }) => ({
      contents: MODULES[path.slice("joined:".length)].map((id) => `export * from "${id}";`).join("\n"),
      resolveDir: ".",
    }));
    bundler.onLoad({ filter: /prettier[\\/]standalone\.mjs$/ }, ({ path }) => ({
      contents: withoutAwait(readFileSync(path, "utf8")),
    }));
  },
};

export async function bundleSharedPackages(options) {
  const { metafile } = await build({
    ...options,
    entryPoints: Object.entries(MODULES).map(([name, [first, second]]) => ({
      in: second ? `joined:${name}` : first,
      out: `shared-${name}`,
    })),
    bundle: true,
    format: "cjs",
    mainFields: ["module", "main"],
    outdir: "dist/cli",
    outExtension: { ".js": ".cjs" },
    metafile: true,
    plugins: [sources],
  });
  return metafile;
}
