import { Check, GitIgnore, NPMPackage, Requires, usePackageJson } from "mdx-recipe";
import { useFacts } from "./project.jsx";
import { rangeFor, runsOnOlderNode } from "./versions.js";

export const EXECUTORS = { npm: "npx --no --", pnpm: "pnpm exec", yarn: "yarn run", bun: "bun run" };

/** A line of .gitignore, unless that file or the workspace's has it in another spelling. */
export function Ignored({ name }) {
  const { read, workspaceRoot = "." } = useFacts();
  const linesOf = (folder) => (read(`${folder}/.gitignore`) ?? "").split("\n").map((line) => line.trim());
  const bare = name.replace(/\/$/, "");
  const isHere = linesOf(".").some((line) => line !== name && [bare, `/${bare}`, `/${name}`, `${bare}*`].includes(line));
  const isAbove = workspaceRoot !== "." && linesOf(workspaceRoot).some((line) => [bare, name].includes(line));
  return !isHere && !isAbove && <GitIgnore name={name} owner="shared" />;
}

/** What package.json lists is asked for as it is, so that no version changes, not even on a teammate's other Node. */
function Package({ name, dev }) {
  const project = useFacts();
  const { dependencies, devDependencies, optionalDependencies } = usePackageJson();
  const listed = { ...optionalDependencies, ...dependencies, ...devDependencies }[name];
  return (
    <>
      <Requires that={listed ?? (project.runsOn(">=20") || runsOnOlderNode(name))}>
        <p>This project pins Node {Number.parseInt(project.node)}, and the {name} that this recipe sets up needs Node 20.</p>
        <p>Raise the version in .nvmrc, .node-version or volta, and run the recipe again.</p>
      </Requires>
      <NPMPackage name={name} version={listed ?? rangeFor(name, project)} dev={dev} owner="shared" />
    </>
  );
}

/** `names` are separated by spaces. They are dev packages, unless they are for `production`. */
export function Packages({ names, production = false }) {
  return (
    <>
      {names.split(" ").map((name) => <Package key={name} name={name} dev={!production} />)}
      <Ignored name="node_modules/" />
    </>
  );
}

/** A config of the user's that has taken the place of the recipe's may still need the packages that came with that. */
export function EarlierPackages() {
  const { devDependencies: theirs = {} } = useFacts().manifest;
  const own = Object.keys(usePackageJson().devDependencies ?? {}).filter((name) => !(name in theirs));
  return own.map((name) => <Package key={name} name={name} dev />);
}

/** The arguments that run the first test. It must be found at first, and is the user's to delete afterwards. */
export const exampleTest = ({ isApplied }) => `test/example.test${isApplied ? " --passWithNoTests" : ""}`;

/** A `<Check>` that runs an installed tool by way of the package manager, which finds it in any layout. */
export function CheckTool({ run }) {
  const project = useFacts();
  const command = typeof run === "function" ? run(project) : run;
  const [program, ...args] = `${EXECUTORS[project.packageManager]} ${command}`.split(" ");
  return <Check run={program} args={args} />;
}
