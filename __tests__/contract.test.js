import { startContentful } from "./servers/contentful.js";
import { startGithub } from "./servers/github.js";
import { Reply } from "./servers/server.js";
import { started } from "./support/environment.js";
import { file, Project } from "./support/project.js";

const MANIFEST = { "package.json": '{\n  "name": "site",\n  "scripts": {\n    "test": "jest"\n  }\n}\n' };
const GATSBY = { "gatsby-config.js": "module.exports = {\n  plugins: [`gatsby-plugin-a`],\n}\n" };
const VITE = {
  "vite.config.ts":
    "import { defineConfig } from 'vite'\n\nexport default defineConfig({\n  plugins: [],\n})\n",
};
const inRepo = (mdx) => `<GithubRepo name="octo/old">${mdx}</GithubRepo>`;
const inSpace = (mdx) => `<ContentfulSpace name="old">${mdx}</ContentfulSpace>`;
const post = (children = "") =>
  `<ContentfulContentType schema="type Post { title: String! }">${children}</ContentfulContentType>`;
const master = ({ contentful }) => contentful.space("old").environments.get("master");

const CUSTOM = `import { defineFileEdit, defineResource } from "mdx-recipe";
import fs from "node:fs";

export const Marker = defineResource({
  type: "Marker",
  local: true,
  id: ({ name }) => name,
  read: async ({ root }, { name }) => (fs.existsSync(root + "/" + name) ? { name } : undefined),
  create: async ({ root }, { name }) => (fs.writeFileSync(root + "/" + name, ""), { name }),
  destroy: async ({ root }, { name }) => fs.rmSync(root + "/" + name),
});

export const Banner = defineFileEdit({
  type: "Banner",
  file: ({ file }) => file,
  apply: (text, { line }) => (text.startsWith(line) ? text : line + text),
  revert: (text, { line }) => (text.startsWith(line) ? text.slice(line.length) : text),
});

`;

/** Each resource, in a world that has something of the user's. Unless `drift` says how, the world drifts back to its start. */
const resources = {
  File: { mdx: file("src/deep/a.txt", "A\n", "executable") },
  Directory: { mdx: '<Directory path="a/b" />' },
  GitIgnore: { mdx: '<GitIgnore name="dist/" />', files: { ".gitignore": "node_modules\r\n!keep" } },
  EnvVar: { mdx: '<EnvVar name="PORT" value="80" />', files: { ".env": "export A='1'" } },
  Text: { mdx: '<Text file="a.md" content="new" after="one" />', files: { "a.md": "one\ntwo\n" } },
  JsonValue: {
    mdx: '<JsonValue file="a.json" path="a.b" value={[1]} />',
    files: { "a.json": '{\n\t// note\n\t"a": { "b": 0 },\n}' },
  },
  YamlValue: {
    mdx: '<YamlValue file="a.yml" path="a.c" value="x" />',
    files: { "a.yml": "a:\n    b: 1 # note\n" },
  },
  JsImport: { mdx: '<JsImport file="vite.config.ts" from="x" default="x" />', files: VITE },
  JsConfig: {
    mdx: '<JsConfig file="vite.config.ts" path="plugins" value={code("x()")} append />',
    files: VITE,
  },
  NPMPackage: { mdx: '<NPMPackage name="ms" version="^2.0.0" />', files: MANIFEST },
  NPMScript: { mdx: '<NPMScript name="test" command="vitest" />', files: MANIFEST },
  NPMPackageJson: { mdx: '<NPMPackageJson name="engines" value={{ node: ">=20" }} />', files: MANIFEST },
  GatsbyPlugin: { mdx: '<GatsbyPlugin name="gatsby-plugin-a" options={{ test: /a/ }} />', files: GATSBY },
  GatsbySiteMetadata: { mdx: '<GatsbySiteMetadata name="title" value="Hi" />', files: GATSBY },
  GatsbyShadowFile: {
    mdx: '<GatsbyShadowFile theme="theme" path="src/a.js" />',
    files: { "node_modules/theme/src/a.js": "a" },
  },
  Command: { mdx: '<Command run="touch" args={["made"]} creates="made" undo={["rm", "made"]} />' },
  Marker: { mdx: `${CUSTOM}<Marker name="made" />` },
  Banner: { mdx: `${CUSTOM}<Banner file="a.js" line={"// Hi\\n"} />`, files: { "a.js": "run();\n" } },
  GithubRepo: {
    mdx: '<GithubRepo name="acme/new" description="Ours" />',
    drift: ({ github }) => (github.repository("acme/new").description = "Theirs"),
  },
  GithubLabel: {
    mdx: inRepo('<GithubLabel name="a/b #1" color="tomato" />'),
    drift: ({ github }) => github.repository("octo/old").labels.pop(),
  },
  GithubProject: {
    mdx: inRepo('<GithubProject name="Board" />'),
    drift: ({ github }) => (github.projects[0].title = "Other"),
  },
  GithubProjectColumn: {
    mdx: inRepo(
      '<GithubProject name="Board"><GithubProjectColumn name="A" /><GithubProjectColumn name="B" /></GithubProject>',
    ),
    drift: ({ github }) => github.projects[0].options.reverse(),
  },
  ContentfulSpace: {
    mdx: '<ContentfulSpace name="new" />',
    drift: ({ contentful }) => (contentful.space("new").name = "other"),
  },
  ContentfulEnvironment: {
    mdx: inSpace('<ContentfulEnvironment name="staging" />'),
    drift: ({ contentful }) => contentful.space("old").environments.delete("staging"),
  },
  ContentfulContentType: {
    mdx: inSpace(post()),
    drift: (world) => (master(world).types.get("post").fields[0].required = false),
  },
  ContentfulEntry: {
    mdx: inSpace(post('<ContentfulEntry id="one" fields={{ title: "One" }} />')),
    drift: (world) => (master(world).entries.get("one").fields.title["en-US"] = "Edited"),
  },
  ContentfulApiKey: {
    mdx: inSpace('<ContentfulApiKey name="Site" />'),
    drift: ({ contentful }) => contentful.space("old").keys.clear(),
  },
};

async function worldFor({ mdx, files }) {
  const [github, contentful] = await Promise.all([started(startGithub()), started(startContentful())]);
  github.addRepository("octo/old");
  contentful.addSpace("old");
  const project = new Project({ ...files, "recipe.mdx": mdx }, { ...github.env, ...contentful.env });
  const services = () =>
    JSON.stringify([github.repositories, github.projects, contentful.spaces], (_, value) =>
      value instanceof Map ? [...value] : value,
    );
  return {
    project,
    github,
    contentful,
    look: () => [project.files(), services()],
    writes: () => [...github.writes(), ...contentful.writes()],
  };
}

test("the contract covers every built-in resource", async () => {
  const notResources = ["Config", "ContentfulType", "Github", "Input", "Recipe", "RecipeError"];
  const components = Object.keys(await import("mdx-recipe")).filter(
    (name) => /^[A-Z]/.test(name) && !notResources.includes(name),
  );
  expect(Object.keys(resources)).toEqual(expect.arrayContaining(components));
});

describe.each(Object.entries(resources))("%s", (type, resource) => {
  test("plan writes nothing, apply matches the plan, a second run is empty, and drift shows", async () => {
    const world = await worldFor(resource);
    const { project } = world;
    const [before, everything] = [world.look(), project.everything()];
    const plan = await project.plan();
    expect(plan.changes).toContainEqual(
      expect.objectContaining({ type, action: expect.stringMatching(/create|update/) }),
    );
    expect([project.everything(), world.writes()]).toEqual([everything, []]);

    expect((await project.apply()).changes).toEqual(plan.changes);
    const after = [project.everything(), world.writes()];
    expect(world.look()).not.toEqual(before);
    expect((await project.run()).status).toBe("clean");
    expect([project.everything(), world.writes()]).toEqual(after);

    if (resource.drift) resource.drift(world);
    else {
      for (const path of Object.keys(project.files())) if (project.has(path)) project.remove(path);
      for (const [path, content] of Object.entries(resource.files ?? {})) project.write(path, content);
    }
    expect(await project.plan(undefined, "--check")).toExit(2);
  });

  test.each(["destroy", "undo"])("%s restores what was there", async (command) => {
    const world = await worldFor(resource);
    const before = world.look();
    await world.project.apply();
    expect(await world.project[command]("--allow-remote-delete")).toExit(0);
    expect(world.look()).toEqual(before);
    expect(world.project.has(".recipe/state.json")).toBe(false);
  });

  test("an interrupted apply can be repeated", async () => {
    const killOnce = `\n\n<Command run="sh" args={["-c", "test -e ../killed || { touch ../killed; kill -9 $PPID; }"]} />`;
    const world = await worldFor({ ...resource, mdx: resource.mdx + (resource.drift ? "" : killOnce) });
    const { project } = world;
    const before = world.look();
    const first = project.cli("run", "--yes", "--no-install");
    const killAfterWrite = async (proceed) => (
      await proceed(),
      first.child.kill("SIGKILL"),
      await first,
      new Reply(502, "")
    );
    world[type.startsWith("Github") ? "github" : "contentful"].intercept(
      ({ isWrite }) => isWrite,
      killAfterWrite,
    );
    expect((await first).signal).toBe("SIGKILL");

    await project.apply();
    await project.expectClean();
    expect(await project.destroy("--allow-remote-delete")).toExit(0);
    expect(world.look()).toEqual(before);
  });
});
