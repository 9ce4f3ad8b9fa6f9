import fs from "node:fs";
import { Project } from "../support/project.js";
import { COMMONJS, MODULE, NEXT, REACT, SVELTEKIT, VUE, withManifest } from "../support/sample-projects.js";

/** The projects in which a release runs each of its built-in recipes. */
export const BUILT_IN_CASES = {
  "typescript in CommonJS": ["typescript", COMMONJS],
  "typescript in Vue": ["typescript", VUE],
  "eslint in a module": ["eslint", MODULE],
  "eslint beside oxlint": ["eslint", withManifest(REACT, { scripts: { lint: "oxlint" } })],
  prettier: ["prettier", SVELTEKIT],
  "jest in a module": ["jest", MODULE],
  "jest in TypeScript": ["jest", REACT],
  "tailwind in Vite": ["tailwind", { ...VUE, "src/style.css": "p {\n  margin: 0;\n}\n" }],
  "tailwind in Next": ["tailwind", NEXT],
  "git-hooks": ["git-hooks", MODULE],
  "github-ci": ["github-ci", { ...VUE, "package-lock.json": "{}\n" }],
  library: ["library", {}],
  blog: ["blog", {}],
};

/** Each case's files, after the release at `bin` has run in it. The history for undo is left out. */
export async function recordBuiltIns(bin) {
  const saved = {};
  for (const [name, [recipe, files]] of Object.entries(BUILT_IN_CASES)) {
    const project = new Project(files);
    const { code, output } = await project.node(bin, "run", recipe, "--yes", "--no-install");
    if (code !== 0) throw new Error(`${name} exited with code ${code}:\n${output}`);
    const paths = fs.readdirSync(project.root, { recursive: true }).sort();
    const kept = paths.filter(
      (path) => !/^\.git\/|\/history\//.test(path) && fs.statSync(project.path(path)).isFile(),
    );
    const changed = kept.filter((path) => project.read(path) !== files[path]);
    saved[name] = Object.fromEntries(changed.map((path) => [path, project.read(path)]));
  }
  return saved;
}
