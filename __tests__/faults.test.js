import { join } from "node:path";
import { BIN, CHECKOUT } from "./support/environment.js";
import { file, Project, until } from "./support/project.js";
import { Terminal } from "./support/terminal.js";

const START = { "package.json": '{\n  "name": "site"\n}\n', ".env": "KEEP=1\n" };
const FIRST = file("old/dropped.txt", "dropped") + file("changed.txt", "one");
const SECOND = `${file("changed.txt", "two")}${file("new/deep/run.sh", "echo", "executable")}<NPMScript name="a" command="b" />
<EnvVar name="API_TOKEN" value="planted-9f3KxQz71" />`;

/** A package manager that half-does its work, and then runs `ending`. */
function withInstaller(ending, files = START) {
  const project = new Project({ ...files, "package-lock.json": "locked\n" });
  project.write(
    "../bin/npm",
    `#!/bin/sh\necho changed > package-lock.json\nmkdir -p node_modules\n${ending}\n`,
    0o755,
  );
  project.env.PATH = `${project.path("../bin")}:${project.env.PATH}`;
  project.write("recipe.mdx", `${file("a/b.txt", "B")}<NPMPackage name="ms" version="2" />`);
  return project;
}

test.each([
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
  expect((await project.run(`${file("a", "")}<GitIgnore name="b" />`)).errors).toMatchObject([
    { message: ".gitignore is read-only." },
  ]);
  expect(project.files()).toEqual({ ".gitignore": "444 a\n" });
});

test("a failing install shows its message and is rolled back, lockfile included", async () => {
  const project = withInstaller("echo 'E404 no such package' >&2; exit 1");
  const before = project.files();
  const result = await project.cli("run", "-y");
  expect(result).toExit(1);
  expect(result.stderr).toMatch(/E404 no such package[^]*back as they were[^]*Not rolled back: node_modules/);
  expect([project.files(), project.has(".recipe")]).toEqual([before, false]);
});

test("Ctrl-C during an install stops it and rolls back", async () => {
  const project = withInstaller("exec sleep 600");
  const before = project.files();
  const running = project.cli("run", "-y");
  await until(() => project.has("node_modules"));
  running.child.kill("SIGINT");
  expect(await running).toExit(130);
  expect(project.files()).toEqual(before);
});

test("after kill -9, plan only reports, and undo repairs and says so", async () => {
  const project = withInstaller("kill -9 $PPID");
  const before = project.files();
  expect((await project.cli("run", "-y")).signal).toBe("SIGKILL");
  const crashed = project.everything();
  expect((await project.cli("plan")).stderr).toContain("was interrupted");
  expect(project.everything()).toEqual(crashed);
  expect((await project.cli("undo", "-y")).stderr).toContain("Recovered");
  expect(project.files()).toEqual(before);
});

test("recovery leaves a file that the user has edited since the crash", async () => {
  const project = withInstaller("kill -9 $PPID");
  await project.cli("run", "-y");
  project.write("a/b.txt", "my work");
  expect((await project.cli("undo", "-y")).stderr).toContain("a/b.txt was changed by someone else");
  expect(project.read("a/b.txt")).toBe("my work");
});

test("a failing command shows its output, the one before it is recorded, and the next run carries on", async () => {
  const project = new Project();
  const result = await project.run(`${file("a", "A")}<Command run="sh" args={["-c", "echo ran >> ../log"]} />
<Command run="sh" args={["-c", "test -e ../mended || { echo its own words; exit 7; }"]} />`);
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

test.each([".env", "new.txt"])(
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
  const project = withInstaller("while ! test -e ../go; do sleep 0.02; done");
  const first = project.cli("run", "-y");
  await until(() => project.has("node_modules"));
  expect((await project.run()).errors[0].message).toContain("holds the lock");
  project.write("../go", "");
  expect(await first).toExit(0);
  await project.expectClean();
});

test("a repair that leaves the user's later edit in place keeps the overwritten original too", async () => {
  const project = new Project({
    "a.txt": "mine",
    "recipe.mdx": `${file("a.txt", "new")}<Command run="sh" args={["-c", "kill -9 $PPID"]} />`,
  });
  expect((await project.cli("run", "-y", "--on-conflict", "overwrite")).signal).toBe("SIGKILL");
  project.write("a.txt", "later");
  const [, copy] = /kept in (\S+)\./.exec((await project.cli("undo", "-y")).output);
  expect([project.read("a.txt"), project.read(copy)]).toEqual(["later", "mine"]);
});

test("Ctrl-C is an interruption even where the command dies of it first", async () => {
  const project = new Project();
  const script = "(sleep 0.4; kill -INT $PPID) >/dev/null 2>&1 & exit 130";
  expect(await project.run(`<Command run="sh" args={["-c", "${script}"]} />`)).toExit(130);
});
