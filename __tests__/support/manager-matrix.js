// What every package manager must do. Each has a test file of its own, so that they run side by side.
import { startRegistry } from "../servers/registry.js";
import { started } from "./environment.js";
import { installedProject, MANAGERS, manifest, versionsIn } from "./package-managers.js";

const SECTIONS = {
  production: "dependencies",
  development: "devDependencies",
  optional: "optionalDependencies",
  peer: "peerDependencies",
};
const TYPES = Object.keys(SECTIONS);
const EVERY_KIND = TYPES.flatMap((type) => [
  { name: `${type}-any`, type, range: "^2.1.0", installed: "2.1.0" },
  { name: `@team/${type}-one`, type, version: "~1.0.0", range: "~1.0.0", installed: "1.0.0" },
]);
const HAD = { devDependencies: { had: "^1.0.0" } };

function recipeFor(packages) {
  const element = ({ name, type, version }) =>
    `<NPMPackage name="${name}" dependencyType="${type}" ${version ? `version="${version}"` : ""} />\n`;
  return packages.map(element).join("");
}

function manifestWith(text, packages) {
  const fields = JSON.parse(text);
  for (const { name, type, range } of packages) (fields[SECTIONS[type]] ??= {})[name] = range;
  return fields;
}

async function startFullRegistry() {
  const registry = await started(startRegistry());
  for (const name of ["had", ...EVERY_KIND.map((kind) => kind.name)])
    for (const version of ["1.0.0", "2.1.0"]) registry.publish({ name, version });
  registry.publish({ name: "elsewhere", version: "1.0.0", os: ["aix"] });
  return registry;
}

export function testManager(manager) {
  const { program, lockfile, workspace, workspaceFiles } = MANAGERS[manager];
  const lone = { "package.json": manifest("app", HAD) };
  const monorepo = {
    ...workspaceFiles,
    "package.json": manifest("root", { ...workspace, ...HAD }),
    "packages/app/package.json": manifest("app"),
    "tools/side/package.json": manifest("side"),
  };
  let registry;

  beforeAll(async () => {
    registry = await startFullRegistry();
  });

  /** `folder` gets the packages, by `<Directory>` or `--cwd`, and `home` holds its lockfile. */
  async function playRound(files, packages, { folder = ".", home = ".", byCwd = false, env } = {}) {
    const project = await installedProject(manager, registry, files);
    Object.assign(project.env, env);
    const [path, flags] = [`${folder}/package.json`, byCwd ? ["--cwd", folder] : []];
    const recipe = recipeFor(packages);
    project.write("recipe.mdx", byCwd ? recipe : `<Directory path="${folder}">\n${recipe}</Directory>`);
    const [before, lockedBefore] = [project.read(path), project.read(lockfile)];

    expect(await project.json("run", "recipe.mdx", "-y", ...flags)).toMatchObject({
      code: 0,
      errors: [],
      warnings: [],
      installs: [expect.stringMatching(new RegExp(`^${program} `))],
    });
    expect(project.readJson(path)).toEqual(manifestWith(before, packages));
    expect(project.read(path)).toMatch(/^\{\n\t"name"[^]*\n\}$/);
    // A peer is for whoever uses the package to provide, and Yarn does not install one.
    const needed = packages.filter(({ type }) => type !== "peer");
    const names = needed.map(({ name }) => name);
    expect(await versionsIn(project, manager, folder, names)).toEqual(needed.map((one) => one.installed));
    expect(await versionsIn(project, manager, ".", ["had"])).toEqual(["1.0.0"]);
    expect(project.has(`${folder}/${lockfile}`)).toBe(folder === home);
    const locked = project.read(`${home}/${lockfile}`);
    expect([names.filter((name) => !locked.includes(name)), locked.includes("latest")]).toEqual([[], false]);
    await project.expectClean(...flags);

    const destroyed = await project.json("destroy", "recipe.mdx", "-y", ...flags);
    expect(destroyed).toMatchObject({ code: 0, errors: [], warnings: [] });
    expect(project.read(path)).toBe(before);
    expect(project.read(`${home}/${lockfile}`) ?? "").not.toMatch(/-any|-one/);
    if (manager !== "npm") expect(project.read(lockfile)).toBe(lockedBefore);
    expect(await versionsIn(project, manager, folder, names)).toEqual(names.map(() => null));
  }

  test.each([
    ["a lone package", lone, {}],
    ["a workspace's root", monorepo, {}],
    ["a member", monorepo, { folder: "packages/app" }],
    ["a member that is the project", monorepo, { folder: "packages/app", byCwd: true }],
    ["a folder outside the globs", monorepo, { folder: "tools/side", home: "tools/side" }],
  ])("%s gets each type of dependency, with and without a version, until destroy", (_, files, place) =>
    playRound(files, EVERY_KIND, place),
  );

  test.each(EVERY_KIND.filter(({ version }) => !version))("a member gets a lone $type package", (kind) =>
    playRound(monorepo, [kind], { folder: "packages/app" }),
  );

  test.each(EVERY_KIND.filter(({ type }) => type === "development"))(
    "NODE_ENV=production leaves out no dev package, for $name",
    (kind) => playRound(lone, [kind], { env: { NODE_ENV: "production" } }),
  );

  test("destroy gives the lockfile back, although the package was an optional peer of another", async () => {
    const files = { "package.json": manifest("app", { devDependencies: { host: "^1.0.0" } }) };
    const peer = { peerDependencies: { had: "*" }, peerDependenciesMeta: { had: { optional: true } } };
    registry.publish({ name: "host", version: "1.0.0", ...peer });
    const project = await installedProject(manager, registry, files);
    const before = project.read(lockfile);
    project.write("recipe.mdx", '<NPMPackage name="had" version="^1.0.0" dev />');
    expect(await project.json("run", "recipe.mdx", "-y")).toExit(0);
    expect(await project.json("destroy", "recipe.mdx", "-y")).toExit(0);
    expect(project.read(lockfile)).toBe(before);
  });

  test("node_modules goes with a package.json that the recipe made, and undo installs it again", async () => {
    const project = await installedProject(manager, registry, lone);
    project.write(
      "recipe.mdx",
      '<Directory path="side"><NPMPackage name="had" version="^1.0.0" /></Directory>',
    );
    expect(await project.json("run", "recipe.mdx", "-y")).toExit(0);
    expect(await project.json("destroy", "recipe.mdx", "-y")).toExit(0);
    expect(project.has("side/node_modules")).toBe(false);
    expect(await project.json("undo", "-y")).toExit(0);
    expect(await versionsIn(project, manager, "side", ["had"])).toEqual(["1.0.0"]);
  });

  test("node_modules goes with its last package", async () => {
    const project = await installedProject(manager, registry, { "package.json": manifest("app") });
    project.write("recipe.mdx", '<NPMPackage name="had" version="^1.0.0" />');
    expect(await project.json("run", "recipe.mdx", "-y")).toExit(0);
    expect(await project.json("destroy", "recipe.mdx", "-y")).toExit(0);
    expect(project.has("node_modules")).toBe(false);
  });

  test("a package of the workspace is linked, and not fetched from the registry, until destroy", async () => {
    const project = await installedProject(manager, registry, {
      ...monorepo,
      "packages/own/package.json": manifest("production-any"),
      "packages/own/index.js": 'module.exports = "ours";',
      "recipe.mdx": '<Directory path="packages/app">\n<NPMPackage name="production-any" />\n</Directory>',
    });
    expect(await project.cli("run", "-y")).toExit(0);
    expect(await versionsIn(project, manager, "packages/app", ["production-any"])).toEqual(["ours"]);
    await project.expectClean();
    expect(await project.json("destroy", "recipe.mdx", "-y")).toMatchObject({ code: 0, warnings: [] });
    expect(project.read("packages/app/package.json")).toBe(manifest("app"));
  });

  test("undo puts package.json and the lockfile back", async () => {
    const project = await installedProject(manager, registry, {
      ...lone,
      "recipe.mdx": recipeFor(EVERY_KIND),
    });
    const look = () => [project.read("package.json"), project.read(lockfile)];
    const before = look();
    expect(await project.cli("run", "-y")).toExit(0);
    expect(await project.cli("undo", "-y")).toExit(0);
    expect(look()).toEqual(before);
    expect(await versionsIn(project, manager, ".", ["had"])).toEqual(["1.0.0"]);
  });

  test.each(["production", "optional"])("a %s package that does not exist fails the run", async (type) => {
    const recipe = recipeFor([{ name: "production-any", type, version: "^99.0.0" }]);
    const project = await installedProject(manager, registry, { ...lone, "recipe.mdx": recipe });
    expect(await project.cli("run", "-y")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("production-any"),
    });
    expect(project.read("package.json")).toBe(lone["package.json"]);
  });

  test("an optional package for another system is declared, and said not to be installed", async () => {
    // Yarn 1 refuses to add one, with its reason, so it needs the version.
    const version = manager === "Yarn 1" ? "^1.0.0" : undefined;
    const recipe = recipeFor([{ name: "elsewhere", type: "optional", version }]);
    const project = await installedProject(manager, registry, { ...lone, "recipe.mdx": recipe });
    expect(await project.json("run", "-y")).toMatchObject({
      code: 0,
      errors: [],
      warnings: [{ message: expect.stringMatching(/elsewhere.*not installed/) }],
    });
    expect(project.readJson("package.json").optionalDependencies).toEqual({ elsewhere: "^1.0.0" });
  });
}
