import fs from "node:fs";
import { file } from "./support/project.js";
import { SharedProject } from "./support/shared-project.js";

/** `link` leads to the folder `real`. */
function linkedProject(files) {
  const project = new SharedProject({ "real/keep": "", ...files });
  fs.symlinkSync("real", project.path("link"));
  project.start = project.files();
  return project;
}

function repoint(project, folder) {
  fs.unlinkSync(project.path("link"));
  fs.symlinkSync(folder, project.path("link"));
}

describe.each([
  ["a.mdx", "b.mdx"],
  ["b.mdx", "a.mdx"],
])("recipes that name one place in two ways leave nothing when %s goes before %s", (...order) => {
  test.each([
    [file("link/x.json", '{"n": 1}\n'), '<JsonValue file="real/x.json" path="k" value={2} />'],
    [
      '<JsonValue file="link/x.json" path="db" value={{ ports: [1] }} />',
      '<JsonValue file="real/x.json" path="db.ports" value={2} append />',
    ],
    [file("link/a.txt", "x"), file("real/a.txt", "x")],
    [file("link/new/a.txt", "x"), file("real/new/b.txt", "x")],
  ])("%s and %s", async (a, b) => {
    const project = linkedProject({ "a.mdx": a, "b.mdx": b });
    await project.each("run", "a.mdx", "b.mdx");
    await project.each("destroy", ...order);
    project.expectNoTrace();
  });
});

describe.each([
  [file("link/x.json", '{ "on": true }'), {}],
  ['<JsonValue file="link/x.json" path="on" value={true} />', { "real/x.json": "{}" }],
])("after %s, with the link pointed elsewhere", (recipe, files) => {
  async function repointed() {
    const project = linkedProject({ ...files, "other/x.json": '{ "on": true }' });
    await project.apply(recipe);
    repoint(project, "other");
    return project;
  }

  test.each(["destroy", "undo"])("%s takes the edit back where it was made", async (command) => {
    const project = await repointed();
    expect(await project[command]()).toExit(0);
    repoint(project, "real");
    project.expectNoTrace();
  });

  test("a run refuses, and says where the edit is", async () => {
    const project = await repointed();
    const before = project.everything();
    const result = await project.run();
    expect(result).toExit(1);
    expect(result.errors[0].message).toBe(
      "link/x.json no longer leads to real/x.json, where its edit was made.",
    );
    expect(project.everything()).toEqual(before);
    const [, address] = /--forget "(.*)"/.exec(result.errors[0].hint);
    await project.apply(recipe, "--forget", address);
    await project.expectClean();
  });
});

test("an edit follows its file when the folder is moved along with the link", async () => {
  const project = linkedProject({ "real/x.json": "{}" });
  await project.apply('<JsonValue file="link/x.json" path="on" value={true} />');
  fs.renameSync(project.path("real"), project.path("moved"));
  repoint(project, "moved");
  await project.expectClean();
  await project.destroy();
  expect(project.read("moved/x.json")).toBe("{}");
});
