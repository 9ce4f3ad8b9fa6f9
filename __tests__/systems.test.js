// What differs between Unix and Windows: modes, open files, names, and how programs are found.
import { command, FAILS, making } from "./support/commands.js";
import { isUnderWine, pathForProgram, testOnWindows } from "./support/platform.js";
import { file, Project, until } from "./support/project.js";

test("an executable file is no drift, and goes with destroy", async () => {
  const project = new Project();
  await project.apply(file("run.sh", "echo", "executable"));
  await project.expectClean();
  await project.apply(file("run.sh", "echo again", "executable"));
  expect(await project.destroy()).toMatchObject({ code: 0, warnings: [] });
  expect(project.files()).toEqual({});
});

test.each([
  ["undo", (project) => project.apply().then(() => project.undo())],
  ["destroy", (project) => project.apply().then(() => project.destroy())],
  ["a rollback", (project) => project.run(`${project.read("recipe.mdx")}\n${FAILS}`)],
])("%s removes new files that have modes of their own", async (_, takeBack) => {
  const secret = '<EnvVar name="API_TOKEN" value="planted-9f3KxQz71" />';
  const project = new Project({ "recipe.mdx": file("bin/run", "echo", "executable") + secret });
  await takeBack(project);
  expect(project.files()).toEqual({});
});

test("a file that another program holds open for a moment is written once it is let go", async () => {
  const project = new Project({ "a.txt": "one\n" });
  const holder = project.node(
    "-e",
    `const held = fs.openSync("a.txt"); fs.writeFileSync("../holding", "");
    const isAwaited = () => fs.existsSync(".a.txt.recipe-tmp") || fs.existsSync("../done");
    setInterval(() => isAwaited() && setTimeout(() => process.exit(), 100), 5);`,
  );
  await until(() => project.has("../holding"));
  const result = await project.run('<Text file="a.txt" content="two" />');
  project.write("../done", "");
  await holder;
  expect(result).toExit(0);
  expect(project.read("a.txt")).toBe("one\ntwo\n");
});

test.each(["no-such-program", "./no/such/program"])(
  "the missing program %s was not found",
  async (program) => {
    const project = new Project();
    expect((await project.run(`${file("a", "A")}<Command run="${program}" />`)).errors).toMatchObject([
      { message: `The program "${program}" was not found.` },
    ]);
    expect(project.files()).toEqual({});
  },
);

test("a missing package manager was not found, and a file in the project does not pose as it", async () => {
  const project = new Project({
    "package.json": '{ "packageManager": "bun@1.2.0" }',
    "bun.cmd": "@echo off\r\necho ran> posed\r\n",
    "recipe.mdx": '<NPMPackage name="ms" version="2" />',
  });
  if (!isUnderWine) project.env.PATH = project.path("../empty");
  expect((await project.json("run", "-y")).errors).toMatchObject([
    { message: 'The program "bun" was not found.' },
  ]);
  expect(project.has("posed")).toBe(false);
});

test("a command runs once, gets its arguments as they are, and is taken back by destroy", async () => {
  const words = ["a b", "&", "%PATH%", '"quoted"', "^", "trailing\\"];
  const args = ["-e", "fs.writeFileSync('../args', JSON.stringify(process.argv.slice(1)))", ...words];
  const project = new Project();
  await project.apply(`<Command run="node" args={${JSON.stringify(args)}} />\n${making()}`);
  expect([project.readJson("../args"), project.has("made")]).toEqual([words, true]);
  await project.expectClean();
  expect(await project.destroy()).toExit(0);
  expect(project.files()).toEqual({});
});

test("a tool in node_modules/.bin runs by its name", async () => {
  const project = new Project();
  project.addProgram("tool", 'fs.writeFileSync("ran", process.argv[2])', "node_modules/.bin");
  await project.apply('<Command run="tool" args={["word"]} />');
  expect(project.read("ran")).toBe("word");
});

test("an install runs the package manager, and one that installs nothing fails the run", async () => {
  const project = new Project({ "package.json": "{}", "recipe.mdx": '<NPMPackage name="ms" version="2" />' });
  project.addProgram("npm", "");
  expect((await project.json("run", "-y")).errors).toMatchObject([
    { message: "npm reported success, but ms@2 is not installed." },
  ]);
  expect(project.read("package.json")).toBe("{}");
  project.write("node_modules/ms/package.json", '{ "version": "1.0.0" }');
  expect((await project.json("run", "-y")).errors[0].message).toContain("ms is at 1.0.0, not 2");
  project.write("node_modules/ms/package.json", '{ "version": "2.1.3" }');
  expect(await project.json("run", "-y")).toExit(0);
});

test("a run that is killed is rolled back by the next command", async () => {
  const project = new Project({ "a.txt": "one\n" });
  const before = project.files();
  project.write(
    "recipe.mdx",
    `<Text file="a.txt" content="two" />\n${file("b/c", "C", "executable")}${command("process.kill(process.ppid, 'SIGKILL')")}`,
  );
  await project.cli("run", "-y");
  expect(project.read("a.txt")).toBe("one\ntwo\n");
  expect((await project.cli("undo", "-y")).stderr).toContain("Recovered");
  expect(project.files()).toEqual(before);
});

test("a recipe in another folder, named by its absolute path, is recorded with forward slashes", async () => {
  const project = new Project({
    "kit/deep/recipe.mdx": 'import { name } from "../name.ts";\n\n<File path={name} src="./text.txt" />',
    "kit/name.ts": 'export const name: string = "out\\\\a.txt";',
    "kit/deep/text.txt": "text",
  });
  expect(await project.cli("run", pathForProgram(project.path("kit/deep/recipe.mdx")), "-y")).toExit(0);
  expect(project.read("out/a.txt")).toBe("text");
  expect(Object.keys(project.state().recipes)).toEqual(["./kit/deep/recipe.mdx"]);
  await project.expectClean();
});

testOnWindows.each(["a:b.txt", "aux.js", "what?.md", "folder./a"])("the name %s is refused", async (path) => {
  const project = new Project();
  expect((await project.run(file(`x/${path}`, ""))).errors).toMatchObject([
    { message: expect.stringContaining("Windows allows no file or folder named") },
  ]);
  expect(project.files()).toEqual({});
});
