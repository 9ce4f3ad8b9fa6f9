import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { serve, Reply } from "./servers/server.js";
import { started } from "./support/environment.js";
import { CliProject, file, Project } from "./support/project.js";

const BYTES = Buffer.from([0, 255, 13, 10, 200]);
let origin;
let bare;
let first;

beforeAll(async () => {
  origin = new Project({
    "recipe.mdx": file("out.txt", "one"),
    "kit/logo.mdx": '<File path="logo.bin" src="../logo.bin" />',
    "logo.bin": BYTES,
    ".gitattributes": "logo.bin export-ignore\n",
  });
  await origin.git("init", "--initial-branch=trunk");
  await origin.commit();
  await origin.git("tag", "--annotate", "v1", "--message", "One");
  await origin.git("branch", "old/line");
  first = (await origin.exec("git", "rev-parse", "HEAD")).stdout.trim();
  origin.write("recipe.mdx", file("out.txt", "two"));
  await origin.commit();
  await origin.git("clone", "--bare", ".", "../kits.git");
  await origin.git("-C", "../kits.git", "update-server-info");
  bare = origin.path("../kits.git");
});

const local = (rest = "") => `git+${pathToFileURL(origin.root)}${rest}`;
const run = (project, spec) => project.json("run", spec, "--yes", "--trust");

test.each([
  ["no ref", () => "", "two"],
  ["a branch", () => "#old/line", "one"],
  ["a tag", () => "#v1", "one"],
  ["a commit", () => `#${first}`, "one"],
  ["a shortened commit", () => `/recipe#${first.slice(0, 8)}`, "one"],
])("%s picks the commit", async (_, rest, text) => {
  const project = new CliProject();
  expect(await run(project, local(rest()))).toExit(0);
  expect(project.read("out.txt")).toBe(text);
  await project.expectClean();
});

test("another ref is the same recipe, and the copy is gone when the command ends", async () => {
  const project = new CliProject({ "../tmp/keep": "" });
  project.env.TMPDIR = project.path("../tmp");
  await run(project, local("#v1"));
  expect(Object.values(project.state().recipes)).toMatchObject([{ resolved: local(`/recipe.mdx#${first}`) }]);
  expect((await run(project, local("#trunk"))).actions).toEqual({ "File:out.txt": "update" });
  expect(Object.keys(project.state().recipes)).toEqual([local()]);
  expect(fs.readdirSync(project.env.TMPDIR)).toEqual(["keep"]);
});

test.each(["/kits.git/kit/logo.mdx", "/kits//kit/logo"])(
  "%s is fetched over http, with its bytes",
  async (path) => {
    const server = await started(
      serve((request) => {
        const served = request.path.replace(/^\/kits(?:\.git)?/, bare);
        return fs.existsSync(served) ? new Reply(200, fs.readFileSync(served)) : new Reply(404, "");
      }),
    );
    const project = new CliProject();
    expect(await run(project, `git+${server.url.replace("//", "//user-or-token@")}${path}#v1`)).toExit(0);
    expect(fs.readFileSync(project.path("logo.bin"))).toEqual(BYTES);
    expect(project.read(".recipe/state.json")).not.toContain("user-or-token");
    await project.expectClean();
  },
);

test.each([
  ["git+ssh://git@example.invalid:2222/team/kits.git#v1", /-p 2222 git@example.invalid .*'\/team\/kits.git'/],
  ["git+ssh://git@example.invalid:team/kits.git#v1", /git@example.invalid .*'team\/kits.git'/],
])("%s goes through the user's ssh", async (spec, asked) => {
  const project = new CliProject({}, { GIT_SSH_VARIANT: "ssh" });
  project.addProgram(
    "ssh",
    `fs.writeFileSync(${JSON.stringify(project.path("../asked"))}, process.argv.join(" "));
require("node:child_process").spawnSync("git", ["upload-pack", ${JSON.stringify(bare)}], { stdio: "inherit" });`,
  );
  project.env.GIT_SSH = project.path("../bin/ssh");
  expect(await run(project, spec)).toExit(0);
  expect([project.read("out.txt"), project.read("../asked")]).toEqual(["one", expect.stringMatching(asked)]);
});

test("run from a git hook, it leaves the user's repository alone", async () => {
  const project = new CliProject();
  await project.git("init");
  const before = project.everything();
  Object.assign(project.env, { GIT_DIR: project.path(".git"), GIT_WORK_TREE: project.root });
  project.env.GIT_OBJECT_DIRECTORY = project.path(".git/objects");
  expect(await project.cli("plan", local(), "--trust")).toExit(0);
  expect(project.everything()).toEqual(before);
});

test.each([
  [() => local("#trnuk"), 'has no branch, tag or commit "trnuk"'],
  [() => local("#abcdef12"), 'has no branch, tag or commit "abcdef12"'],
  [() => local("/kit"), "/kit.mdx was not found"],
  [() => `git+${pathToFileURL(origin.path("../none"))}`, "There is no git repository at"],
])("a wrong address says what is wrong: %#", async (spec, message) => {
  expect((await run(new CliProject(), spec())).errors).toMatchObject([
    { message: expect.stringContaining(message) },
  ]);
});

test.each([
  ["git+https://127.0.0.1:9/a.git#--upload-pack=x", "is not the name of a branch"],
  ["git+https://127.0.0.1:9/a.git#a:refs/heads/b", "is not the name of a branch"],
  ["git+https://127.0.0.1:9/a.git#", "is not the name of a branch"],
  ["git+ssh://-oProxyCommand=x/a.git", "could take for an option"],
  ["git+ssh://-oProxyCommand=x@host/a.git", "could take for an option"],
  ["git+ssh://%2doProxyCommand=x/a.git", "could take for an option"],
  ["git+ssh://host:-x/a.git", "could take for an option"],
  ["git+ext://x", "is not one of a git repository"],
  ["git+http://example.invalid/a.git", "uses plain http"],
  ["git+https://me:hunter2@127.0.0.1:9/a.git", "cannot hold a password"],
  ["git+https://127.0.0.1:9/team/kits/recipe.mdx", "where the repository ends"],
  ["git+file://kits", "takes an absolute path"],
])("%s is refused before git starts", async (spec, message) => {
  const project = new CliProject();
  project.addProgram("git", `fs.writeFileSync(${JSON.stringify(project.path("started"))}, "")`);
  const { errors, output } = await run(project, spec);
  expect(errors).toMatchObject([{ message: expect.stringContaining(message) }]);
  expect([project.has("started"), output.includes("hunter2")]).toEqual([false, false]);
});
