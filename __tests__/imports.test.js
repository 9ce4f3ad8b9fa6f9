import { Project } from "./support/project.js";

/** Applies a recipe to one file, checks that it is at rest and that destroy gives the bytes back. Returns the result. */
async function edited(path, text, mdx) {
  const project = new Project({ [path]: text });
  await project.apply(mdx.replaceAll("FILE", `file="${path}"`));
  const result = project.read(path);
  await project.expectClean();
  expect(await project.destroy()).toMatchObject({ code: 0, warnings: [] });
  expect(project.read(path)).toBe(text);
  return result;
}

describe("an export that the file has under another name", () => {
  const REACT = '<JsImport FILE from="plugin" default="react" />\n';
  const CONFIG = 'import r from "plugin";\n\nexport default { plugins: [r()] };\n';

  test.each([
    ["a default", "a.js", CONFIG, REACT],
    ["an alias", "a.js", 'import { a as b } from "m";\n', '<JsImport FILE from="m" named="a as c" />'],
    ["require", "a.cjs", 'const r = require("plugin");\n', REACT],
    ["a member of require", "a.cjs", 'const r = require("plugin").default;\n', REACT],
  ])("is no change: %s", async (_name, path, text, mdx) => {
    expect(await edited(path, text, mdx)).toBe(text);
  });

  test.each([
    ["a later <Text>", CONFIG, `${REACT}<Text FILE content="react();" />`],
    ["an earlier <Text>", CONFIG, `<Text FILE content="react();" />\n${REACT}`],
    ["the file", `${CONFIG}react();\n`, REACT],
  ])("is imported under the recipe's name too where %s uses that", async (_name, text, mdx) => {
    expect(await edited("a.js", text, mdx)).toContain('import react from "plugin";');
  });
});
