import fs from "node:fs";
import { familyValued, familyValueless } from "./cases/index.js";
import { making } from "./commands.js";

/*
 * Each local resource, for the table of owners. A value is one of three words: the recipe's `first` and `second`, and
 * the user's `mine`.
 *
 *   element  the resource, with its value and its owner
 *   path     the file that holds the value
 *   without  that file with no value in it, if the file is there then
 *   holding  that file with the value in it
 *   spelled  the three values, where they cannot be those words
 *   kind     `listed` is named by its content, so another value stands beside it and never in its place;
 *            `named` is an item that another of its name stands in the way of
 */

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const manifest = (fields) => json({ name: "site", ...fields });
const inManifest = { path: "package.json", without: manifest({}) };
const inGatsbyConfig = {
  path: "gatsby-config.js",
  without: "module.exports = {\n  trailingSlash: `always`,\n}\n",
};
const gatsbyConfig = (line) => `module.exports = {\n  trailingSlash: \`always\`,\n  ${line},\n}\n`;
const lines = (path) => ({
  path,
  kind: "listed",
  without: "above\n",
  holding: (value) => `above\n${value}\n`,
  spelled: { first: "build/first", second: "build/second", mine: "build/first-mine" },
});
const item = (value) => `{{ name: "tool", mode: "${value}" }}`;

const CUSTOM = `import fs from "node:fs";

export const save = async ({ root }, { text }) => (fs.writeFileSync(root + "/made", text), { text });
export const Marker = defineResource({
  type: "Marker",
  local: true,
  takesOwner: true,
  id: () => "made",
  read: async ({ root }) => (fs.existsSync(root + "/made") ? { text: fs.readFileSync(root + "/made", "utf8") } : undefined),
  create: save,
  update: save,
  destroy: async ({ root }) => fs.rmSync(root + "/made"),
});

`;

export const valued = {
  ...familyValued,
  File: {
    element: (value, owner) => `<File path="a.txt" content="${value}" ${owner} />`,
    path: "a.txt",
    holding: (value) => value,
  },
  GatsbyShadowFile: {
    element: (_value, owner) => `<GatsbyShadowFile theme="theme" path="src/a.js" ${owner} />`,
    arrange: (project, value) => project.write("node_modules/theme/src/a.js", value),
    path: "src/theme/a.js",
    holding: (value) => value,
  },
  EnvVar: {
    element: (value, owner) => `<EnvVar name="MODE" value="${value}" ${owner} />`,
    path: ".env",
    without: "A=1\n",
    holding: (value) => `A=1\nMODE=${value}\n`,
  },
  JsonValue: {
    element: (value, owner) => `<JsonValue file="a.json" path="b" value="${value}" ${owner} />`,
    path: "a.json",
    without: json({ a: 1 }),
    holding: (b) => json({ a: 1, b }),
  },
  YamlValue: {
    element: (value, owner) => `<YamlValue file="a.yml" path="b" value="${value}" ${owner} />`,
    path: "a.yml",
    without: "a: 1\n",
    holding: (value) => `a: 1\nb: ${value}\n`,
  },
  JsConfig: {
    element: (value, owner) => `<JsConfig file="a.mjs" path="b" value="${value}" ${owner} />`,
    path: "a.mjs",
    without: 'export default {\n  a: "a",\n};\n',
    holding: (value) => `export default {\n  a: "a",\n  b: "${value}",\n};\n`,
  },
  NPMScript: {
    ...inManifest,
    element: (value, owner) => `<NPMScript name="lint" command="${value}" ${owner} />`,
    holding: (lint) => manifest({ scripts: { lint } }),
  },
  NPMPackageJson: {
    ...inManifest,
    element: (value, owner) => `<NPMPackageJson name="license" value="${value}" ${owner} />`,
    holding: (license) => manifest({ license }),
  },
  NPMPackage: {
    ...inManifest,
    element: (value, owner) => `<NPMPackage name="ms" version="${value}" ${owner} />`,
    holding: (ms) => manifest({ dependencies: { ms } }),
    spelled: { first: "^2.0.0", second: "^3.0.0", mine: "^1.0.0" },
  },
  GatsbySiteMetadata: {
    ...inGatsbyConfig,
    element: (value, owner) => `<GatsbySiteMetadata name="title" value="${value}" ${owner} />`,
    holding: (value) => gatsbyConfig(`siteMetadata: { title: \`${value}\` }`),
  },
  GatsbyPlugin: {
    ...inGatsbyConfig,
    element: (value, owner) => `<GatsbyPlugin name="p" options={{ mode: "${value}" }} ${owner} />`,
    holding: (value) => gatsbyConfig(`plugins: [{ resolve: \`p\`, options: { mode: \`${value}\` } }]`),
  },
  Text: { ...lines("a.txt"), element: (value, owner) => `<Text file="a.txt" content="${value}" ${owner} />` },
  GitIgnore: { ...lines(".gitignore"), element: (value, owner) => `<GitIgnore name="${value}" ${owner} />` },
  "JsonValue append": {
    element: (value, owner) => `<JsonValue file="a.json" path="list" append value=${item(value)} ${owner} />`,
    kind: "named",
    path: "a.json",
    without: json({ list: [1] }),
    holding: (mode) => json({ list: [1, { name: "tool", mode }] }),
  },
  "JsConfig append code": {
    element: (value, owner) =>
      `<JsConfig file="a.mjs" path="list" append value={code("tool({ mode: '${value}' })")} ${owner} />`,
    kind: "named",
    path: "a.mjs",
    without: "export default { list: [other()] };\n",
    holding: (value) => `export default { list: [other(), tool({ mode: '${value}' })] };\n`,
  },
  "a custom object": {
    element: (value, owner) => `${CUSTOM}<Marker text="${value}" ${owner} />`,
    path: "made",
    holding: (value) => value,
  },
};

/** These are there or not, and have no value that could differ. */
export const valueless = {
  ...familyValueless,
  Directory: {
    element: (owner) => `<Directory path="made" ${owner} />`,
    isThere: (project) => project.has("made"),
    remove: (project) => fs.rmdirSync(project.path("made")),
  },
  Command: {
    element: (owner) => making("", owner),
    isThere: (project) => project.has("made"),
    remove: (project) => project.remove("made"),
  },
  JsImport: {
    element: (owner) => `<JsImport file="a.mjs" from="tool" default="tool" ${owner} />`,
    files: { "a.mjs": "export default {};\n" },
    isThere: (project) => project.read("a.mjs").includes("import tool"),
    remove: (project) => project.write("a.mjs", "export default {};\n"),
  },
};
