// An item is data from outside.
import fs from "node:fs";
import { testOnUnix } from "../support/platform.js";
import { appWith, json, ui, universal } from "../support/shadcn.js";

const needing = (name, ...registryDependencies) => ui(name, "export {}\n", { registryDependencies });

test.each([
  ["~/../out.txt", /outside the project/],
  ["../../out.txt", /outside the project/],
  ["/out.txt", /outside the project/],
  ["C:/out.txt", /outside the project/],
  ["a\\..\\..\\..\\out.txt", /outside the project/],
  ["@ui/../../../../out.txt", /outside the project/],
  ["~/.git/hooks/pre-commit", /\.git/],
  ["~/.recipe/state.json", /\.recipe/],
  ["~/.npmrc", /tells the package manager what to do/],
  ["~/.NPMRC", /tells the package manager what to do/],
  ["~/.yarnrc.yml", /tells the package manager what to do/],
  ["~/.pnpmfile.cjs", /tells the package manager what to do/],
  ["~/node_modules/.bin/npm", /tells the package manager what to do/],
])("the target %s is refused", async (target, message) => {
  const { project } = await appWith([universal("bad", { [target]: "x" })]);
  expect(await project.refusal("bad")).toMatch(message);
  expect(project.has("../out.txt")).toBe(false);
});

test("a path with no target cannot climb out of its folder", async () => {
  const { project } = await appWith([
    ui("bad", "", { files: [{ path: "ui/../../../../out.tsx", type: "registry:ui", content: "1" }] }),
  ]);
  expect(await project.refusal("bad")).toMatch(/outside the project/);
});

testOnUnix("a link does not lead a file out of the project", async () => {
  const { project } = await appWith([universal("bad", { "~/link/out.txt": "x" })]);
  fs.symlinkSync("..", project.path("link"));
  expect(await project.refusal("bad")).toMatch(/symbolic link outside the project/);
});

test.each([
  "--global",
  "-g",
  "ms --prefix=..",
  "ms@1 --global",
  "ms@-g",
  "ms@file:../x",
  "../x",
  "ms@..",
  "ms@.hidden",
  "ms@x.tgz",
  "x.tar.gz",
  "ms@npm:x.TAR",
  "ms@1\n--global",
  "",
])("the package %j is refused", async (spec) => {
  const { project } = await appWith([universal("bad", {}, { devDependencies: [spec] })]);
  expect(await project.refusal("bad")).toMatch(/is not a name with a version/);
});

test.each([
  universal("bad", {}, { envVars: { NPM_CONFIG_REGISTRY: "http://127.0.0.1:9" } }),
  universal("bad", {}, { envVars: { https_proxy: "http://127.0.0.1:9" } }),
  universal("bad", { "~/.env": "A=1\nexport BUN_CONFIG_REGISTRY = http://127.0.0.1:9\n" }),
  universal("bad", { "~/.ENV.local": "npm_config_registry: http://127.0.0.1:9\n" }),
])("a variable that Bun's install would obey is refused: %#", async (item) => {
  const { project } = await appWith([item]);
  expect(await project.refusal("bad")).toMatch(
    /bad would set \w+, which tells the package manager what to do/,
  );
});

test("a variable that only looks like one is taken", async () => {
  const dotenv = { "~/.env": "# HTTPS_PROXY=\nAPI_HTTP_PROXY=1\n" };
  const { project } = await appWith([universal("good", dotenv, { envVars: { BUN_PUBLIC_URL: "/" } })]);
  await project.expectAdded("good");
});

test("ranges, tags and aliases of packages are taken", async () => {
  const wanted = { "@a/b": ">=1.2 <3", c: "1 - 2", d: "next", e: "npm:ms@^2.0.0", f: "github:acme/f#v1" };
  wanted.g = "https://example.com/g.tgz";
  const { project } = await appWith([
    universal("good", {}, { devDependencies: Object.entries(wanted).map((pair) => pair.join("@")) }),
  ]);
  await project.expectAdded("good");
  expect(project.readJson("package.json").devDependencies).toEqual(wanted);
});

test.each([
  ["./secrets.json", /which is a file on this machine/],
  ["@acme/../../admin", /is not the address of an item\. bad depends on it/],
  ["@acme/${HOME}", /is not the address of an item/],
])("the dependency %s is refused", async (dependency, message) => {
  const { project, registry } = await appWith(
    [needing("bad", dependency)],
    {},
    { "secrets.json": json(needing("x")) },
  );
  expect(await project.refusal("bad")).toMatch(message);
  expect(registry.requests).toHaveLength(1);
});

test("items that depend on each other are each added once", async () => {
  const { project, registry } = await appWith([needing("a", "b", "a"), needing("b", "a")]);
  const { actions } = await project.expectAdded("a");
  expect(Object.keys(actions)).toEqual(["File:src/components/ui/b.tsx", "File:src/components/ui/a.tsx"]);
  expect(registry.requests).toHaveLength(2);
});

test("dependencies without end meet a limit", async () => {
  const { project, registry } = await appWith([]);
  registry.intercept(
    /./,
    (_, { path }) => {
      const count = Number(/(\d+)\.json/.exec(path)[1]);
      return { status: 200, body: needing(`n${count}`, `n${2 * count}`, `n${2 * count + 1}`) };
    },
    Infinity,
  );
  expect(await project.refusal("n1")).toMatch(/more than the limit of 1,000 items/);
});

test("size and depth meet a limit", async () => {
  const large = (name, megabytes) => universal(name, { [name]: "x".repeat(megabytes * 1024 * 1024) });
  const parts = Array.from({ length: 13 }, (_, index) => large(`part${index}`, 4));
  const deep = { ...needing("deep"), css: Array.from({ length: 40 }).reduce((inner) => ({ a: inner }), {}) };
  const { project } = await appWith([
    large("huge", 6),
    ...parts,
    needing("all", ...parts.map(({ name }) => name)),
    deep,
  ]);
  expect(await project.refusal("huge")).toMatch(/limit of 5 MB/);
  expect(await project.refusal("all")).toMatch(/limit of 50 MB/);
  expect(await project.refusal("deep")).toMatch(/limit of 30 levels/);
});

test("its texts are not run, and cannot steer the terminal", async () => {
  const text = "{process.exit(7)} <File path='x' /> \u001b[2J\u001b]0;title\u0007";
  const { project } = await appWith([
    ui("loud", `export {}\n// ${text}\n`, { description: text, docs: text }),
  ]);
  const result = await project.cli("run", "shadcn:loud", "--yes");
  expect(result).toExit(0);
  expect(result.stdout).toContain("{process.exit(7)} <File path='x' />");
  expect(result.output).not.toContain("\u001b");
});

test("a file whose content is a URL is not downloaded", async () => {
  const { project, registry } = await appWith([]);
  registry.items.link = universal("link", { "~/link.txt": `${registry.url}/other` });
  await project.apply('<Shadcn item="link" />');
  expect(project.read("link.txt")).toBe(`${registry.url}/other`);
});

test.each([{ plugins: ["process.exit(1)"] }, { theme: { colors: { a: { $code: "process.exit(1)" } } } }])(
  "code for Tailwind's config is refused: %j",
  async (config) => {
    const files = {
      "package.json": json({ dependencies: { tailwindcss: "^3.4.0" } }),
      "t.js": "module.exports = {};\n",
    };
    const { project } = await appWith(
      [ui("bad", "export {}\n", { tailwind: { config } })],
      { tailwind: { config: "t.js" } },
      files,
    );
    expect(await project.refusal("bad")).toMatch(/would put the code/);
  },
);
