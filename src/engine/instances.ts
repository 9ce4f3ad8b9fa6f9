// Which instance of a recipe a command means: by `--as`, or by the answers to its `<Input instance>`.
import type { Answer } from "../core/blocker.js";
import { RecipeError } from "../core/problem.js";
import { didYouMean } from "../core/suggest.js";
import type { OpenRecipe } from "../plan/goal.js";
import { instanceId, recipeOf, recordsOf } from "../state/recipe-ids.js";
import type { Instance, RecipeRecord, State } from "../state/state.js";
import type { Operator } from "./operator.js";

type Entry = [id: string, record: RecipeRecord];

const MOST_NAMES_LISTED = 10;

export function checkInstanceName(name: string, what: string): void {
  if (name.trim() !== "" && !/\p{Cc}/u.test(name)) return;
  throw new RecipeError(`${what} names an instance, so it cannot be empty or hold a line break.`, {
    hint: "Give a name such as Button.",
  });
}

export function noSuchInstance(subject: string, name: string, records: Entry[]): RecipeError {
  const names = [...new Set(records.flatMap(([, { instance }]) => instance?.name ?? []))];
  const listed =
    names.length > MOST_NAMES_LISTED ? "`recipe list` shows them." : `There are: ${names.join(", ")}.`;
  return new RecipeError(`${subject} has no instance "${name}".`, {
    hint: names.length === 0 ? "It has no instances: leave out --as." : (didYouMean(name, names) ?? listed),
  });
}

/** The inputs that name these instances. There are none unless the recipe is a generator. */
export function namingInputs(records: Entry[]): Set<string> {
  return new Set(records.flatMap(([, { instance }]) => instance?.inputs ?? []));
}

export function noticeAllInstances(operator: Operator, recipe: string, { length }: Entry[]): void {
  if (length > 1) operator.onNotice?.(`This is for all ${length} instances of ${recipe}. --as picks one.`);
}

/** A flag gives text, whatever the type of the saved answer. */
export function hasAnswers({ answers }: RecipeRecord, wanted: [string, unknown][]): boolean {
  return wanted.every(
    ([name, value]) => Object.hasOwn(answers, name) && String(answers[name]) === String(value),
  );
}

/** The answers that name a rendered recipe's instance. Undefined if it has no such input, or one is still open. */
export function namingAnswers({ rendering: { inputs } }: OpenRecipe): [string, Answer][] | undefined {
  const blockers = [...inputs.naming.values()];
  if (blockers.length === 0 || blockers.some(({ isMet }) => !isMet)) return undefined;
  const answers = inputs.answersToSave();
  return blockers.map(({ name }) => {
    const answer = answers[name];
    if (answer !== undefined) return [name, answer];
    throw new RecipeError(`The answer for "${name}" is a secret, so it cannot name an instance.`, {
      hint: "Name the instance with --as.",
    });
  });
}

/** The recorded instance that has these answers, or else a new one that is named after them. */
export function instanceFor(state: State, of: string, answers: [string, Answer][]): Instance {
  const name = answers
    .map(([, value]) => String(value))
    .filter(Boolean)
    .join("-");
  checkInstanceName(name, `The answer for ${answers.map(([input]) => `"${input}"`).join(" and ")}`);
  const known = recordsOf(state, of).flatMap(
    ([, record]) => (hasAnswers(record, answers) && record.instance) || [],
  );
  const found = known.find((instance) => instance.name === name) ?? known[0];
  if (found) return found;
  let instance = { of, name };
  for (let count = 2; state.recipes.has(instanceId(instance)); count++)
    instance = { of, name: `${name}-${count}` };
  return instance;
}

/** What `--as` means: the instance of that name, or else one that has been given it as its answer since. */
export function instanceNamed(state: State, of: string, name: string): Instance {
  const named = { of, name };
  if (state.recipes.has(instanceId(named))) return named;
  const renamed = recordsOf(state, of).find(([, record]) => {
    const [input, ...others] = record.instance?.inputs ?? [];
    return input !== undefined && others.length === 0 && hasAnswers(record, [[input, name]]);
  });
  return renamed?.[1].instance ?? named;
}

/** How the history names a command. Several instances go by their recipe. */
export function titleOf(command: string, records: [string, Pick<RecipeRecord, "instance">][]): string {
  const names = records.length === 1 ? records.map(([id]) => id) : new Set(records.map(recipeOf));
  return [command, ...names].join(" ");
}
