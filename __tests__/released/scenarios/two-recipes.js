import { file } from "../../support/project.js";

const recipe = (name) => `${file("config/shared.txt", "declared by both\n")}
${file(`config/${name}.txt`, "rev2\n")}
<GitIgnore name="shared/" />
<GitIgnore name="${name}/" />
<NPMPackage name="shared-package" version="^1.0.0" dev />
<NPMScript name="${name}" command="echo rev2" />
<JsonValue file="settings.json" path="tools.${name}" value="rev2" />
`;

/** Both declare some resources, and the second fills a file, a folder and an object that the first made. */
export const twoRecipes = {
  files: { "package.json": '{\n  "name": "site"\n}\n' },
  steps: [
    { write: { "first.mdx": recipe("first") }, command: ["run", "first.mdx"] },
    { write: { "second.mdx": recipe("second") }, command: ["run", "second.mdx"] },
  ],
  recipes: ["first.mdx", "second.mdx"],
};
