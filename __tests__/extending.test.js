import { Project } from "./support/project.js";

describe("imports", () => {
  test("of recipes, scripts and data need no build step", async () => {
    const project = new Project({
      "parts/page.mdx":
        '<File path={props.name} src="page.txt" />\n<File path="asked" content={inputs.title} />',
      "parts/page.txt": "beside the part",
      "parts/shout.ts":
        "export enum Tone { Loud = '!' }\nexport const shout = (text: string): string => text + Tone.Loud;",
      "parts/Note.tsx":
        'import { useState } from "react";\nimport { File } from "mdx-recipe";\nimport { shout } from "./shout.js";\nexport default ({ text }: { text: string }) => <File path="note" content={shout(useState(text)[0])} />;',
      "parts/old.js": "module.exports = { name: 'page' };",
      "data.json": '{ "text": "hi" }',
    });
    const imports = [
      'Page from "./parts/page.mdx"',
      'Note from "./parts/Note"',
      'old from "./parts/old.js"',
      'data from "./data.json"',
    ];
    await project.apply(
      `${imports.map((what) => `import ${what};\n`).join("")}\n<Page name={old.name} />\n<Note text={data.text} />`,
      "-i",
      "title=Title",
    );
    expect(["page", "asked", "note"].map((path) => project.read(path))).toEqual([
      "beside the part",
      "Title",
      "hi!",
    ]);
  });

  test.each([
    ["a syntax error", { "part.ts": "\nconst = 1" }, { file: "part.ts", line: 2 }],
    [
      "a throw while loading",
      { "part.ts": "type A = 1;\n\nthrow new Error('Boom');" },
      { file: "part.ts", line: 3, message: "Boom" },
    ],
    [
      "a bad prop",
      {
        "part.tsx": 'import { File } from "mdx-recipe";\n\nexport default () => <File pth="a" content="" />;',
      },
      { file: "part.tsx", line: 3 },
    ],
    ["an unknown component", { "part.mdx": "Text\n\n<Fiel />" }, { file: "part.mdx", line: 3 }],
    [
      "a cycle",
      { "part.mdx": 'import Main from "./recipe.mdx";' },
      { file: "part.mdx", message: expect.stringContaining("recipe.mdx → part.mdx → recipe.mdx") },
    ],
    ["a missing file", {}, { file: "recipe.mdx", line: 1, message: 'Cannot find "./part".' }],
  ])("point %s at its file", async (_, files, error) => {
    expect((await new Project(files).plan('import Part from "./part";\n\n<Part />')).errors).toMatchObject([
      error,
    ]);
  });
});

describe("a custom resource", () => {
  const DEFINITIONS = `import fs from "node:fs";
import { defineResource } from "mdx-recipe";

const inFile = (path: (context: any, props: any) => string, outputs = {}) => {
  const save = async (context, props) => (fs.writeFileSync(path(context, props), JSON.stringify({ ...props, ...outputs })), { ...props, ...outputs });
  return {
    id: ({ name }) => name,
    read: async (context, props) => (fs.existsSync(path(context, props)) ? JSON.parse(fs.readFileSync(path(context, props), "utf8")) : undefined),
    create: save,
    update: save,
    destroy: async (context, current) => fs.rmSync(path(context, current)),
  };
};

export const Bucket = defineResource({ type: "Bucket", secrets: ["accessKey"], ...inFile(({ root }, { name }) => root + "/../" + name, { accessKey: "planted-" + "9f3KxQz71" }) });
export const Rule = defineResource({ type: "Rule", parent: "Bucket", ...inFile(({ root, parent }, { name }) => root + "/../" + parent.name + "." + name) });`;
  const recipe = (region, more = "") => `import { Bucket, Rule } from "./bucket.ts";

export const Key = () => <EnvVar name="ACCESS" value={useResource("b").accessKey} />;

<Bucket key="b" name="photos" region="${region}"><Rule name="expire" /></Bucket>
<Key />
${more}`;

  test("has nesting, outputs, secrets, plan, state, undo and destroy", async () => {
    const project = new Project({ "bucket.ts": DEFINITIONS });
    const first = await project.apply(recipe("eu"));
    expect(first.actions).toEqual({
      "Bucket:photos": "create",
      "Bucket:photos/Rule:expire": "create",
      "EnvVar:.env#ACCESS": "create",
    });
    expect([project.read(".env"), project.has("../photos.expire")]).toEqual([
      "ACCESS=planted-9f3KxQz71\n",
      true,
    ]);
    expect(first.output + project.read(".recipe/state.json")).not.toContain("9f3KxQz71");
    await project.expectClean();

    expect((await project.apply(recipe("us"))).changes[0]).toMatchObject({
      action: "update",
      diff: '-region: "eu"\n+region: "us"',
    });
    expect(await project.undo()).toExit(0);
    expect(project.readJson("../photos").region).toBe("eu");
    expect(await project.destroy("--allow-remote-delete")).toExit(0);
    expect(["../photos", "../photos.expire", ".env"].filter((path) => project.has(path))).toEqual([]);
  });

  test("that reveals a conflict only after the apply is not approved by --yes, and the files are rolled back", async () => {
    const project = new Project({ "bucket.ts": DEFINITIONS, late: "mine" });
    const late =
      '\nexport const Late = () => <File path="late" content={useResource("b").region} />;\n\n<Late />\n<File path="early" content="" />';
    const result = await project.run(recipe("eu", late));
    expect(result).toMatchObject({
      code: 1,
      notices: expect.arrayContaining([expect.stringContaining("created Bucket photos")]),
    });
    expect([project.read("late"), project.has("early")]).toEqual(["mine", false]);
    expect(Object.keys(project.state().resources)).toContain("Bucket:photos");
  });

  test.each([
    [
      "whose read fails is never taken for absent",
      "read: async () => { throw new Error('Down'); }, create: async () => ({})",
      "Down",
    ],
    ["that lacks a function is named", "read: async () => {}", "lacks create()"],
    [
      "whose create returns nothing is named",
      "read: async () => {}, create: async () => {}",
      "did not return an object",
    ],
  ])("%s", async (_, functions, words) => {
    const result = await new Project().run(
      `export const Thing = defineResource({ type: "Thing", id: () => "x", ${functions} });\n\n<Thing />`,
    );
    expect(result).toMatchObject({
      code: 1,
      errors: [{ message: expect.stringContaining(words), file: "recipe.mdx" }],
    });
  });
});
