import { join } from "node:path";
import { command, KILL_PARENT, node } from "./support/commands.js";
import { BIN, CHECKOUT } from "./support/environment.js";
import { isUnderWine, testOnUnix } from "./support/platform.js";
import { file, Project, until } from "./support/project.js";
import { Terminal } from "./support/terminal.js";

const START = { "package.json": '{\n  "name": "site"\n}\n', ".env": "KEEP=1\n" };
const FIRST = file("old/dropped.txt", "dropped") + file("changed.txt", "one");
const SECOND = `${file("changed.txt", "two")}${file("new/deep/run.sh", "echo", "executable")}<NPMScript name="a" command="b" />
<EnvVar name="API_TOKEN" value="planted-9f3KxQz71" />`;

/** A package manager that half-does its work, and then runs `ending`. */
function withInstaller(ending, files = START) {
  const project = new Project({ ...files, "package-lock.json": "locked\n" });
  project.addProgram(
    "npm",
    `fs.writeFileSync("package-lock.json", "changed\\n");
fs.mkdirSync("node_modules/ms", { recursive: true });
fs.writeFileSync("node_modules/ms/package.json", '{ "version": "2.1.3" }');
${ending}`,
  );
  project.write("recipe.mdx", `${file("a/b.txt", "B")}<NPMPackage name="ms" version="2" />`);
  return project;
}

testOnUnix.each([
  ["a full disk", "ENOSPC", 1],
  ["a file that may not be written", "EACCES", 1],
  ["Ctrl-C", "SIGINT", 130],
  ["kill -9", "SIGKILL", null],
])(
  "after %s at any step of an apply, the project is wholly before or wholly after",
  async (_, fault, exitCode) => {
    const template = new Project(START);
    await template.apply(FIRST);
    template.write("recipe.mdx", SECOND);
    const look = (project) => [project.files(), project.read(".recipe/state.json")];
    const finished = template.clone();
    await finished.apply();
    const [before, after] = [look(template), look(finished)];
    const endings = new Set();

    for (let step = 1; ; step++) {
      const project = template.clone({
        FAULT: fault,
        FAULT_AT: step,
        XDG_CACHE_HOME: finished.env.XDG_CACHE_HOME,
      });
      const result = await project.exec(
        process.execPath,
        "--require",
        join(CHECKOUT, "__tests__/support/inject-fault.cjs"),
        BIN,
        "run",
        "-y",
      );
      if (!result.stderr.includes("[fault]")) break;
      // A run that is refused its confirmation does nothing but repair.
      if (fault === "SIGKILL") await project.cli("run");
      const ending = JSON.stringify(look(project)) === JSON.stringify(after) ? after : before;
      expect([step, look(project)]).toEqual([step, ending]);
      if (ending === before) expect([step, result.code]).toEqual([step, exitCode]);
      endings.add(ending);

      await project.apply();
      expect([step, look(project)]).toEqual([step, after]);
    }
    expect(endings.size).toBe(2);
  },
);

test("a read-only file is refused at plan time", async () => {
  const project = new Project();
  project.write(".gitignore", "a\n", 0o444);
  const before = project.files();
  expect((await project.run(`${file("a", "")}<GitIgnore name="b" />`)).errors).toMatchObject([
    { message: ".gitignore is read-only." },
  ]);
  expect(project.files()).toEqual(before);
});

test("a failing install shows its message and is rolled back, lockfile included", async () => {
  const project = withInstaller("console.error('E404 no such package'); process.exit(1);");
  const before = project.files();
  const result = await project.cli("run", "-y");
  expect(result).toExit(1);
  expect(result.stderr).toMatch(/E404 no such package[^]*back as they were[^]*Not rolled back: node_modules/);
  expect([project.files(), project.has(".recipe")]).toEqual([before, false]);
});

testOnUnix("Ctrl-C during an install stops it and rolls back", async () => {
  const project = withInstaller("setInterval(() => {}, 1000);");
  const before = project.files();
  const running = project.cli("run", "-y");
  await until(() => project.has("node_modules"));
  running.child.kill("SIGINT");
  expect(await running).toExit(130);
  expect(project.files()).toEqual(before);
});

testOnUnix("after kill -9, plan only reports, and undo repairs and says so", async () => {
  const project = withInstaller(KILL_PARENT);
  const before = project.files();
  expect((await project.cli("run", "-y")).signal).toBe("SIGKILL");
  const crashed = project.everything();
  expect((await project.cli("plan")).stderr).toContain("was interrupted");
  expect(project.everything()).toEqual(crashed);
  expect((await project.cli("undo", "-y")).stderr).toContain("Recovered");
  expect(project.files()).toEqual(before);
});

testOnUnix("recovery leaves a file that the user has edited since the crash", async () => {
  const project = withInstaller(KILL_PARENT);
  await project.cli("run", "-y");
  project.write("a/b.txt", "my work");
  expect((await project.cli("undo", "-y")).stderr).toContain("a/b.txt was changed by someone else");
  expect(project.read("a/b.txt")).toBe("my work");
});

test("a failing command shows its output, the one before it is recorded, and the next run carries on", async () => {
  const project = new Project();
  const result = await project.run(`${file("a", "A")}${command("fs.appendFileSync('../log', 'ran\\n')")}
${command("if (!fs.existsSync('../mended')) { console.log('its own', 'words'); process.exit(7); }")}`);
  expect(result.errors[0]).toMatchObject({
    message: expect.stringMatching(/exited with code 7:\nits own words/),
    line: 3,
  });
  expect(result.notices.join()).toContain("Not rolled back");
  expect(project.files()).toEqual({});
  project.write("../mended", "");
  await project.apply();
  expect([project.read("a"), project.read("../log")]).toEqual(["A", "ran\n"]);
});

testOnUnix.each([".env", "new.txt"])(
  "%s, changed between the plan and the confirmation, is not overwritten",
  async (path) => {
    const project = new Project({
      ...START,
      "recipe.mdx": `${file("new.txt", "new")}<EnvVar name="A" value="1" />`,
    });
    const terminal = new Terminal(project, ["run"]);
    await terminal.waitFor("Apply these changes?");
    project.write(path, "MINE=1\n");
    const before = project.files();
    terminal.type("y");
    expect(await terminal.exitCode()).toBe(1);
    expect(terminal.text).toContain(`${path} changed after the plan was made`);
    expect(project.files()).toEqual(before);
  },
);

test("of two runs at once, one is refused", async () => {
  const project = withInstaller("setInterval(() => fs.existsSync('../go') && process.exit(), 20);");
  const first = project.cli("run", "-y");
  await until(() => project.has("node_modules"));
  expect((await project.run()).errors[0].message).toContain("holds the lock");
  project.write("../go", "");
  expect(await first).toExit(0);
  await project.expectClean();
});

testOnUnix(
  "a repair that leaves the user's later edit in place keeps the overwritten original too",
  async () => {
    const project = new Project({
      "a.txt": "mine",
      "recipe.mdx": `${file("a.txt", "new")}${command(KILL_PARENT)}`,
    });
    expect((await project.cli("run", "-y", "--on-conflict", "overwrite")).signal).toBe("SIGKILL");
    project.write("a.txt", "later");
    const [, copy] = /kept in (\S+)\./.exec((await project.cli("undo", "-y")).output);
    expect([project.read("a.txt"), project.read(copy)]).toEqual(["later", "mine"]);
  },
);

testOnUnix("Ctrl-C is an interruption even where the command dies of it first", async () => {
  const project = new Project();
  const later = "setTimeout(() => process.kill(process.argv[1], 'SIGINT'), 300)";
  const script = `child_process.spawn(process.execPath, ["-e", "${later}", process.ppid], { stdio: "ignore" }); process.exit(130)`;
  expect(await project.run(command(script))).toExit(130);
});

test("after an undo is killed, the next undo repairs it and then carries it out", async () => {
  const project = new Project();
  const undo = node(
    `if (!fs.existsSync('../killed')) { fs.writeFileSync('../killed', ''); ${KILL_PARENT}; }`,
  );
  await project.apply(file("a.txt", "A") + command("0", `undo={${JSON.stringify(undo)}}`));
  const killed = await project.cli("undo", "-y");
  // Wine may report 0 for a process that was killed, so there the kill is known only by what it leaves.
  if (!isUnderWine) expect(killed.code).not.toBe(0);
  expect(project.read("a.txt")).toBe("A");
  const next = await project.cli("undo", "-y");
  expect(next).toExit(0);
  expect(next.stderr).toContain("Recovered");
  expect(project.files()).toEqual({});
});
