import { SharedProject } from "./shared-project.js";

/** Fills in `file="…"` for each element of a recipe that has none. */
function forFile(mdx, path) {
  return mdx.replace(/<(Js\w+|YamlValue)(?! file=)/g, `<$1 file="${path}"`);
}

/** The edit gives `after`, a second run changes nothing, and destroy gives the bytes back with no warning. */
export async function expectEdit(path, before, mdx, after) {
  const project = new SharedProject(before === undefined ? {} : { [path]: before });
  await project.apply(forFile(mdx, path));
  expect(project.read(path)).toBe(after);
  await project.expectClean();
  expect(await project.destroy()).toMatchObject({ code: 0, warnings: [] });
  expect(project.read(path)).toBe(before);
  expect(project.has(".recipe/state.json")).toBe(false);
}

/** Returns the error. */
export async function expectRefusal(path, before, mdx, cause) {
  const project = new SharedProject({ [path]: before });
  const result = await project.run(forFile(mdx, path));
  expect(result).toMatchObject({ code: 1, errors: [{ message: expect.stringContaining(cause) }] });
  expect(project.read(path)).toBe(before);
  return result.errors[0];
}

/** A test for each row of a file's text and a recipe. In the text, `«old→new»` marks what the recipe changes. */
export function edits(path, rows) {
  test.each(rows)("%j with %s", (text, mdx) =>
    expectEdit(path, text.replace(/«(.*?)→.*?»/gs, "$1"), mdx, text.replace(/«.*?→(.*?)»/gs, "$1")),
  );
}
