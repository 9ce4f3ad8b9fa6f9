import { PROOFS } from "./proofs/index.js";
import { expectedRefusal } from "./refusals.js";
import { hasOneConfigEach, isAsAtStart, keepsWhatWasThere, passesOwnChecks, plansNothing } from "./rules.js";
import { demand, Trial } from "./trial.js";

const KEPT = ["node_modules", ".recipe", ".env"];

function describe({ errors, needs = [], warnings = [] }) {
  return [...errors, ...needs, ...warnings].map(({ message }) => message).join("\n");
}

async function refuses(trial, result, reason) {
  demand(result.code === 1 && result.changes.length === 0, `It should refuse, since ${reason.because}.`);
  demand(reason.says.test(describe(result)), `It refuses for another reason: ${describe(result)}`);
  demand((await trial.status()) === "" && !trial.has(".recipe"), "It refused, and wrote something.");
  return "refused";
}

/** Runs each recipe of a row, in order. Gives the addresses that changed. */
async function apply(trial, recipes, flags) {
  const changed = [];
  for (const recipe of recipes) {
    const result = await trial.recipe("run", recipe, "--yes", ...flags);
    demand(result.code === 0, `${recipe} exited with ${result.code}: ${describe(result)}`);
    demand(result.warnings.length === 0, `${recipe} warns: ${describe(result)}`);
    changed.push(...result.changes.flatMap(({ action, address }) => (action === "none" ? [] : address)));
  }
  return changed;
}

async function judge(trial, row) {
  const { recipes = [row], prepare, prove, mayChange, isUpdated } = PROOFS[row];
  const flags = (await prepare?.(trial)) ?? [];
  const reason = expectedRefusal(row, trial.starter.name);
  if (reason) return refuses(trial, await trial.recipe("run", recipes[0], "--yes", ...flags), reason);

  const changed = await apply(trial, recipes, flags);
  // An earlier recipe adapts to a later one when the project is next brought up to date.
  if (isUpdated) demand((await trial.recipe("run", "--yes")).code === 0, "A bare run fails.");
  await plansNothing(trial);
  const applied = await trial.commit();
  await keepsWhatWasThere(trial, mayChange);
  await hasOneConfigEach(trial);
  if (changed.some((address) => !/^(?:File:\.github\/|Github)/.test(address))) await passesOwnChecks(trial);
  await prove(trial);

  await trial.succeed("git", "reset", "--hard", applied);
  // What the proof has built is ignored only while the recipe's lines are in .gitignore.
  await trial.succeed("git", "clean", "-dx", "--force", ...KEPT.map((name) => `--exclude=${name}`));
  await plansNothing(trial);
  for (const recipe of (await trial.recipe("list")).applied) {
    const { of = recipe.name } = recipe.instance ?? {};
    const result = await trial.recipe("destroy", of, "--yes", "--allow-remote-delete");
    demand(result.code === 0, `destroy exited with ${result.code}: ${describe(result)}`);
  }
  await isAsAtStart(trial);
  return changed.length > 0 ? "works" : "already";
}

/** The verdict on one row and one starter. With `keep`, the folder of a broken pair stays. */
export async function judgePair(row, starter, { keep }) {
  const trial = new Trial(starter);
  try {
    await trial.open();
    return { verdict: await judge(trial, row) };
  } catch (error) {
    if (keep) trial.cleanUps.shift();
    return { verdict: "broken", detail: `${error.message}${keep ? `\nIt is kept in ${trial.root}` : ""}` };
  } finally {
    await trial.close();
  }
}
