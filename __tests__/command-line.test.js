import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { CHECKOUT } from "./support/environment.js";
import { file, CliProject, until } from "./support/project.js";

const RECIPE = file("a.txt", "A\n");

test("--version and --help", async () => {
  const project = new CliProject();
  expect((await project.cli("--version")).stdout.trim()).toBe(
    JSON.parse(fs.readFileSync(join(CHECKOUT, "package.json"))).version,
  );
  expect((await project.cli("--help")).stdout).toMatch(/run \[recipe\][^]*Examples:[^]*Exit codes:/);
  expect((await project.cli("--help")).stdout).toBe((await project.cli("help")).stdout);
  expect((await project.cli("run", "--help")).stdout).toMatch(/--on-conflict[^]*Examples:/);
});

test.each([
  [["run", "recipe.mdx", "–yes"], "typographic dash"],
  [["run", "—yes"], "typographic dash"],
  [["run", "recipe.mdx", "stray", "--yes"], 'no recipe "stray"'],
  [["run", "recipe.mdx", "--yes", "-i", "title=My", "blog"], "Too many arguments after -i"],
  [["run", "--yes", "--input=title=My", "blog", "recipe.mdx"], "Too many arguments after --input"],
  [["run", "recipe.mdx", "--yess"], "Unknown option"],
  [["rnu"], "Did you mean run?"],
  [["run", "blgo", "--yes"], 'Did you mean "blog"?'],
  [["run", "recipe.mdx", "--yes", "--on-conflict", "mine"], "Allowed choices"],
  [["run", "recipe.mdx", "--yes", "--cwd", "recipe.mdx"], "not a folder"],
  [["run", "recipe.mdx", "--yes", "--only", "File:b*"], "matches no resource"],
  [["destroy", "recipe.mdx", "--yes"], "has not been applied"],
  [["completion", "tcsh"], "bash, zsh or fish"],
])("%j is refused, in words or as JSON, and nothing is written", async (args, words) => {
  const project = new CliProject({ "recipe.mdx": RECIPE });
  const before = project.everything();
  const result = await project.cli(...args);
  expect(result).toExit(1);
  expect(result.stderr).toContain(words);
  expect(await project.json(...args)).toMatchObject({
    code: 1,
    formatVersion: 1,
    status: "failed",
    errors: [{}],
  });
  expect(project.everything()).toEqual(before);
});

test("the JSON document and the exit codes follow a recipe through its life", async () => {
  const project = new CliProject({ "recipe.mdx": RECIPE });
  const change = { address: "File:a.txt", type: "File", action: "create", step: 1, diff: "+A" };
  expect(await project.json("plan")).toMatchObject({
    code: 0,
    formatVersion: 1,
    status: "changes",
    changes: [change],
    missing: [],
    errors: [],
  });
  expect(await project.json("plan", "--check")).toMatchObject({ code: 2, status: "changes" });
  expect(await project.json("run")).toMatchObject({ code: 3, status: "needs-input", changes: [change] });
  expect(project.has(".recipe")).toBe(false);
  expect(await project.json("run", "--yes")).toMatchObject({ code: 0, status: "applied", changes: [change] });
  expect(await project.json("run")).toMatchObject({
    code: 0,
    status: "clean",
    changes: [{ action: "none" }],
  });
  expect((await project.json("list")).applied).toMatchObject([{ name: "./recipe.mdx", resources: 1 }]);
});

test.each([
  ['console.log("noise"), process.stdout.write("more")', 0],
  ["process.exit(0)", 1],
  ['Promise.reject(new Error("stray"))', 1],
])("standard output stays one JSON document after %s", async (code, exit) => {
  expect(await new CliProject().plan(`export const x = (${code});\n\n${RECIPE}`)).toMatchObject({
    code: exit,
    formatVersion: 1,
  });
});

test("a conflict under --yes never waits, and names the flag that settles it", async () => {
  const project = new CliProject({ "recipe.mdx": RECIPE + file("b.txt", "B"), "a.txt": "mine\n" });
  const result = await project.cli("run", "--yes");
  expect(result).toExit(3);
  expect(result.stderr).toContain("--on-conflict");
  expect(project.files()).toEqual({ "a.txt": "644 mine\n" });
});

test.each([
  ["keep", 0, "mine\n"],
  ["overwrite", 0, "A\n"],
  ["fail", 3, "mine\n"],
])("--on-conflict %s exits %i", async (how, code, content) => {
  const project = new CliProject({ "a.txt": "mine\n" });
  expect(await project.run(RECIPE, "--on-conflict", how)).toExit(code);
  expect(project.read("a.txt")).toBe(content);
});

test("--only, --skip and --forget can each be repeated", async () => {
  const project = new CliProject();
  const repeated = (flag, ...names) => names.flatMap((name) => [flag, `File:${name}`]);
  const mdx = ["a", "b", "c", "d", "e"].map((name) => file(name, "")).join("");
  await project.apply(mdx, ...repeated("--only", "[a-c]", "d"), ...repeated("--skip", "b", "c"));
  expect(Object.keys(project.files())).toEqual(["a", "d"]);
  await project.apply(file("e", ""), ...repeated("--forget", "a", "d"));
  expect(Object.keys(project.files())).toEqual(["a", "d", "e"]);
  expect(Object.keys(project.state().resources)).toEqual(["File:e"]);
});

test("run creates --cwd, plan does not, and the recipe's path starts from the shell's folder", async () => {
  const project = new CliProject({ "recipe.mdx": RECIPE });
  expect(await project.cli("plan", "recipe.mdx", "--cwd", "new/site")).toExit(0);
  expect(project.has("new")).toBe(false);
  await project.apply(undefined, "--cwd", "new/site");
  expect(project.read("new/site/a.txt")).toBe("A\n");
  await project.expectClean("--cwd", "new/site");
});

test("with no recipe: those in the state, else the only one, else the list", async () => {
  const project = new CliProject({ "one.mdx": file("one", ""), "two.mdx": file("two", "") });
  const listed = await project.cli("run");
  expect(listed).toExit(3);
  expect(listed.stderr).toMatch(/one.mdx, two.mdx, biome, blog/);
  await project.cli("run", "one.mdx", "-y");
  await project.cli("run", "two", "-y");
  expect((await project.json("plan")).actions).toEqual({ "File:one": "none", "File:two": "none" });
});

test("piped output is plain and complete, and a closed pipe is a quiet exit", async () => {
  const project = new CliProject(
    { "recipe.mdx": file("long", `${"line\n".repeat(30_000)}\x1B[2Jlast\n`) },
    { FORCE_COLOR: "1" },
  );
  const { stdout } = await project.cli("plan");
  expect(stdout.match(/\+ line/g)).toHaveLength(30_000);
  expect(stdout).toContain("␛[2Jlast");
  expect(stdout).not.toContain("\x1B");
  const running = project.cli("plan");
  running.child.stdout.once("data", () => running.child.stdout.destroy());
  const piped = await running;
  expect(piped).toMatchObject({ code: 0, stderr: "", stdout: expect.stringMatching(/^1 {2}\+ long\n/) });
  expect(piped.stdout.length).toBeLessThan(stdout.length);
});

test("--profile shows where the time went", async () => {
  const project = new CliProject({ "recipe.mdx": RECIPE });
  expect((await project.cli("run", "-y", "--profile")).stderr).toMatch(
    /start-up +\d+ ms[^]*render[^]*apply[^]*peak memory/,
  );
});

describe("for authors", () => {
  test("new writes a starter that runs, and never overwrites", async () => {
    const project = new CliProject();
    expect(await project.cli("new", "my-setup")).toExit(0);
    expect(await project.cli("new", "my-setup.mdx")).toExit(1);
    expect(await project.cli("run", "-y")).toExit(0);
    expect(project.read("hello.txt")).toBe("Hello, world!\n");
  });

  test("validate checks branches that are not taken, with no answers and no network", async () => {
    const project = new CliProject({
      "good.mdx":
        '<GithubRepo name="a/b"><GithubLabel name={inputs.label} /></GithubRepo>\n<File path="a" src="https://example.invalid/a" />',
      "bad.mdx": '{inputs.rare && <Fiel path="a" />}\n\n{false && <File path="a" contnet="" />}',
    });
    expect(await project.cli("validate", "good.mdx")).toMatchObject({
      code: 0,
      stdout: "✓ good.mdx is valid.\n",
    });
    const { code, errors } = await project.json("validate", "good.mdx", "bad.mdx");
    expect([code, ...errors.map(({ hint }) => hint)]).toEqual([
      1,
      "Did you mean <File>?",
      'Did you mean "content"?',
    ]);
  });

  test("every built-in recipe is valid", async () => {
    const project = new CliProject();
    const { builtIn } = await project.json("list");
    const result = await project.json("validate", ...builtIn.map(({ name }) => name));
    expect(result).toMatchObject({ code: 0, errors: [], warnings: [] });
  });

  test("plan --watch follows imports and survives errors", async () => {
    const project = new CliProject({
      "recipe.mdx": 'import { name } from "./name.js";\n\n<File path={name} content="" />',
      "name.js": 'export const name = "first";',
    });
    const watching = project.cli("plan", "recipe.mdx", "--watch");
    const rounds = (count) => until(() => watching.soFar.output.split("Watching").length > count);
    await rounds(1);
    project.write("name.js", "export const name = ;");
    await rounds(2);
    project.write("name.js", 'export const name = "second";');
    await until(() => watching.soFar.output.includes("+ second"));
    watching.child.kill("SIGINT");
    expect(await watching).toMatchObject({ code: 130, stderr: expect.stringContaining("name.js:1:") });
  });

  (spawnSync("bash", ["--version"]).error ? test.skip : test)(
    "the bash completion offers commands, flags and recipes",
    async () => {
      const project = new CliProject({ "mine.mdx": "" });
      const { stdout: script } = await project.cli("completion", "bash");
      const complete = async (...words) => {
        const call = `COMP_WORDS=(recipe ${words.join(" ")}); COMP_CWORD=${words.length}; _recipe; echo "\${COMPREPLY[@]}"`;
        return (await project.exec("bash", "-c", `${script}\n${call}`)).stdout.trim();
      };
      expect([
        await complete("de"),
        await complete("plan", "--ch"),
        await complete("run", "bl"),
        await complete("run", "mi"),
      ]).toEqual(["destroy", "--check", "blog", "mine.mdx"]);
      expect((await project.cli("completion", "zsh")).stdout).toContain("#compdef recipe");
      expect((await project.cli("completion", "fish")).stdout).toContain("-l allow-remote-delete");
    },
  );
});

describe("the compile cache", () => {
  const entriesOf = (project) => {
    const folder = join(project.env.XDG_CACHE_HOME, "mdx-recipe");
    return fs.readdirSync(folder).map((name) => join(folder, name));
  };

  test("is keyed by content, and survives corruption", async () => {
    const project = new CliProject();
    await project.plan(RECIPE);
    await project.plan(file("b", ""));
    expect(entriesOf(project)).toHaveLength(2);
    for (const entry of entriesOf(project))
      fs.writeFileSync(entry, fs.readFileSync(entry, "utf8").replace("a.txt", "z.txt"));
    expect((await project.plan(RECIPE)).actions).toEqual({ "File:a.txt": "create" });
  });

  test("is bounded", async () => {
    const project = new CliProject();
    await project.plan(RECIPE);
    const [entry] = entriesOf(project);
    for (let count = 0; count < 300; count++) fs.copyFileSync(entry, `${entry}${count}`);
    await project.plan(file("b", ""));
    expect(entriesOf(project)).toHaveLength(200);
  });

  test("keeps bytecode for a Node that the build did not run on, and survives its corruption", async () => {
    const project = new CliProject({ "recipe.mdx": RECIPE });
    const filter = (path) => !path.endsWith(".bytecode");
    for (const folder of ["bin", "dist/cli", "recipes"])
      fs.cpSync(join(CHECKOUT, folder), project.path(`../copy/${folder}`), { recursive: true, filter });
    const plan = () => project.exec(process.execPath, "../copy/bin/recipe.js", "plan");
    const first = await plan();
    expect(first).toExit(0);
    expect(entriesOf(project).length).toBeGreaterThan(1);
    expect(await plan()).toEqual(first);
    for (const entry of entriesOf(project)) fs.writeFileSync(entry, fs.readFileSync(entry).fill(7, 120));
    expect(await plan()).toEqual(first);
  });

  test("is done without where it cannot be written", async () => {
    const project = new CliProject({}, { XDG_CACHE_HOME: "/dev/null/cache" });
    expect(await project.apply(RECIPE)).toMatchObject({ stderr: "" });
  });
});
