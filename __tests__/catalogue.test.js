import YAML from "yaml";
import { lendPackages } from "./support/packages.js";
import { Project } from "./support/project.js";
import { COMMONJS, manifest, MODULE } from "./support/sample-projects.js";

async function applied(name, files, lender) {
  const project = new Project(files);
  if (lender) lendPackages(lender.root, project.root);
  expect(await project.cli("run", name, "--yes")).toExit(0);
  expect(await project.json("run", name)).toMatchObject({ code: 0, status: "clean", warnings: [] });
  return project;
}

let applyingLibrary;

/** It installs the tools of several other recipes from scratch, so their tests borrow its packages. */
function library() {
  applyingLibrary ??= applied("library", {});
  return applyingLibrary;
}

async function expectScripts(project, ...scripts) {
  for (const script of scripts) expect(await project.exec("npm", "run", script)).toExit(0);
}

test.each([
  ["typescript", COMMONJS, "typecheck", "src/bad.ts", 'export const n: number = "text";\n'],
  ["eslint", COMMONJS, "lint", "src/bad.js", "undefinedName();\n"],
  ["prettier", MODULE, "format:check", "src/bad.js", "let   a=1"],
  ["jest", COMMONJS, "test", "src/bad.test.js", 'test("bad", () => expect(1).toBe(2));'],
  [
    "jest",
    MODULE,
    "test",
    "src/bad.test.js",
    'import { one } from "./index.js";\ntest("bad", () => expect(one).toBe(2));',
  ],
])(
  "%s sets up a tool that passes, and that fails on a fault (%#)",
  async (name, files, script, path, fault) => {
    const project = await applied(name, files, await library());
    const borrowed = ["typescript", "eslint", "prettier", "jest"];
    expect(borrowed.filter((tool) => project.has(`node_modules/${tool}`))).toEqual([name]);
    await expectScripts(project, script);
    project.write(path, fault);
    const { code, output } = await project.exec("npm", "run", script);
    expect([code > 0, output]).toEqual([true, expect.stringContaining(path.slice("src/".length))]);
  },
);

test("tailwind makes a Vite build write the CSS of the classes that are used", async () => {
  const project = await applied("tailwind", {
    "package.json": manifest({
      type: "module",
      scripts: { build: "vite build" },
      devDependencies: { vite: "^6.0.0" },
    }),
    "vite.config.js":
      "import { defineConfig } from 'vite'\n\nexport default defineConfig({\n  build: { rollupOptions: { output: { assetFileNames: '[name][extname]' } } },\n})\n",
    "index.html": '<link rel="stylesheet" href="/src/style.css"><h1 class="font-bold">Hi</h1>',
    "src/style.css": "h1 { color: red }\n",
  });
  await expectScripts(project, "build");
  expect(project.read("dist/index.css")).toContain(".font-bold");
});

test("git-hooks formats what is committed", async () => {
  const project = await applied("git-hooks", MODULE);
  await project.exec("git", "add", ".");
  expect(await project.exec("git", "commit", "-m", "First")).toExit(0);
  project.write("src/new.js", "let   a=1");
  await project.exec("git", "add", ".");
  expect(await project.exec("git", "commit", "-m", "Second")).toExit(0);
  expect((await project.exec("git", "show", "HEAD:src/new.js")).stdout).toBe("let a = 1;\n");
});

async function runWorkflow(project) {
  const commands = YAML.parse(project.read(".github/workflows/ci.yml")).jobs.check.steps.flatMap(
    ({ run }) => run ?? [],
  );
  for (const command of commands) expect(await project.exec(...command.split(" "))).toExit(0);
  return commands;
}

test("github-ci writes a workflow whose commands run", async () => {
  const project = await applied("github-ci", {
    "package.json": manifest({ scripts: { test: "node -e 0" } }),
  });
  expect(await runWorkflow(project)).toEqual(["npm install", "npm run test"]);
  expect(await project.cli("run", "--yes")).toExit(0);
  expect(await runWorkflow(project)).toEqual(["npm ci", "npm run test"]);
  project.write("pnpm-lock.yaml", "");
  expect((await project.cli("plan")).stdout).toContain("pnpm run test");
});

test("library makes a package that passes its own workflow, and can be imported", async () => {
  const project = await library();
  expect(await runWorkflow(project)).toHaveLength(6);
  expect(
    (await project.exec("node", "-e", 'import("my-library").then(({ greet }) => console.log(greet("Ada")))'))
      .stdout,
  ).toBe("Hello, Ada!\n");
});
