import { Project } from "./support/project.js";

const set = (path, value, flag = "") =>
  `<YamlValue file="a.yml" path={${JSON.stringify(path.split("/"))}} value={${JSON.stringify(value)}} ${flag} />`;
const append = (path, value) => set(path, value, "append");

test.each([
  ["a key after a block that keeps its blank lines", "a: |+\n  x\n\n", set("b", 1), "a: |+\n  x\n\nb: 1\n"],
  [
    "an item after such a block",
    "l:\n- >+\n  x\n\nz: 1\n",
    append("l", "y"),
    'l:\n- >+\n  x\n\n- "y"\nz: 1\n',
  ],
  ["such a block itself", "a: |+\n  x\n\nb: 1\n", set("a", 2), "a: 2\nb: 1\n"],
  ["a key beside a block with no final line break", "a: 1\nb: |\n  x", set("c", 1), "a: 1\nc: 1\nb: |\n  x"],
  ["several lines at an end with no line break", "a: 1", set("b", "x\ny\n"), 'a: 1\nb: "x\\ny\\n"'],
  ["several lines", "a: 1\n", set("b", "x\ny\n"), "a: 1\nb: |\n  x\n  y\n"],
  ["several lines in place of a quoted string", "a: 'q'\n", set("a", "x\ny"), "a: |-\n  x\n  y\n"],
  ["one document and an empty one", "a: 1\n---\n", set("b", 2), "a: 1\nb: 2\n---\n"],
  ["an empty document and one more", "---\n---\na: 1\n", set("b", 2), "---\n---\na: 1\nb: 2\n"],
  ["a document with only its markers", "---\n...\n", set("a", 1), "---\na: 1\n...\n"],
  ["a document on its marker's line", "--- {}\n", set("a", 1), "--- { a: 1 }\n"],
  ["a directive", "%YAML 1.1\n---\non: a\n...\n", set("on", "b"), "%YAML 1.1\n---\non: b\n...\n"],
  ["a key after `? key`", "? a\n: 1\n? b\n", set("c", 2), "? a\n: 1\n? b\nc: 2\n"],
  ["a `? key` with no value", "? a\nb: 1\n", set("a", 2), "? a\n: 2\nb: 1\n"],
  ["the value of `? key`", "? a\n: 1\n", set("a", ["x"]), "? a\n:\n  - x\n"],
  ["a key with no colon in brackets", "m: {a, b: 1}\n", set("m/a", 2), "m: {a: 2, b: 1}\n"],
  ["an anchor on the first key", "m:\n  &k a: 1\n", set("m/b", 2), "m:\n  &k a: 1\n  b: 2\n"],
  ["a tag on the first key of an item", "l:\n- !!str a: 1\n", set("l/0/b", 2), "l:\n- !!str a: 1\n  b: 2\n"],
  ["an empty list with a tag", "l: !override []\n", append("l", "x"), "l: !override\n  - x\n"],
  ["a value with an unused anchor", "a: &x 1\n", set("a", 2), "a: &x 2\n"],
  ["a tagged value that is spelled the same", "a: !Ref x\n", set("a", "x"), "a: x\n"],
  [
    "an anchor whose name begins another's",
    "a: &x 1\nb: &xy 2\nc: *xy\n",
    set("a", 3),
    "a: &x 3\nb: &xy 2\nc: *xy\n",
  ],
  [
    "a key that `<<` brings",
    "x: &x {a: 1}\nm:\n  <<: *x\n",
    set("m/a", 2),
    "x: &x {a: 1}\nm:\n  <<: *x\n  a: 2\n",
  ],
  ["a null with a comment", "a: # note\nz: 1\n", set("a/b", 1), "a: # note\n  b: 1\nz: 1\n"],
  [
    "keys that are not strings",
    "3.10: a\ntrue: b\n",
    set("3.10", "c") + set("true", "d"),
    "3.10: c\ntrue: d\n",
  ],
  [
    "a comment between brackets",
    "l: [\n  a, # one\n  b # two\n ]\n",
    append("l", "c"),
    "l: [\n  a, # one\n  b, # two\n  c\n ]\n",
  ],
  [
    "an item that ends in a comment",
    "l:\n  - a: 1\n    # b: 2\n",
    append("l", "x"),
    "l:\n  - a: 1\n    # b: 2\n  - x\n",
  ],
  [
    "lists at their key's indentation",
    "m:\n    l:\n    - a\n",
    set("m/k", ["b"]),
    "m:\n    l:\n    - a\n    k:\n    - b\n",
  ],
  [
    "single quotes",
    "a: 'x'\nl: [b]\n",
    set("b", "@x") + append("l", "no"),
    "a: 'x'\nl: [b, 'no']\nb: '@x'\n",
  ],
  ["a small number", "a: 1\n", set("a", 1e-7), "a: 1.0e-7\n"],
  ["a line separator", "a: 1\n", set("a", "x\u0085y"), 'a: "x\\u0085y"\n'],
])("%s is edited, and destroy gives back the bytes", async (_, before, mdx, after) => {
  const project = new Project({ "a.yml": before });
  await project.apply(mdx.replaceAll("/><", "/>\n<"));
  expect(project.read("a.yml")).toBe(after);
  await project.expectClean();
  expect(await project.destroy()).toMatchObject({ code: 0, warnings: [] });
  expect(project.read("a.yml")).toBe(before);
});

test("strings that a reader of YAML 1.1 takes for something else are quoted", async () => {
  const texts = ["yes", "on", "08:00", "3000:3000", "0755", "1_000", "2024-01-02", "=", "<<", ":a", "~"];
  const project = new Project({ "a.yml": "l: []\n" });
  await project.apply(append("l", texts));
  expect(project.read("a.yml")).toBe(`l:\n${texts.map((text) => `  - "${text}"\n`).join("")}`);
});

test.each([
  ["several documents", "a: 1\n---\nb: 2\n", set("c", 3), "several documents"],
  ["a repeated key", "a: 1\na: 2\n", set("c", 3), "keys must be unique"],
  ["keys that a path cannot tell apart", '1: a\n"1": b\n', set("1", "c"), "keys must be unique"],
  ["a new key under an anchor in use", "x: &x\n  a: 1\ny: *x\n", set("x/b", 2), "anchor &x"],
  ["a value under an anchor in use", "x: &x\n  a: 1\ny:\n  <<: *x\n", set("x/a", 2), "anchor &x"],
  ["a key behind an alias", "x: &x\n  a: 1\ny: *x\n", set("y/b", 2), "through an alias"],
  ["an item after a block with no final line break", "l:\n- |\n  x", append("l", "a"), "no line break"],
  ["a line that a carriage return ends", "# note\ra: 1\r", set("a", 2), "carriage return"],
])("%s is refused", async (_, text, mdx, cause) => {
  const project = new Project({ "a.yml": text });
  expect(await project.run(mdx)).toMatchObject({
    code: 1,
    errors: [{ message: expect.stringContaining(cause) }],
  });
  expect(project.read("a.yml")).toBe(text);
});

test.each([
  ["re-indented", "l:\n  - a:\n    b: 2\n", set("l/0", "v"), "l:\n- v\n", "l:\n- a:\n  b: 2\n"],
  ["put in brackets", "a: x, y\n", set("a", "v"), "{a: v}\n", '{a: "x, y"}\n'],
  ["taken out of brackets", "l: [a]\n", set("l/0", "v"), "l:\n  - v\n", "l:\n  - a\n"],
  ["commented", "a: |\n  x\n", set("a", "v"), "a: v # mine\n", "# mine\na: |\n  x\n"],
  ["spaced", "a: |+\n  x\n", set("b", 1), "a: |+\n  x\nb: 1\n\nc: 2\n", "a: |+\n  x\nc: 2\n"],
  [
    "given an alias",
    "m:\n  a: 1\n",
    set("m/b", 2),
    "m: &m\n  a: 1\n  b: 2\nz: *m\n",
    "m: &m\n  a: 1\nz: *m\n",
  ],
])("destroy gives back the values of a file that the user has %s", async (_, before, mdx, edited, after) => {
  const project = new Project({ "a.yml": before });
  await project.apply(mdx);
  project.write("a.yml", edited);
  expect(await project.destroy()).toMatchObject({ code: 0, warnings: [] });
  expect(project.read("a.yml")).toBe(after);
});
