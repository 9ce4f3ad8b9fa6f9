// Small projects in the shape of each framework's starter.

export const manifest = (fields) =>
  `${JSON.stringify({ name: "sample", version: "1.0.0", ...fields }, null, 2)}\n`;
const json = (value) => `${JSON.stringify(value, null, 2)}\n`;

/** The same project, with more in its package.json. */
export function withManifest(files, more) {
  const fields = JSON.parse(files["package.json"]);
  for (const [key, value] of Object.entries(more))
    fields[key] = typeof value === "object" && !Array.isArray(value) ? { ...fields[key], ...value } : value;
  return { ...files, "package.json": json(fields) };
}

export const COMMONJS = { "package.json": manifest({}), "src/index.js": "module.exports = 1;\n" };
export const MODULE = {
  "package.json": manifest({ type: "module" }),
  "src/index.js": "export const one = 1;\n",
};

function viteApp(entry, dependencies, devDependencies = {}) {
  return {
    "package.json": manifest({
      type: "module",
      scripts: { dev: "vite", build: "vite build" },
      dependencies,
      devDependencies: { vite: "^7.0.0", ...devDependencies },
    }),
    "index.html": `<script type="module" src="/${entry}"></script>\n`,
    "vite.config.js": "export default { plugins: [] };\n",
    [entry]: 'import "./look.css";\n\ncreateApp(App).mount("#app");\n',
    "src/look.css": "h1 {\n  color: red;\n}\n",
  };
}

export const VUE = viteApp("src/main.js", { vue: "^3.5.0" });
export const REACT = {
  ...viteApp("src/main.tsx", { react: "^19.0.0" }, { typescript: "~6.0.2" }),
  "tsconfig.json": json({ files: [], references: [{ path: "./tsconfig.app.json" }] }),
  "tsconfig.app.json": json({ compilerOptions: { noEmit: true }, include: ["src"] }),
};

export const NEXT = {
  "package.json": manifest({
    scripts: { dev: "next dev", build: "next build" },
    dependencies: { next: "16.0.0", react: "19.0.0" },
    devDependencies: { typescript: "^5" },
  }),
  "tsconfig.json": json({ include: ["**/*.tsx"] }),
  "app/layout.tsx": 'import styles from "./a.module.css";\nimport "./globals.css";\n',
  "app/globals.css": "body {\n  margin: 0;\n}\n",
};

export const SVELTEKIT = {
  "package.json": manifest({
    type: "module",
    scripts: { dev: "vite dev" },
    devDependencies: { "@sveltejs/kit": "^2.0.0", svelte: "^5.0.0", vite: "^7.0.0" },
  }),
  "vite.config.js": "export default { plugins: [] };\n",
  "src/routes/+page.svelte": "<h1>Hi</h1>\n",
};

export const ANGULAR = {
  "package.json": manifest({
    scripts: { test: "ng test" },
    dependencies: { "@angular/core": "^21.0.0" },
    devDependencies: { typescript: "~5.9.0", karma: "^6.0.0" },
  }),
  "angular.json": json({
    projects: {
      app: {
        projectType: "application",
        architect: { build: { options: { browser: "src/main.ts", styles: ["src/styles.scss"] } } },
      },
    },
  }),
  "tsconfig.json": json({ files: [], references: [{ path: "./tsconfig.app.json" }] }),
  "src/main.ts": "",
  "src/styles.scss": "",
};

export const EXPRESS = {
  "package.json": manifest({ scripts: { start: "node ./bin/www" }, dependencies: { express: "~4.16.1" } }),
  "bin/www": 'require("../app").listen(process.env.PORT);\n',
  "app.js": 'const express = require("express");\n\nmodule.exports = express();\n',
};

export function inFolder(folder, files) {
  return Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));
}

export const WORKSPACE = {
  "package.json": manifest({ private: true, devDependencies: { prettier: "^3.1.0" } }),
  "pnpm-workspace.yaml": 'packages:\n  - "packages/*"\n  - "!packages/old"\n',
  ".prettierrc": "{}\n",
  ...inFolder("packages/web", REACT),
  ...inFolder("packages/words", MODULE),
  ...inFolder("packages/old", COMMONJS),
};
