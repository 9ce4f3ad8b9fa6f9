import { Text } from "mdx-recipe";
import { Packages } from "../shared/packages.jsx";
import { If, useFacts } from "../shared/project.jsx";
import { Setting } from "../shared/setting.jsx";

const LOCKFILES = { npm: "package-lock.json", pnpm: "pnpm-lock.yaml", yarn: "yarn.lock", bun: "bun.lock" };
const OUTPUTS = ["_site", "dist", "build", "out", "coverage", ".next", ".nuxt", ".output", ".svelte-kit", ".astro"];

/** Prettier reads only the .gitignore of the folder that it runs in, and so would format what a package below builds. */
function outputsBelow({ members, list, has, read }) {
  const linesIn = (folder) => (read(`${folder}.gitignore`) ?? "").split("\n").map((line) => line.trim());
  const packages = list(".").filter((name) => name.endsWith("/") && has(`${name}package.json`));
  return [...new Set([...packages, ...members.map((folder) => `${folder}/`)])].flatMap((folder) => {
    const ignored = linesIn(folder).map((line) => line.replaceAll("/", ""));
    const outputs = OUTPUTS.filter((name) => ignored.includes(name)).map((name) => `${folder}${name}/`);
    return outputs.filter((path) => !linesIn("").includes(path));
  });
}

/** With no plugin, Prettier passes over a framework's files and reports success. */
function Plugin({ name }) {
  return (
    <>
      <Packages names={name} />
      <Setting tool="prettier" file=".prettierrc" path={["plugins"]} value={name} append />
    </>
  );
}

export function Install() {
  const project = useFacts();
  const skipped = [LOCKFILES[project.packageManager], ".recipe/", ...outputsBelow(project)];
  return (
    <>
      <Packages names="prettier" />
      <If uses="svelte"><Plugin name="prettier-plugin-svelte" /></If>
      <If uses="astro"><Plugin name="prettier-plugin-astro" /></If>
      {skipped.map((path) => <Text key={path} file=".prettierignore" content={path} owner="shared" />)}
    </>
  );
}
