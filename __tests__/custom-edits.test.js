import * as editors from "mdx-recipe/edit";
import { SharedProject, warningsOf } from "./support/shared-project.js";

/** A recipe with a type of its own, which puts `line` first in notes.txt and takes out every line like it. */
const prepending = (type, line, props = "") => `export const Own = defineFileEdit({
  type: "${type}",
  file: () => "notes.txt",
  id: ({ content = "top" }) => content,
  apply: (text) => (text.includes("${line}\\n") ? text : "${line}\\n" + text),
  revert: (text) => text.replaceAll("${line}\\n", ""),
});

<Own ${props} />
`;

test("the exports for edits", () => {
  expect(Object.keys(editors).sort()).toMatchSnapshot();
});

describe("two types of one name", () => {
  test.each([
    ["a.mdx", "b.mdx", "B\nmine\n"],
    ["b.mdx", "a.mdx", "A\nmine\n"],
  ])("each take back their own edit, %s first", async (first, second, between) => {
    const recipes = { "a.mdx": prepending("Banner", "A"), "b.mdx": prepending("Banner", "B") };
    const project = new SharedProject({ "notes.txt": "mine\n", ...recipes });
    await project.each("run", "a.mdx", "b.mdx");
    expect(project.read("notes.txt")).toBe("B\nA\nmine\n");
    await project.expectClean();
    await project.each("destroy", first);
    expect(project.read("notes.txt")).toBe(between);
    await project.each("destroy", second);
    project.expectNoTrace();
  });

  test("do not lend their code to a recipe that has lost its own", async () => {
    const recipes = {
      "a.mdx": prepending("Banner", "A", 'content="a"'),
      "b.mdx": prepending("Banner", "mine"),
    };
    const project = new SharedProject({ "notes.txt": "mine\n", ...recipes });
    await project.each("run", "a.mdx", "b.mdx");
    project.write("a.mdx", "Nothing.");
    const result = await project.perform("run", "--yes");
    expect(warningsOf(result)).toEqual([expect.stringContaining("the code of <Banner>")]);
    expect(project.read("notes.txt")).toBe("A\nmine\n");
  });

  test.each([
    ["a.mdx", "b.mdx"],
    ["b.mdx", "a.mdx"],
  ])("may include a built-in, %s first", async (first, second) => {
    const project = new SharedProject({
      "notes.txt": "mine\n",
      "a.mdx": prepending("Text", "own", 'content="same"'),
      "b.mdx": '<Text file="notes.txt" content="same" />',
    });
    await project.each("run", first, second);
    expect(project.read("notes.txt")).toBe("own\nmine\nsame\n");
    await project.expectClean();
    await project.each("destroy", first, second);
    project.expectNoTrace();
  });
});

test.each([
  ["destroy", (project) => project.destroy()],
  ["a run that drops it", (project, recipe) => project.run(recipe.replace(/<Directory[^]*/, ""))],
])("revert gets the props and the directory that apply got, on %s", async (_, takeOut) => {
  const recipe = `export const describe = ({ find, since }, { directory }) =>
  [find.test("AB"), since[0].getUTCFullYear(), directory].join(" ") + "\\n";

export const Stamp = defineFileEdit({
  type: "Stamp",
  file: () => "notes.txt",
  apply: (text, props, context) => (text.includes("true") ? text : text + describe(props, context)),
  revert: (text, props, context) => text.replace(describe(props, context), ""),
});

<Directory path="sub"><Stamp find={/a\\/?b/i} since={[new Date(0)]} /></Directory>`;
  const project = new SharedProject({ "sub/notes.txt": "mine\n" });
  expect((await project.apply(recipe)).warnings).toEqual([]);
  expect(project.read("sub/notes.txt")).toBe("mine\ntrue 1970 sub\n");
  expect(await takeOut(project, recipe)).toExit(0);
  expect(project.files()).toEqual(project.start);
});

describe("a type that a factory makes", () => {
  const factory = `import { defineFileEdit, defineResource } from "mdx-recipe";
import fs from "node:fs";

export const banner = (mark) => defineFileEdit({
  type: "Banner",
  file: ({ path }) => path,
  apply: (text, props) => (text.startsWith(mark + JSON.stringify(props.of)) ? text : mark + JSON.stringify(props.of) + "\\n" + text),
  revert: (text, props) => text.replace(mark + JSON.stringify(props.of) + "\\n", ""),
});

export const bucket = (path) => defineResource({
  type: "Bucket",
  local: true,
  id: () => "n",
  read: async ({ root }) => (fs.existsSync(root + path) ? { id: "n" } : undefined),
  async create({ root }) { fs.writeFileSync(root + path, ""); return { id: "n" }; },
  destroy: async ({ root }) => fs.rmSync(root + path),
});`;
  const using = (types, elements) => `import { banner, bucket } from "./make.js";\n\n${types}\n\n${elements}`;
  const bannerOf = (mark, props = "of={1}") =>
    using(`export const Own = banner("${mark}");`, `<Own path="x" ${props} />`);

  test("is told from another in the same recipe", async () => {
    const project = new SharedProject({ "make.js": factory, x: "mine\n#1\n", y: "mine\n//1\n" });
    const types = 'export const Slashes = banner("//");\nexport const Hash = banner("#");';
    await project.apply(using(types, '<Slashes path="x" of={1} />\n<Hash path="y" of={1} />'));
    await project.destroy();
    project.expectNoTrace();
  });

  test("is told from another recipe's, and answers to its plain address", async () => {
    const project = new SharedProject({
      "make.js": factory,
      x: "mine\n",
      "a.mdx": bannerOf("//"),
      "b.mdx": bannerOf("#"),
    });
    await project.each("run", "a.mdx");
    expect((await project.perform("plan", "b.mdx", "--skip", "Banner:x")).changes).toEqual([]);
    await project.each("run", "b.mdx");
    await project.each("destroy", "a.mdx", "b.mdx");
    project.expectNoTrace();
  });

  test.each([
    ["two objects", "/two"],
    ["one object", "/one"],
  ])("in two recipes, for %s of one id, leaves nothing behind", async (_, path) => {
    const recipe = (at) => using(`export const Own = bucket("${at}");`, "<Own />");
    const project = new SharedProject({ "make.js": factory, "a.mdx": recipe("/one"), "b.mdx": recipe(path) });
    await project.each("run", "a.mdx", "b.mdx");
    await project.each("destroy", "a.mdx");
    await project.expectClean();
    await project.each("destroy", "b.mdx");
    project.expectNoTrace();
  });

  test("keeps its record when its recipe is renamed", async () => {
    const project = new SharedProject({ "make.js": factory, x: "mine\n", "a.mdx": bannerOf("#") });
    await project.each("run", "a.mdx");
    project.remove("a.mdx");
    project.write("b.mdx", bannerOf("#"));
    await project.each("run", "b.mdx");
    await project.each("destroy", "a.mdx", "b.mdx");
    project.expectNoTrace();
  });

  test("gets its props back with their keys in order", async () => {
    const project = new SharedProject({ "make.js": factory, x: "mine\n" });
    await project.apply(bannerOf("#", "of={{ z: 1, a: 2 }}"));
    await project.destroy();
    project.expectNoTrace();
  });

  test("commits no secret from a Buffer, and is destroyed on a clone that has the secret", async () => {
    const env = { API_TOKEN: "token-9f3KxQz71aa" };
    const project = new SharedProject({ "make.js": factory, x: "mine\n" }, env);
    await project.apply(bannerOf("#", "of={Buffer.from(env.API_TOKEN)}"));
    expect(project.state().resources["Banner:x"].applied.of).toEqual({
      type: "Buffer",
      text: "«secret:API_TOKEN»",
    });
    expect(warningsOf(await project.clone().destroy())).toEqual([expect.stringContaining("holds a secret")]);
    const clone = project.clone(env);
    await clone.destroy();
    expect(clone.read("x")).toBe("mine\n");
  });
});

test("a type whose code is swapped for another's says that its earlier edit stays", async () => {
  const definition = (line) =>
    `import { defineFileEdit } from "mdx-recipe";\n${prepending("Banner", line).replace("<Own  />", "")}`;
  const project = new SharedProject({ "a.js": definition("A"), "b.js": definition("B") });
  await project.apply('import { Own } from "./a.js";\n\n<Own />');
  expect(warningsOf(await project.apply('import { Own } from "./b.js";\n\n<Own />'))).toEqual([
    expect.stringContaining("the earlier edit of <Banner> may stay"),
  ]);
});

describe("the planner's check", () => {
  const resource = (fields, path = "notes.txt") =>
    `export const Own = defineFileResource({ type: "Own", file: () => "${path}", ${fields} });\n\n<Own />`;
  const addOnce = 'apply(file) { if (!file.text.includes("added")) file.text += "added\\n"; }';
  const append = 'apply(file) { file.text += "added\\n"; }';
  const remove = 'revert(file) { file.text = file.text.replace("added\\n", ""); }';

  test("warns of a revert that does nothing, and so does destroy", async () => {
    const project = new SharedProject({ "notes.txt": "mine\n" });
    expect(warningsOf(await project.apply(resource(`${addOnce}, revert() {}`)))).toEqual([
      "The edit of notes.txt by <Own> cannot be taken back exactly.",
    ]);
    expect(warningsOf(await project.destroy())).toEqual([
      "In notes.txt, the edit of <Own> stays, because its revert() changed nothing.",
    ]);
  });

  test("warns of an edit that repeats itself, and makes it once for each run", async () => {
    const project = new SharedProject({ "notes.txt": "mine\n" });
    for (const expected of ["mine\nadded\n", "mine\nadded\nadded\n"]) {
      expect(warningsOf(await project.apply(resource(`${append}, ${remove}`)))).toEqual([
        "The edit of notes.txt by <Own> would change the file again on every run.",
      ]);
      expect(project.read("notes.txt")).toBe(expected);
    }
  });

  test("warns of a custom edit that breaks the syntax", async () => {
    const project = new SharedProject({ "x.json": "{}\n" });
    expect(warningsOf(await project.apply(resource(`${addOnce}, ${remove}`, "x.json")))).toEqual([
      "The edit of x.json by <Own> would leave the file broken.",
    ]);
  });

  test.each([
    ["has neither steps nor a revert", resource(addOnce), "cannot be taken back"],
    ["breaks JSON", '<Text file="x.json" content="oops" />', "would leave the file broken"],
    ["breaks YAML", '<Text file="x.yml" content="  b: [" />', "would leave the file broken"],
    ["breaks JavaScript", '<Text file="x.js" content="if (" />', "would leave the file broken"],
  ])("refuses an edit that %s", async (_, recipe, words) => {
    const project = new SharedProject({
      "notes.txt": "mine\n",
      "x.json": "{}\n",
      "x.yml": "a: 1\n",
      "x.js": "a;\n",
    });
    expect(await project.run(recipe)).toMatchObject({
      code: 1,
      errors: [{ message: expect.stringContaining(words) }],
    });
    project.expectNoTrace();
  });

  test("lets a line into a file that was not valid before", async () => {
    const project = new SharedProject({ "x.json": "{ {{template}} }\n" });
    expect((await project.apply('<Text file="x.json" content="more" />')).warnings).toEqual([]);
  });
});

test("an edit that is made with the editors is destroyed when its code is gone", async () => {
  const project = new SharedProject({ "x.json": '{ "flags": { "a": 0 } }\n' });
  await project.apply(`import { loadEditors, setValue } from "mdx-recipe/edit";

export const Flag = defineFileResource({
  type: "Flag",
  file: () => "x.json",
  id: ({ name }) => name,
  prepare: () => loadEditors("json"),
  apply: (file, { name }) => setValue(file, "json", ["flags", name], true),
});

<Flag name="a" />
<Flag name="b" />`);
  expect(project.readJson("x.json")).toEqual({ flags: { a: true, b: true } });
  project.remove("recipe.mdx");
  expect(await project.destroy()).toExit(0);
  project.expectNoTrace();
});
