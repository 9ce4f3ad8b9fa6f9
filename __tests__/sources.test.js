import { pathToFileURL } from "node:url";
import { startGithub } from "./servers/github.js";
import { startRegistry } from "./servers/registry.js";
import { Reply, serveFiles } from "./servers/server.js";
import { started } from "./support/environment.js";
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
  const server = await started(serveFiles(files));
  return { spec: `${server.url}/kit/recipe.mdx`, resolved: `${server.url}/kit/recipe.mdx`, files, server };
}

async function fromGithub() {
  const github = await started(startGithub());
  github.addRepository("acme/kits", { files: FILES });
  return {
    spec: "github:acme/kits/kit/recipe.mdx#main",
    resolved: expect.stringMatching(/#[0-9a-f]{40}$/),
    env: github.env,
    github,
  };
}

async function fromNpm() {
  const registry = await started(startRegistry());
  registry.publish({ name: "@acme/kits", version: "1.2.3" }, FILES);
  return {
    spec: "npm:@acme/kits@^1.0.0/kit/recipe.mdx",
    resolved: "npm:@acme/kits@1.2.3/kit/recipe.mdx",
    env: { npm_config_registry: registry.url, npm_config_prefer_offline: "false" },
  };
}

async function fromGit() {
  const origin = new Project(FILES);
  await origin.git("init", "--initial-branch=main");
  await origin.commit();
  const spec = `git+${pathToFileURL(origin.root)}/kit/recipe.mdx#main`;
  return { spec, resolved: expect.stringMatching(/recipe\.mdx#[0-9a-f]{40}$/) };
}

test.each([
  ["a URL", fromUrl],
  ["github:", fromGithub],
  ["npm:", fromNpm],
  ["git", fromGit],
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

async function redirecting(location) {
  const server = await started(serveFiles({}));
  server.intercept(/./, () => new Reply(302, "", { location }), Infinity);
  return server.url;
}

test("a recipe whose URL redirects is where it ends: for its imports, its files and its trust", async () => {
  const { spec, files, server } = await fromUrl();
  files["/moved/name.ts"] = 'export { name } from "./inner.ts";';
  files["/moved/inner.ts"] = 'export const name = "moved.txt";';
  server.intercept(/lib\/name/, () => new Reply(301, "", { location: "/moved/name.ts" }), Infinity);
  const short = `${await redirecting(spec)}/latest`;
  const project = new Project();
  expect((await project.cli("plan", short)).stderr).toContain(`${spec} is not trusted yet`);
  expect(await project.cli("run", short, "--yes", "--trust")).toExit(0);
  expect(project.read("moved.txt")).toBe("Hello");
  expect(project.state().recipes).toMatchObject({ [short]: { source: short, resolved: spec } });
});

test.each([
  ["http://example.invalid/recipe.mdx", "which is not https"],
  ["file:///recipe.mdx", "which is not https"],
  ["/again", "redirects more than 20 times"],
])("a redirect to %s is refused", async (location, message) => {
  const { errors } = await new Project().json("plan", `${await redirecting(location)}/recipe.mdx`, "--trust");
  expect(errors).toMatchObject([{ message: expect.stringContaining(message) }]);
});

test.each([
  [422, { message: "No commit found for SHA: mian" }, {}, 'has no branch, tag or commit "main"'],
  [409, { message: "Git Repository is empty." }, {}, "is empty"],
  [404, { message: "Not Found" }, {}, "has no repository acme/kits"],
  [401, { message: "Bad credentials" }, {}, "rejected the token"],
  [
    403,
    { message: "API rate limit exceeded" },
    { "x-ratelimit-remaining": "0" },
    "rate limit has been reached",
  ],
  [403, { message: "Resource protected by organization SAML enforcement." }, {}, "SAML"],
  [503, { message: "Unavailable" }, {}, "answered 503"],
  [200, "<h1>Sign in</h1>", {}, "does not answer as GitHub's API does"],
])("github: tells a %i %j for what it is", async (status, body, headers, message) => {
  const { spec, env, github } = await fromGithub();
  github.intercept(/commits/, () => new Reply(status, body, headers));
  const { errors } = await new Project({}, env).json("plan", spec, "--trust");
  expect(errors).toMatchObject([{ message: expect.stringContaining(message) }]);
  expect(errors[0].hint).not.toContain("network");
});

test("github: takes a folder for no file, and sends its token to no other server", async () => {
  const { spec, env, github } = await fromGithub();
  const elsewhere = await started(serveFiles({ "/name.ts": 'export const name = "out.txt";' }));
  github.intercept(/name\.ts/, () => new Reply(302, "", { location: `${elsewhere.url}/name.ts` }));
  github.intercept(/hello/, () => new Reply(200, [{ name: "a", sha: "0f", _links: {} }]));
  expect((await new Project({}, env).json("plan", spec, "--trust")).errors).toMatchObject([
    { message: 'There is no file "hello.txt" beside the recipe.' },
  ]);
  expect(elsewhere.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
});

test("a login page is not taken for a recipe that declares nothing", async () => {
  const { spec, files } = await fromUrl();
  const project = new Project();
  expect(await project.cli("run", spec, "--yes", "--trust")).toExit(0);
  files["/kit/recipe.mdx"] = "<html><body><p>Please log in</p></body></html>";
  expect((await project.json("run", "--yes", "--trust")).errors[0].message).toContain("is a web page");
  expect(project.read("out.txt")).toBe("Hello");
});
