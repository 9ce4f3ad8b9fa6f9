import { Project } from "./support/project.js";
import * as samples from "./support/sample-projects.js";

const { COMMONJS, REACT, WORKSPACE, manifest, withManifest } = samples;

/** What an expression of `project` gives in a recipe. */
async function ask(files, expression, { around = (element) => element, flags = [] } = {}) {
  const project = files instanceof Project ? files : new Project(files);
  const recipe = `export function Answer() {
  const project = useProject();
  return <Requires that={false}>{JSON.stringify({ answer: ${expression} })}</Requires>;
}

${around("<Answer />")}`;
  const { errors } = await project.plan(recipe, ...flags);
  return JSON.parse(errors[0].message).answer;
}

test.each([
  [
    "VUE",
    {
      framework: "vue",
      ui: "vue",
      bundler: "vite",
      language: "javascript",
      moduleType: "module",
      sourceFolder: "src",
      entry: "src/main.js",
      stylesheet: "src/look.css",
    },
  ],
  ["REACT", { framework: "react", language: "typescript", entry: "src/main.tsx" }],
  [
    "NEXT",
    {
      framework: "next",
      ui: "react",
      bundler: "next",
      moduleType: "commonjs",
      sourceFolder: ".",
      entry: "app/layout.tsx",
      stylesheet: "app/globals.css",
    },
  ],
  ["SVELTEKIT", { framework: "sveltekit", ui: "svelte", bundler: "vite" }],
  [
    "ANGULAR",
    {
      framework: "angular",
      bundler: "angular",
      entry: "src/main.ts",
      stylesheet: "src/styles.scss",
      testRunner: "karma",
    },
  ],
  ["EXPRESS", { framework: "express", sourceFolder: ".", entry: "bin/www", packageManager: "npm" }],
  [
    "WORKSPACE",
    {
      packageManager: "pnpm",
      workspaceRoot: ".",
      members: ["packages/web", "packages/words"],
      formatter: "prettier",
    },
  ],
])("it knows a project such as %s", async (name, facts) => {
  expect(await ask(samples[name], "project")).toMatchObject(facts);
});

test("an empty folder has no facts but the defaults", async () => {
  expect(await ask({}, "project")).toEqual({
    manifest: {},
    scripts: {},
    sourceFolder: "src",
    language: "javascript",
    moduleType: "commonjs",
    packageManager: "npm",
    node: process.versions.node,
    members: [],
    recipes: [],
    isApplied: false,
  });
});

test("Vite that is there only for Vitest is no bundler", async () => {
  const files = withManifest(samples.EXPRESS, { devDependencies: { vite: "^7.0.0", vitest: "^4.0.0" } });
  expect(await ask(files, "[project.bundler, project.testRunner]")).toEqual([null, "vitest"]);
});

test.each([
  ["eslint", { "eslint.config.ts": "", ".eslintrc.json": "{}" }, { file: "eslint.config.ts" }],
  [
    "eslint",
    { "package.json": manifest({ eslintConfig: {} }) },
    { file: "package.json", key: "eslintConfig" },
  ],
  ["jest", { "package.json": manifest({ jest: {} }) }, { file: "package.json", key: "jest" }],
  ["prettier", { ".prettierrc.toml": "" }, { file: ".prettierrc.toml" }],
  ["stylelint", { "stylelint.config.cjs": "" }, { file: "stylelint.config.cjs" }],
  ["vitest", {}, undefined],
])("it finds the config of %s (%#)", async (tool, files, config) => {
  expect(await ask(files, `project.configOf("${tool}")`)).toEqual(config);
});

test("a member knows the roots above it, and takes tools from its workspace", async () => {
  const project = new Project(WORKSPACE);
  await project.git("init");
  const facts =
    '[project.workspaceRoot, project.gitRoot, project.configOf("prettier"), project.versionOf("prettier"), project.framework]';
  const expected = ["../..", "../..", { file: "../../.prettierrc" }, "3.1.0", "react"];
  const around = (element) => `<Directory path="packages/web">${element}</Directory>`;
  expect(await ask(project, facts, { around })).toEqual(expected);
  expect(await ask(project, facts, { flags: ["--cwd", "packages/web"] })).toEqual(expected);
  expect(await ask(project, 'useProject("packages/web").entry')).toBe("src/main.tsx");
});

test.each([
  ["^5.1.0", undefined, "5.1.0"],
  ["^5.1.0", "5.9.3", "5.9.3"],
  ["^6.0.0", "5.9.3", "6.0.0"],
  ["catalog:", "5.9.3", "5.9.3"],
  ["latest", undefined, undefined],
])(
  "a package that is listed as %s and installed as %s has the version %s",
  async (spec, installed, version) => {
    const files = { "package.json": manifest({ devDependencies: { tool: spec } }) };
    if (installed) files["node_modules/tool/package.json"] = manifest({ version: installed });
    expect(await ask(files, 'project.versionOf("tool")')).toBe(version);
  },
);

test("uses() and runsOn() take ranges, and refuse what is none", async () => {
  const project = new Project({ ...REACT, ".nvmrc": "v18\n" });
  const asked =
    '[project.uses("typescript", ">=6"), project.uses("typescript", "<6"), project.uses("vue"), project.runsOn("^18.20"), project.runsOn(">=20")]';
  expect(await ask(project, asked)).toEqual([true, false, false, true, false]);
  expect((await project.plan('{useProject().uses("vite", "new")}')).errors).toMatchObject([
    { message: '"new" is not a range of versions.' },
  ]);
});

describe("what a recipe brings about does not flip its next plan", () => {
  test.each([
    ["a package", '!project.uses("vitest")', '<NPMPackage name="vitest" version="^4.0.0" dev />'],
    ["a script", "!project.scripts.lint", '<NPMScript name="lint" command="a" />'],
    [
      "a replaced value",
      'project.moduleType === "commonjs"',
      '<NPMPackageJson name="type" value="module" />',
    ],
    ["a file", 'project.language === "javascript"', '<File path="tsconfig.json" content="{}" />'],
    [
      "a file that holds edits",
      '!project.configOf("biome")',
      '<JsonValue file="biome.json" path="a" value={1} />',
    ],
    [
      "a config in package.json",
      '!project.configOf("jest")',
      '<NPMPackageJson name="jest" value={{ bail: 1 }} />',
    ],
    ["a folder", '!project.has("test")', '<File path="test/a/b.js" content="" />'],
    ["a removed package", 'project.uses("old", "^2")', '<NPMPackage name="old" absent />'],
    ["a deleted file", 'project.list("src").includes("index.js")', '<File path="src/index.js" absent />'],
    [
      "a move",
      'project.has("src/index.js") && !project.has("src/a.js")',
      '<Move from="src/index.js" to="src/a.js" />',
    ],
  ])("%s", async (_, condition, element) => {
    const project = new Project(
      withManifest(COMMONJS, { type: "commonjs", dependencies: { old: "^2.0.0" } }),
    );
    const before = project.files();
    await project.apply(
      `export function Part() {\n  const project = useProject();\n  return ${condition} && ${element};\n}\n\n<Part />`,
    );
    expect(project.files()).not.toEqual(before);
    await project.expectClean();
    await project.clone().expectClean();
  });

  test("nor does the user's edit of it, or another recipe that declares it too", async () => {
    const recipe = `{!useProject().configOf("jest") && <NPMPackageJson name="jest" value={{ bail: 1 }} owner="shared" />}
{!useProject().uses("jest") && <NPMPackage name="jest" version="^30.0.0" />}`;
    const project = new Project({ ...COMMONJS, "other.mdx": '<NPMPackage name="jest" version="^30.0.0" />' });
    await project.apply(recipe);
    project.edit("package.json", '"bail": 1', '"bail": 2, "verbose": true');
    expect(await project.perform("run", "other.mdx", "--yes", "--no-install")).toExit(0);
    await project.expectClean();
    expect(project.state().resources["NPMPackage:package.json#jest"].recipes).toHaveLength(2);
  });

  test("but another recipe sees it", async () => {
    const project = new Project({
      ...COMMONJS,
      "other.mdx": '<NPMPackage name="typescript" version="^6.0.0" />',
    });
    expect(await project.perform("run", "other.mdx", "--yes", "--no-install")).toExit(0);
    expect(await ask(project, "[project.language, project.recipes]")).toEqual([
      "typescript",
      ["./other.mdx"],
    ]);
  });
});

test("a recipe's own useProject, Requires and Check win over the built-in ones", async () => {
  const project = new Project();
  await project.apply(`export const useProject = () => "own";
export const Check = ({ name }) => <File path={name} content={useProject()} />;
export const Requires = Check;

<Check name="a" />
<Requires name="b" />`);
  expect([project.read("a"), project.read("b")]).toEqual(["own", "own"]);
});
