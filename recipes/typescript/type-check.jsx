import { posix } from "node:path";
import { Directory } from "mdx-recipe";
import { readJson } from "mdx-recipe/edit";
import { useLoad } from "mdx-recipe/provider";
import { CheckTool, Ignored, Packages } from "../shared/packages.jsx";
import { useFacts } from "../shared/project.jsx";
import { Script } from "../shared/scripts.jsx";

const RUN_IN = {
  npm: (folder) => `npm --prefix ${folder} run typecheck`,
  yarn: (folder) => `yarn --cwd ${folder} run typecheck`,
  bun: (folder) => `bun run --cwd ${folder} typecheck`,
};

/** The configs that hold the project's files: tsconfig.json, unless it only lists others, and those that it lists. */
function useConfigs({ read }) {
  return useLoad("tsconfig.json and its references", async () => {
    const load = async (file) => ({ file, ...(await readJson(read(file) ?? "{}", file)) });
    const root = await load("tsconfig.json");
    const paths = (root.references ?? []).map(({ path }) => posix.join(path, path.endsWith(".json") ? "" : "tsconfig.json"));
    const onlyLists = paths.length > 0 && [...(root.files ?? []), ...(root.include ?? [])].length === 0 && (root.files || root.include);
    return [...(onlyLists ? [] : [root]), ...(await Promise.all(paths.map(load)))];
  });
}

const isRoot = ({ file }) => file === "tsconfig.json";

/** `--noEmit` alone passes over references, and `--build` writes JavaScript beside the sources of one that emits. */
function compile(compiler, configs) {
  if (configs.every(isRoot)) return `${compiler} --noEmit`;
  const mustBuild = configs.some(({ file }) => file.includes("/"));
  if (mustBuild || configs.every(({ compilerOptions }) => compilerOptions?.noEmit)) return `${compiler} --build`;
  return configs.map(({ file }) => `${compiler} --noEmit -p ${file}`).join(" && ");
}

/** `tsc` does not read components or templates, so each framework has a checker of its own. */
function checkerFor({ framework, ui, uses }, configs) {
  const svelteCheck = `svelte-check --tsconfig ./${configs[0].file}`;
  if (framework === "sveltekit") return { tool: "svelte-check", needs: "svelte-check", command: `svelte-kit sync && ${svelteCheck}` };
  if (framework === "nuxt") return { tool: "nuxt typecheck", needs: "vue-tsc", command: "nuxt typecheck" };
  if (ui === "svelte") return { tool: "svelte-check", needs: "svelte-check", command: svelteCheck };
  if (ui === "astro") return { tool: "astro check", needs: "@astrojs/check", command: "astro check" };
  if (ui === "vue") return { tool: "vue-tsc", needs: "vue-tsc", command: compile("vue-tsc", configs) };
  if (ui === "angular") return { tool: "ngc", command: configs.map(({ file }) => `ngc --noEmit -p ${file}`).join(" && ") };
  return { tool: "tsc", command: `${uses("next", ">=15.5") ? "next typegen && " : ""}${compile("tsc", configs)}` };
}

export function TypeCheck({ isMember = false }) {
  const project = useFacts();
  const configs = useConfigs(project);
  const { tool, needs, command } = checkerFor(project, configs);
  const reachesAll = (theirs) => configs.some(isRoot) || /\s(?:-b|--build|-p|--project|--tsconfig)\b/.test(theirs);
  const isNamed = (name) => (isMember ? name === "typecheck" : /^(?:check|type-?check|check[-:]types|types|tsc)$/.test(name));
  const doesIt = (theirs, name) => isNamed(name) && theirs.includes(tool) && reachesAll(theirs);
  const leavesBuildInfo = configs.some(
    ({ compilerOptions: { composite, incremental, tsBuildInfoFile, outDir } = {} }) =>
      (composite || incremental || command.includes("--build")) && !tsBuildInfoFile && !outDir,
  );
  return (
    <>
      <Script names={isMember ? "typecheck" : "typecheck typecheck:all"} command={command} doesIt={doesIt}>
        {isMember ? undefined : "Check the types with"}
      </Script>
      {needs && <Packages names={needs} />}
      {leavesBuildInfo && <Ignored name="*.tsbuildinfo" />}
      {/* The project's own type errors are no reason to take the recipe back, so this only loads the settings. */}
      <CheckTool run={["sveltekit", "nuxt"].includes(project.framework) ? "tsc --version" : "tsc --showConfig"} />
    </>
  );
}

export function WorkspaceTypeCheck() {
  const { all, packageManager } = useFacts();
  const folders = all.filter((one) => one.has("tsconfig.json")).map(({ folder }) => folder);
  const command = packageManager === "pnpm" ? "pnpm -r run typecheck" : folders.map(RUN_IN[packageManager]).join(" && ");
  return (
    <>
      {folders.map((folder) => <Directory key={folder} path={folder}><TypeCheck isMember /></Directory>)}
      <Script names="typecheck typecheck:all" command={command} doesIt={(theirs, name) => name === "typecheck" && theirs.includes(name)}>
        Check the types of every package with
      </Script>
    </>
  );
}
