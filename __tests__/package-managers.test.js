// Which package manager is chosen, and what is done around it. Each one's own installs are in managers/.
import { startRegistry } from "./servers/registry.js";
import { FAILS } from "./support/commands.js";
import { started } from "./support/environment.js";
import { environmentFor, installedProject, manifest, versionsIn } from "./support/package-managers.js";
import { CliProject, file, Project } from "./support/project.js";

const PINNED = '<NPMPackage name="kit" version="1" />';
const UNPINNED = '<NPMPackage name="kit" />';
const json = JSON.stringify;
let registry;

beforeAll(async () => {
  registry = await started(startRegistry());
  for (const version of ["1.0.0", "2.1.0"]) registry.publish({ name: "kit", version });
  const postinstall = `node -e "p=process.env.INIT_CWD+'/package.json';fs.writeFileSync(p,JSON.stringify({...require(p),hooked:true}))"`;
  registry.publish({ name: "hook", version: "1.0.0", scripts: { postinstall } });
});

/** The project is `a/b`, and the files' paths start two folders above it. */
async function chosenFor(files, ...flags) {
  const project = new Project({ ...files, "a/b/recipe.mdx": files["a/b/recipe.mdx"] ?? PINNED });
  const { installs, errors } = await project.json("plan", "a/b/recipe.mdx", "--cwd", "a/b", ...flags);
  return errors[0]?.message ?? installs.join();
}

test.each([
  ["nothing", {}, "npm"],
  [
    "packageManager before a lockfile",
    { "a/b/package.json": json({ packageManager: "bun@1.2.0" }), "a/b/yarn.lock": "" },
    "bun",
  ],
  [
    "packageManager with a hash",
    { "a/b/package.json": json({ packageManager: "yarn@4.0.0+sha512.0f" }) },
    "yarn",
  ],
  ["devEngines", { "a/b/package.json": json({ devEngines: { packageManager: { name: "pnpm" } } }) }, "pnpm"],
  ["a lockfile", { "a/b/bun.lock": "" }, "bun"],
  ["Yarn's settings", { "a/b/.yarnrc.yml": "" }, "yarn"],
  ["node_modules with no lockfile", { "a/b/node_modules/.modules.yaml": "" }, "pnpm"],
  [
    "two lockfiles, by node_modules",
    { "a/b/yarn.lock": "", "a/b/package-lock.json": "", "a/b/node_modules/.package-lock.json": "" },
    "npm",
  ],
  ["a stray lockfile above", { "yarn.lock": "" }, "npm"],
  ["a stray package above", { "yarn.lock": "", "package.json": "{}" }, "npm"],
  ["a package above in the repository", { "yarn.lock": "", "package.json": "{}", ".git/HEAD": "" }, "yarn"],
  ["a package above the repository", { "yarn.lock": "", "package.json": "{}", "a/.git/HEAD": "" }, "npm"],
  ["packageManager above", { "package.json": json({ packageManager: "pnpm@10.0.0" }) }, "pnpm"],
  ["a workspace", { "yarn.lock": "", "package.json": json({ workspaces: { packages: ["./a/*"] } }) }, "yarn"],
  [
    "a workspace, over a stray lockfile in its member",
    { "pnpm-workspace.yaml": "packages: [a/**]", "a/b/package-lock.json": "" },
    "pnpm",
  ],
  [
    "a folder that a workspace leaves out",
    { "pnpm-workspace.yaml": "packages: [a/*, '!a/b']", "a/b/package-lock.json": "" },
    "npm",
  ],
  [
    "a workspace with comments",
    { "bun.lock": "", "package.json": '// Ours\n{ "workspaces": ["a/*"], }', "a/b/yarn.lock": "" },
    "bun",
  ],
  [
    "a workspace with old line endings",
    { "pnpm-workspace.yaml": "packages:\r  - a/*\r", "a/b/yarn.lock": "" },
    "pnpm",
  ],
  ["what the recipe itself writes", { "a/b/recipe.mdx": file("pnpm-workspace.yaml", "") + PINNED }, "pnpm"],
])("%s chooses its manager", async (_, files, manager) => {
  expect(await chosenFor(files)).toBe(`${manager} install`);
});

test("a workspace whose globs cannot be read is an error", async () => {
  expect(await chosenFor({ "pnpm-workspace.yaml": "packages: [" })).toMatch(
    /pnpm-workspace.yaml is not valid YAML/,
  );
});

test("a package.json with a comment still gets a range", async () => {
  const files = {
    "package.json": '{\n  // Ours\n  "packageManager": "bun@1.2.0"\n}\n',
    "recipe.mdx": UNPINNED,
  };
  const project = new CliProject(files, await environmentFor("Bun", registry));
  expect(await project.cli("run", "-y")).toExit(0);
  expect(project.read("package.json")).toMatch(/Ours[^]*"kit": "\^2.1.0"/);
});

test("--package-manager overrides the project, for the hook too, and takes only known names", async () => {
  const files = {
    "a/b/yarn.lock": "",
    "a/b/recipe.mdx": `export const Named = () => <NPMPackage name={usePackageManager() + "-kit"} />;\n\n<Named />`,
  };
  expect(await chosenFor(files, "--package-manager", "bun")).toBe("bun add bun-kit");
  expect(await chosenFor(files, "--package-manager", "cargo")).toContain("npm, pnpm, yarn, bun");
});

test("--package-manager installs in a project that names another", async () => {
  const files = {
    "package.json": manifest("app", { packageManager: "yarn@1.22.22" }),
    "recipe.mdx": UNPINNED,
  };
  const project = new CliProject(files, await environmentFor("pnpm", registry));
  expect(await project.cli("run", "-y", "--package-manager", "pnpm")).toExit(0);
  expect([project.has("pnpm-lock.yaml"), project.has("yarn.lock")]).toEqual([true, false]);
});

test.each([
  ["Yarn 1", "__metadata:\n  version: 8\n", "uses Yarn 2 or later, and `yarn` here is 1."],
  ["Yarn 4", "# yarn lockfile v1\n", "uses Yarn 1, and `yarn` here is 4."],
])("%s is not let loose on the other Yarn's lockfile", async (manager, lockfile, message) => {
  const files = { "package.json": manifest("app"), "yarn.lock": lockfile, "recipe.mdx": PINNED };
  const project = new CliProject(files, await environmentFor(manager, registry));
  const before = project.files();
  expect((await project.json("run", "-y")).errors).toMatchObject([
    { message: expect.stringContaining(message) },
  ]);
  expect(project.files()).toEqual(before);
});

test.each([
  ["dry-run", PINNED],
  ["dry-run", UNPINNED],
  ["package-lock-only", UNPINNED],
])("with %s in .npmrc, %s fails and says that nothing was installed", async (setting, recipe) => {
  const files = { "package.json": manifest("app"), ".npmrc": `${setting}=true\n`, "recipe.mdx": recipe };
  const project = new CliProject(files, await environmentFor("npm", registry));
  const before = project.files();
  expect((await project.json("run", "-y")).errors).toMatchObject([
    { message: expect.stringMatching(/^npm reported success, .* kit/) },
  ]);
  expect(project.files()).toEqual(before);
});

test("the project's own settings choose the range, and what an install script adds is kept", async () => {
  const project = await installedProject("npm", registry, {
    "package.json": manifest("app"),
    ".npmrc": "save-exact=true\nomit=dev\n",
    "recipe.mdx": '<NPMPackage name="kit" dev />\n<NPMPackage name="hook" version="1" />',
  });
  expect(await project.cli("run", "-y")).toExit(0);
  expect(project.read("package.json")).toBe(
    manifest("app", { devDependencies: { kit: "2.1.0" }, dependencies: { hook: "1" }, hooked: true }),
  );
});

test("a peer with no version takes the range that the package has for development", async () => {
  const project = await installedProject("pnpm", registry, {
    "package.json": manifest("app", { devDependencies: { kit: "^1.0.0" } }),
    "recipe.mdx": '<NPMPackage name="kit" dependencyType="peer" />',
  });
  expect(await project.cli("run", "-y")).toExit(0);
  expect(project.readJson("package.json")).toMatchObject({
    devDependencies: { kit: "^1.0.0" },
    peerDependencies: { kit: "^1.0.0" },
  });
});

test("a recipe makes a pnpm workspace whose members each have a peer with no version", async () => {
  const member = (name) =>
    `<Directory path="packages/${name}">\n<NPMPackageJson name="name" value="${name}" />\n<NPMPackage name="kit" dependencyType="peer" />\n</Directory>\n`;
  const recipe = file("pnpm-workspace.yaml", "packages: [packages/*]\n") + member("a") + member("b");
  const project = new CliProject({ "recipe.mdx": recipe }, await environmentFor("pnpm", registry));
  expect(await project.cli("run", "-y")).toExit(0);
  for (const name of ["a", "b"])
    expect(project.readJson(`packages/${name}/package.json`)).toEqual({
      name,
      peerDependencies: { kit: "^2.1.0" },
    });
  expect([project.has("pnpm-lock.yaml"), project.has("packages/a/pnpm-lock.yaml")]).toEqual([true, false]);
  await project.expectClean();
});

test("pnpm adds to a node_modules that was made for production", async () => {
  const files = {
    "package.json": manifest("app", { dependencies: { hook: "1" } }),
    "recipe.mdx": '<NPMPackage name="kit" dev />',
  };
  const project = new CliProject(files, await environmentFor("pnpm", registry));
  expect(await project.exec("pnpm", "install", "--prod", "--ignore-scripts")).toExit(0);
  expect(await project.cli("run", "-y")).toExit(0);
  expect(await versionsIn(project, "pnpm", ".", ["kit"])).toEqual(["2.1.0"]);
});

test("a version that does not exist fails with the installer's own message, and is rolled back", async () => {
  const files = {
    "package.json": manifest("app"),
    "recipe.mdx": '<NPMPackage name="kit" version="^99.0.0" />',
  };
  const project = new CliProject(files, await environmentFor("npm", registry));
  const before = project.files();
  expect(await project.cli("run", "-y")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("No matching version found for kit@^99.0.0"),
  });
  expect(project.files()).toEqual(before);
});

describe("a pnpm catalog", () => {
  const workspace = (catalog, member = {}) =>
    installedProject("pnpm", registry, {
      "pnpm-workspace.yaml": `packages: [app]\ncatalogMode: strict\n${catalog}`,
      "package.json": manifest("root"),
      "app/package.json": manifest("app", member),
    });
  const run = (project, recipe, command = "run") => {
    project.write("app/recipe.mdx", recipe);
    return project.json(command, "app/recipe.mdx", "-y", "--cwd", "app");
  };

  test("gives a package with no version its range, and destroy removes the package", async () => {
    const project = await workspace("catalog:\n  kit: ^1.0.0\n");
    expect(await run(project, UNPINNED)).toExit(0);
    expect(project.readJson("app/package.json").dependencies).toEqual({ kit: "catalog:" });
    expect(await run(project, UNPINNED, "destroy")).toMatchObject({ code: 0, warnings: [] });
    expect(project.read("app/package.json")).toBe(manifest("app"));
  });

  test("is rolled back with the run", async () => {
    const project = await workspace("");
    const look = () =>
      ["pnpm-workspace.yaml", "pnpm-lock.yaml", "app/package.json"].map((path) => project.read(path));
    const before = look();
    expect((await run(project, `${UNPINNED}\n${FAILS}`)).errors[0].message).toContain("throw 1");
    expect(look()).toEqual(before);
  });

  test("that holds another version than the recipe's is warned of", async () => {
    const project = await workspace("catalog:\n  kit: ^1.0.0\n", { dependencies: { kit: "catalog:" } });
    expect((await run(project, PINNED)).warnings).toEqual([]);
    expect((await run(project, '<NPMPackage name="kit" version="^2" />')).warnings).toMatchObject([
      { message: expect.stringContaining("kit stays at ^1.0.0, from the workspace's catalog") },
    ]);
  });
});

describe("a member that the same recipe makes", () => {
  const own = `<Directory path="packages/own"><NPMPackageJson name="name" value="kit" /></Directory>\n${UNPINNED}`;

  test.each([
    [file("pnpm-workspace.yaml", "packages: [packages/*]"), "workspace:*"],
    ['<NPMPackageJson name="workspaces" value={["packages/*"]} />\n', "*"],
  ])("is linked in the workspace of %s", async (workspace, spec) => {
    const project = new Project();
    await project.apply(workspace + own);
    expect(project.readJson("package.json").dependencies).toEqual({ kit: spec });
    await project.expectClean();
  });

  test("is refused, and not fetched, where only the plan shows the workspace", async () => {
    const workspace = '<YamlValue file="pnpm-workspace.yaml" path="packages" value={["packages/*"]} />\n';
    expect((await new Project({ "recipe.mdx": workspace + own }).json("plan")).errors).toMatchObject([
      { hint: 'Give it version="workspace:*".' },
    ]);
  });
});

test("undo of a destroy installs with the manager whose lockfile it puts back", async () => {
  const project = new CliProject(
    { "package.json": manifest("app"), "recipe.mdx": PINNED },
    await environmentFor("Bun", registry),
  );
  expect(await project.cli("run", "-y", "--package-manager", "bun")).toExit(0);
  expect(await project.cli("destroy", "recipe.mdx", "-y")).toExit(0);
  expect(await project.json("undo", "-y")).toMatchObject({ code: 0, installs: ["bun install"] });
});

test("a lockfile that --package-manager leaves behind is warned of", async () => {
  const project = new CliProject(
    { "yarn.lock": "", "recipe.mdx": PINNED },
    await environmentFor("Bun", registry),
  );
  expect((await project.json("run", "-y", "--package-manager", "bun")).warnings).toMatchObject([
    { message: "yarn.lock is now out of date, since bun has installed." },
  ]);
});

test("Yarn 1 is not asked to install for a member with no version", async () => {
  const project = await installedProject("Yarn 1", registry, {
    "package.json": manifest("root", { workspaces: ["app"] }),
    "app/package.json": '{ "name": "app" }',
    "recipe.mdx": `<Directory path="app">${PINNED}</Directory>`,
  });
  expect((await project.json("run", "-y")).errors[0].message).toContain('app/package.json has no "version"');
});
