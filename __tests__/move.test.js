import fs from "node:fs";
import { command, FAILS, KILL_PARENT } from "./support/commands.js";
import { testOnUnix } from "./support/platform.js";
import { file, Project } from "./support/project.js";

const TEXT = "one\ntwo\nthree\n";
const move = (from, to, props = "") => `<Move from="${from}" to="${to}" ${props} />\n`;
const line = (path, text) => `<Text file="${path}" content="${text}" />\n`;
const MOVE = move("a.txt", "b.txt");
const OK = { code: 0, warnings: [] };

function texts(project) {
  const paths = Object.keys(project.files()).filter((path) => fs.statSync(project.path(path)).isFile());
  return Object.fromEntries(paths.map((path) => [path, project.read(path)]));
}

function runOther(project, mdx, ...flags) {
  if (mdx !== undefined) project.write("other.mdx", mdx);
  return project.perform("run", "other.mdx", "--yes", "--no-install", ...flags);
}

const destroyOther = (project) => project.perform("destroy", "other.mdx", "--yes", "--no-install");
const rename = (project, from, to) => fs.renameSync(project.path(from), project.path(to));

async function moved(mdx = MOVE, files = { "a.txt": TEXT }) {
  const project = new Project(files);
  const before = project.files();
  await project.apply(mdx);
  await project.expectClean();
  return { project, before };
}

function expectGone(project, before) {
  expect(project.files()).toEqual(before);
  expect(project.has(".recipe/state.json")).toBe(false);
}

describe.each([
  ["into a new folder", move("a.txt", "x/y/b.txt"), { "x/y/b.txt": TEXT }],
  ["with an edit of the new path", MOVE + line("b.txt", "four"), { "b.txt": `${TEXT}four\n` }],
  ["with an edit above it", line("a.txt", "four") + MOVE, { "b.txt": `${TEXT}four\n` }],
  ["with a file at the old path", MOVE + file("a.txt", "new"), { "a.txt": "new", "b.txt": TEXT }],
  ["with the old path absent", `${MOVE}<File path="a.txt" absent />`, { "b.txt": TEXT }],
  ["of a file declared above it", file("c", "C") + move("c", "d"), { "a.txt": TEXT, d: "C" }],
  ["in a chain", MOVE + line("b.txt", "four") + move("b.txt", "c.txt"), { "c.txt": `${TEXT}four\n` }],
  ["there and back", MOVE + move("b.txt", "a.txt") + file("c", "C"), { "a.txt": TEXT, c: "C" }],
  ["to another letter case", move("a.txt", "A.txt") + line("A.txt", "four"), { "A.txt": `${TEXT}four\n` }],
  ["into a folder of its own name", move("a.txt", "a.txt/index"), { "a.txt/index": TEXT }],
  ["inside a <Directory>", `<Directory path="x">\n${move("../a.txt", "b")}</Directory>`, { "x/b": TEXT }],
])("a move %s", (_, mdx, expected) => {
  test.each(["destroy", "undo"])("is made once, and %s takes it back", async (back) => {
    const { project, before } = await moved(mdx);
    expect(texts(project)).toEqual(expected);
    await project.clone().expectClean();
    expect(await project[back]()).toMatchObject(OK);
    expectGone(project, before);
  });

  test("is destroyed on a clone, and that can be undone", async () => {
    const { project, before } = await moved(mdx);
    const clone = project.clone();
    expect(await clone.destroy()).toMatchObject(OK);
    expectGone(clone, before);
    expect(await clone.undo()).toMatchObject(OK);
    expect([clone.files(), clone.state()]).toEqual([project.files(), project.state()]);
  });
});

test.each(["destroy", "undo"])("two files swap by way of a third path, and %s swaps back", async (back) => {
  const mdx = move("a", "t") + move("b", "a") + move("t", "b") + line("a", "more");
  const { project, before } = await moved(mdx, { a: "A\n", b: "B\n" });
  expect(texts(project)).toEqual({ a: "B\nmore\n", b: "A\n" });
  expect(await project[back]()).toMatchObject(OK);
  expectGone(project, before);
});

test("a swap with no third path changes nothing", async () => {
  const project = new Project({ a: "A", b: "B" });
  expect((await project.run(move("a", "b") + move("b", "a"))).code).not.toBe(0);
  expect(texts(project)).toEqual({ a: "A", b: "B" });
});

test("the plan has one short row, each way", async () => {
  const project = new Project({ "a.txt": TEXT, "recipe.mdx": MOVE });
  expect((await project.cli("plan")).stdout).toMatch(/~ a\.txt {2}→ b\.txt\n\n1 to update\n$/);
  await project.apply();
  const row = { address: "Move:a.txt", action: "update", title: "b.txt", detail: "→ a.txt", diff: "" };
  expect((await project.destroy()).changes).toMatchObject([row]);
  await project.apply();
  expect((await project.undo()).changes.filter(({ action }) => action !== "none")).toMatchObject([row]);
});

testOnUnix.each([0o755, 0o600, 0o444])("a binary file keeps its bytes and the mode %d", async (mode) => {
  const project = new Project();
  project.write("a.txt", Buffer.from([0, 255, 13, 10]), mode);
  const before = project.files();
  await project.apply(MOVE);
  expect(project.files()).toEqual({ "b.txt": before["a.txt"] });
  expect(await project.destroy()).toMatchObject(OK);
  expectGone(project, before);
});

describe("another recipe's edits", () => {
  async function withEdits(other, mdx = MOVE, files = { "a.txt": TEXT }) {
    const project = new Project(files);
    const before = project.files();
    expect(await runOther(project, other)).toExit(0);
    await project.apply(mdx);
    await project.expectClean();
    return { project, before };
  }

  test("follow the file when that recipe runs again, changes or goes", async () => {
    const { project } = await withEdits(line("a.txt", "four"));
    expect(await runOther(project)).toMatchObject({ status: "clean" });
    expect(await runOther(project, line("a.txt", "five") + line("a.txt", "six"))).toMatchObject(OK);
    expect(texts(project)).toEqual({ "b.txt": `${TEXT}five\nsix\n` });
    expect(await destroyOther(project)).toMatchObject(OK);
    expect(texts(project)).toEqual({ "b.txt": TEXT });
  });

  describe.each([
    ["a line", line("a.txt", "four"), MOVE, undefined],
    ["a line that both add", line("a.txt", "four"), MOVE + line("b.txt", "four"), undefined],
    ["a line that made the file", line("x/a.txt", "four"), move("x/a.txt", "y/b.txt"), {}],
    ["a whole file", file("x/a.txt", TEXT), move("x/a.txt", "y/b.txt") + line("y/b.txt", "four"), {}],
    ["a whole file whose path is taken", file("a.txt", TEXT), MOVE + file("a.txt", "new"), {}],
    ["a move", move("z.txt", "a.txt"), MOVE, { "z.txt": TEXT }],
  ])("%s", (_, other, mdx, files) => {
    test.each(["first", "last"])("goes when the move is destroyed %s", async (when) => {
      const { project, before } = await withEdits(other, mdx, files);
      const clone = project.clone();
      if (when === "last") expect(await destroyOther(clone)).toExit(0);
      expect(await clone.destroy()).toExit(0);
      if (when === "first") {
        await clone.expectClean();
        expect(await destroyOther(clone)).toMatchObject(OK);
      }
      expectGone(clone, before);
    });

    test("is back at the old path after an undo", async () => {
      const { project, before } = await withEdits(other, mdx, files);
      expect(await project.undo()).toMatchObject(OK);
      await project.expectClean();
      expect(await destroyOther(project)).toMatchObject(OK);
      expectGone(project, before);
    });
  });

  test("a whole file is merged at its new path", async () => {
    const { project } = await withEdits(file("a.txt", TEXT), MOVE + file("a.txt", "new"), {});
    project.edit("b.txt", "one", "mine");
    expect(await runOther(project, file("a.txt", `${TEXT}four\n`))).toMatchObject(OK);
    expect(texts(project)).toEqual({ "a.txt": "new", "b.txt": "mine\ntwo\nthree\nfour\n" });
  });

  test("follow a file that the user had moved already, or moves back", async () => {
    const project = new Project({ "a.txt": TEXT });
    await runOther(project, line("a.txt", "four"));
    rename(project, "a.txt", "b.txt");
    await project.apply(MOVE);
    await project.expectClean();
    rename(project, "b.txt", "a.txt");
    expect(await runOther(project)).toMatchObject({ status: "clean" });
    expect(await destroyOther(project)).toMatchObject(OK);
    expect(texts(project)).toEqual({ "a.txt": TEXT });
  });

  test("of the new path hold the move until they go", async () => {
    const { project, before } = await moved();
    await runOther(project, line("b.txt", "four"));
    const { warnings } = await project.destroy();
    expect(warnings).toMatchObject([{ message: expect.stringContaining("needed by ./other.mdx") }]);
    await project.expectClean();
    expect(await destroyOther(project)).toMatchObject(OK);
    expectGone(project, before);
  });

  test("that come later and name the old path get a warning", async () => {
    const { project } = await moved();
    const { warnings } = await runOther(project, line("a.txt", "four"));
    expect(warnings).toMatchObject([{ message: expect.stringContaining("was moved to b.txt") }]);
  });

  test("may declare the same move, and no other of that file", async () => {
    const { project, before } = await moved();
    expect(await runOther(project, move("a.txt", "c.txt"))).toExit(1);
    expect(await runOther(project, MOVE)).toMatchObject(OK);
    await project.destroy();
    expect(texts(project)).toEqual({ "b.txt": TEXT });
    await destroyOther(project);
    expectGone(project, before);
  });
});

describe("the user's later edits", () => {
  test.each(["destroy", "undo"])("go back with the file on %s", async (back) => {
    const { project } = await moved(MOVE + line("b.txt", "four") + file("a.txt", "new"));
    project.edit("b.txt", "three", "mine");
    expect(await project[back]()).toExit(0);
    expect(texts(project)).toEqual({ "a.txt": "one\ntwo\nmine\n" });
    expect(project.has(".recipe/state.json")).toBe(false);
  });

  test("go with the file when a destroy is undone", async () => {
    const { project } = await moved(MOVE + line("b.txt", "four"));
    await project.destroy();
    project.edit("a.txt", "three", "mine");
    expect(await project.undo()).toExit(0);
    expect(texts(project)).toEqual({ "b.txt": "one\ntwo\nmine\nfour\n" });
    await project.expectClean();
  });

  test("at the old path are never overwritten", async () => {
    const { project } = await moved();
    project.write("a.txt", "new");
    await project.expectClean();
    const message = expect.stringContaining("there is a new a.txt");
    expect(await project.undo("--on-conflict", "overwrite")).toMatchObject({
      code: 1,
      errors: [{ message }],
    });
    expect(await project.destroy()).toMatchObject({ code: 0, warnings: [{ message }] });
    expect(texts(project)).toEqual({ "a.txt": "new", "b.txt": TEXT });
  });

  test("a deleted file is an error until that is kept, and the old path's new file stays put", async () => {
    const { project } = await moved(MOVE + file("a.txt", "new"));
    project.remove("b.txt");
    expect(await project.run()).toExit(1);
    await project.apply(undefined, "--on-conflict", "keep");
    await project.expectClean();
    expect(texts(project)).toEqual({ "a.txt": "new" });
  });
});

describe("where both files exist", () => {
  const BOTH = { "a.txt": TEXT, "b.txt": "other\n" };

  test("it is a conflict, and a keep lasts until overwrite ends it", async () => {
    const project = new Project(BOTH);
    const before = project.files();
    expect(await project.run(MOVE)).toMatchObject({ code: 3, actions: { "Move:a.txt": "conflict" } });
    await project.apply(undefined, "--on-conflict", "keep");
    await project.expectClean();
    expect(texts(project)).toEqual(BOTH);
    const { changes } = await project.apply(undefined, "--on-conflict", "overwrite");
    expect([changes[0].replacesYours, texts(project)]).toEqual([true, { "b.txt": TEXT }]);
    expect(project.read(".recipe/state.json")).not.toContain(btoa("other\n"));
    const clone = project.clone();
    expect((await clone.destroy()).warnings).toMatchObject([
      { message: expect.stringContaining("another machine") },
    ]);
    expect(await project.destroy()).toMatchObject(OK);
    expectGone(project, before);
  });

  test.each([
    ["recipe", { "b.txt": TEXT }],
    ["user", BOTH],
  ])("the owner %s decides", async (owner, expected) => {
    const { project } = await moved(move("a.txt", "b.txt", `owner="${owner}"`), BOTH);
    expect(texts(project)).toEqual(expected);
  });
});

describe("a changed recipe", () => {
  test("moves the file on, with its edits, and prunes the folder that it made", async () => {
    const { project, before } = await moved(move("a.txt", "x/b.txt") + line("x/b.txt", "four"));
    const first = project.files();
    await project.apply(move("a.txt", "y/c.txt") + line("y/c.txt", "four"));
    expect([texts(project), project.has("x")]).toEqual([{ "y/c.txt": `${TEXT}four\n` }, false]);
    await project.expectClean();
    const clone = project.clone();
    expect(await project.undo()).toMatchObject(OK);
    expect(project.files()).toEqual(first);
    expect(await clone.destroy()).toMatchObject(OK);
    expectGone(clone, before);
  });

  test("gains a move and names the new path", async () => {
    const { project, before } = await moved(line("a.txt", "four"));
    await project.apply(MOVE + line("b.txt", "four"));
    expect(texts(project)).toEqual({ "b.txt": `${TEXT}four\n` });
    await project.apply(line("a.txt", "four"));
    expect(texts(project)).toEqual({ "a.txt": `${TEXT}four\n` });
    await project.expectClean();
    await project.destroy();
    expectGone(project, before);
  });

  test("loses a move and keeps the edit above it", async () => {
    const { project } = await moved(line("a.txt", "four") + MOVE);
    expect(await project.apply(line("a.txt", "four"))).toMatchObject(OK);
    expect(texts(project)).toEqual({ "a.txt": `${TEXT}four\n` });
    await project.expectClean();
  });

  test.each([
    [MOVE, "the same plan deletes it"],
    [MOVE + file("a.txt", "new"), "declared again below the move"],
  ])("that moves its own file and no longer declares it is refused", async (mdx, cause) => {
    const { project } = await moved(file("a.txt", TEXT), {});
    expect((await project.run(mdx)).errors).toMatchObject([{ message: expect.stringContaining(cause) }]);
  });
});

test("the user's emptied folder stays, and is theirs again where a clone lacks it", async () => {
  const { project, before } = await moved(move("x/a.txt", "b.txt"), { "x/a.txt": TEXT });
  expect(project.has("x")).toBe(true);
  project.remove("x");
  expect(await project.destroy()).toMatchObject(OK);
  expectGone(project, before);
});

test("a chain is found in place at its end", async () => {
  const { project, before } = await moved(MOVE + move("b.txt", "c.txt"), { "c.txt": TEXT });
  await project.destroy();
  expectGone(project, before);
});

test("a file that git ignores may be missing from a clone", async () => {
  const project = new Project({ "a.txt": TEXT, ".gitignore": "*.txt\n" });
  await project.git("init");
  await project.apply(MOVE);
  await project.commit();
  await (await project.gitClone()).expectClean();
});

test("an edit from another git branch follows the file through the merge", async () => {
  const project = new Project({ "a.txt": TEXT });
  await project.git("init", "--initial-branch=main");
  await project.apply(file("c", "C"));
  await project.commit();
  await project.git("checkout", "-b", "side");
  await runOther(project, line("a.txt", "four"));
  await project.commit();
  await project.git("checkout", "main");
  await project.apply(file("c", "C") + MOVE);
  await project.commit();
  await project.exec("git", "merge", "side");
  expect(await runOther(project)).toExit(0);
  expect(texts(project)).toEqual({ "b.txt": `${TEXT}four\n`, c: "C" });
});

test.each([
  ["shared", { d: "C" }],
  ["user", {}],
])("a deleted file that is declared above the move follows its owner, %s", async (owner, expected) => {
  const { project } = await moved(file("c", "C", `owner="${owner}"`) + move("c", "d"), {});
  project.remove("d");
  await project.apply();
  await project.expectClean();
  expect(texts(project)).toEqual(expected);
});

testOnUnix("destroy does not move the file that a new link leads to", async () => {
  const { project } = await moved();
  rename(project, "b.txt", "real");
  fs.symlinkSync("real", project.path("b.txt"));
  expect((await project.destroy()).warnings).toHaveLength(1);
  expect(texts(project)).toEqual({ "b.txt": TEXT, real: TEXT });
});

test("a deleted file comes back at its own path, whatever is found in place", async () => {
  const project = new Project({ "a.txt": TEXT, "b.txt": "B" });
  const before = project.files();
  await runOther(project, '<File path="a.txt" absent />');
  await project.apply(MOVE);
  expect(await destroyOther(project)).toMatchObject(OK);
  await project.destroy();
  expectGone(project, before);
});

test("another recipe cannot have the new path absent", async () => {
  const { project } = await moved();
  expect(await runOther(project, '<File path="b.txt" absent />')).toExit(1);
});

test("changed paths that would swap two moved files are refused", async () => {
  const { project, before } = await moved(move("a", "x") + move("b", "a"), { a: "A", b: "B" });
  expect(await project.run(move("a", "b") + move("b", "a"))).toExit(1);
  await project.destroy();
  expectGone(project, before);
});

test("a failed run is rolled back, and a killed one is taken up", async () => {
  const project = new Project({ "a.txt": TEXT });
  const before = project.files();
  expect(await project.run(`${MOVE}\n${FAILS}`)).toExit(1);
  expect(project.files()).toEqual(before);
  project.write("recipe.mdx", `${MOVE + file("a.txt", "new")}\n${command(KILL_PARENT)}`);
  await project.cli("run", "recipe.mdx", "--yes");
  await project.apply(MOVE + file("a.txt", "new"));
  expect(texts(project)).toEqual({ "a.txt": "new", "b.txt": TEXT });
});

test("undo takes a move only together with the edits of its file", async () => {
  const { project } = await moved(MOVE + line("b.txt", "four") + file("c", "C"));
  expect(await project.undo("--only", "Text:*")).toExit(1);
  expect(await project.undo("--only", "File:c")).toExit(0);
  expect(texts(project)).toEqual({ "b.txt": `${TEXT}four\n` });
});

test.each([
  [move("no.txt", "b.txt"), "neither of the two exists"],
  [move("x", "y"), "x is not a file"],
  [move("a.txt", "x"), "x is a folder"],
  [move("a.txt", "./a.txt"), "to where it is"],
  [move("a.txt", "../b.txt"), "outside the project"],
  [move("../a.txt", "b.txt"), "outside the project"],
  [move("a.txt", ".git/b"), "inside .git/ or .recipe/"],
  [move(".recipe/state.json", "b"), "inside .git/ or .recipe/"],
  [move("a.txt", "x/c/d"), "x/c is a file"],
  [move("a.txt", "y/b") + file("y", "Y"), "y is declared as a file"],
  [MOVE + move("a.txt", "c.txt"), "declared twice"],
  [`${MOVE}<File path="b.txt" absent />`, "must be absent for"],
  ['<Move from="a.txt" />', 'needs the prop "to"'],
])("%s is refused", async (mdx, cause) => {
  const project = new Project({ "a.txt": TEXT, "x/c": "C" });
  const before = project.files();
  expect(await project.run(mdx)).toMatchObject({
    code: 1,
    errors: [{ message: expect.stringContaining(cause) }],
  });
  expectGone(project, before);
});

testOnUnix.each([
  [move("link", "b.txt"), "link is a symbolic link"],
  [move("a.txt", "link"), "link is a symbolic link"],
  [move("a.txt", "out/b.txt"), "outside the project"],
])("with links, %s is refused", async (mdx, cause) => {
  const project = new Project({ "a.txt": TEXT });
  fs.symlinkSync("a.txt", project.path("link"));
  fs.symlinkSync("..", project.path("out"));
  expect(await project.run(mdx)).toMatchObject({
    code: 1,
    errors: [{ message: expect.stringContaining(cause) }],
  });
});

test("a moved file is not taken for one that was made to hold edits at its new path", async () => {
  const project = new Project({ "a.txt": "" });
  expect(await runOther(project, '<Text file="b.txt" content="x" absent />')).toExit(0);
  await project.apply(line("b.txt", "one"));
  expect(await project.destroy()).toExit(0);
  await project.apply(MOVE);
  expect(await destroyOther(project)).toExit(0);
  expect(await project.destroy()).toMatchObject(OK);
  expect([texts(project), project.has(".recipe/state.json")]).toEqual([{ "a.txt": "" }, false]);
});

test("a destination that ends with a slash is refused", async () => {
  const project = new Project({ "a.js": "a" });
  const { errors } = await project.run('<Move from="a.js" to="new/" />');
  expect(errors).toMatchObject([{ message: expect.stringContaining("not a folder") }]);
});
