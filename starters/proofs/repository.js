import { parse } from "yaml";
import { startGithub } from "../../__tests__/servers/github.js";
import { requireProgram } from "../tools.js";
import { demand } from "../trial.js";
import { lintFault } from "./checkers.js";
import { inTurn } from "./test-runners.js";

/** In a script, in JSX and in a component. */
const UNPARSABLE = "<script>\nconst = {;\n</script>\n";

function fitsSchema(trial, schema, file) {
  const checker = requireProgram("check-jsonschema", "check-jsonschema");
  return trial.succeed(checker, "--builtin-schema", `vendor.${schema}`, file);
}

async function tryToCommit(trial, files) {
  for (const [path, text] of Object.entries(files)) trial.write(path, text);
  await trial.succeed("git", "add", "--all");
  const result = await trial.run("git", "commit", "--message", "Planted");
  if (result.code !== 0) await trial.succeed("git", "reset", "--hard");
  return result;
}

export const gitHooks = {
  async prove(trial) {
    const hasLinter = /\b(?:eslint|next lint)\b/.test(Object.values(trial.scripts).join(" "));
    const script = trial.planted(trial.app.has("tsconfig.json") ? "ts" : "js");
    for (const files of [{ [script]: UNPARSABLE }, ...(hasLinter ? [lintFault(trial)] : [])]) {
      const { code, output } = await tryToCommit(trial, files);
      demand(code !== 0 && output.includes("PlantedFault"), `The hook let a fault through:\n${output}`);
    }
    const { code, output } = await tryToCommit(trial, { [script]: "export const   a=1" });
    demand(code === 0, `The hook stops a sound commit:\n${output}`);
    const { stdout } = await trial.succeed("git", "show", `HEAD:${script}`);
    demand(stdout.startsWith("export const a = 1"), "The hook did not format the commit.");
  },
};

/** These set up GitHub's machine, and not the project. */
const OF_THE_RUNNER = /--global|^corepack|playwright install/;

async function runWorkflow(trial) {
  const { steps } = parse(trial.read(".github/workflows/ci.yml")).jobs.check;
  const failsAlready = (command) =>
    trial.starter.failing.some((script) => command.endsWith(` run ${script}`));
  for (const { run: command } of steps) {
    if (!command || OF_THE_RUNNER.test(command) || failsAlready(command)) continue;
    const runStep = () => trial.run("bash", "-eo", "pipefail", "-c", command);
    const { code, output } = await (/test:(?:e2e|browser)/.test(command) ? inTurn(runStep) : runStep());
    if (code !== 0) return `\`${command}\` fails:\n${output}`;
  }
  return undefined;
}

/** Runs the workflow's commands as GitHub would, on a checkout that has nothing else. */
export async function passesWorkflow(trial) {
  await fitsSchema(trial, "github-workflows", ".github/workflows/ci.yml");
  await trial.succeed("git", "clean", "-dx", "--force", "--exclude", ".recipe");
  const failure = await runWorkflow(trial);
  demand(!failure, `In the workflow, ${failure}`);
}

const ENTRIES = /(?:^|\/)(?:main\.[jt]sx?|page\.tsx|\+page\.svelte|app\.js)$/;

export const githubCi = {
  async prove(trial) {
    await passesWorkflow(trial);
    const files = (await trial.succeed("git", "ls-files")).stdout.split("\n");
    trial.write(files.find((path) => ENTRIES.test(path)) ?? "index.js", UNPARSABLE);
    await trial.commit();
    demand(await runWorkflow(trial), "The workflow passes with a syntax error.");
  },
};

export const dependabot = {
  async prove(trial) {
    await fitsSchema(trial, "dependabot", ".github/dependabot.yml");
    const [{ "package-ecosystem": ecosystem, directory }] = parse(
      trial.read(".github/dependabot.yml"),
    ).updates;
    demand(ecosystem === "npm" && trial.has(`${directory}/package.json`), "It does not watch package.json.");
  },
};

export const changesets = {
  async prove(trial) {
    const { name, version } = trial.app.readJson("package.json");
    trial.write(".changeset/planted.md", `---\n"${name}": minor\n---\n\nA planted change.\n`);
    await trial.passes("release:version");
    const [major, minor] = version.split(".").map(Number);
    demand(
      trial.app.readJson("package.json").version === `${major}.${minor + 1}.0`,
      "The version did not rise.",
    );
    demand(trial.app.read("CHANGELOG.md").includes("A planted change."), "The changelog lacks the note.");
  },
};

export const githubRepo = {
  async prepare(trial) {
    trial.github = await startGithub();
    trial.cleanUps.push(() => trial.github.close());
    Object.assign(trial.env, trial.github.env);
    return ["--input", "repo=octo/app"];
  },
  prove({ github }) {
    demand(
      github.repository("octo/app")?.labels.some(({ name }) => name === "needs triage"),
      "The labels are missing.",
    );
  },
};
