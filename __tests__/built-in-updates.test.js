import fs from "node:fs";
import { BUILT_IN_CASES } from "./released/built-ins.js";
import { Project } from "./support/project.js";

const saved = JSON.parse(
  fs.readFileSync(new URL("released/format-1/built-ins.json", import.meta.url), "utf8"),
);

/** A project as the first release left it. */
function released(name) {
  const project = new Project(BUILT_IN_CASES[name][1]);
  for (const [path, text] of Object.entries(saved[name]))
    project.write(path, text, text.startsWith("#!") && 0o755);
  return project;
}

async function update(project) {
  const result = await project.perform("run", "--yes", "--no-install");
  expect(result).toExit(0);
  expect([result.warnings, result.changes.filter(({ replacesYours }) => replacesYours)]).toEqual([[], []]);
  await project.expectClean();
  return project;
}

test.each(Object.keys(BUILT_IN_CASES))(
  "%s updates cleanly, and destroy gives back the start",
  async (name) => {
    const [recipe, files] = BUILT_IN_CASES[name];
    const project = await update(released(name));
    expect(await project.perform("destroy", recipe, "--yes", "--no-install")).toMatchObject({
      code: 0,
      warnings: [],
    });
    expect(project.files()).toEqual(new Project(files).files());
  },
);

test("an update gives back a script that the release replaced, and keeps the user's rules", async () => {
  const project = released("eslint beside oxlint");
  project.edit("eslint.config.js", "]);", '  { rules: { eqeqeq: "error" } },\n]);');
  await update(project);
  expect(project.readJson("package.json").scripts).toMatchObject({
    lint: "oxlint",
    "lint:eslint": "eslint .",
  });
  expect(project.read("eslint.config.js")).toMatch(/gitignore\([^]*eqeqeq/);
});

test("an update takes the stray Vite config out of Next, and loads the stylesheet", async () => {
  const project = await update(released("tailwind in Next"));
  expect(project.has("vite.config.mts")).toBe(false);
  expect(project.read("app/layout.tsx")).toContain('import "../src/style.css"');
  expect(project.read("src/style.css")).toBe('@import "tailwindcss";\n');
});
