import { execute, Project } from "./support/project.js";
import { installTools } from "./support/packages.js";

const RECIPE =
  '<NPMPackage name="ms" />\n<NPMPackage name="picocolors" version="^1.0.0" dev />\n<NPMScript name="hello" command="echo" />';
const MANIFEST = '{\n\t"name": "app",\n\t"version": "1.0.0",\n\t"private": true\n}';
let env;

beforeAll(async () => {
  const registry = (await execute("npm", ["config", "get", "registry"], {})).stdout.trim();
  env = {
    PATH: `${await installTools("pnpm@10", "yarn@1")}:${process.env.PATH}`,
    YARN_REGISTRY: registry,
    CI: "true",
  };
});

function expectInstalled(project, folder = ".") {
  const expected = `{\n\t"name": "app",\n\t"version": "1.0.0",\n\t"private": true,\n\t"dependencies": {\n\t\t"ms": "^2.1.3"\n\t},\n\t"devDependencies": {\n\t\t"picocolors": "^1.0.0"\n\t},\n\t"scripts": {\n\t\t"hello": "echo"\n\t}\n}`;
  expect(project.read(`${folder}/package.json`)).toBe(expected);
  return expect(
    project.exec(
      "node",
      "-e",
      `for (const name of ["ms", "picocolors"]) require.resolve(name, { paths: ["${folder}"] })`,
    ),
  ).resolves.toExit(0);
}

test.each([
  ["npm", "package-lock.json"],
  ["pnpm", "pnpm-lock.yaml"],
  ["yarn", "yarn.lock"],
])(
  "%s installs in one batch, and undo puts package.json and the lockfile back",
  async (manager, lockfile) => {
    const project = new Project({ "package.json": MANIFEST, "recipe.mdx": RECIPE }, env);
    expect(await project.exec(manager, "install")).toExit(0);
    const before = project.files();
    expect(await project.json("run", "-y")).toMatchObject({
      code: 0,
      installs: [expect.stringMatching(new RegExp(`^${manager} `))],
    });
    await expectInstalled(project);
    expect(project.read(lockfile)).toContain("picocolors");
    expect(project.read(lockfile)).not.toContain("latest");
    await project.expectClean();
    expect(await project.cli("undo", "-y")).toExit(0);
    expect(project.files()).toEqual(before);
  },
);

test.each([
  ["npm", "package-lock.json"],
  ["pnpm", "pnpm-lock.yaml"],
  ["yarn", "yarn.lock"],
])("a workspace's package uses %s, whose lockfile is at the root", async (manager, lockfile) => {
  const root = {
    "package.json": '{ "private": true, "workspaces": ["packages/*"] }',
    ...(manager === "pnpm" && { "pnpm-workspace.yaml": "packages: [packages/*]\n" }),
  };
  const project = new Project({ ...root, "packages/app/package.json": MANIFEST, "recipe.mdx": RECIPE }, env);
  expect(await project.exec(manager, "install")).toExit(0);
  expect(await project.cli("run", "recipe.mdx", "-y", "--cwd", "packages/app")).toExit(0);
  await expectInstalled(project, "packages/app");
  expect([project.read(lockfile).includes("picocolors"), project.has(`packages/app/${lockfile}`)]).toEqual([
    true,
    false,
  ]);
});

test.each([
  [{ "package.json": '{ "packageManager": "bun@1.2.0" }', "yarn.lock": "" }, "bun install"],
  [{ "bun.lock": "" }, "bun install"],
  [{ "package.json": '{ "packageManager": "yarn@4.0.0" }' }, "yarn install"],
  [{}, "npm install"],
])("%j chooses %s", async (files, command) => {
  expect(
    (await new Project({ ...files, "recipe.mdx": '<NPMPackage name="ms" version="2" />' }).json("plan"))
      .installs,
  ).toEqual([command]);
});

test("a version that does not exist fails with the installer's own message, and is rolled back", async () => {
  const project = new Project({
    "package.json": MANIFEST,
    "recipe.mdx": '<NPMPackage name="ms" version="^99.0.0" />',
  });
  const before = project.files();
  expect(await project.cli("run", "-y")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("No matching version found for ms@^99.0.0"),
  });
  expect(project.files()).toEqual(before);
});
