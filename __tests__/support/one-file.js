// For edits of a single file. `FILE` in a recipe stands for its `file` prop.
import { Project } from "./project.js";

const naming = (path, mdx) => mdx.replaceAll("FILE", `file="${path}"`);

/** Returns the edited text, once it has seen that a second run plans nothing and that destroy gives the bytes back. */
export async function edited(path, text, mdx) {
  // These tests are about the editor's own layout, which a short text that happens to be clean would hide.
  const project = new Project({ [path]: text, ".prettierignore": "*" });
  await project.apply(naming(path, mdx));
  const result = project.read(path);
  await project.expectClean();
  expect(await project.destroy()).toMatchObject({ code: 0, warnings: [] });
  expect(project.read(path)).toBe(text);
  return result;
}

/** Returns the error's message and hint, once it has seen that nothing was written. */
export async function refusal(path, text, mdx) {
  const project = new Project({ [path]: text });
  const result = await project.run(naming(path, mdx));
  expect(result).toExit(1);
  expect(project.read(path)).toBe(text);
  return result.errors.map(({ message, hint }) => `${message}\n${hint}`).join("\n");
}

function orders(items) {
  if (items.length < 2) return [items];
  return items.flatMap((item) =>
    orders(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
  );
}

/** Runs each recipe by itself, and sees that destroying them in every order gives the bytes back. */
export async function inAnyOrder(path, text, recipes) {
  const files = Object.fromEntries(recipes.map((mdx, index) => [`${index}.mdx`, naming(path, mdx)]));
  for (const order of orders(Object.keys(files))) {
    const project = new Project({ [path]: text, ...files });
    for (const name of Object.keys(files)) expect(await project.perform("run", name, "--yes")).toExit(0);
    for (const name of order) expect(await project.perform("destroy", name, "--yes")).toExit(0);
    expect([order, project.read(path)]).toEqual([order, text]);
    expect(project.has(".recipe/state.json")).toBe(false);
  }
}
