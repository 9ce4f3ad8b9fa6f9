// What every recipe must leave as it was, on every starter.
import { NO_TEST } from "./starters.js";
import { demand } from "./trial.js";

const SECTIONS = ["dependencies", "devDependencies"];
const CONFIGS = [
  /^(?:eslint\.config\.|\.eslintrc)/,
  /^(?:\.prettierrc|prettier\.config\.)/,
  /^(?:\.postcssrc|postcss\.config\.)/,
  /^[jt]sconfig\.json$/,
  ...["vite", "vitest", "jest", "next", "playwright"].map((tool) => new RegExp(`^${tool}\\.config\\.\\w+$`)),
];

async function tracked(trial) {
  return (await trial.succeed("git", "ls-files")).stdout.split("\n");
}

/** `mayChange` matches the scripts and packages that the recipe is asked to replace. */
export async function keepsWhatWasThere(trial, mayChange = /^$/) {
  for (const path of (await tracked(trial)).filter((file) => file.endsWith("package.json"))) {
    const original = await trial.run("git", "show", `start:${path}`);
    if (original.code !== 0) continue;
    const [before, after] = [JSON.parse(original.stdout), trial.readJson(path)];
    for (const [name, command] of Object.entries(before.scripts ?? {})) {
      const isFree = command === NO_TEST || mayChange.test(command);
      demand(isFree || after.scripts[name] === command, `The script ${name} was replaced.`);
    }
    for (const section of SECTIONS)
      for (const [name, spec] of Object.entries(before[section] ?? {}))
        demand(mayChange.test(name) || after[section][name] === spec, `The version of ${name} was changed.`);
  }
}

export async function hasOneConfigEach(trial) {
  const names = (await tracked(trial)).map((path) => path.replace(`${trial.starter.app}/`, ""));
  const keys = Object.keys(trial.readJson("package.json"));
  const inManifest = { eslintConfig: ".eslintrc", prettier: ".prettierrc", jest: "jest.config.js" };
  const places = [...names, ...keys.flatMap((key) => inManifest[key] ?? [])];
  for (const pattern of CONFIGS) {
    const found = places.filter((name) => pattern.test(name));
    demand(found.length < 2, `One tool has two configs: ${found.join(" and ")}.`);
  }
}

export async function passesOwnChecks(trial) {
  const { checks, builds } = trial.starter;
  for (const script of checks) await trial.passes(script);
  demand(!builds || trial.has(builds), `The build no longer writes ${builds}.`);
}

export async function plansNothing(trial) {
  const { code, changes, errors, warnings } = await trial.recipe("plan", "--check");
  const seen = [...changes.filter(({ action }) => action !== "none"), ...errors, ...warnings];
  demand(code === 0 && seen.length === 0, `The next plan is not clean:\n${JSON.stringify(seen, null, 2)}`);
}

export async function isAsAtStart(trial) {
  await trial.succeed("git", "add", "--all");
  const { stdout } = await trial.succeed("git", "diff", "--cached", "start");
  demand(stdout === "", `After destroy, the project is not as it was:\n${stdout.slice(0, 3000)}`);
}
