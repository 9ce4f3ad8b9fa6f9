import { file, Project } from "./support/project.js";

const prop = (value) => `{${value instanceof RegExp ? String(value) : JSON.stringify(value)}}`;
const replace = (find, text, props = "", path = "a.txt") =>
  `<Replace file="${path}" find=${prop(find)} with=${prop(text)} ${props} />\n`;
const patch = (diff, props = "", path = "a.txt") =>
  `<Patch file="${path}" content=${prop(diff)} ${props} />\n`;
const lines = (content, props = "", path = "a.txt") =>
  `<Text file="${path}" content=${prop(content)} ${props} />\n`;
const absent = (content, path) => lines(content, "absent", path);

async function applied(text, mdx, path = "a.txt") {
  const project = new Project({ [path]: text });
  await project.apply(mdx);
  return project;
}

async function expectDestroyed(project, text, path = "a.txt") {
  expect(await project.destroy()).toMatchObject({ code: 0, warnings: [] });
  expect(project.read(path)).toBe(text);
}

const TWINS = "a() {\n  x\n  y\n}\nb() {\n  x\n  y\n}\n";
const SECOND_TWIN = "a() {\n  x\n  y\n}\nb() {\n  x\n  z\n}\n";
const NO_NEWLINE = "\\ No newline at end of file\n";

test.each([
  ["a literal's dollars", "a b\n", replace("b", "$& $1 $$"), "a $& $1 $$\n"],
  ["a RegExp's dollars", "a b\n", replace(/(a) (?<x>b)/, "$<x> $1 $$ $3 $10"), "b a $ $3 a0\n"],
  ["a swap", "a b\n", replace(/(\w) (\w)/, "$2 $1"), "b a\n"],
  ["a RegExp across CRLF", "a\r\nb\r\n", replace(/a\nb$/m, "c\nd"), "c\r\nd\r\n"],
  ["a file of CR", "a\rb\rc\r", replace("a\nb", "d\ne"), "d\re\rc\r"],
  ["a result that holds its match", "[foo]\n", replace("foo", "foo, bar"), "[foo, bar]\n"],
  ["a result that matches again", "[a]\n", replace(/\[(.*)\]/, "[$1, x]"), "[a, x]\n"],
  ["a result that is shorter", 'v "1-beta"\n', replace(/"(.*)-beta"/, '"$1"'), 'v "1"\n'],
  ["a longer number", "port 80\n", replace("80", "8080"), "port 8080\n"],
  ["a removal that makes a new match", "aabb ab\n", replace("ab", "", "all"), "ab \n"],
  ["removals that touch", "axxb\n", replace("x", "", "all"), "ab\n"],
  ["matches of no length", "a\nb", replace(/^/m, "# ", "all"), "# a\n# b"],
  ["the whole file", "a", replace("a", ""), ""],
  ["a chain", "foo\n", replace("foo", "foo, bar") + replace("bar", "baz"), "foo, baz\n"],
  ["a rotation", "a c\n", replace("a", "b", "all") + replace("c", "a", "all"), "b a\n"],
  ["a change to added lines", "a\n", lines("foo") + replace("foo", "bar"), "a\nbar\n"],
  ["a hunk by its line", TWINS, patch("@@ -6,2 +6,2 @@\n   x\n-  y\n+  z\n"), SECOND_TWIN],
  ["a hunk by its heading", TWINS, patch("@@ @@ b() {\n   x\n-  y\n+  z\n"), SECOND_TWIN],
  ["a hunk that is half there", "A\nb\nc\nd\n", patch("@@\n-a\n+A\n b\n@@\n c\n-d\n+D\n"), "A\nb\nc\nD\n"],
  ["hunks out of order", "a\nb\nc\nd\n", patch("@@\n c\n-d\n\n@@\n-a\n+A\n b\n"), "A\nb\nc\n"],
  ["a diff in CRLF", "a\nb\n", patch("--- a.txt\r\n+++ a.txt\r\n@@\r\n a\r\n-b\r\n+c\r\n"), "a\nc\n"],
  ["a diff that ends with spaces", "a\nb\nc\n", patch("@@\n-a\n+A\n b\n    "), "A\nb\nc\n"],
  ["lines like headers", "a\n-- b\nc\n", patch("@@\n a\n--- b\n+++ b\n c\n"), "a\n++ b\nc\n"],
  ["a final newline added", "a\nb", patch(`@@\n a\n-b\n${NO_NEWLINE}+b\n`), "a\nb\n"],
  ["a final newline removed", "a\nb\n", patch(`@@\n a\n-b\n+b\n${NO_NEWLINE}`), "a\nb"],
  ["a last line removed", "a\nb", patch(`@@\n-a\n-b\n${NO_NEWLINE}+a\n${NO_NEWLINE}`), "a"],
  ["one of many equal lines", `a\n${"x\n".repeat(9)}`, patch("@@\n a\n-x\n x\n"), `a\n${"x\n".repeat(8)}`],
  ["every copy of a line", "x\na\nx\nx\nb\n x\nx", absent("x"), "a\nb\n x"],
  ["the only line", "x", absent("x"), ""],
  ["a line among blank ones", "\n\n\n\n\n\nx\n\n\n\n\n\n", absent("x"), "\n".repeat(11)],
])("%s is made once, on a clone too, and taken back", async (_, before, mdx, after) => {
  const project = await applied(before, mdx);
  expect(project.read("a.txt")).toBe(after);
  await project.expectClean();
  await project.clone().expectClean();
  await expectDestroyed(project, before);
});

test.each([
  ["a longer result", "[foo, bar]\n", replace("foo", "foo, bar")],
  ["a result with a group", "version: 2\n", replace(/(version: )1/, "$12")],
  ["a result that matches again", "[a, x]\n", replace(/\[(.*)\]/, "[$1, x]")],
  ["lines added at a hunk's edge", "a\nb\n", patch("@@\n a\n+b\n")],
  ["lines removed", "a\nc\n", patch("@@\n a\n-b\n c\n")],
])("%s is found in place", async (_, text, mdx) => {
  const project = await applied(text, mdx);
  expect(project.read("a.txt")).toBe(text);
  await expectDestroyed(project, text);
});

test.each([
  ["no match", "a\n", replace("b", "c"), '"b" is not in a.txt'],
  ["no match, and nothing to write", "a\n", replace("b", "", "all"), "is not in a.txt"],
  ["a result inside a word", "cat\n", replace("b", "c"), "is not in a.txt"],
  ["several matches", "a\nb\na\n", replace(/a/g, "c"), "lines 1, 3"],
  ["no file to replace in", undefined, replace("a", "b"), "does not exist"],
  ["an unknown group", "a\n", replace(/a/, "$<x>"), "no group for $<x>"],
  ["an empty find", "a\n", replace("", "b"), 'bad "find"'],
  ["no file to patch", undefined, patch("@@\n a\n+b\n"), "does not exist"],
  ["a hunk with no place", "a\nb\n", patch("@@\n-a\n+A\n@@\n b\n-c\n+d\n"), "nowhere in a.txt:\n b\n-c\n+d"],
  ["a removed line that differs", "a\nB\n", patch("@@\n a\n-b\n"), "fits nowhere"],
  ["a hunk with two places", TWINS, patch("@@\n   x\n-  y\n+  z\n"), "lines 2, 6"],
  ["a line number between two places", TWINS, patch("@@ -4 +4 @@\n   x\n-  y\n+  z\n"), "several places"],
  ["no context", "a\nb\n", patch("@@ -1,0 +2 @@\n+c\n"), "no context"],
  ["two files", "a\n", patch("--- a\n+++ a\n@@\n-a\n+b\n--- b\n+++ b\n@@\n-a\n+b\n"), "several files"],
  ["a deletion", "a\n", patch("--- a/a.txt\n+++ /dev/null\n@@ -1 +0,0 @@\n-a\n"), "deletes its file"],
  ["a creation", "a\n", patch("--- /dev/null\n+++ b/a.txt\n@@ -0,0 +1 @@\n+b\n"), "exists with other"],
  ["a line with no sign", "a\n", patch("@@\na\n+b\n"), "Line 2 of the diff"],
  ["no change", "a\n", patch("@@\n a\n"), "changes nothing"],
  ["absent with an anchor", "a\n", lines("a", 'absent after="b"'), "has no place"],
])("%s is refused", async (_, text, mdx, message) => {
  const project = new Project(text === undefined ? {} : { "a.txt": text });
  expect(await project.run(mdx)).toMatchObject({
    code: 1,
    errors: [{ message: expect.stringContaining(message) }],
  });
  expect(project.read("a.txt")).toBe(text);
});

test("a diff may create its file", async () => {
  const project = new Project();
  await project.apply(patch("--- /dev/null\n+++ b/a.txt\n@@ -0,0 +1,2 @@\n+a\n+b\n"));
  expect(project.read("a.txt")).toBe("a\nb\n");
  await expectDestroyed(project, undefined);
});

describe("after edits by hand", () => {
  const TEXT = "alpha\nuse v1 here\nbeta\nuse v9 too\ngamma\nuse v2 there\ndelta\n";
  const EDITS = {
    Replace: replace(/v[12]/, "v9", "all"),
    "Replace with nothing": replace(" here", ""),
    Patch: patch("@@\n alpha\n-use v1 here\n beta\n@@\n use v2 there\n+new\n delta\n"),
    "Text absent": absent("use v1 here"),
  };
  const HANDS = {
    "lines at both ends": (text) => `use v9\n\n${text}use v9 last\n`,
    "a changed neighbour": (text) => text.replace("alpha", "omega"),
    "a deleted neighbour": (text) => text.replace("beta\n", ""),
    "other line endings": (text) => text.replaceAll("\n", "\r\n"),
  };
  const cases = Object.keys(EDITS).flatMap((edit) => Object.keys(HANDS).map((hand) => [edit, hand]));

  test.each(cases)("%s holds with %s, and destroy and undo keep them", async (edit, hand) => {
    for (const command of ["destroy", "undo"]) {
      const project = await applied(TEXT, EDITS[edit]);
      project.write("a.txt", HANDS[hand](project.read("a.txt")));
      await project.expectClean();
      expect(await project[command]()).toMatchObject({ code: 0, warnings: [] });
      expect(project.read("a.txt")).toBe(HANDS[hand](TEXT));
    }
  });

  test("a copy of the user's does not stand in for a replacement that was deleted", async () => {
    const project = await applied("top\nx = old\ny = new\nend\n", replace("old", "new", "all"));
    project.edit("a.txt", "x = new\n", "");
    expect((await project.destroy()).warnings).toHaveLength(1);
    expect(project.read("a.txt")).toBe("top\ny = new\nend\n");
  });

  test("a changed replacement is left, and the others go", async () => {
    const project = await applied("a(old)\nb(old)\n", replace("old", "new", "all"));
    project.edit("a.txt", "a(new)", "a(newer)");
    expect((await project.destroy()).warnings).toMatchObject([
      { message: expect.stringContaining("changed") },
    ]);
    expect(project.read("a.txt")).toBe("a(newer)\nb(old)\n");
  });

  test("a new match is replaced too, and put back", async () => {
    const project = await applied("a(old)\n", replace("old", "old, new", "all"));
    project.write("a.txt", "a(old, new)\n\nb(old)\n");
    await project.apply();
    expect(project.read("a.txt")).toBe("a(old, new)\n\nb(old, new)\n");
    await expectDestroyed(project, "a(old)\n\nb(old)\n");
  });

  test("a line among a patch's own is not lost, and they are not added again", async () => {
    const project = await applied("a\nd\n", patch("@@\n a\n+b\n+c\n d\n"));
    project.edit("a.txt", "b\n", "b\nmine\n");
    expect(await project.run()).toExit(1);
    expect(project.read("a.txt")).toBe("a\nb\nmine\nc\nd\n");
  });

  test.each([
    ["Replace", replace('use("a");', 'use("a", { b: 1 });', "", "a.js")],
    ["Patch", patch('@@\n start();\n-use("a");\n+use("a", { b: 1 });\n', "", "a.js")],
  ])("%s holds after a formatter", async (_, mdx) => {
    const project = await applied('start();\nuse("a");\nend();\n', mdx, "a.js");
    project.write("a.js", "start()\nuse('a', {\n\tb: 1,\n})\nend()\n");
    await project.expectClean();
    await expectDestroyed(project, 'start()\nuse("a");\nend()\n', "a.js");
  });

  test("a line is not put back outside the object that a formatter has closed", async () => {
    const code = (alias) =>
      `export default {\n  root: 1,\n  resolve: {\n    alias: {${alias}},\n  },\n  css: 2,\n};\n`;
    const project = await applied(code("\n      a: 1,\n    "), absent("a: 1,", "a.js"), "a.js");
    project.write("a.js", code(""));
    expect((await project.destroy()).warnings).toHaveLength(1);
    expect(project.read("a.js")).toBe(code(""));
  });

  test("undo does not write over a later change to a replacement", async () => {
    const project = await applied("a\nx = [foo]\nb\n", replace("foo", "foo, one"));
    await project.apply(replace("foo", "foo, two"));
    project.edit("a.txt", "two", "mine");
    await project.undo();
    expect(project.read("a.txt")).toBe("a\nx = [foo, mine]\nb\n");
  });

  test("undo brings an earlier replacement back", async () => {
    const project = await applied("a\nx = 1\nb\n", replace("1", "2"));
    await project.apply(replace("1", "3"));
    project.edit("a.txt", "a\n", "mine\n");
    expect(await project.undo()).toMatchObject({ code: 0, warnings: [] });
    expect(project.read("a.txt")).toBe("mine\nx = 2\nb\n");
    await expectDestroyed(project, "mine\nx = 1\nb\n");
  });
});

describe.each([
  ["a chain", "x foo\n", replace("foo", "bar"), replace("bar", "baz")],
  ["a chain that grows", "x foo\n", replace("foo", "foo, bar"), replace("bar", "bar2")],
  ["removals side by side", "a\nb\nc\nd\n", absent("c"), absent("b")],
  ["removals in one line", "run -a -b\n", replace(" -a", ""), replace(" -b", "")],
  ["a line in a patch", "a\nd\n", patch("@@\n a\n+b\n+c\n d\n"), lines("x", 'after="b"')],
  ["a change to added lines", "a\n", lines("foo"), replace("foo", "bar")],
])("%s by two recipes", (_, text, first, second) => {
  test.each([
    ["a.mdx", "b.mdx"],
    ["b.mdx", "a.mdx"],
  ])("is steady, and goes as %s, %s", async (...order) => {
    const project = new Project({ "a.txt": text, "a.mdx": first, "b.mdx": second });
    for (const name of ["a.mdx", "b.mdx"]) expect(await project.perform("run", name, "--yes")).toExit(0);
    await project.expectClean();
    await project.expectClean("a.mdx");
    for (const name of order) expect(await project.perform("destroy", name, "--yes")).toExit(0);
    expect([project.read("a.txt"), project.has(".recipe/state.json")]).toEqual([text, false]);
  });
});

test.each([
  ["another with", replace("b", "b, c"), replace("b", "b, d"), "a\nb, d\n"],
  ["another find", replace("b", "c"), replace("a", "c"), "c\nb\n"],
  ["another diff", patch("@@\n a\n+c\n"), patch("@@\n a\n+d\n"), "a\nd\nb\n"],
  ["absent switched off", absent("a"), lines("a"), "a\nb\n"],
  ["absent switched on", lines("c"), absent("c"), "a\nb\n"],
  ["absent switched on for the user's line", lines("a"), absent("a"), "b\n"],
  [
    "absent switched on with an owner",
    lines("c", 'owner="shared"'),
    lines("c", 'absent owner="shared"'),
    "a\nb\n",
  ],
])("%s takes the place of the earlier edit", async (_, first, second, after) => {
  const project = await applied("a\nb\n", first);
  await project.apply(second);
  expect(project.read("a.txt")).toBe(after);
  await project.expectClean();
  await expectDestroyed(project, "a\nb\n");
});

test.each([
  [true, replace("b", "c")],
  [true, absent("b")],
  [true, patch("@@\n a\n-b\n")],
  [false, replace("b", "b, c")],
  [false, lines("c") + replace("c", "d")],
  [false, file("b.txt", "a\n") + replace("a", "b", "", "b.txt")],
])("replacesYours is %s for %s", async (expected, mdx) => {
  const { changes } = await new Project({ "a.txt": "a\nb\n" }).plan(mdx);
  expect(changes.some(({ replacesYours }) => replacesYours)).toBe(expected);
});

describe("a clone", () => {
  const TEXT = "name: hidden-word\r\nlevel: 1\r\n";

  test.each([
    replace("level: 1\n", ""),
    replace(/(level: )1/, "$12"),
    replace(/hidden-\w+/, "wrap($&)"),
    patch("@@\n-level: 1\n+level: 2\n"),
    absent("level: 1"),
  ])("destroys %s", async (mdx) => {
    const project = await applied(TEXT, mdx);
    expect(project.read(".recipe/state.json")).not.toContain("hidden-word");
    await expectDestroyed(project.clone(), TEXT);
  });

  test("updates what a RegExp replaced, and says that it cannot put that back", async () => {
    const project = await applied(TEXT, replace(/: (\w+)-\w+/, ": $1-a"));
    expect(project.read(".recipe/state.json")).not.toContain("hidden");
    const clone = project.clone();
    await clone.apply(replace(/: (\w+)-\w+/, ": $1-bb"));
    await clone.expectClean();
    expect((await clone.destroy()).warnings).toMatchObject([{ message: expect.stringContaining("machine") }]);
    expect(clone.read("a.txt")).toBe("name: hidden-bb\r\nlevel: 1\r\n");
  });

  test("replaces and destroys a secret that it never knew, and shows none", async () => {
    const [first, second] = ["tok-8f3a9c1e77d2", "tok-51b0e6d4a9c3ff"];
    const project = new Project({ "a.txt": "key TODO\n" }, { API_TOKEN: first });
    const { output } = await project.apply('<Replace file="a.txt" find="TODO" with={env.API_TOKEN} />');
    const clone = project.clone({ API_TOKEN: second });
    const update = await clone.apply();
    expect(clone.read("a.txt")).toBe(`key ${second}\n`);
    const states = [project, clone].map((each) => each.read(".recipe/state.json"));
    expect([output, update.output, ...states].join()).not.toContain("tok-");
    await expectDestroyed(project.clone(), "key TODO\n");
  });
});

test("a custom edit is a call of an editor", async () => {
  const custom = (body) => `import { replaceText } from "mdx-recipe/edit";

export const Edit = defineFileResource({ type: "Edit", file: () => "a.txt", apply(file) { ${body} } });

<Edit />`;
  const call = 'replaceText(file, { find: "a", with: "b" });';
  const project = await applied("a\n", custom(call));
  expect(project.read("a.txt")).toBe("b\n");
  expect((await project.run(custom(call + call))).errors[0].message).toContain("only one");
  await expectDestroyed(project, "a\n");
});

test("destroying another recipe never writes over the user's version of a replacement", async () => {
  const project = new Project({
    "a.txt": "one\ntwo\nport 80\n",
    "other.mdx": replace("one", "first"),
  });
  await project.apply(replace("80", "8080") + absent("none"));
  project.edit("a.txt", "8080", "mine");
  expect(await project.perform("run", "other.mdx", "--yes")).toExit(0);
  expect(await project.perform("destroy", "other.mdx", "--yes")).toExit(0);
  expect(project.read("a.txt")).toBe("one\ntwo\nport mine\n");
});

test("the user's version of a replacement stays when another recipe's copy of its text goes", async () => {
  const project = new Project({ "a.txt": "one\ntwo\nport 80\n" });
  await project.apply(replace("80", "9000"));
  project.edit("a.txt", "9000", "mine");
  project.write("other.mdx", replace("two", "two 9000"));
  expect(await project.perform("run", "other.mdx", "--yes")).toExit(0);
  expect(await project.perform("destroy", "other.mdx", "--yes")).toExit(0);
  expect(project.read("a.txt")).toBe("one\ntwo\nport mine\n");
});

test("an edit that would make a replacement fail is not said to break the file", async () => {
  const project = new Project({ "a.yml": "a: new\n" });
  const mdx = `${replace("old", "new", "", "a.yml")}<YamlValue file="a.yml" path="b" value="new" />`;
  expect(await project.run(mdx)).toMatchObject({
    code: 1,
    errors: [{ message: expect.stringContaining("by <YamlValue> would make <Replace> fail") }],
  });
});

describe("lines that must be absent, and were there first", () => {
  const owned = (owner, content = "b") => lines(content, `absent owner="${owner}"`);

  test.each([
    ["recipe", 0, "a\n"],
    ["shared", 3, "a\nb\n"],
    ["user", 0, "a\nb\n"],
  ])("with the owner %s, a run exits %i", async (owner, code, after) => {
    const project = new Project({ "a.txt": "a\nb\n" });
    expect(await project.run(owned(owner))).toExit(code);
    expect(project.read("a.txt")).toBe(after);
  });

  test.each([
    ["keep", "a\nb\n"],
    ["overwrite", "a\n"],
  ])("%s ends the conflict", async (choice, after) => {
    const project = new Project({ "a.txt": "a\nb\n" });
    await project.apply(owned("shared"), "--on-conflict", choice);
    expect(project.read("a.txt")).toBe(after);
    await project.expectClean();
    await expectDestroyed(project, "a\nb\n");
  });

  test("are a conflict too when the recipe goes on to name them", async () => {
    const project = new Project({ "a.txt": "a\nold b\nold b c\n" });
    await project.apply(owned("shared", "old b"), "--on-conflict", "overwrite");
    expect(await project.run(owned("shared", "old b c"))).toExit(3);
  });

  test.each([
    ["recipe", "a\n"],
    ["shared", "a\nb\n"],
  ])("and that the user put back, follow the owner %s", async (owner, after) => {
    const project = new Project({ "a.txt": "a\nb\n" });
    await project.apply(owned(owner), "--on-conflict", "overwrite");
    project.write("a.txt", "a\nb\n");
    await project.apply();
    expect(project.read("a.txt")).toBe(after);
  });
});

describe("with no owner, a single line", () => {
  test.each([
    ["between its neighbours", "top\nend\n", lines("run the linter", 'after="top"'), "linter", "linters"],
    ["at the end, with another value", "top\n", lines("port = 80"), "80", "81"],
    ["at the end, with more words", "top\n", lines("run lint"), "lint", "lint --fix"],
  ])("that was edited %s is put back, and the plan says so", async (_, text, mdx, from, to) => {
    const project = await applied(text, mdx);
    const written = project.read("a.txt");
    project.edit("a.txt", from, to);
    expect((await project.apply()).changes).toMatchObject([{ replacesYours: true }]);
    expect(project.read("a.txt")).toBe(written);
    await expectDestroyed(project, text);
  });

  test("whose value the user has filled in stays theirs", async () => {
    const project = await applied("top\n", lines("the_region="));
    project.edit("a.txt", "=", "=north");
    await project.apply();
    expect(project.read("a.txt")).toBe("top\nthe_region=north\n");
  });

  test.each([
    ["a like line at the end", "a.txt", 'export * from "./a";', 'top\nexport * from "./b";\n'],
    ["a line in another place", "a.txt", "port = 80", "port = 81\ntop\n"],
    ["another rule to ignore", ".gitignore", ".env", "top\n.env*\n"],
  ])("never takes the place of %s", async (_, path, line, mine) => {
    const project = await applied("top\n", lines(line, "", path), path);
    project.write(path, mine);
    await project.apply();
    expect(project.read(path)).toBe(`${mine}${line}\n`);
  });
});
