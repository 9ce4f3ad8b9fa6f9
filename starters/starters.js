// The projects that the built-in recipes are proven on. Each is made by its ecosystem's own generator.

/** What `npm init` writes in place of a test. */
export const NO_TEST = 'echo "Error: no test specified" && exit 1';

/** A layout that loads Google's fonts cannot be built without the network. */
function dropWebFonts(project, layout) {
  const text = project
    .read(layout)
    .replace(/^import .* from "next\/font\/google";\n/m, "")
    .replaceAll(/^const \w+ = (?:Geist|Geist_Mono|Inter)\([^)]*\);\n\n?/gm, "")
    .replace(/ className=\{(?:`\$\{geist.*?`|inter\.className)\}/s, "");
  project.write(layout, text);
}

function vite(template, version = "9.4.1") {
  return {
    generator: ["create-vite", version],
    args: ["app", "--template", template, "--no-interactive"],
  };
}

const NEXT_FLAGS = "--ts --eslint --app --no-tailwind --import-alias @/* --use-npm".split(" ");
const NEST_FLAGS = "new app --skip-install --skip-git -p npm --strict".split(" ");
const NEST_IGNORES = "/dist\n/node_modules\n/coverage\n*.tsbuildinfo\n.env\n";

/** pnpm has no generator, so the workspace is a Vite app beside a plain library. */
function arrangeWorkspace(project) {
  project.moveInto("packages/web");
  project.write("pnpm-workspace.yaml", "packages:\n  - packages/*\n");
  project.write(".gitignore", "node_modules\ndist\n");
  project.writeJson("package.json", {
    name: "workspace",
    private: true,
    packageManager: "pnpm@10.34.10",
    scripts: { build: "pnpm -r build" },
  });
  project.writeJson("packages/words/package.json", {
    name: "words",
    version: "1.0.0",
    type: "module",
    exports: "./index.js",
  });
  project.write("packages/words/index.js", "export const count = (text) => text.split(/\\s+/).length;\n");
}

/**
 * `node` is the major version that it runs on. `isDated` marks an earlier major of a generator, which `--newest`
 * leaves as it is. `sources` is where a planted file goes, and `extension` is that of the framework's components.
 * `app` is the application's folder in a workspace, and `builds` is a file that its start script needs.
 */
export const STARTERS = {
  "vite-react": { ...vite("react-ts"), node: 24, sources: "src", extension: "tsx" },
  "vite-vue": { ...vite("vue"), node: 24, sources: "src", extension: "vue" },
  "vite-svelte": { ...vite("svelte-ts"), node: 24, sources: "src", extension: "svelte" },
  "vite-vanilla": { ...vite("vanilla"), node: 24, sources: "src", extension: "js" },
  next: {
    generator: ["create-next-app", "16.4.3"],
    args: ["app", ...NEXT_FLAGS, "--no-src-dir", "--skip-install", "--disable-git", "--yes"],
    adjust: (project) => dropWebFonts(project, "app/layout.tsx"),
    node: 24,
    sources: "app",
    extension: "tsx",
  },
  sveltekit: {
    generator: ["sv", "0.17.1"],
    args: "create app --template minimal --types ts --no-add-ons --no-install".split(" "),
    node: 24,
    sources: "src/lib",
    extension: "svelte",
  },
  "create-vue": {
    generator: ["create-vue", "3.22.3"],
    args: "app --ts --router --vitest --eslint --prettier".split(" "),
    node: 24,
    sources: "src",
    extension: "vue",
  },
  nest: {
    generator: ["@nestjs/cli", "12.0.15"],
    program: "nest",
    args: [...NEST_FLAGS, "--no-observe", "--skip-skills", "--type", "esm"],
    adjust: (project) => project.write(".gitignore", NEST_IGNORES),
    builds: "dist/main.js",
    node: 24,
    sources: "src",
    extension: "ts",
  },
  express: {
    generator: ["express-generator", "4.16.1"],
    program: "express",
    args: ["--no-view", "--git", "app"],
    node: 20,
    sources: "routes",
    extension: "js",
  },
  angular: {
    generator: ["@angular/cli", "21.2.33"],
    program: "ng",
    args: "new app --defaults --skip-install --skip-git --ssr=false".split(" "),
    // The generator asks for a builder of its own version, which may be published later than it.
    adjust: (project) =>
      project.edit("package.json", (text) => text.replace(/("@angular\/build": "\^\d+\.\d+)\.\d+/, "$1.0")),
    node: 24,
    sources: "src/app",
    extension: "ts",
  },
  workspace: {
    ...vite("react-ts"),
    adjust: arrangeWorkspace,
    manager: "pnpm",
    app: "packages/web",
    node: 24,
    sources: "src",
    extension: "tsx",
  },
  "npm-init": {
    adjust: (project) => project.succeed("npm", "init", "--yes"),
    node: 20,
    sources: "src",
    extension: "js",
  },
  "pnpm-init": {
    async adjust(project) {
      await project.succeed("pnpm", "init");
      project.write(".gitignore", "node_modules\n");
    },
    manager: "pnpm",
    node: 24,
    sources: "src",
    extension: "js",
  },
  "vite-4-react": {
    generator: ["create-vite", "4.4.1"],
    args: ["app", "--template", "react"],
    isDated: true,
    node: 20,
    sources: "src",
    extension: "jsx",
  },
  "next-14": {
    generator: ["create-next-app", "14.2.3"],
    args: ["app", ...NEXT_FLAGS, "--src-dir"],
    adjust: (project) => dropWebFonts(project, "src/app/layout.tsx"),
    isDated: true,
    node: 20,
    sources: "src/app",
    extension: "tsx",
  },
  "nest-10": {
    generator: ["@nestjs/cli", "10.4.9"],
    program: "nest",
    args: NEST_FLAGS,
    adjust: (project) => project.write(".gitignore", NEST_IGNORES),
    builds: "dist/main.js",
    isDated: true,
    node: 20,
    sources: "src",
    extension: "ts",
  },
};
