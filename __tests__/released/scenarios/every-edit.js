import { file } from "../../support/project.js";

const env = { DEPLOY_TOKEN: "planted-deploy-9f3KxQz71" };
const EARLIER_KEY = "planted-earlier-4hT8wPz02";
const LOGO = Buffer.from([0x89, 0, 0xff, 0xfe, 1, 2]);

const MANIFEST = `{
  "name": "site",
  "license": "ISC",
  "private": true,
  "scripts": {
    "start": "node .",
    "test": "jest"
  },
  "dependencies": {
    "adopted-package": "^1.2.0",
    "raised-package": "^0.1.0"
  }
}
`;

const DEFINITIONS = `import fs from "node:fs";
import { defineFileResource, defineResource, privately, reveal } from "mdx-recipe";

const pathOf = ({ root }, name) => root + "/" + name + ".flag";
const write = async (context, { name, value }) => {
  fs.writeFileSync(pathOf(context, name), value);
  return { id: name, name, value };
};

export const Flag = defineResource({
  type: "Flag",
  local: true,
  id: ({ name }) => name,
  async read(context, { name }) {
    const path = pathOf(context, name);
    return fs.existsSync(path) ? { id: name, name, value: fs.readFileSync(path, "utf8") } : undefined;
  },
  create: write,
  update: write,
  destroy: async (context, { name }) => fs.rmSync(pathOf(context, name)),
});

export const Title = defineFileResource({
  type: "Title",
  file: ({ file }) => file,
  apply(file, { text }, context) {
    const [current] = file.text.split("\\n");
    if (current === text) return;
    context.overwrote();
    context.remember(context.previous?.memo ?? { was: privately(current) });
    file.text = file.text.replace(current, text);
  },
  revert(file, { text }, context) {
    const original = reveal(context.previous.memo.was);
    if (original === undefined) context.warn("The earlier title of " + file.path + " is not known here.");
    else file.text = file.text.replace(text, original);
  },
});
`;

const recipe = (revision, more = "") => `import { defineFileEdit } from "mdx-recipe";
import { Flag, Title } from "./definitions.js";

export const Banner = defineFileEdit({
  type: "Banner",
  file: ({ file }) => file,
  apply: (text, { line }) => (text.startsWith(line) ? text : line + text),
  revert: (text, { line }) => (text.startsWith(line) ? text.slice(line.length) : text),
});

<Input name="owner" />

<File path="docs/deep/NOTICE.md" content={"Owned by " + inputs.owner + "\\n${revision}\\n"} />
<Text file="docs/deep/NOTICE.md" content="An edit on top of a file" />
${file("bin/start.sh", `#!/bin/sh\necho ${revision}\n`, "executable")}
${file("overwritten.txt", `ours ${revision}\n`)}
${file("adopted.txt", "the same\n")}
${file("made-executable.sh", "echo mine\n", "executable")}
<File path="public/logo.bin" src="./assets/logo.bin" />
<File path="favicon.bin" src="./assets/logo.bin" />
<File path="deploy.conf" content={"token = " + env.DEPLOY_TOKEN + "\\n\\nstage = ${revision}\\n"} />

<Directory path="empty/inside" />
<Directory path="assets" />
<Directory path="packages/tool">
  <NPMScript name="build" command="make ${revision}" />
</Directory>

<GitIgnore name="node_modules" />
<GitIgnore name="dist-${revision}/" />

<EnvVar name="KEPT" value="1" />
<EnvVar name="API_KEY" value={env.DEPLOY_TOKEN} />
<EnvVar name="HOST" value="${revision}.example.com" />
<EnvVar name="DEPLOY_TOKEN" />
<EnvVar name="STAGE" value="${revision}" />
<EnvVar file=".env.example" name="STAGE" value="${revision}" />

<Text file="README.md" content="Intro" />
<Text file="README.md" content={"- lint ${revision}\\n- test"} after="## Checks" />
<Text file="README.md" content="Above the end" before={/^The end/m} />
<Text file="CHANGES.md" content="Version ${revision}" />

<JsonValue file="tsconfig.json" path="compilerOptions.target" value="${revision}" />
<JsonValue file="tsconfig.json" path="compilerOptions.strict" value={true} />
<JsonValue file="tsconfig.json" path="compilerOptions.paths" value={{ "@/*": ["${revision}/*"] }} />
<JsonValue file="tsconfig.json" path="include" value="types-${revision}" append />
<JsonValue file="tsconfig.json" path="watchOptions" value={{ ours: true }} replace />
<JsonValue file=".vscode/settings.json" path={["editor.theme"]} value="${revision}" />

<YamlValue file="compose.yml" path="services.web.image" value="web:${revision}" />
<YamlValue file="compose.yml" path="services.web.restart" value="always" />
<YamlValue file="compose.yml" path="services.web.volumes" value="cache" append />
<YamlValue file="compose.yml" path="services.db" value={{ image: "db:${revision}" }} />
<YamlValue file="made.yml" path="a.b" value="${revision}" />

<JsImport file="vite.config.ts" from="vite" named="defineConfig" />
<JsImport file="vite.config.ts" from="node:path" named="resolve" />
<JsImport file="vite.config.ts" from="plugin-react" default="react" />
<JsImport file="index.cjs" from="polyfill" />
<JsConfig file="vite.config.ts" path="plugins" value={code("react()")} append />
<JsConfig file="vite.config.ts" path="base" value="/${revision}/" />
<JsConfig file="vite.config.ts" path="clearScreen" value={false} />
<JsConfig file="vite.config.ts" path="server.proxy" value={{ match: /^api/, to: "${revision}" }} />

<NPMPackage name="adopted-package" version="^1.0.0" />
<NPMPackage name="raised-package" version="2.0.0-${revision}" />
<NPMPackage name="added-package" version="1.0.0-${revision}" dev />
<NPMScript name="start" command="node ." />
<NPMScript name="test" command="vitest ${revision}" />
<NPMScript name="lint" command="oxlint ${revision}" />
<NPMPackageJson name="private" value={true} />
<NPMPackageJson name="license" value="MIT" />
<NPMPackageJson name="config" value={{ stage: "${revision}" }} />

<Command run="touch" args={["stamp"]} creates="stamp" undo={["rm", "stamp"]} />
<Command run="touch" args={["adopted.txt"]} creates="adopted.txt" undo={["rm", "adopted.txt"]} />
<Command run="true" />

<Flag name="added" value="${revision}" />
<Flag name="replaced" value="${revision}" />
<Flag name="adopted" value="on" />
<Title file="GUIDE.md" text="# Guide ${revision}" />
<Banner file="main.js" line={"// ${revision}\\n"} />
<Banner file="bannered.js" line={"// mine\\n"} />

${more}`;

const DROPPED = `${file("dropped/file.txt", "only in the first version\n")}<NPMScript name="dropped" command="true" />\n`;
const PASSING = `${file("passing/file.txt", "came and went\n")}<JsonValue file="tsconfig.json" path="extends" value="base" />\n`;

/** Every local resource, where it adds, replaces and adopts. The history has a run, an update and a destroy. */
export const everyEdit = {
  env,
  secrets: [env.DEPLOY_TOKEN, EARLIER_KEY],
  npm: true,
  files: {
    "definitions.js": DEFINITIONS,
    "package.json": MANIFEST,
    "package-lock.json": '"adopted-package": "^1.2.0"\n"raised-package": "^0.1.0"\n',
    "assets/logo.bin": LOGO,
    "favicon.bin": Buffer.from([0x89, 0, 0xff, 9]),
    "overwritten.txt": "mine\n",
    "adopted.txt": "the same\n",
    "made-executable.sh": "echo mine\n",
    ".gitignore": "node_modules\r\n.env*\r\n!keep",
    ".env": `# Mine\nexport KEPT='1'\nAPI_KEY=${EARLIER_KEY}\nHOST="localhost"\n`,
    "README.md": "Intro\n\n## Checks\n\nThe end\n",
    "GUIDE.md": "# My guide\n\nText\n",
    "tsconfig.json":
      '{\n\t// Mine\n\t"compilerOptions": {\n\t\t"target": "es5",\n\t\t"strict": true,\n\t},\n\t"include": ["src"],\n\t"watchOptions": { "mine": 1 }\n}',
    "compose.yml":
      "services:\n    web:\n        image: nginx # Mine\n        restart: always\n        volumes:\n            - data\n",
    "vite.config.ts":
      "import { join } from 'node:path'\nimport { defineConfig } from 'vite'\n\nexport default defineConfig({\n  base: '/mine/',\n  clearScreen: false,\n  plugins: [mine()],\n})\n",
    "index.cjs": 'const fs = require("node:fs");\n\nmodule.exports = fs;\n',
    "main.js": "run();\n",
    "bannered.js": "// mine\nrun();\n",
    "replaced.flag": "mine",
    "adopted.flag": "on",
  },
  modes: { ".env": 0o600, "overwritten.txt": 0o640 },
  steps: [
    {
      write: { "recipe.mdx": recipe("rev1", DROPPED) },
      command: ["run", "recipe.mdx", "--input", "owner=Acme", "--on-conflict", "overwrite"],
    },
    { write: { "recipe.mdx": recipe("rev2") }, command: ["run", "recipe.mdx"] },
    { write: { "passing.mdx": PASSING }, command: ["run", "passing.mdx"] },
    { command: ["destroy", "passing.mdx"] },
  ],
  recipes: ["recipe.mdx"],
  privateOriginals: [
    { path: "overwritten.txt", entry: { text: "ours rev2\n" }, warning: "overwritten.txt" },
    { path: "made-executable.sh", entry: { mode: "755" }, warning: "made-executable.sh" },
    { path: "favicon.bin", entry: { base64: LOGO.toString("base64") }, warning: "favicon.bin" },
    { path: ".env", original: EARLIER_KEY, stays: env.DEPLOY_TOKEN, warning: "API_KEY" },
    { path: ".env", original: '"localhost"', stays: "rev2.example.com", warning: "HOST" },
    // A clone cannot tell that a secret is the one that the recipe wrote.
    {
      path: ".env",
      original: ".com\n",
      stays: `.com\nDEPLOY_TOKEN=${env.DEPLOY_TOKEN}\n`,
      warning: "DEPLOY_TOKEN",
    },
    { path: "tsconfig.json", original: "es5", stays: "rev2", warning: "compilerOptions.target" },
    {
      path: "tsconfig.json",
      original: '{ "mine": 1 }',
      stays: '{\n\t\t"ours": true\n\t}',
      warning: "watchOptions",
    },
    { path: "compose.yml", original: "nginx", stays: "web:rev2", warning: "services.web.image" },
    { path: "vite.config.ts", original: "/mine/", stays: "/rev2/", warning: "base" },
    { path: "replaced.flag", original: "mine", stays: "rev2", warning: "Flag:replaced" },
    { path: "GUIDE.md", original: "My guide", stays: "Guide rev2", warning: "GUIDE.md" },
  ],
};
