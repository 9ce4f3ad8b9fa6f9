import { Project, snapshotOf } from "../support/project.js";
import { Repository } from "../support/recording.js";

const KEY = "sk_9f8e7d6c5b4a3f2e1d";

/** The recipe, all that is beside it, and all that was printed. */
async function recordAll(repository, ...args) {
  const result = await repository.record(...args);
  const written = snapshotOf(repository.path(".."), (path) => path === "project");
  return { ...result, all: JSON.stringify(written) + result.output };
}

test("each value becomes a question, and no comment is copied", async () => {
  const repository = await Repository.of({ ".env": "KEPT=one\nPORT=1234\nOLD_TOKEN=bygone-77\n" });
  repository.write(".env", `KEPT=one\nPORT=5678\n# was hunter22\nAPI_KEY=${KEY}\nSITE=my-own-site\nEMPTY=\n`);
  const { all, inexact } = await recordAll(repository);
  expect(all).not.toMatch(new RegExp(`${KEY}|5678|1234|hunter22|my-own-site|bygone`));
  expect(inexact).toEqual([{ path: ".env", reason: "the same variables" }]);

  const project = new Project(repository.earlier);
  const { missing } = await repository.runIn(project);
  expect(missing.map(({ name }) => name).sort()).toEqual(["API_KEY", "SITE", "env_PORT"]);
  Object.assign(project.env, { API_KEY: "their-key", SITE: "theirs" });
  expect(await repository.runIn(project, "-i", "env_PORT=80")).toExit(0);
  expect(project.read(".env")).toBe("KEPT=one\nPORT=80\nAPI_KEY=their-key\nSITE=theirs\nEMPTY=\n");
});

test("an example file is never given the real value", async () => {
  const repository = await Repository.of({ ".gitignore": ".env\n" });
  repository.change({
    ".env.example": "# From the dashboard\n# API_KEY=older-one\nAPI_KEY=placeholder\n",
    ".env": `API_KEY=${KEY}\nUNRELATED=mine\n`,
  });
  const { all, leftOut } = await recordAll(repository);
  expect(all).not.toMatch(new RegExp(`${KEY}|placeholder|older-one`));
  expect(leftOut).toEqual([
    { path: ".env", reason: "git ignores it, and the change does not mention UNRELATED" },
  ]);
  const project = new Project(repository.earlier, { API_KEY: "their-key-123" });
  expect(await repository.runIn(project)).toExit(0);
  expect(project.read(".env")).toBe("API_KEY=their-key-123\n");
  expect(project.read(".env.example")).toBe("# From the dashboard\nAPI_KEY=\n");
});

test("one name in two files is two questions", async () => {
  const repository = await Repository.of({ "a.txt": "" });
  repository.change({ ".env": "HOST=here\n", ".env.production": "HOST=there\n" });
  await repository.record();
  const project = await repository.appliedTo({}, "-i", "env_HOST=a", "-i", "env_production_HOST=b");
  expect([project.read(".env"), project.read(".env.production")]).toEqual(["HOST=a\n", "HOST=b\n"]);
});

test("a secret that also stands in a file, or in a commit's message, is not copied from there", async () => {
  const repository = await Repository.of({ ".gitignore": ".env\n", "a.json": "{}\n" });
  repository.write(".env", `API_KEY=${KEY}\n`);
  await repository.commitAs(`Use ${KEY}`, { "a.json": `{ "key": "${KEY}" }\n`, "b.js": `use("${KEY}");\n` });
  const { all, warnings } = await recordAll(repository, "HEAD~..HEAD");
  expect(all).not.toContain(KEY);
  expect(warnings[0].message).toContain("The value of API_KEY also stands in");
  const project = new Project(repository.earlier, { API_KEY: "their-key-123" });
  expect(await repository.runIn(project)).toExit(0);
  expect(project.read("b.js")).toBe('use("their-key-123");\n');
});

test.each([
  ["in a binary file", Buffer.from(`\0${KEY}`)],
  ["as base64", Buffer.from(KEY).toString("base64")],
])("a secret %s is refused", async (_, content) => {
  const repository = await Repository.of({ "a.txt": "" });
  repository.change({ ".env": `API_KEY=${KEY}\n`, data: content });
  expect(await repository.refusal("--from", "HEAD")).toMatch(/data holds the value of API_KEY.*--skip data/);
});

test("a word that may be a password is warned of, as are the lines of a script", async () => {
  const repository = await Repository.of({ "a.txt": "" });
  repository.change({
    ".envrc": "use flake\nexport DB=pg://me:letmein@db\n",
    "compose.yml": "pass: letmein\n",
  });
  expect((await repository.record()).warnings.map(({ message }) => message)).toEqual([
    "What the recipe holds of compose.yml may include a secret.",
    "Of .envrc, only the variables are recorded.",
  ]);
});

test("no value of an earlier commit, or of a renamed file, gets into a patch", async () => {
  const variables = "A=first-value\nB=second-value\nC=third-value\n";
  const repository = await Repository.of({ ".env": variables });
  await repository.commitAs("Add", { ".env": `${variables}D=fourth-value\n` });
  await repository.commitAs("Move", { ".env": undefined, ".env.local": `${variables}D=fifth-value\n` });
  const { all, tags } = await recordAll(repository, "HEAD~2..HEAD");
  expect(all).not.toContain("-value");
  expect(tags).toContain('<Move from=".env" to=".env.local" />');
});

test.each([
  [".env.local", ["--only", "src"]],
  [".env.local", ["--skip", ".env*"]],
  [".env", ["--skip", ".env"]],
  [".env.local", ["--cwd", "src"]],
  ["other/.env", ["--only", "src"]],
])("a secret of %s is known in spite of %j", async (path, flags) => {
  const repository = await Repository.of({ ".gitignore": ".env.local\n" });
  repository.change({ [path]: `API_KEY=${KEY}\n`, "src/a.js": `use("${KEY}");\n` });
  const { file } = await repository.json("new", "made", "--from", "HEAD", ...flags);
  expect(repository.read(file)).toContain('use("${env.API_KEY}")');
});

test("a random value is a secret, whatever its name, here and where the recipe runs", async () => {
  const repository = await Repository.of({ ".gitignore": ".env\n" });
  repository.change({ ".env": `STRIPE_SK=${KEY}\n`, "a.js": `use(process.env.STRIPE_SK ?? "${KEY}");\n` });
  expect((await recordAll(repository)).all).not.toContain(KEY);
  const project = new Project(repository.earlier, { STRIPE_SK: "their-key-123" });
  const { stdout } = await repository.runIn(project);
  expect(project.read("a.js")).toContain("their-key-123");
  expect(stdout + project.read(".recipe/state.json")).not.toContain("their-key-123");
});

test.each([
  [".env-local", "A=my-value\n"],
  [".env~", "A=my-value\n"],
  [".ENV", "A=my-value\n"],
  ["prod.ENV", "A=my-value\n"],
  [".flaskenv", "A=my-value\n"],
  [".env", "A=-----BEGIN KEY-----\nfirst\nmy-value=\n-----END KEY-----\n"],
])("nothing of %s with %j is copied", async (path, text) => {
  const repository = await Repository.of({ "a.txt": "" });
  repository.write(path, text);
  expect((await recordAll(repository)).all).not.toContain("my-value");
});

test("a secret is known from a dotenv file in a legacy encoding", async () => {
  const repository = await Repository.of({ ".gitignore": ".env\n" });
  repository.change({
    ".env": Buffer.from(`# caf\xe9\nAPI_KEY=${KEY}\n`, "latin1"),
    "a.js": `use("${KEY}");\n`,
  });
  expect((await recordAll(repository)).all).not.toContain(KEY);
});
