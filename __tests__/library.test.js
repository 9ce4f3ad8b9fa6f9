import * as library from "mdx-recipe";
import * as runtime from "mdx-recipe/jsx-runtime";
import * as provider from "mdx-recipe/provider";
import * as testing from "mdx-recipe/testing";
import { createElement, use, useEffect, useState } from "react";
import { file, Project } from "./support/project.js";

const { defineResource, Directory, File, Recipe, render, useInput } = library;
const { jsx } = runtime;
const start = (project, props) =>
  render(jsx(Recipe, { install: false, ...props }), project.path(".recipe/state.json"));

test("the public exports", () => {
  expect([library, runtime, testing].map((module) => Object.keys(module).sort())).toMatchSnapshot();
});

test("the exports for providers", () => {
  expect(Object.keys(provider).sort()).toMatchSnapshot();
});

test("of a program's two types of one name, the one that made an edit takes it back", async () => {
  const project = new Project({ notes: "mine\n# top\n" });
  const Slashes = library.defineFileEdit({
    type: "Banner",
    file: () => "notes",
    apply: (text) => (text.startsWith("// top") ? text : `// top\n${text}`),
    revert: (text) => text.replace("// top\n", ""),
  });
  library.defineFileEdit({
    type: "Banner",
    file: () => "notes",
    apply: (text) => (text.startsWith("# top") ? text : `# top\n${text}`),
    revert: (text) => text.replace("# top\n", ""),
  });
  for (const mode of ["apply", "destroy"])
    expect(await start(project, { name: "a", mode, children: jsx(Slashes, {}) }).result).toMatchObject({
      status: "applied",
    });
  expect(project.read("notes")).toBe("mine\n# top\n");
});

test("plans and applies a file, with a tree and a plan that are plain JSON", async () => {
  const project = new Project({
    "recipe.mdx": `Words.\n\n<Directory path="d">\n${file("a", "A")}</Directory>`,
  });
  const src = project.path("recipe.mdx");
  const plan = await start(project, { mode: "plan", src }).result;
  expect(plan).toStrictEqual(JSON.parse(JSON.stringify(plan)));
  expect(plan).toMatchObject({
    status: "changes",
    tree: [
      { text: "Words." },
      { address: "Directory:d", children: [{ address: "File:d/a", action: "create" }] },
    ],
  });
  expect(project.has("d")).toBe(false);

  const store = start(project, { mode: "apply", src });
  const statuses = new Set();
  store.subscribe(() => statuses.add(store.getSnapshot().status));
  expect(await store.result).toBe(store.getSnapshot());
  expect([[...statuses], project.read("d/a")]).toEqual([["planning", "applying", "applied"], "A"]);
  await project.expectClean();
});

test("plain JSX can use the caller's hooks, and two renders can wait for answers at once", async () => {
  function Greeting() {
    const [mark, setMark] = useState("?");
    useEffect(() => setMark("!"), []);
    return createElement(File, { path: "hi", content: useInput("name", { validate: /^[A-Z]/ }) + mark });
  }
  const projects = [new Project(), new Project()];
  const stores = projects.map((project) =>
    start(project, { mode: "apply", children: jsx(Directory, { path: ".", children: jsx(Greeting, {}) }) }),
  );
  for (const store of stores)
    expect(await store.result).toMatchObject({ status: "needs-input", missing: [{ name: "name" }] });
  expect(() => stores[0].answer("name", "ada")).toThrow("must match");
  stores[1].answer("name", "Bo");
  stores[0].answer("name", "Ada");
  await Promise.all(stores.map((store) => store.result));
  expect(projects.map((project) => project.read("hi"))).toEqual(["Ada!", "Bo!"]);
});

test("one answer in a recipe of 1,000 resources renders and reads only its readers again", async () => {
  const [renders, reads] = [[], []];
  const Item = defineResource({
    type: "Item",
    id: ({ name }) => name,
    read: async (_, { name }) => void reads.push(name),
    create: async (_, props) => props,
  });
  function Row({ index }) {
    renders.push(index);
    return jsx(Item, { name: index % 500 === 7 ? `${useInput("late")} ${index}` : `item ${index}` });
  }
  const store = start(new Project(), {
    mode: "plan",
    children: Array.from({ length: 1000 }, (_, index) => jsx(Row, { index }, index)),
  });
  expect((await store.result).changes).toHaveLength(998);
  expect(reads).toHaveLength(998);
  // React tries suspended rows once more by itself, up to 300 ms after their fallback. That is not the answer's doing.
  await new Promise((resolve) => setTimeout(resolve, 500));
  renders.length = reads.length = 0;
  store.answer("late", "answered");
  expect((await store.result).changes).toHaveLength(1000);
  expect([renders, reads]).toEqual([
    [7, 507],
    ["answered 7", "answered 507"],
  ]);
});

test("a failure, a cancellation and a timeout are results, not exceptions", async () => {
  const project = new Project();
  expect(await start(project, { mode: "plan", src: "missing.mdx" }).result).toMatchObject({
    status: "failed",
    errors: [{}],
  });

  const asking = start(project, { mode: "apply", children: jsx(() => useInput("never"), {}) });
  await asking.result;
  asking.cancel();
  expect(await asking.result).toMatchObject({ status: "failed", interrupted: true });

  const never = new Promise(() => {});
  const Hanging = defineResource({ type: "Hanging", id: () => "x", read: () => never, create: () => never });
  for (const children of [jsx(Hanging, {}), jsx(() => use(never), {})]) {
    expect(
      (await start(project, { mode: "plan", timeout: 200, children }).result).errors[0].message,
    ).toContain("limit of 0.2 s");
  }
  expect(project.everything()).toEqual({});
});

test("mdx-recipe/testing runs a recipe on a project in memory", async () => {
  const project = testing.createProject({ "package.json": "{}\n" });
  expect((await project.run("prettier")).status).toBe("applied");
  expect(JSON.parse(project.read("package.json")).scripts.format).toBe("prettier --write .");
  await project.run(
    { mdx: '<File path="a" content={inputs.text} />\n<Command run="false" />' },
    { inputs: { text: "A" } },
  );
  expect(project.read("a")).toBe("A");
  await project.undo();
  await project.destroy("prettier");
  expect(project.files()).toEqual({ "package.json": "{}\n" });
});
