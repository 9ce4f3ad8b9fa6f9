// What the built-in recipes write, keep and refuse. `npm run test:starters` proves that the result works.
import { CliProject, Project } from "./support/project.js";
import {
  ANGULAR,
  COMMONJS,
  EXPRESS,
  inFolder,
  manifest,
  MODULE,
  NEXT,
  REACT,
  SVELTEKIT,
  VUE,
  withManifest,
  WORKSPACE,
} from "./support/sample-projects.js";

const run = (project, ...args) => project.perform("run", ...args, "--yes", "--no-install");
const withDev = (files, devDependencies) => withManifest(files, { devDependencies });

/** Applies a recipe, and expects it to replace nothing and to plan nothing more. */
async function applied(files, ...args) {
  const project = files instanceof Project ? files : new Project(files);
  const result = await run(project, ...args);
  expect(result).toExit(0);
  expect(result.warnings).toEqual([]);
  if (args[0] !== "jest-to-vitest")
    expect(result.changes.filter((change) => change.replacesYours)).toEqual([]);
  await project.expectClean();
  return project;
}

async function expectRefusal(project, args, reason) {
  const before = project.everything();
  const { code, errors } = await run(project, ...args);
  expect({ code, errors }).toMatchObject({ code: 1, errors: [{ message: expect.stringMatching(reason) }] });
  expect(project.everything()).toEqual(before);
}

const scriptsOf = (project, folder = ".") => project.readJson(`${folder}/package.json`).scripts;
const devPackagesOf = (project) => project.readJson("package.json").devDependencies;
const JEST = withManifest(COMMONJS, { scripts: { test: "jest" }, devDependencies: { jest: "^29.0.0" } });

const CREATE_REACT_APP = withManifest(COMMONJS, {
  scripts: { test: "react-scripts test" },
  dependencies: { react: "^16.0.0", "react-scripts": "3.0.0" },
});
const REMIX = {
  "package.json": manifest({
    type: "module",
    dependencies: { react: "^18.0.0", "@remix-run/dev": "^2.0.0", vite: "^6.0.0" },
  }),
  "vite.config.js": "export default { plugins: [remix()] };\n",
  "app/root.jsx": "",
};

test.each([
  ["jest", ANGULAR, /cannot read the components of `angular`/],
  ["jest", withDev(MODULE, { vitest: "^4.0.0" }), /tests with `vitest`/],
  ["vitest", JEST, /tests with Jest/],
  ["vitest", ANGULAR, /tests with `karma`/],
  ["vitest", withManifest(MODULE, { scripts: { test: "node --test" } }), /tests with `node`/],
  ["library", NEXT, /is an application/],
  ["library", EXPRESS, /is an application/],
  ["library", COMMONJS, /is CommonJS/],
  ["library", withManifest(MODULE, { scripts: { build: "tsup" } }), /has a build/],
  ["tailwind", EXPRESS, /is not built with Vite/],
  ["tailwind", withDev(VUE, { tailwindcss: "^3.4.0" }), /lists Tailwind `3.4.0`/],
  ["eslint", withDev(VUE, { typescript: "^7.0.0" }), /does not run on TypeScript 6.1/],
  ["eslint", withDev(MODULE, { eslint: "^8.0.0" }), /has ESLint `8.0.0` and no config/],
  [
    "eslint",
    withManifest(MODULE, { scripts: { lint: "a", "lint:eslint": "b" } }),
    /would replace one of yours/,
  ],
  ["prettier", { ...MODULE, "biome.json": "{}" }, /formats with `biome`/],
  ["prettier", { ...SVELTEKIT, ".prettierrc.toml": "" }, /cannot edit/],
  ["biome", withDev(MODULE, { prettier: "^3.0.0" }), /formats with `prettier`/],
  ["git-hooks", withDev(MODULE, { husky: "^9.0.0" }), /run by husky/],
  [
    "github-ci",
    { ...MODULE, ".github/workflows/test.yml": "on: pull_request\nrun: npm test\n" },
    /has a workflow/,
  ],
  ["dependabot", { ...MODULE, "renovate.json": "{}" }, /Renovate/],
  ["typescript", CREATE_REACT_APP, /Create React App/],
  ["eslint", CREATE_REACT_APP, /Create React App/],
  ["vitest", CREATE_REACT_APP, /tests with `jest`/],
  ["jest-to-vitest", CREATE_REACT_APP, /through another tool/],
  ["prettier", withDev(MODULE, { "@antfu/eslint-config": "^4.0.0" }), /linter lays its code out/],
  ["prettier", withDev(MODULE, { prettier: "^1.17.0" }), /has Prettier 1.17.0/],
  ["vitest", { ...MODULE, ".nvmrc": "16.2.0\n" }, /pins Node 16/],
  [
    "github-ci",
    { ...MODULE, ".github/workflows/main.yml": "on: [push]\nrun: yarn test\n" },
    /has a workflow/,
  ],
  ["storybook", REMIX, /This recipe sets Storybook up for/],
  ["jest-to-vitest", { ...JEST, "a.test.js": 'it("ends", (done) => done());\n' }, /calling `done`/],
  ["drizzle", VUE, /runs in the browser/],
  ["storybook", { ...REACT, ".nvmrc": "18" }, /needs Node 20.19/],
  ["sentry", withManifest(VUE, { dependencies: { "@sentry/vue": "^9.0.0" } }), /already/],
  [
    "jest-to-vitest",
    withManifest(JEST, { jest: { globalSetup: "./a.js" } }),
    /cannot translate: globalSetup/,
  ],
  ["jest-to-vitest", { ...JEST, "jest.config.js": "module.exports = make();\n" }, /cannot translate/],
  ["jest-to-vitest", withManifest(JEST, { scripts: { ci: "jest --shard=1/2" } }), /The script ci/],
  [
    "jest-to-vitest",
    { ...JEST, "a.test.js": 'jest.requireActual("./a");\n' },
    /a.test.js uses `jest.requireActual`/,
  ],
])("%s refuses, and writes nothing (%#)", (recipe, files, reason) =>
  expectRefusal(new Project(files), [recipe], reason),
);

test.each([
  ["typescript", REACT],
  ["eslint", VUE],
  ["prettier", SVELTEKIT],
  ["biome", EXPRESS],
  ["knip", EXPRESS],
  ["vitest", WORKSPACE],
  ["jest", NEXT],
  ["playwright", NEXT],
  ["tailwind", ANGULAR],
  ["storybook", VUE],
  ["drizzle", SVELTEKIT],
  ["sentry", VUE, "-i", "dsn=https://key@sentry.example/1"],
  ["changesets", WORKSPACE],
  ["dependabot", MODULE],
  ["github-ci", WORKSPACE],
  ["component", REACT, "-i", "name=Card"],
  ["library", {}],
  ["blog", MODULE],
])("%s plans nothing on a clone, and destroy gives the bytes back", async (recipe, files, ...flags) => {
  const before = new Project(files).files();
  const project = await applied(files, recipe, ...flags);
  expect(project.files()).not.toEqual(before);
  await project.clone().expectClean();
  expect(await project.perform("destroy", recipe, "--yes", "--no-install")).toMatchObject({
    code: 0,
    warnings: [],
  });
  expect(project.files()).toEqual(before);
});

describe("versions", () => {
  test.each(["typescript", "jest", "eslint", "library"])(
    "%s leaves TypeScript 7 as it is",
    async (recipe) => {
      const project = await applied(withDev(MODULE, { typescript: "^7.0.0" }), recipe);
      expect(devPackagesOf(project).typescript).toBe("^7.0.0");
      expect(Object.keys(devPackagesOf(project))).not.toContain("typescript-eslint");
    },
  );

  test("the rules are those of the ESLint that the project pins", async () => {
    expect(devPackagesOf(await applied(withDev(NEXT, { eslint: "^9.30.0" }), "eslint"))).toMatchObject({
      eslint: "^9.30.0",
      "@eslint/js": "^9.0.0",
    });
  });

  test("a range follows the project's Node and Vite, and then stays", async () => {
    const project = await applied({ ...MODULE, ".nvmrc": "20.10" }, "eslint");
    expect(devPackagesOf(project).eslint).toBe("^9.22.0");
    project.remove(".nvmrc");
    await project.expectClean();
    expect(devPackagesOf(await applied(withDev(VUE, { vite: "^5.0.0" }), "vitest")).vitest).toBe("^2.1.9");
  });
});

describe("what the project has", () => {
  test.each([
    ["eslint", { "eslint.config.ts": "export default [];\n" }],
    ["eslint", { ".eslintrc.yml": "root: true\n" }],
    ["jest", withManifest(MODULE, { jest: {} })],
    ["vitest", { "vitest.config.mts": "export default {};\n" }],
    ["biome", { "biome.jsonc": "{}\n" }],
  ])("%s writes no second config (%#)", async (recipe, files) => {
    const project = await applied({ ...MODULE, ...files }, recipe);
    const expected = Object.keys(new Project({ ...MODULE, ...files, ".gitignore": "" }).files());
    expect(Object.keys(project.files()).sort()).toEqual(expected.sort());
  });

  test.each([
    [".prettierrc", "semi: false\n", "semi: false\nplugins:\n  - prettier-plugin-svelte\n"],
    [
      "prettier.config.js",
      "export default { semi: true };\n",
      'export default { semi: true, plugins: ["prettier-plugin-svelte"] };\n',
    ],
  ])("prettier adds Svelte's plugin to %s", async (path, before, after) => {
    expect((await applied({ ...SVELTEKIT, [path]: before }, "prettier")).read(path)).toBe(after);
  });

  test("a script that is taken gets a second name, and one that does the job is used", async () => {
    const scripts = { lint: "oxlint", pretty: "prettier --write src" };
    const project = await applied(await applied(withManifest(MODULE, { scripts }), "eslint"), "prettier");
    expect(scriptsOf(project)).toEqual({
      ...scripts,
      "lint:eslint": "eslint .",
      "format:check": "prettier --check src",
    });
  });

  test.each([
    [
      "eslint",
      withManifest(NEXT, { scripts: { lint: "next lint" } }),
      "package.json",
      '"lint:eslint": "eslint ."',
    ],
    ["eslint", { ...MODULE, "yarn.lock": "", ".nvmrc": "20" }, "package.json", '"eslint": "^9.22.0"'],
    [
      "prettier",
      { ...withDev(MODULE, { prettier: "^2.8.0" }), ".gitignore": "dist\n" },
      ".prettierignore",
      "dist/",
    ],
    ["vitest", REMIX, "vitest.config.js", "plugins: [react()]"],
    ["github-ci", { ...MODULE, ".nvmrc": "20" }, ".github/workflows/ci.yml", "node-version-file: .nvmrc"],
    [
      "playwright",
      withManifest(EXPRESS, {
        main: "bin/www",
        scripts: { start: "node dist/www", dev: "tsx watch bin/www" },
      }),
      "playwright.config.mjs",
      "npm run dev",
    ],
    [
      "jest-to-vitest",
      withManifest(JEST, { scripts: { test: "yarn jest" }, jest: { coverageReporters: ["lcov"] } }),
      "vitest.config.mjs",
      'reporter: ["lcov"]',
    ],
    [
      "tailwind",
      {
        "package.json": manifest({ type: "module", dependencies: { astro: "^5.0.0" } }),
        "src/styles/global.css": "",
        "src/components/Head.astro": 'import "../styles/global.css";',
      },
      "src/styles/global.css",
      '@import "tailwindcss";',
    ],
  ])("%s follows what the project has (%#)", async (recipe, files, path, text) => {
    expect((await applied(files, recipe)).read(path)).toContain(text);
  });

  test("the user's later edits stay", async () => {
    const project = await applied(MODULE, "vitest");
    project.edit("package.json", '"test": "vitest run"', '"test": "vitest run --bail 1", "watch": "vitest"');
    project.remove("test/example.test.js");
    await project.expectClean();
  });

  test.each([
    ["eslint", "eslint.config.js", "eslint.config.mjs"],
    ["vitest", "vitest.config.js", "vitest.config.ts"],
    ["drizzle", "drizzle.config.js", "drizzle.config.ts"],
  ])("%s keeps its packages when the user renames its config", async (recipe, from, to) => {
    const project = await applied(MODULE, recipe);
    const packages = devPackagesOf(project);
    project.write(to, project.read(from));
    project.remove(from);
    expect(await run(project)).toExit(0);
    expect([devPackagesOf(project), project.has(from)]).toEqual([packages, false]);
  });

  test("a new file is in the layout of the project's Prettier", async () => {
    const project = await applied(
      { ...MODULE, ".prettierrc": '{ "semi": false, "singleQuote": true }' },
      "eslint",
    );
    expect(project.read("eslint.config.js")).toMatch(/^import js from '@eslint\/js'\n/);
  });
});

describe("typescript", () => {
  const OLDER_VITE = {
    ...REACT,
    "tsconfig.json": '{ "include": ["src"], "references": [{ "path": "./tsconfig.node.json" }] }',
    "tsconfig.node.json": '{ "compilerOptions": { "composite": true } }',
  };

  test.each([
    [REACT, "tsc --build"],
    [OLDER_VITE, "tsc --noEmit -p tsconfig.json && tsc --noEmit -p tsconfig.node.json"],
    [VUE, "vue-tsc --noEmit"],
    [SVELTEKIT, "svelte-kit sync && svelte-check --tsconfig ./tsconfig.json"],
    [ANGULAR, "ngc --noEmit -p tsconfig.app.json"],
    [WORKSPACE, "pnpm -r run typecheck"],
  ])("its check reaches every file (%#)", async (files, command) => {
    expect(scriptsOf(await applied(files, "typescript")).typecheck).toBe(command);
  });

  test("a check of the user's that cannot fail does not count", async () => {
    const project = await applied(
      withManifest(REACT, { scripts: { typecheck: "tsc --noEmit" } }),
      "typescript",
    );
    expect(scriptsOf(project)).toMatchObject({ typecheck: "tsc --noEmit", "typecheck:all": "tsc --build" });
  });

  test("a jsconfig.json becomes the tsconfig.json, with its aliases", async () => {
    const jsconfig = '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }\n';
    const project = await applied({ ...VUE, "jsconfig.json": jsconfig }, "typescript");
    expect(project.has("jsconfig.json")).toBe(false);
    expect(project.readJson("tsconfig.json").compilerOptions).toMatchObject({
      paths: { "@/*": ["./src/*"] },
      strict: true,
    });
  });
});

describe("tailwind", () => {
  test("in Next it goes through PostCSS, into the stylesheet that the layout loads", async () => {
    const project = await applied(
      { ...NEXT, "postcss.config.mjs": 'export default { plugins: ["cssnano"] };\n' },
      "tailwind",
    );
    expect(project.read("postcss.config.mjs")).toBe(
      'export default { plugins: ["cssnano", "@tailwindcss/postcss"] };\n',
    );
    expect(project.read("app/globals.css")).toMatch(/^@import "tailwindcss";/);
    expect(Object.keys(project.files()).filter((path) => path.includes("vite"))).toEqual([]);
  });

  test("a new stylesheet is loaded", async () => {
    expect((await applied(SVELTEKIT, "tailwind")).read("src/routes/+layout.svelte")).toContain(
      'import "../tailwind.css"',
    );
    expect((await applied(ANGULAR, "tailwind")).read("angular.json")).toMatch(
      /"src\/tailwind.css",\s+"src\/styles.scss"/,
    );
    expect((await applied(VUE, "tailwind", "-i", "stylesheet=src/own.css")).read("src/main.js")).toContain(
      'import "./own.css"',
    );
  });

  test("a formatter's quotes bring no second import", async () => {
    const project = await applied(VUE, "tailwind");
    project.edit("src/look.css", '"tailwindcss"', "'tailwindcss'");
    await project.expectClean();
  });
});

describe("in a repository", () => {
  async function repository(files) {
    const project = new Project(files);
    await project.git("init");
    return project;
  }

  test.each(["git-hooks", "github-ci", "dependabot"])("%s refuses below git's root", async (recipe) => {
    const project = await repository(inFolder("site", MODULE));
    await expectRefusal(project, [recipe, "--cwd", "site"], /only at the root of a repository/);
  });

  test("git-hooks turns no other hooks off", async () => {
    const project = await repository(MODULE);
    project.write(".git/hooks/pre-push", "#!/bin/sh\n", 0o755);
    await expectRefusal(project, ["git-hooks"], /the hooks in .git\/hooks: pre-push\./);
    await project.git("config", "core.hooksPath", "tools/hooks");
    await expectRefusal(project, ["git-hooks"], /takes its hooks from tools\/hooks/);
  });

  test.each([
    [{}, "npm install"],
    [{ "package-lock.json": "{}" }, "npm ci"],
    [{ "package-lock.json": "{}", ".gitignore": "package-lock.json\n" }, "npm install"],
    [{ "pnpm-lock.yaml": "lockfileVersion: '6.0'\n" }, "npm install --global pnpm@8"],
    [{ "bun.lockb": Buffer.from([0, 255, 0, 254]) }, "bun install --frozen-lockfile"],
    [{ "yarn.lock": "__metadata:\n" }, "yarn install --immutable"],
  ])("github-ci installs as the lockfile allows (%#)", async (files, command) => {
    expect((await applied({ ...MODULE, ...files }, "github-ci")).read(".github/workflows/ci.yml")).toContain(
      `- run: ${command}\n`,
    );
  });
});

test("component makes one instance for each name, and replaces no component", async () => {
  const project = await applied(
    await applied(VUE, "component", "-i", "name=UserCard"),
    "component",
    "-i",
    "name=Badge",
  );
  expect(["UserCard", "Badge"].map((name) => project.has(`src/components/${name}.vue`))).toEqual([
    true,
    true,
  ]);
  project.write("src/components/Mine.vue", "mine");
  await expectRefusal(project, ["component", "-i", "name=Mine"], /Mine.vue exists already/);
});

test("jest-to-vitest translates the config, the scripts and the tests, and destroy brings Jest back", async () => {
  const files = {
    "package.json": manifest({
      scripts: { test: "tsc && NODE_ENV=test jest -i", watch: "jest --watch" },
      devDependencies: { jest: "^29.0.0", "ts-jest": "^29.0.0", typescript: "^5.0.0" },
    }),
    "jest.config.js": `const config = {
  preset: "ts-jest",
  roots: ["<rootDir>/src"],
  testRegex: "\\\\.(test|spec)\\\\.tsx?$",
  moduleNameMapper: { "^@/(.*)$": "<rootDir>/src/$1" },
};
module.exports = config;
`,
    "tsconfig.json": '{ "compilerOptions": { "types": ["node", "jest"] } }\n',
    "src/a.test.ts": 'import { jest, test } from "@jest/globals";\n\nconst call = jest.fn() as jest.Mock;\n',
  };
  const project = await applied(files, "jest-to-vitest");
  expect(scriptsOf(project)).toEqual({
    test: "tsc && NODE_ENV=test vitest run --no-file-parallelism",
    watch: "vitest watch",
  });
  expect(Object.keys(devPackagesOf(project))).toEqual(["typescript", "vite", "vitest"]);
  expect(project.read("src/a.test.ts")).toBe(
    'import { vi, test } from "vitest";\n\nconst call = vi.fn() as import("vitest").Mock;\n',
  );
  expect(project.read("vitest.config.mjs")).toMatch(
    /alias: \{ "@": "\/src" \}[^]*include: \["src\/\*\*\/\*\.\{test,spec\}\.ts\{,x\}"\]/,
  );
  expect([project.has("jest.config.js"), project.readJson("tsconfig.json").compilerOptions.types]).toEqual([
    false,
    ["node"],
  ]);
  await project.clone().expectClean();
  expect(await project.perform("destroy", "jest-to-vitest", "--yes", "--no-install")).toExit(0);
  expect(project.files()).toEqual(new Project(files).files());
});

test("list groups the recipes, and marks those that fit", async () => {
  const project = new CliProject(EXPRESS);
  const before = project.everything();
  const { stdout, stderr } = await project.cli("list");
  expect(stdout).toMatch(/^Build an app\n {4}component .*\n {2}✓ drizzle /m);
  expect(stderr).toBe("");
  const { builtIn } = await project.json("list");
  expect(builtIn.filter(({ group }) => !group)).toEqual([]);
  expect(builtIn.find(({ name }) => name === "tailwind")).toMatchObject({
    fits: false,
    reason: expect.stringContaining("not built with Vite"),
  });
  expect(project.everything()).toEqual(before);
});
