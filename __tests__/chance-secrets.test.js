import { startGithub } from "./servers/github.js";
import { started } from "./support/environment.js";
import { Project } from "./support/project.js";

const STATE = ".recipe/state.json";
const SEAL = "«secret:DB_PASSWORD»";
const UNRELATED = "zqxjkvw";
const FILES = { "package.json": '{\n  "name": "app"\n}\n', ".gitignore": ".env\n", "notes.txt": "first\n" };

/** All that a user sees and commits, from the first plan to a destroy on a clone. */
async function lifeOf(mdx, password, { files, env, flags = [] } = {}) {
  const project = new Project({ ...FILES, ...files, "recipe.mdx": mdx }, { ...env, DB_PASSWORD: password });
  const before = project.files();
  const seen = {};
  const record = async (name, place, ...args) => {
    const result = await place.cli(...args, "--no-install");
    expect(result).toExit(0);
    seen[name] = result.stdout + result.stderr;
    seen[`state after ${name}`] = place.read(STATE);
  };
  await record("plan", project, "plan", "recipe.mdx", "--json", ...flags);
  await record("run", project, "run", "recipe.mdx", "-y", "--verbose", ...flags);
  await record("second plan", project, "plan", "--check");
  const clone = project.clone();
  await record("destroy on a clone", clone, "destroy", "recipe.mdx", "-y", "--verbose");
  await record("destroy", project, "destroy", "recipe.mdx", "-y", "--verbose");
  expect(project.files()).toEqual(before);
  await record("undo", project, "undo", "-y", "--verbose");
  return { seen, clone, before };
}

/** What is seen is the same whatever the password, so it neither shows the password nor points at it. */
async function expectNoTrace(mdx, password, options) {
  const [life, control] = await Promise.all([password, UNRELATED].map((word) => lifeOf(mdx, word, options)));
  expect(life.seen).toEqual(control.seen);
  expect(JSON.stringify(control.seen)).not.toContain(UNRELATED);
  return life;
}

const BY_CHANCE = `Installs postgres, and \`postgres\` is its name.

<NPMPackage name="postgres" />
<NPMScript name="postgres" command="docker run postgres:16" />
<File path="db/postgres.yml" content={"image: postgres\\nlinks:\\n  - postgres\\n"} />
<File path="copied.yml" src="./template.yml" />
<Text file="notes.txt" content="postgres runs here" />
<GitIgnore name="postgres" />
<JsonValue file="c.json" path="db.driver" value="postgres" />
<YamlValue file="c.yml" path="services" value="postgres" append />
<JsImport file="db.js" from="postgres" default="postgres" />
<EnvVar name="DB_USER" value="postgres" file="public.env" />
<Command run="echo" args={["postgres", "--role", "postgres"]} />
`;

test.each([
  ["an <EnvVar>", '<EnvVar name="DB_PASSWORD" />'],
  ["a read of the variable", "{env.DB_PASSWORD && null}"],
])("chance matches of a secret from %s leave no trace, and a clone can destroy", async (_, declaration) => {
  const files = { "template.yml": "db:\n  - postgres\n  - user: postgres\n", "db.js": "export {};\n" };
  const { clone, before } = await expectNoTrace(`${declaration}\n\n${BY_CHANCE}`, "postgres", { files });
  const { ".env": _dotenv, ...left } = clone.files();
  expect(left).toEqual(before);
});

test("real uses are hidden, and the chance matches beside them are not", async () => {
  const mdx = `<Input name="user" />

export const compose = (password) => \`db:
  image: postgres
  environment:
    POSTGRES_USER: postgres
    POSTGRES_PASSWORD: \${password}
\`;

The password is {env.DB_PASSWORD}.

<NPMPackage name="postgres" />
<File path="docker-compose.yml" content={compose(env.DB_PASSWORD)} />
<File path="url" content={\`postgres://postgres:\${env.DB_PASSWORD}@localhost/postgres\\n\`} />
<File path="bare" content={env.DB_PASSWORD} />
<File path="role" content={\`role \${inputs.user}\\n\`} />
<JsonValue file="a.json" path="postgres" value={env.DB_PASSWORD} />
<JsonValue file="b.json" path="db" value={{ user: "postgres", login: env.DB_PASSWORD }} />
<JsonValue file="c.json" path="driver" value="postgres" />
<JsonValue file="c.json" path="other" value={env.DB_PASSWORD} />
<Text file="notes.txt" content={\`psql -U postgres -W \${env.DB_PASSWORD}\`} />
<NPMScript name="db" command={\`mysql -p\${env.DB_PASSWORD} postgres\`} />
<EnvVar name="COPY" value={env.DB_PASSWORD} />
{void console.log(env.DB_PASSWORD)}`;
  const project = new Project({ ...FILES, "recipe.mdx": mdx });
  const seenWith = async (password) => {
    const place = project.clone({ DB_PASSWORD: password });
    const seen = [];
    for (const args of [["run", "recipe.mdx", "-i", "user=postgres"], ["destroy", "recipe.mdx"], ["undo"]]) {
      const result = await place.cli(...args, "-y", "--verbose", "--no-install");
      expect(result).toExit(0);
      seen.push(result.stdout, result.stderr, place.read(STATE));
    }
    return seen;
  };
  const [seen, control] = await Promise.all(["postgres", UNRELATED].map(seenWith));
  expect(seen).toEqual(control);
  expect(control.join()).not.toContain(UNRELATED);
  expect(seen[2]).toContain(`POSTGRES_USER: postgres\\n    POSTGRES_PASSWORD: ${SEAL}`);
});

test.each(["path", "value", "name", "json", "file", "text", "created", "secret", "password", "test"])(
  "the password %s leaves the state's own words alone",
  async (password) => {
    const mdx = `<EnvVar name="DB_PASSWORD" file="a.env" />
<NPMPackage name="left-pad" version="latest" />
<JsonValue file="c.json" path="db.password" value={env.DB_PASSWORD} />
<File path="a.txt" content={\`password: \${env.DB_PASSWORD}\\n\`} />`;
    const seenWith = async (DB_PASSWORD) => {
      const project = new Project({ ...FILES, "recipe.mdx": mdx }, { DB_PASSWORD });
      const { output } = await project.apply();
      const state = project.read(STATE);
      return [output, state, (await project.destroy()).output, project.files()];
    };
    const [seen, control] = await Promise.all([password, UNRELATED].map(seenWith));
    expect(seen).toEqual(control);
  },
);

test.each(["postgres", "password"])("real uses of %s that look like chance are hidden", async (word) => {
  const mdx = `export const Uses = ({ password }) => <>
  <JsonValue file="a.json" path="login" value={password} />
  <File path="b" content={\`login: \${password}\\n\`} />
  <JsonValue file="c.json" path="db" value={{ [password]: 1, login: password }} />
  <File path="e" content={\`the \${password}s\\n\`} />
  {void console.log(["the", password].join(" "), [password, " refused"].join(":"))}
</>;

# {env.DB_PASSWORD}

Use the {env.DB_PASSWORD} word.

<NPMPackage name="postgres" />
<Uses password={env.DB_PASSWORD} />
<File path="d" content={\`\${env.DB_PASSWORD} postgres\\n\`} />
<JsonValue file="f.json" path="login" value={env.DB_PASSWORD ?? "postgres"} />`;
  await expectNoTrace(mdx, word);
});

test("a command keeps its chance arguments and hides its real one", async () => {
  const mdx = `<Input name="pw" type="secret" />
<Command run="echo" args={["postgres", "-U", "postgres", "-W", inputs.pw]} />`;
  const project = new Project();
  const { changes } = await project.apply(mdx, "-i", "pw=postgres");
  expect(changes).toMatchObject([
    {
      address: "Command:echo postgres -U postgres -W «secret:pw»",
      title: "$ echo postgres -U postgres -W ********",
    },
  ]);
  expect(Object.values(project.state().resources)[0].applied.args.join(" ")).toBe(
    "postgres -U postgres -W «secret:pw»",
  );
});

test("a remote name that equals the secret is shown, and a clone destroys it without the secret", async () => {
  const { env } = await started(startGithub());
  const project = new Project(FILES, { ...env, DB_PASSWORD: "postgres" });
  const { output } = await project.apply(
    '<EnvVar name="DB_PASSWORD" />\n<GithubRepo name="octo/postgres"><GithubLabel name="postgres" color="336791" /></GithubRepo>',
  );
  expect(output.replace("DB_PASSWORD=********", "") + project.read(STATE)).not.toMatch(/\*{8}|«secret/);
  const clone = project.clone(env);
  clone.remove(".env");
  expect(await clone.destroy("--allow-remote-delete")).toExit(0);
});

test("an error shows the recipe's own words, and hides the secret that it quotes", async () => {
  const project = new Project(FILES, { DB_PASSWORD: "postgres" });
  const { errors } = await project.run(
    'export const Bad = () => { throw new Error(`Refused: ${env.DB_PASSWORD}`); };\n\n<Bad />\n<NPMPackage name="postgres" dev="x" />',
  );
  expect(errors[0].message).toContain("Refused: ********");
  expect(errors[1].frame).toContain('<NPMPackage name="postgres"');
});

test("a frame hides a secret that is typed into an element of any type", async () => {
  const { output } = await new Project().run(
    '<Vault\n  name="DB_PASSWORD" value="tulip" token="daisy" />\n<Vault name="B_TOKEN" value="tulip" token="daisy" />',
  );
  expect(output).toContain("B_TOKEN");
  expect(output).not.toMatch(/tulip|daisy/);
});

test("a weak secret that names a file is refused", async () => {
  const project = new Project({}, { DB_PASSWORD: "postgres" });
  const { errors, output } = await project.run('<File path={`${env.DB_PASSWORD}.txt`} content="" />');
  expect(errors).toMatchObject([{ message: expect.stringContaining("A secret is part of the name") }]);
  expect(output).not.toContain("postgres");
});

test("of two answers that equal the secret, only the one that is used as it goes unsaved", async () => {
  const project = new Project(FILES, { DB_PASSWORD: "postgres" });
  await project.apply(
    `<Input name="user" />\n<Input name="word" />\n<EnvVar name="DB_PASSWORD" />
<EnvVar name="DB_USER" value={inputs.user} />\n<EnvVar name="OTHER_PASSWORD" value={inputs.word} />`,
    ..."-i user=postgres -i word=postgres".split(" "),
  );
  expect(Object.values(project.state().recipes)[0].answers).toEqual({ user: "postgres" });
});

test("a state that has sealed the words of its addresses is destroyed on a clone", async () => {
  const project = new Project(FILES);
  const before = project.files();
  await project.apply(`<NPMPackage name="postgres" />\n<GitIgnore name="postgres" />
<NPMScript name="postgres" command="docker run postgres" />\n<Text file="notes.txt" content="run postgres" />`);
  const state = project.state();
  for (const record of Object.values(state.resources))
    for (const field of ["applied", "memo", "steps"].filter((name) => name in record))
      record[field] = JSON.parse(JSON.stringify(record[field]).replaceAll("postgres", SEAL));
  project.write(STATE, JSON.stringify(state));
  const clone = project.clone();
  expect(await clone.destroy()).toExit(0);
  expect(clone.files()).toEqual(before);
});
