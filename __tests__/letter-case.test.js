import fs from "node:fs";
import { FAILS } from "./support/commands.js";
import { ignoresCase } from "./support/platform.js";
import { file, Project } from "./support/project.js";

const testIgnoringCase = ignoresCase() ? test : test.skip;
const TEXT = "one\ntwo\nthree\n";

/** As the folders list them, since asking for a path would find it in any case. */
function pathsIn(project) {
  return Object.keys(project.files()).sort();
}

describe.each([
  ["a file", "Notes.md", "notes.md", []],
  ["a folder", "Docs/Deep/a.md", "docs/deep/a.md", ["docs", "docs/deep"]],
])("the case of %s changes", (_, from, to, folders) => {
  test("it is renamed, undo gives the name back, and destroy leaves nothing", async () => {
    const project = new Project();
    await project.apply(file(from, TEXT));
    const before = project.files();
    await project.apply(file(to, TEXT));
    expect([pathsIn(project), project.read(to)]).toEqual([[...folders, to], TEXT]);
    await project.expectClean();
    expect(await project.undo()).toExit(0);
    expect(project.files()).toEqual(before);
    await project.apply();
    expect(await project.destroy()).toMatchObject({ code: 0, warnings: [] });
    expect(project.files()).toEqual({});
  });

  test("destroy leaves nothing under the new name", async () => {
    const project = new Project();
    await project.apply(file(from, TEXT));
    await project.apply(file(to, TEXT));
    expect(await project.destroy()).toMatchObject({ code: 0, warnings: [] });
    expect(project.files()).toEqual({});
  });

  test("the user's edits move with it", async () => {
    const project = new Project();
    await project.apply(file(from, TEXT));
    project.edit(from, "three", "mine");
    await project.apply(file(to, TEXT.replace("one", "new")));
    expect([pathsIn(project), project.read(to)]).toEqual([[...folders, to], "new\ntwo\nmine\n"]);
  });

  test("a run that fails gives the name back", async () => {
    const project = new Project();
    await project.apply(file(from, TEXT));
    const before = project.files();
    expect(await project.run(file(to, "other") + FAILS)).toExit(1);
    expect(project.files()).toEqual(before);
  });
});

describe.each(["undo", "destroy"])("%s takes back a <Move>", (command) => {
  test.each([
    ["Notes.md", "notes.md", ["notes.md"]],
    ["Notes.md", "Docs/notes.md", ["Docs", "Docs/notes.md"]],
    ["Docs/Notes.md", "Docs/notes.md", ["Docs", "Docs/notes.md"]],
  ])("from %s to %s", async (from, to, paths) => {
    const project = new Project({ [from]: TEXT });
    const before = project.files();
    await project.apply(`<Move from="${from}" to="${to}" />`);
    expect([pathsIn(project), project.read(to)]).toEqual([paths, TEXT]);
    await project.expectClean();
    expect(await project[command]()).toMatchObject({ code: 0, warnings: [] });
    expect(project.files()).toEqual(before);
  });
});

test("an empty <Directory> is renamed", async () => {
  const project = new Project();
  await project.apply('<Directory path="Assets" />');
  await project.apply('<Directory path="assets" />');
  expect(pathsIn(project)).toEqual(["assets"]);
  await project.expectClean();
});

testIgnoringCase.each([
  ["is there", { "package.json": "{}\n" }],
  ["is new", {}],
])("edits under two spellings go into one file, which %s", async (_, files) => {
  const project = new Project(files);
  const before = project.files();
  await project.apply(
    '<NPMScript name="a" command="b" />\n<JsonValue file="Package.json" path="c" value={1} />',
  );
  expect([pathsIn(project), project.readJson("package.json")]).toEqual([
    ["package.json"],
    { scripts: { a: "b" }, c: 1 },
  ]);
  await project.expectClean();
  expect(await project.destroy()).toMatchObject({ code: 0, warnings: [] });
  expect(project.files()).toEqual(before);
});

testIgnoringCase("two whole files under two spellings are refused", async () => {
  const project = new Project();
  expect((await project.run(file("a.md", "1") + file("A.md", "2"))).errors).toMatchObject([
    { message: "File:a.md and File:A.md are the same file." },
  ]);
});

testIgnoringCase("the user's file under another spelling is a conflict, and keeps its name", async () => {
  const project = new Project({ "Readme.md": "mine" });
  const before = project.files();
  expect(await project.run(file("README.md", "ours"))).toExit(3);
  await project.apply(undefined, "--on-conflict", "overwrite");
  expect([pathsIn(project), project.read("Readme.md")]).toEqual([["Readme.md"], "ours"]);
  await project.apply(file("readme.md", "ours"));
  await project.expectClean();
  expect(await project.destroy()).toExit(0);
  expect(project.files()).toEqual(before);
});

testIgnoringCase.each([
  ["as it was written", TEXT],
  ["edited", `${TEXT}mine\n`],
])("a folder that holds the user's files keeps its name, and the recipe's file stays %s", async (_, text) => {
  const project = new Project({ "Src/mine.md": "mine" });
  await project.apply(file("Src/a.md", TEXT));
  project.write("Src/a.md", text);
  expect((await project.apply(file("src/a.md", TEXT))).warnings).toMatchObject([
    { message: expect.stringContaining("Src/a.md is not renamed to src/a.md") },
  ]);
  expect([pathsIn(project), project.read("Src/a.md")]).toEqual([["Src", "Src/a.md", "Src/mine.md"], text]);
  await project.expectClean();
  project.write("Src/a.md", TEXT);
  expect(await project.destroy()).toExit(0);
  expect(pathsIn(project)).toEqual(["Src", "Src/mine.md"]);
});

testIgnoringCase.each([
  ["a file that it made", {}],
  ["the user's file", { "Notes.md": "mine\n" }],
])("an edit to %s outlives a change of the path's case", async (_, files) => {
  const project = new Project(files);
  const before = project.files();
  await project.apply('<Text file="Notes.md" content="line" />');
  const after = project.files();
  await project.apply('<Text file="notes.md" content="line" />');
  expect(project.files()).toEqual(after);
  await project.expectClean();
  expect(await project.destroy()).toExit(0);
  expect(project.files()).toEqual(before);
});

testIgnoringCase.each(["undo", "destroy"])(
  "%s finds a file whose case the user has changed",
  async (command) => {
    const project = new Project();
    await project.apply(file("notes.md", TEXT));
    fs.renameSync(project.path("notes.md"), project.path("NOTES.md"));
    await project.expectClean();
    expect(await project[command]()).toExit(0);
    expect(project.files()).toEqual({});
  },
);

testIgnoringCase("a hook and a guard find a file in any case", async () => {
  const project = new Project({ "Made.txt": "text" });
  await project.apply(`export const Copy = () => <File path="copy" content={useFile("made.TXT")} />;

<Copy />
<Command run="no-such-program" creates="MADE.txt" />`);
  expect(project.read("copy")).toBe("text");
});

test("a file that appears while the plan is made is read like any other", async () => {
  const project = new Project({ "first.txt": "" });
  await project.apply(`import fs from "node:fs";

export const Late = () => {
  useFile("first.txt");
  fs.writeFileSync("late.txt", "late");
  return <File path="copy" content={useFile("late.txt")} />;
};

<Late />`);
  expect(project.read("copy")).toBe("late");
});

testIgnoringCase("a recipe is the same one in any case of its name", async () => {
  const project = new Project({ "setup.mdx": file("a", "A") });
  for (const name of ["setup.mdx", "Setup.mdx"]) expect(await project.cli("run", name, "-y")).toExit(0);
  expect(Object.keys(project.state().recipes)).toEqual(["./setup.mdx"]);
  expect(await project.cli("destroy", "SETUP.mdx", "-y")).toExit(0);
  expect(project.files()).toEqual({});
});

testIgnoringCase.each([
  ["one.mdx", "two.mdx"],
  ["two.mdx", "one.mdx"],
])(
  "two recipes share a file that they spell in two ways, until %s and then %s are destroyed",
  async (first, second) => {
    const project = new Project({ "one.mdx": file("a.txt", TEXT), "two.mdx": file("A.txt", TEXT) });
    for (const name of ["one.mdx", "two.mdx"]) expect(await project.cli("run", name, "-y")).toExit(0);
    await project.expectClean();
    expect(await project.cli("destroy", first, "-y")).toExit(0);
    expect(project.read("a.txt")).toBe(TEXT);
    await project.expectClean();
    expect(await project.cli("destroy", second, "-y")).toExit(0);
    expect(project.files()).toEqual({});
  },
);
