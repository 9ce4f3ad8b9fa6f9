import { startRegistry } from "./servers/registry.js";
import { started } from "./support/environment.js";
import { environmentFor } from "./support/package-managers.js";
import { CliProject, file } from "./support/project.js";

const TOKEN = "npm_planted9f3KxQz71";
let open;
let team;

beforeAll(async () => {
  [open, team] = await Promise.all([started(startRegistry()), started(startRegistry({ token: TOKEN }))]);
  open.publish({ name: "@team/setup", version: "9.0.0" }, { "recipe.mdx": file("from", "public") });
  team.publish({ name: "@team/setup", version: "1.0.0" }, { "recipe.mdx": file("from", "private") });
});

const npmrc = (url) => `@team:registry=${url}/\n${url.slice("http:".length)}/:_authToken=\${TEAM_TOKEN}\n`;

async function runIn(files) {
  const project = new CliProject(files, { ...(await environmentFor("npm", open)), TEAM_TOKEN: TOKEN });
  open.requests.length = 0;
  const result = await project.json("run", "npm:@team/setup", "--yes", "--trust", "--cwd", "app");
  return { ...result, from: project.read("app/from") };
}

test.each([
  ["its .npmrc", (url) => ({ "app/.npmrc": npmrc(url), "app/package.json": "{}" })],
  ["its .npmrc, with no package.json", (url) => ({ "app/.npmrc": npmrc(url), "package.json": "{}" })],
  ["the .npmrc of the package around it", (url) => ({ ".npmrc": npmrc(url), "package.json": "{}" })],
  [
    "its workspace's .npmrc",
    (url) => ({
      ".npmrc": npmrc(url),
      "pnpm-workspace.yaml": "packages: [app]",
      "app/package.json": "{}",
      "app/.npmrc": "save-exact=true",
    }),
  ],
  [
    ".yarnrc.yml",
    (url) => ({
      "app/.yarnrc.yml": `npmScopes:\n  team:\n    npmRegistryServer: ${url}\n    npmAuthToken: \${TEAM_TOKEN:-none}\n`,
    }),
  ],
  [
    ".yarnrc",
    (url) => ({ "app/.yarnrc": `"@team:registry" "${url}"\n`, "app/.npmrc": npmrc(url).split("\n")[1] }),
  ],
  [
    "bunfig.toml",
    (url) => ({
      "app/bunfig.toml": `[install.scopes]\n"@team" = { url = "${url}", token = "$TEAM_TOKEN" }\n`,
    }),
  ],
  [
    "pnpm-workspace.yaml",
    (url) => ({
      "app/pnpm-workspace.yaml": `registries:\n  "@team": ${url}\n`,
      "app/.npmrc": npmrc(url).split("\n")[1],
    }),
  ],
])("a scope that the project maps in %s comes from there alone", async (_, files) => {
  expect(await runIn(files(team.url))).toMatchObject({ code: 0, from: "private" });
  expect(open.requests).toEqual([]);
});

test("with no such setting it comes from the user's registry", async () => {
  expect(await runIn({ "app/package.json": "{}" })).toMatchObject({ code: 0, from: "public" });
});

test.each([
  ["a token is missing", (url) => ({ "app/.npmrc": `@team:registry=${url}/\n` }), "E401"],
  ["the settings are broken", () => ({ "app/.yarnrc.yml": "npmScopes: [" }), "Cannot tell the registry from"],
  [
    "a variable is missing",
    () => ({ "app/.yarnrc.yml": "npmScopes: { team: { npmRegistryServer: '${UNSET}' } }" }),
    "is not set",
  ],
])("where %s it fails, and does not turn to the public registry", async (_, files, message) => {
  expect((await runIn(files(team.url))).errors).toMatchObject([
    { message: expect.stringContaining(message) },
  ]);
  expect(open.requests).toEqual([]);
});
