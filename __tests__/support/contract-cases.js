import { making } from "./commands.js";
import fs from "node:fs";
import { file } from "./project.js";

/*
 * Each resource's cases, by what the resource does there. A case's name starts with one of these words:
 *
 *   adds      the thing is absent
 *   finds     the same thing is there already
 *   replaces  another value is there
 *
 * The world before the run is `files`, whatever the recipe `existing` made on the services, and the work of `arrange`.
 * Unless `drift` says how, the files drift back to their start. `flags` go to each plan and run.
 * A case that replaces is planned as an update, unless `action` names another.
 */

const OVERWRITE = ["--on-conflict", "overwrite"];
const MANIFEST = {
  "package.json": `${JSON.stringify({ name: "site", license: "ISC", scripts: { test: "jest" }, dependencies: { pad: "^1.2.0" } }, null, 2)}\n`,
};
const BARE_MANIFEST = {
  "package.json": '{\n  "name": "site",\n  "scripts": {\n    "test": "jest"\n  }\n}\n',
};
const GATSBY = { "gatsby-config.js": "module.exports = {\n  plugins: [`gatsby-plugin-a`],\n}\n" };
const CONFIGURED_GATSBY = {
  "gatsby-config.js":
    "module.exports = {\n  siteMetadata: { title: `Mine` },\n  plugins: [{ resolve: `gatsby-plugin-a`, options: { size: 1 } }],\n}\n",
};
const THEME = { "node_modules/theme/src/a.js": "a" };
const VITE = {
  "vite.config.ts":
    "import { defineConfig } from 'vite'\n\nexport default defineConfig({\n  plugins: [],\n})\n",
};
const CONFIGURED_VITE = {
  "vite.config.ts": "export default {\n  base: '/mine', // note\n  plugins: [x()],\n}\n",
};
const JSON_FILE = { "a.json": '{\n\t// note\n\t"a": { "b": 0 },\n}' };
const YAML_FILE = { "a.yml": "a:\n    b: 1 # note\n" };
const IGNORES = { ".gitignore": "node_modules\r\n!keep" };
const DOTENV = { ".env": "export A='1'" };
const SHADOW = '<GatsbyShadowFile theme="theme" path="src/a.js" />';
const TOUCH = making();
const removing =
  (path) =>
  ({ project }) =>
    project.remove(path);

export const local = {
  File: {
    adds: { mdx: file("src/deep/a.txt", "A\n", "executable") },
    finds: { mdx: file("a.txt", "A\n"), files: { "a.txt": "A\n" } },
    replaces: {
      mdx: file("a.txt", "A\n", "executable"),
      files: { "a.txt": "mine\r\n" },
      flags: OVERWRITE,
      drift: removing("a.txt"),
    },
  },
  Directory: {
    adds: { mdx: '<Directory path="a/b" />' },
    finds: { mdx: '<Directory path="a" />', arrange: ({ project }) => fs.mkdirSync(project.path("a")) },
  },
  GitIgnore: {
    adds: { mdx: '<GitIgnore name="dist/" />', files: IGNORES },
    finds: { mdx: '<GitIgnore name="node_modules" />', files: IGNORES },
  },
  EnvVar: {
    adds: { mdx: '<EnvVar name="PORT" value="80" />', files: DOTENV },
    finds: { mdx: '<EnvVar name="A" value="1" />', files: DOTENV },
    replaces: {
      mdx: '<EnvVar name="A" value="2" />',
      files: DOTENV,
      flags: OVERWRITE,
      drift: removing(".env"),
    },
  },
  Text: {
    adds: { mdx: '<Text file="a.md" content="new" after="one" />', files: { "a.md": "one\ntwo\n" } },
    finds: { mdx: '<Text file="a.md" content="two" after="one" />', files: { "a.md": "one\ntwo\n" } },
  },
  JsonValue: {
    adds: { mdx: '<JsonValue file="a.json" path="a.c.d" value={[1]} />', files: JSON_FILE },
    finds: { mdx: '<JsonValue file="a.json" path="a.b" value={0} />', files: JSON_FILE },
    replaces: { mdx: '<JsonValue file="a.json" path="a.b" value={[1]} />', files: JSON_FILE },
  },
  YamlValue: {
    adds: { mdx: '<YamlValue file="a.yml" path="a.c" value="x" />', files: YAML_FILE },
    finds: { mdx: '<YamlValue file="a.yml" path="a.b" value={1} />', files: YAML_FILE },
    replaces: { mdx: '<YamlValue file="a.yml" path="a.b" value={["x"]} />', files: YAML_FILE },
  },
  JsImport: {
    adds: { mdx: '<JsImport file="vite.config.ts" from="x" default="x" />', files: VITE },
    "adds a name to an import": {
      mdx: '<JsImport file="vite.config.ts" from="vite" named="loadEnv" />',
      files: VITE,
    },
    finds: { mdx: '<JsImport file="vite.config.ts" from="vite" named="defineConfig" />', files: VITE },
  },
  JsConfig: {
    adds: {
      mdx: '<JsConfig file="vite.config.ts" path="plugins" value={code("x()")} append />',
      files: VITE,
    },
    finds: {
      mdx: '<JsConfig file="vite.config.ts" path="plugins" value={code("x()")} append />',
      files: CONFIGURED_VITE,
    },
    replaces: { mdx: '<JsConfig file="vite.config.ts" path="base" value="/ours" />', files: CONFIGURED_VITE },
  },
  NPMPackage: {
    adds: { mdx: '<NPMPackage name="ms" version="^2.0.0" />', files: BARE_MANIFEST },
    finds: { mdx: '<NPMPackage name="pad" version="^1.2.0" />', files: MANIFEST },
    replaces: { mdx: '<NPMPackage name="pad" version="^2.0.0" />', files: MANIFEST },
  },
  NPMScript: {
    adds: { mdx: '<NPMScript name="lint" command="eslint" />', files: BARE_MANIFEST },
    finds: { mdx: '<NPMScript name="test" command="jest" />', files: BARE_MANIFEST },
    replaces: { mdx: '<NPMScript name="test" command="vitest" />', files: BARE_MANIFEST },
  },
  NPMPackageJson: {
    adds: { mdx: '<NPMPackageJson name="engines" value={{ node: ">=20" }} />', files: BARE_MANIFEST },
    finds: { mdx: '<NPMPackageJson name="license" value="ISC" />', files: MANIFEST },
    replaces: { mdx: '<NPMPackageJson name="license" value="MIT" />', files: MANIFEST },
  },
  GatsbyPlugin: {
    adds: { mdx: '<GatsbyPlugin name="gatsby-plugin-b" />', files: GATSBY },
    "adds a plugin with one option": { mdx: '<GatsbyPlugin name="p" options={{a:1}} />', files: GATSBY },
    "adds a plugin with nested options": {
      mdx: '<GatsbyPlugin name="gatsby-plugin-b" options={{ name: "pages", deep: { list: [1, 2] } }} />',
      files: GATSBY,
    },
    "adds a plugin with code in its options": {
      mdx: '<GatsbyPlugin name="gatsby-plugin-b" options={{ test: /a/, path: code("`${__dirname}/src`") }} />',
      files: GATSBY,
    },
    "adds options to a plugin": {
      mdx: '<GatsbyPlugin name="gatsby-plugin-a" options={{ test: /a/ }} />',
      files: GATSBY,
    },
    finds: { mdx: '<GatsbyPlugin name="gatsby-plugin-a" options={{ size: 1 }} />', files: CONFIGURED_GATSBY },
    replaces: {
      mdx: '<GatsbyPlugin name="gatsby-plugin-a" options={{ size: 2 }} />',
      files: CONFIGURED_GATSBY,
    },
  },
  GatsbySiteMetadata: {
    adds: { mdx: '<GatsbySiteMetadata name="title" value="Hi" />', files: GATSBY },
    finds: { mdx: '<GatsbySiteMetadata name="title" value="Mine" />', files: CONFIGURED_GATSBY },
    replaces: { mdx: '<GatsbySiteMetadata name="title" value="Hi" />', files: CONFIGURED_GATSBY },
  },
  GatsbyShadowFile: {
    adds: { mdx: SHADOW, files: THEME },
    finds: { mdx: SHADOW, files: { ...THEME, "src/theme/a.js": "a" } },
    replaces: {
      mdx: SHADOW,
      files: { ...THEME, "src/theme/a.js": "mine" },
      flags: OVERWRITE,
      drift: removing("src"),
    },
  },
  Command: {
    adds: { mdx: TOUCH },
    finds: { mdx: TOUCH, files: { made: "mine" } },
  },
};

const DEFINITIONS = `import { defineFileEdit, defineResource } from "mdx-recipe";
import fs from "node:fs";

export const save = async ({ root }, { name, text }) => (fs.writeFileSync(root + "/" + name, text), { name, text });
export const inFile = {
  id: ({ name }) => name,
  read: async ({ root }, { name }) => (fs.existsSync(root + "/" + name) ? { name, text: fs.readFileSync(root + "/" + name, "utf8") } : undefined),
  create: save,
  update: save,
  destroy: async ({ root }, { name }) => fs.rmSync(root + "/" + name),
};
export const Marker = defineResource({ type: "Marker", local: true, ...inFile });
export const Bucket = defineResource({ type: "Bucket", ...inFile });

export const bannerOf = (text) => (text.startsWith("//") ? text.slice(0, text.indexOf("\\n") + 1) : "");
export const Banner = defineFileEdit({
  type: "Banner",
  file: ({ file }) => file,
  apply: (text, { line }) => line + text.slice(bannerOf(text).length),
  revert: (text, { line }, { original = "" }) => (text.startsWith(line) ? bannerOf(original) + text.slice(line.length) : text),
});

`;
const BANNER = `${DEFINITIONS}<Banner file="a.js" line={"// Hi\\n"} />`;

function storedInFile(type) {
  const mdx = `${DEFINITIONS}<${type} name="made" text="ours" />`;
  return {
    adds: { mdx },
    finds: { mdx, files: { made: "ours" } },
    replaces: { mdx, files: { made: "mine" } },
  };
}

export const custom = {
  Marker: storedInFile("Marker"),
  Bucket: storedInFile("Bucket"),
  Banner: {
    adds: { mdx: BANNER, files: { "a.js": "run();\n" } },
    finds: { mdx: BANNER, files: { "a.js": "// Hi\nrun();\n" } },
    // The plan sees a custom edit only as text, so it cannot tell that a value was there.
    replaces: { mdx: BANNER, files: { "a.js": "// Mine\nrun();\n" }, action: "create" },
  },
};
