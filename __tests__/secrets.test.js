import { join } from "node:path";
import { startGithub } from "./servers/github.js";
import { command } from "./support/commands.js";
import { started } from "./support/environment.js";
import { file, CliProject, snapshotOf } from "./support/project.js";

const SECRET = "planted-9f3K/x+Qz71";
const NEXT = "rotated-77Hh2Lp0aa";
const recipe = (port = 80) => `<Input name="password" type="secret" />

The password is {inputs.password}, and the key is {env.SERVICE_KEY}.

<GitIgnore name=".env" />
<EnvVar name="SERVICE_KEY" />
<File path="config.yml" content={\`user: me\npassword: \${inputs.password}\na: 1\nb: 2\nport: ${port}\n\`} />
<File path="url" content={encodeURIComponent(inputs.password) + " " + btoa(env.SERVICE_KEY)} />
<JsonValue file="c.json" path="auth" value={{ key: env.SERVICE_KEY }} />
{void console.log("debug", inputs.password)}`;

function expectAbsent(text, ...secrets) {
  for (const secret of secrets)
    for (const form of [secret, encodeURIComponent(secret), btoa(secret)]) expect(text).not.toContain(form);
}

test("a planted secret is in no output, no cache and no committed state", async () => {
  const project = new CliProject(
    { "recipe.mdx": recipe(), ".env": "OTHER=neighbour-value\n" },
    { SERVICE_KEY: `${SECRET}-env` },
  );
  const given = ["-i", `password=${SECRET}`];
  let seen = "";
  for (const args of [
    ["plan", "--verbose"],
    ["plan", "--json"],
    ["run", "-y", "--verbose"],
  ]) {
    const result = await project.cli(...args, ...given);
    expect(result).toExit(0);
    seen += result.output;
  }
  seen += project.read(".recipe/state.json") + JSON.stringify(snapshotOf(project.env.XDG_CACHE_HOME));
  expect(project.read("config.yml")).toContain(SECRET);
  expect(project.read(".env")).toBe(`OTHER=neighbour-value\nSERVICE_KEY=${SECRET}-env\n`);
  expect([project.mode(".recipe/local"), project.read(".recipe/local/.gitignore")]).toEqual([0o700, "*\n"]);

  delete project.env.SERVICE_KEY;
  seen += (await project.cli("destroy", "recipe.mdx", "-y", "--verbose")).output;
  seen += (await project.cli("undo", "-y", "--verbose")).output + project.read(".recipe/state.json");
  expect(seen).toContain("********");
  expectAbsent(seen, SECRET, `${SECRET}-env`, "neighbour-value");
});

test("a secret is not saved, and one given on a later run wins without showing the old one", async () => {
  const project = new CliProject({}, { SERVICE_KEY: "key-of-the-service" });
  await project.apply(recipe(), "-i", `password=${SECRET}`);
  expect((await project.plan()).missing).toMatchObject([{ name: "password", type: "secret" }]);
  const { output } = await project.apply(undefined, "-i", `password=${NEXT}`);
  expect(project.read("config.yml")).toContain(`password: ${NEXT}\n`);
  expectAbsent(output + project.read(".recipe/state.json"), SECRET, NEXT);
});

test.each([
  ["the same machine", (project) => project],
  ["a teammate's clone", (project) => project.clone({ SERVICE_KEY: "key-of-the-service" })],
])("a file that holds a secret is updated and merged on %s", async (_, choose) => {
  const first = new CliProject({}, { SERVICE_KEY: "key-of-the-service" });
  await first.apply(recipe(), "-i", `password=${SECRET}`);
  const project = choose(first);
  project.edit("config.yml", "user: me", "# mine\nuser: me");
  const { output } = await project.apply(recipe(443), "-i", `password=${SECRET}`);
  expect(project.read("config.yml")).toBe(`# mine\nuser: me\npassword: ${SECRET}\na: 1\nb: 2\nport: 443\n`);
  expectAbsent(output + project.read(".recipe/state.json"), SECRET);
});

test.each([
  ["a thrown error", "export const Bad = () => { throw new Error(`No: ${env.API_TOKEN}`); };\n\n<Bad />"],
  [
    "a command's output",
    '<Command run="node" args={["-e", "console.log(process.env.API_TOKEN); process.exit(1)"]} />',
  ],
  ["a command's arguments", '<Command run="node" args={["-e", "process.exit(1)", env.API_TOKEN]} />'],
  ["a file's name", '<File path={env.API_TOKEN} content="" />'],
  ["a code frame", `<EnvVar name="OTHER_TOKEN" value="${SECRET}" fiel=".env" />`],
])("%s does not show it", async (_, mdx) => {
  const project = new CliProject({}, mdx.includes(SECRET) ? {} : { API_TOKEN: SECRET });
  const result = await project.run(mdx);
  expect(result).toExit(1);
  expectAbsent(result.output + project.read(".recipe/state.json"), SECRET);
});

test("a secret typed into the recipe keeps it out of the cache", async () => {
  const project = new CliProject();
  await project.apply(`<EnvVar name="A" value="${SECRET}" secret />`);
  const user = join(project.env.XDG_CACHE_HOME, "..");
  expectAbsent(project.read(".recipe/state.json") + JSON.stringify(snapshotOf(user)), SECRET);
});

test("what a recipe overwrote is not committed", async () => {
  const project = new CliProject({ "notes.txt": SECRET, "c.json": JSON.stringify({ a: NEXT }) });
  await project.apply(
    `${file("notes.txt", "new")}<JsonValue file="c.json" path="a" value={1} />`,
    "--on-conflict",
    "overwrite",
  );
  expectAbsent(project.read(".recipe/state.json"), SECRET, NEXT);
});

test("a secret that goes into a file which git does not ignore is warned of", async () => {
  const project = new CliProject({}, { API_TOKEN: SECRET });
  const warningsFor = async (mdx) => (await project.plan(mdx)).warnings.map(({ message }) => message);
  expect(await warningsFor('<EnvVar name="API_TOKEN" />')).toEqual([
    "The secret API_TOKEN goes into .env, which git does not ignore.",
  ]);
  expect(await warningsFor('<EnvVar name="API_TOKEN" />\n<GitIgnore name=".env*" />')).toEqual([]);
  expect(await warningsFor('<EnvVar name="PORT" value="80" />')).toEqual([]);
});

test("an answer that is used as a secret is not saved, however short", async () => {
  const project = new CliProject();
  await project.apply(
    '<Input name="pw" />\n<EnvVar name="DB_PASSWORD" value={inputs.pw} />',
    "-i",
    "pw=tulip",
  );
  expectAbsent(project.read(".recipe/state.json"), "tulip");
});

test("a new secret in a line of text replaces the old one", async () => {
  const project = new CliProject({ ".npmrc": "a=1\n" });
  const mdx = '<Input name="pw" type="secret" />\n<Text file=".npmrc" content={`auth ${inputs.pw}`} />';
  await project.apply(mdx, "-i", `pw=${SECRET}`);
  const { output } = await project.apply(mdx, "-i", `pw=${NEXT}`);
  expect(project.read(".npmrc")).toBe(`a=1\nauth ${NEXT}\n`);
  expectAbsent(output + (await project.destroy()).output, SECRET, NEXT);
  expect(project.read(".npmrc")).toBe("a=1\n");
});

test.each([
  [
    "escaped as JavaScript",
    { "c.js": "export default { a: 'b' }" },
    '<JsConfig file="c.js" path="pw" value={env.API_TOKEN} />',
    "ab'cd\\tulip42x",
  ],
  ["beside an edit", { ".npmrc": "//r/:_authToken=tulip42x\n" }, '<Text file=".npmrc" content="a=1" />'],
  [
    "in .env and in a command's output",
    { ".env": "A_TOKEN=tulip42x\n" },
    command("console.log(fs.readFileSync('.env', 'utf8').split('=')[1]); throw 1"),
  ],
  [
    "deep in a secret output",
    {},
    `export const found = async () => ({ login: { pass: "tulip" + "42x" } });
export const Db = defineResource({ type: "Db", id: () => "x", secrets: ["login"], read: found, create: found });
export const Use = () => <File path="a" content={useParent().login.pass} />;

<Db><Use /></Db>`,
  ],
])("a secret that is %s is masked", async (_, files, mdx, API_TOKEN = "") => {
  const project = new CliProject(files, { API_TOKEN });
  const { output } = await project.run(mdx);
  expect(output).toContain("********");
  expectAbsent(output + project.read(".recipe/state.json"), "tulip42x");
});

test.each(["undo", "destroy"])(
  "%s warns when git would no longer ignore the user's secret",
  async (command) => {
    const project = new CliProject();
    await project.apply('<GitIgnore name=".env" />');
    project.write(".env", `MY_SECRET=${SECRET}\n`);
    expect((await project[command]()).warnings).toMatchObject([
      { message: ".env holds a secret, and .gitignore will no longer ignore it." },
    ]);
  },
);

test.each([
  ['<File path="a" content={`t ${env.API_TOKEN}\\n`} />'],
  ['<JsonValue file="a.json" path="t" value={env.API_TOKEN} />'],
  ['<GithubRepo name="octo/site" description={`t ${env.API_TOKEN}`} />'],
])("on a clone, the secret that a new one replaces in %s is masked, by undo too", async (mdx) => {
  const { env } = await started(startGithub());
  const project = new CliProject({}, { ...env, API_TOKEN: SECRET });
  await project.apply(mdx);
  const clone = project.clone({ ...env, API_TOKEN: NEXT });
  const { output } = await clone.apply();
  const state = clone.read(".recipe/state.json");
  const undone = await clone.undo();
  expect(undone).toMatchObject({ code: 0, changes: [{ action: "update" }] });
  expectAbsent(output + state + undone.output + clone.read(".recipe/state.json"), SECRET, NEXT);
});
