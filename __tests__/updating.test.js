import fs from "node:fs";
import { command, making } from "./support/commands.js";
import { isWindows, testOnUnix } from "./support/platform.js";
import { entry, file, Project } from "./support/project.js";

const lines = (...words) => `${words.join("\n")}\n`;
const V1 = file("a.txt", lines("one", "two", "three", "four", "five"));
const V2 = file("a.txt", lines("one", "two", "three", "four", "FIVE"));

describe.each([
  ["on the same machine", (project) => project],
  ["on a teammate's clone", (project) => project.clone()],
])("%s", (_, choose) => {
  const applied = async (mdx, files) => {
    const project = new Project(files);
    await project.apply(mdx);
    return choose(project);
  };

  test("the recipe's change is merged with the user's", async () => {
    const project = await applied(V1);
    project.edit("a.txt", "one", "mine");
    expect((await project.apply(V2)).changes).toMatchObject([
      { action: "update", note: "merged with your changes" },
    ]);
    expect(project.read("a.txt")).toBe(lines("mine", "two", "three", "four", "FIVE"));
    await project.expectClean();
  });

  test("a file that only the user changed is left, with a word", async () => {
    const project = await applied(V1);
    project.write("a.txt", "all mine");
    expect((await project.cli("run", "-y")).stdout).toContain("you changed it, so it stays");
    expect(project.read("a.txt")).toBe("all mine");
  });

  test("an overlap is a conflict that follows --on-conflict", async () => {
    const project = await applied(V1);
    project.edit("a.txt", "five", "mine");
    const before = project.files();
    expect(await project.run(V2 + file("b", ""))).toMatchObject({
      code: 3,
      status: "conflict",
      actions: { "File:a.txt": "conflict" },
    });
    expect(project.files()).toEqual(before);

    const keeper = project.clone();
    await keeper.apply(V2, "--on-conflict", "keep");
    expect(keeper.files()).toEqual(before);
    await keeper.expectClean();

    await project.apply(V2, "--on-conflict", "overwrite");
    expect(project.read("a.txt")).toContain("FIVE");
    await project.undo();
    expect(project.files()).toEqual(before);
  });

  test("a checkout with CRLF is no edit", async () => {
    const project = await applied(V1);
    for (const path of ["a.txt", ".recipe/state.json"])
      project.write(path, project.read(path).replaceAll("\n", "\r\n"));
    await project.expectClean();
    await project.apply(V2);
    expect(project.read("a.txt")).toBe("one\r\ntwo\r\nthree\r\nfour\r\nFIVE\r\n");
  });

  test("what a changed answer drops is deleted, with the folders made for it", async () => {
    const project = await applied(
      '<Input name="dir" default="a" />\n<File path={`kept/${inputs.dir}/deep/f`} content="" />',
      { "kept/mine": "" },
    );
    expect((await project.apply(undefined, "-i", "dir=b")).actions).toEqual({
      "File:kept/b/deep/f": "create",
      "File:kept/a/deep/f": "delete",
    });
    expect(Object.keys(project.files()).sort()).toEqual([
      "kept",
      "kept/b",
      "kept/b/deep",
      "kept/b/deep/f",
      "kept/mine",
    ]);
  });

  test("deleting a file that the user edited is a conflict", async () => {
    const project = await applied(V1);
    project.edit("a.txt", "two", "mine");
    expect(await project.destroy()).toMatchObject({ code: 3, status: "conflict" });
    expect(await project.destroy("--on-conflict", "keep")).toExit(0);
    expect(project.read("a.txt")).toContain("mine");
  });

  test("destroy puts a script back, and keeps the user's files and their folder", async () => {
    const manifest = '{ "scripts": { "test": "jest" } }';
    const project = await applied(`<NPMScript name="test" command="vitest" />\n${file("made/a", "")}`, {
      "package.json": manifest,
    });
    project.write("made/mine", "");
    expect(await project.destroy()).toExit(0);
    expect(project.files()).toEqual({
      "package.json": entry(0o644, manifest),
      made: entry(0o755, "/"),
      "made/mine": entry(0o644, ""),
    });
  });
});

test("an overwritten file is put back here, and left with a warning on a clone", async () => {
  const project = new Project();
  project.write("a.txt", "original", 0o640);
  await project.apply(V1, "--on-conflict", "overwrite");
  const clone = project.clone();
  expect((await clone.destroy()).warnings[0].message).toContain("only on another machine");
  expect(clone.read("a.txt")).toContain("one");
  await project.destroy();
  expect(project.files()).toEqual({ "a.txt": entry(0o640, "original") });
});

test("what was there already, or what another recipe declares, stays", async () => {
  const project = new Project({ found: "same", "other.mdx": file("shared", "") });
  await project.apply(file("found", "same") + file("shared", "") + file("own", ""));
  await project.cli("run", "other.mdx", "-y");
  await project.destroy();
  expect(Object.keys(project.files()).sort()).toEqual(["found", "shared"]);
  await project.cli("destroy", "other.mdx", "-y");
  expect(Object.keys(project.files())).toEqual(["found"]);
});

test("nothing is planned for deletion while a part of the tree waits or has failed", async () => {
  const project = new Project();
  await project.apply(V1);
  expect((await project.plan("{inputs.later}")).changes).toEqual([]);
  expect((await project.plan("<Nope />")).changes).toEqual([]);
});

test("a resource whose type's code is gone stays in the state until it is forgotten", async () => {
  const project = new Project();
  await project.apply(
    `export const Thing = defineResource({ type: "Thing", id: () => "x", read: async () => {}, create: async () => ({}), destroy: async () => {} });\n\n<Thing />`,
  );
  const { warnings } = await project.apply(V1);
  expect(warnings[0].hint).toContain('--forget "Thing:x"');
  expect(Object.keys(project.state().resources)).toContain("Thing:x");
  await project.apply(V1, "--forget", "Thing:x");
  expect(Object.keys(project.state().resources)).toEqual(["File:a.txt"]);
});

test("--only and --skip take an address or a glob, and what they leave out is never deleted", async () => {
  const project = new Project();
  const names = () => Object.keys(project.files()).sort().join();
  await project.apply(
    file("src/a", "") + file("src/b", "") + file("c", ""),
    "--only",
    "File:src/*",
    "--skip",
    "File:src/b",
  );
  expect(names()).toBe("src,src/a");
  await project.apply(file("c", ""), "--only", "File:c");
  expect(names()).toBe("c,src,src/a");
  await project.apply(undefined, "--skip", "File:src/**");
  expect(names()).toBe("c,src,src/a");
  await project.apply();
  expect(names()).toBe("c");
});

describe("undo", () => {
  test("goes back run by run, through a destroy too, and asks first", async () => {
    const project = new Project({ mine: "x" });
    const history = [project.files()];
    for (const step of [() => project.apply(V1), () => project.apply(V2 + file("d/b", "", "executable"))]) {
      await step();
      history.push(project.files());
    }
    await project.destroy();
    expect(await project.cli("undo")).toExit(3);
    for (const expected of history.toReversed()) {
      expect(await project.undo()).toExit(0);
      expect(project.files()).toEqual(expected);
    }
    expect(project.has(".recipe")).toBe(false);
    expect(await project.undo()).toMatchObject({ code: 0, notices: ["There is nothing to undo."] });
  });

  test("keeps what the user has changed since, or calls it a conflict", async () => {
    const project = new Project({ "package.json": '{\n  "name": "a"\n}\n' });
    await project.apply(`${V1}<NPMScript name="x" command="y" />`);
    project.edit("package.json", '"a"', '"renamed"');
    project.edit("a.txt", "one", "mine");
    expect(await project.undo()).toMatchObject({ code: 3, actions: { "File:a.txt": "conflict" } });
    expect(await project.undo("--on-conflict", "keep")).toExit(0);
    expect(project.read("package.json")).toBe('{\n  "name": "renamed"\n}\n');
    expect(project.read("a.txt")).toContain("mine");
  });

  test("has a bounded history", async () => {
    const project = new Project();
    for (let count = 0; count < 22; count++)
      await project.apply('<File path="n" content={inputs.n} />', "-i", `n=${count}`);
    expect(fs.readdirSync(project.path(".recipe/local/history"))).toHaveLength(20);
  });
});

describe("the state file", () => {
  test("is sorted and portable, and records a recipe that changed nothing", async () => {
    const project = new Project({ b: "B", a: "A" });
    await project.apply(file("b", "B") + file("a", "A"));
    const adopted = (order, text) => ({
      applied: { text },
      file: text.toLowerCase(),
      order,
      origin: "adopted",
      recipes: ["./recipe.mdx"],
      type: "File",
    });
    expect(project.read(".recipe/state.json")).toBe(`{
  "formatVersion": 2,
  "recipes": {

    "./recipe.mdx": {"answers":{},"source":"./recipe.mdx"}

  },
  "resources": {

    "File:a": ${JSON.stringify(adopted(2, "A"))},

    "File:b": ${JSON.stringify(adopted(1, "B"))}

  },
  "created": {
  }
}
`);
  });

  test.each([
    ["corrupt", '{ "formatVersion": 1, "rec'],
    ["corrupt", '{ "formatVersion": 1, "recipes": [], "resources": 1 }'],
    ["corrupt", ""],
    ["merge conflict", "{\n<<<<<<< HEAD\n,\n=======\n>>>>>>> theirs\n}"],
    ["newer release", '{ "formatVersion": 3 }'],
  ])("when it is %s, is an error and is never overwritten", async (words, text) => {
    const project = new Project({ ".recipe/state.json": text, "recipe.mdx": V1 });
    const before = project.everything();
    for (const result of [await project.run(), await project.undo(), await project.json("list")]) {
      expect(result).toMatchObject({ code: 1, errors: [{ message: expect.stringContaining(words) }] });
    }
    expect(project.everything()).toEqual(before);
  });
});

describe("the project's boundary", () => {
  // On Windows only an administrator makes links, and Wine shows none as a link.
  const LINKS = isWindows
    ? {}
    : {
        away: { target: "..", path: "away/out" },
        dangling: { target: "../out", path: "dangling" },
        hooks: { target: ".git/hooks", path: "hooks/x" },
      };

  test.each([
    "../out",
    "/tmp/out",
    "a/../../out",
    ".git/hooks/pre-commit",
    "a/.git/config",
    ".recipe/state.json",
    ...Object.values(LINKS).map(({ path }) => path),
    "C:\\\\out",
  ])("%s is refused", async (path) => {
    const project = new Project({ ".git/hooks/keep": "" });
    for (const [name, { target }] of Object.entries(LINKS)) fs.symlinkSync(target, project.path(name));
    expect(await project.run(file("fine", "") + file(path, ""))).toMatchObject({
      code: 1,
      errors: [{ line: 2 }],
    });
    expect([project.has("../out"), project.has("fine")]).toEqual([false, false]);
  });

  testOnUnix("an executable and a link inside the project keep their mode and their link", async () => {
    const project = new Project();
    project.write("real.sh", "#!/bin/sh\n", 0o750);
    fs.symlinkSync("real.sh", project.path("link.sh"));
    const before = project.files();
    await project.apply('<Text file="link.sh" content="echo hi" />');
    expect(project.files()).toEqual({ ...before, "real.sh": "750 #!/bin/sh\necho hi\n" });
    await project.undo();
    expect(project.files()).toEqual(before);
  });
});

describe("<Command>", () => {
  test("is shown in full, never reaches a shell, runs after the files before it, and runs once", async () => {
    const script = "require('fs').appendFileSync('log', require('fs').readFileSync('in') + process.argv[1])";
    const project = new Project({
      "recipe.mdx": `<Directory path="sub">\n${file("in", "ready ")}<Command run="node" args={["-e", "${script}", "$(id); *"]} />\n</Directory>`,
    });
    expect((await project.cli("plan")).stdout).toContain(`$ node -e "${script}" "$(id); *"`);
    await project.apply();
    await project.apply();
    expect(project.read("sub/log")).toBe("ready $(id); *");
  });

  test("is skipped where `creates` exists or `unless` succeeds", async () => {
    const result = await new Project({ made: "" }).apply(
      `${command("throw 1", 'creates="made"')}\n${command("throw 2", 'unless={["node", "-v"]}')}`,
    );
    expect(result.status).toBe("clean");
  });

  test("refuses a shell string", async () => {
    expect((await new Project().plan('<Command run="npm test && rm x" />')).errors[0].message).toContain(
      "A shell never reads it",
    );
  });
});

test("undoing a destroy does not repeat a command that was never taken back", async () => {
  const project = new Project();
  await project.apply(command("fs.appendFileSync('log', 'seeded\\n')"));
  expect(await project.destroy()).toExit(0);
  expect(await project.undo()).toExit(0);
  expect(project.read("log")).toBe("seeded\n");
  await project.expectClean();
});

test("a file that holds another recipe's edit outlives its own recipe", async () => {
  const project = new Project({ "other.mdx": '<Text file="n.txt" content="b" />' });
  await project.apply(file("n.txt", "a\n"));
  expect(await project.cli("run", "other.mdx", "-y")).toExit(0);
  expect((await project.destroy()).changes).toMatchObject([
    { action: "none", note: expect.stringContaining("other.mdx") },
  ]);
  expect(project.read("n.txt")).toBe("a\nb\n");
  await project.expectClean();
});

test("conflict markers that are left in a file are warned of", async () => {
  const project = new Project();
  await project.apply(V1);
  project.edit("a.txt", "one", "<<<<<<< yours\none");
  expect((await project.plan()).warnings).toMatchObject([{ message: "a.txt has conflict markers." }]);
});

test("a command that takes the place of one with the same guard has nothing undone", async () => {
  const project = new Project();
  await project.apply(making("one"));
  await project.apply(making("two"));
  expect(project.read("made")).toBe("one");
  await project.expectClean();
});

test("undo keeps what a teammate's recipe has come to declare", async () => {
  const project = new Project({ "theirs.mdx": file("shared", "S") });
  await project.apply(file("shared", "S") + file("own", "O"));
  const clone = project.clone();
  expect(await clone.cli("run", "theirs.mdx", "-y")).toExit(0);
  project.write(".recipe/state.json", clone.read(".recipe/state.json"));
  expect(await project.undo()).toExit(0);
  expect([project.read("shared"), project.read("own")]).toEqual(["S", undefined]);
  await project.expectClean();
});

describe("another recipe's edit", () => {
  const withOther = async (mdx, other) => {
    const project = new Project({ "other.mdx": other });
    await project.apply(mdx);
    expect(await project.cli("run", "other.mdx", "-y")).toExit(0);
    return project;
  };

  test("is no conflict for an update of the whole file", async () => {
    const json = (number) => file("c.json", `{\n  "a": ${number}\n}\n`);
    const project = await withOther(json(1), '<JsonValue file="c.json" path="b" value={2} />');
    await project.apply(json(5));
    expect(project.readJson("c.json")).toEqual({ a: 5, b: 2 });
    await project.expectClean();
  });

  test("outlives an edit that overlaps it", async () => {
    const project = await withOther(
      '<JsonValue file="c.json" path="o" value={{ x: 1, y: 2 }} />',
      '<JsonValue file="c.json" path="o.x" value={1} />',
    );
    expect(await project.destroy()).toExit(0);
    expect(project.readJson("c.json")).toEqual({ o: { x: 1 } });
    await project.expectClean();
  });
});
