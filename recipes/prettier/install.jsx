import { Requires, Text, useFile } from "mdx-recipe";
import { Packages } from "../shared/packages.jsx";
import { If, useFacts } from "../shared/project.jsx";
import { Setting } from "../shared/setting.jsx";

const LOCKFILES = { npm: "package-lock.json", pnpm: "pnpm-lock.yaml", yarn: "yarn.lock", bun: "bun.lock" };
const OUTPUTS = ["_site", "dist", "build", "out", "coverage", ".next", ".nuxt", ".output", ".svelte-kit", ".astro"];

/**
 * Prettier reads only the .gitignore of the folder that it runs in, and so would format what a package below builds.
 * Prettier 2 reads none.
 */
function useOutputsBelow({ members, list, has, uses }) {
  const readsGitIgnore = !uses("prettier", "<3");
  const linesIn = (folder) => (useFile(`${folder}.gitignore`) ?? "").split("\n").map((line) => line.trim());
  const packages = list(".").filter((name) => name.endsWith("/") && has(`${name}package.json`));
  return [...new Set([...(readsGitIgnore ? [] : [""]), ...packages, ...members.map((folder) => `${folder}/`)])].flatMap((folder) => {
    const ignored = linesIn(folder).map((line) => line.replaceAll("/", ""));
    const outputs = OUTPUTS.filter((name) => ignored.includes(name)).map((name) => `${folder}${name}/`);
    return outputs.filter((path) => !readsGitIgnore || !linesIn("").includes(path));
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

const STYLE_RULES = ["@antfu/eslint-config", "@stylistic/eslint-plugin", "neostandard", "standard", "xo"];

/** The package with which the linter lays the code out, in a project that has no formatter. */
export const styleRulesIn = ({ formatter, uses }) => !formatter && STYLE_RULES.find((name) => uses(name));

export function Install() {
  const project = useFacts();
  const skipped = [LOCKFILES[project.packageManager], ".recipe/", ...useOutputsBelow(project)];
  return (
    <>
      <Requires that={!project.uses("prettier", project.anyUses("svelte") || project.anyUses("astro") ? "<3" : "<2.1")}>
        <p>This project has Prettier {project.versionOf("prettier")}, which cannot run as this recipe sets it up.</p>
        <p>Upgrade it, and run the recipe again.</p>
      </Requires>
      <Packages names="prettier" />
      <If uses="svelte"><Plugin name="prettier-plugin-svelte" /></If>
      <If uses="astro"><Plugin name="prettier-plugin-astro" /></If>
      {skipped.map((path) => <Text key={path} file=".prettierignore" content={path} owner="shared" />)}
    </>
  );
}
