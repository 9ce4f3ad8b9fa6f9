import fs from "node:fs";
import { basename, join } from "node:path";
import { CHECKOUT } from "./support/environment.js";
import { pack } from "./support/packages.js";
import { execute, Project, snapshotOf } from "./support/project.js";

const tool = (path) => join(CHECKOUT, "node_modules", path);
let tarball;

/** A copy, because packing runs `prepare`, and a build would take dist/ away from the tests that are running. */
function copyOfCheckout(paths) {
  const copy = new Project();
  for (const path of paths) fs.cpSync(join(CHECKOUT, path), copy.path(path), { recursive: true });
  return copy;
}

beforeAll(async () => {
  const copy = copyOfCheckout([
    "package.json",
    "README.md",
    "LICENSE",
    "bin",
    "dist",
    "editor.d.ts",
    "recipes",
  ]);
  copy.edit("package.json", /"prepare": .*/, "");
  tarball = await pack(copy.root);
});

async function installed(files, ...specs) {
  const project = new Project({ "package.json": '{ "private": true, "type": "module" }', ...files });
  expect(await project.exec("npm", "install", "--no-audit", "--no-fund", ...specs)).toExit(0);
  return project;
}

async function expectBlog(project) {
  expect(await project.exec("npx", "--no", "recipe", "run", "blog.mdx", "--yes", "--no-install")).toExit(0);
  expect(project.readJson("blog/_data/site.json").title).toBe("My blog");
}

/** A lockfile with no addresses makes npm read every package's metadata. npm turns this host into the user's registry. */
function withAddresses(lockfile) {
  for (const [path, entry] of Object.entries(lockfile.packages)) {
    if (!entry.integrity) continue;
    const name = entry.name ?? path.split("node_modules/").at(-1);
    entry.resolved ??= `https://registry.npmjs.org/${name}/-/${basename(name)}-${entry.version}.tgz`;
  }
  return JSON.stringify(lockfile);
}

test("publint is clean", async () => {
  expect(await execute(tool(".bin/publint"), ["run", tarball, "--strict"], {})).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("All good"),
  });
});

test("from the tarball, it is at most 10 MB in 5 packages, and runs the blog recipe", async () => {
  const project = await installed({}, tarball);
  const bytes = Object.values(snapshotOf(project.path("node_modules"))).reduce(
    (sum, entry) => sum + entry.length,
    0,
  );
  expect(bytes).toBeLessThanOrEqual(10_000_000);
  expect(
    Object.keys(project.readJson("node_modules/.package-lock.json").packages).length,
  ).toBeLessThanOrEqual(5);
  await expectBlog(project);
});

test("from a git URL, it builds itself and runs the blog recipe", async () => {
  const copy = copyOfCheckout([
    "package.json",
    "package-lock.json",
    "tsconfig.json",
    ".gitignore",
    "bin",
    "src",
    "scripts",
    "recipes",
  ]);
  copy.write("package-lock.json", withAddresses(copy.readJson("package-lock.json")));
  for (const args of [["init"], ["add", "."], ["commit", "-m", "Copy"]])
    expect(await copy.exec("git", ...args)).toExit(0);
  await expectBlog(await installed({}, `git+file://${copy.root}`));
});

test("a TypeScript program type-checks, plans and applies through the library, and jest can require the test kit", async () => {
  const compilerOptions = {
    strict: true,
    module: "nodenext",
    target: "es2022",
    jsx: "react-jsx",
    jsxImportSource: "mdx-recipe",
    types: ["node", "mdx-recipe/editor"],
  };
  const files = {
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "main.tsx": `import { defineResource, File, GithubLabel, Recipe, render } from "mdx-recipe";

const Bucket = defineResource<{ name: string }, { name: string; url: string }>({
  type: "Bucket",
  id: ({ name }) => name,
  read: async () => undefined,
  create: async (_context, { name }) => ({ name, url: "s3://" + name }),
});
// @ts-expect-error A misspelt prop.
export const misspelt = <GithubLabel colour="red" />;
// @ts-expect-error A missing prop.
export const missing = <Bucket />;
// What an MDX editor makes of a recipe.
export const Edited = ({ File: Provided }: MDXProvidedComponents) => <Provided path={useEnv("A")} content={inputs.a} />;
// @ts-expect-error A misspelt prop.
export const Misspelt = ({ NPMScript }: MDXProvidedComponents) => <NPMScript name="a" comand={env.A} />;

for (const mode of ["plan", "apply"] as const) {
  const recipe = <Recipe mode={mode}><File path="a.txt" content="A" /><Bucket name="b" /></Recipe>;
  const { status, changes } = await render(recipe, ".recipe/state.json").result;
  console.log(status, changes.map(({ address }) => address).join());
}`,
    "kit.test.cjs": `const { createProject } = require("mdx-recipe/testing");
test("runs", async () => {
  const project = createProject();
  await project.run({ mdx: '<YamlValue file="a.yml" path="a" value={1} />' });
  expect(project.files()).toEqual({ "a.yml": "a: 1\\n" });
});`,
  };
  const project = await installed(files, tarball, "@types/react@19", "@types/node@20");
  expect(await project.exec(tool(".bin/tsc"))).toExit(0);
  expect(await project.exec("node", "main.js")).toMatchObject({
    output: "changes File:a.txt,Bucket:b\napplied File:a.txt,Bucket:b\n",
  });
  expect(await project.exec(tool(".bin/jest"), "--testRegex", "kit.test.cjs")).toExit(0);
});

test("in a project with React 17, a recipe imports a TypeScript resource and another recipe", async () => {
  const files = {
    "stamp.ts": `import { defineFileEdit } from "mdx-recipe";
export const Stamp = defineFileEdit<{ file: string }>({ type: "Stamp", file: ({ file }) => file, apply: (text) => text.replace(/!?$/, "!"), revert: (text) => text.replace(/!$/, "") });`,
    "part.mdx":
      'import { useState, version } from "react";\n\nexport const Version = () => <File path="version" content={useState(version)[0]} />;\n\n<Version />',
    "setup.mdx":
      'import { Stamp } from "./stamp.ts";\nimport Part from "./part.mdx";\n\n<Part />\n<Stamp file="version" />',
  };
  const project = await installed(files, "react@17", tarball);
  expect(project.readJson("node_modules/react/package.json").version).toMatch(/^17/);
  expect(await project.exec("npx", "--no", "recipe", "run", "setup.mdx", "--yes")).toExit(0);
  expect(project.read("version")).toMatch(/^19\.2\.\d+!$/);
});
