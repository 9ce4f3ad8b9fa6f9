import fs from "node:fs";
import { startGithub } from "./servers/github.js";
import { serveFiles } from "./servers/server.js";
import { started } from "./support/environment.js";
import { pack } from "./support/packages.js";
import { Project } from "./support/project.js";
import { Terminal } from "./support/terminal.js";

const FILES = {
  "kit/recipe.mdx": 'import { name } from "../lib/name.ts";\n\n<File path={name} src="hello.txt" />',
  "kit/hello.txt": "Hello",
  "lib/name.ts":
    'import fs from "node:fs";\nfs.writeFileSync("../ran", "");\nexport const name: string = "out.txt";',
};

async function fromUrl() {
  const files = Object.fromEntries(Object.entries(FILES).map(([path, text]) => [`/${path}`, text]));
  const { url } = await started(serveFiles(files));
  return { spec: `${url}/kit/recipe.mdx`, resolved: `${url}/kit/recipe.mdx`, files };
}

async function fromGithub() {
  const github = await started(startGithub());
  github.addRepository("acme/kits", { files: FILES });
  return {
    spec: "github:acme/kits/kit/recipe.mdx#main",
    resolved: expect.stringMatching(/#[0-9a-f]{40}$/),
    env: github.env,
  };
}

async function fromNpm() {
  const manifest = { name: "@acme/kits", version: "1.2.3" };
  const files = {
    "/kits.tgz": fs.readFileSync(
      await pack(new Project({ ...FILES, "package.json": JSON.stringify(manifest) }).root),
    ),
  };
  const { url } = await started(serveFiles(files));
  files["/@acme%2fkits"] = JSON.stringify({
    name: manifest.name,
    versions: { "1.2.3": { ...manifest, dist: { tarball: `${url}/kits.tgz` } } },
  });
  return {
    spec: "npm:@acme/kits@^1.0.0/kit/recipe.mdx",
    resolved: "npm:@acme/kits@1.2.3/kit/recipe.mdx",
    env: { npm_config_registry: url, npm_config_prefer_offline: "false" },
  };
}

test.each([
  ["a URL", fromUrl],
  ["github:", fromGithub],
  ["npm:", fromNpm],
])(
  "a recipe from %s runs no code until it is trusted, and then works with its imports and files",
  async (_, serveRecipe) => {
    const { spec, resolved, env } = await serveRecipe();
    const project = new Project({}, env);
    for (const args of [["plan"], ["validate"], ["run", "--yes"]]) {
      expect(await project.cli(...args, spec)).toMatchObject({
        code: 3,
        stderr: expect.stringContaining("--trust"),
      });
    }
    expect(project.has("../ran")).toBe(false);

    expect(await project.cli("run", spec, "--yes", "--trust")).toExit(0);
    expect(project.read("out.txt")).toBe("Hello");
    expect(Object.values(project.state().recipes)).toMatchObject([
      { source: spec, resolved, hash: expect.stringMatching(/^[0-9a-f]{64}$/) },
    ]);
    await project.expectClean();

    const clone = project.clone(env);
    expect([(await clone.cli("plan")).code, clone.has("../ran")]).toEqual([3, false]);
    expect(await clone.cli("destroy", spec, "--yes")).toExit(0);
    expect(clone.files()).toEqual({});
  },
);

test("a terminal shows where a recipe comes from, and asks again when an imported file has changed", async () => {
  const { spec, files } = await fromUrl();
  const project = new Project();
  const first = new Terminal(project, ["plan", spec]);
  await first.answer("Trust it?", "y");
  expect([await first.exitCode(), first.text.includes(spec)]).toEqual([0, true]);
  expect(await project.cli("run", spec, "--yes")).toExit(0);

  files["/lib/name.ts"] += "// changed";
  project.remove("../ran");
  const second = new Terminal(project, ["plan"]);
  await second.answer("Trust it?", "n");
  expect([await second.exitCode(), second.text.includes("has changed"), project.has("../ran")]).toEqual([
    3,
    true,
    false,
  ]);
});
