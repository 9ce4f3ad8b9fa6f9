import { Project } from "./support/project.js";

const NEW_NAMES = ["Css", "Move", "Files", "Replace", "Patch", "JsWrap", "JsxWrap"];
const OWN_TYPES = `import fs from "node:fs";

export const Move = defineFileEdit({
  type: "Move",
  file: ({ file }) => file,
  apply: (text, { line }) => (text.includes(line) ? text : \`\${text}\${line}\\n\`),
  revert: (text, { line }) => text.replace(\`\${line}\\n\`, ""),
});
export const save = async ({ root }, { text }) => (fs.writeFileSync(root + "/made", text), { text });
export const Files = defineResource({
  type: "Files",
  local: true,
  id: () => "made",
  read: async ({ root }) => (fs.existsSync(root + "/made") ? { text: fs.readFileSync(root + "/made", "utf8") } : undefined),
  create: save,
  update: save,
  destroy: async ({ root }) => fs.rmSync(root + "/made"),
});

<Move file="a.txt" line="first" />
<Move file="found.txt" line="found" />
<Files text="first" />
`;
/** As the first release wrote it for that recipe. */
const FORMAT_1 = {
  formatVersion: 1,
  recipes: { "./recipe.mdx": { answers: {}, source: "./recipe.mdx" } },
  resources: {
    "Files:made": {
      applied: { text: "first" },
      identity: {},
      order: 3,
      origin: "created",
      recipes: ["./recipe.mdx"],
      type: "Files",
    },
    "Move:a.txt": {
      applied: { file: "a.txt", line: "first" },
      file: "a.txt",
      memo: { $private: null },
      order: 1,
      origin: "created",
      recipes: ["./recipe.mdx"],
      type: "Move",
    },
    "Move:found.txt": {
      applied: { file: "found.txt", line: "found" },
      file: "found.txt",
      order: 2,
      origin: "adopted",
      recipes: ["./recipe.mdx"],
      type: "Move",
    },
  },
  created: {},
};
const FILES = { "a.txt": "one\n", "found.txt": "found\n" };

test.each(NEW_NAMES)("a recipe's own component named %s wins, defined or imported", async (name) => {
  const component = `export const ${name} = ({ word }) => <File path={word} content={word} />;`;
  for (const header of [component, `import { ${name} } from "./own.mdx";`]) {
    const project = new Project({ "own.mdx": component });
    await project.apply(`${header}\n\n<${name} word="own" />`);
    expect(project.read("own")).toBe("own");
    expect(await project.cli("validate", "recipe.mdx")).toExit(0);
  }
});

describe.each([
  [
    "this build",
    async () => {
      const project = new Project(FILES);
      await project.apply(OWN_TYPES);
      return project;
    },
  ],
  [
    "format 1",
    async () => {
      const state = { ".recipe/state.json": JSON.stringify(FORMAT_1), "recipe.mdx": OWN_TYPES };
      return new Project({ ...FILES, ...state, "a.txt": "one\nfirst\n", made: "first" });
    },
  ],
])("own types with a built-in's name, applied by %s", (_, open) => {
  const run = (project, ...args) => project.json(...args, "--yes");

  test.each([
    ["at once", async () => {}],
    [
      "after an update",
      async (project) => {
        project.write("recipe.mdx", OWN_TYPES.replaceAll("first", "second"));
        expect(await run(project, "run")).toMatchObject({ code: 0, warnings: [] });
        expect([project.read("a.txt"), project.read("made")]).toEqual(["one\nsecond\n", "second"]);
      },
    ],
    [
      "after another recipe has used the built-in",
      async (project) => {
        project.write("other.mdx", '<Move from="found.txt" to="b.txt" />');
        expect(await run(project, "run", "other.mdx")).toMatchObject({ code: 0, warnings: [] });
        await project.expectClean();
        expect(await run(project, "destroy", "other.mdx")).toMatchObject({ code: 0, warnings: [] });
      },
    ],
  ])("are destroyed by their own code %s", async (_when, meanwhile) => {
    const project = await open();
    await project.expectClean();
    await meanwhile(project);
    expect(await run(project, "destroy", "recipe.mdx")).toMatchObject({ code: 0, warnings: [] });
    expect(project.files()).toEqual(new Project(FILES).files());
  });
});

test("a format 1 object whose type is now a built-in's name is destroyed by its own code", async () => {
  const record = { ...FORMAT_1.resources["Files:made"], type: "Move" };
  const project = new Project({
    ".recipe/state.json": JSON.stringify({ ...FORMAT_1, resources: { "Move:made": record } }),
    "recipe.mdx": OWN_TYPES.replace(/^<Move.*\n/gm, "")
      .replace('"Move"', '"Line"')
      .replace('"Files"', '"Move"'),
    made: "first",
  });
  expect(await project.json("destroy", "recipe.mdx", "--yes")).toMatchObject({ code: 0, warnings: [] });
  expect(project.files()).toEqual({});
});
