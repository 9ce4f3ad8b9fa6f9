// What the author must hear of a recipe that a replay cannot show: secrets, and answers in unlikely places.
import { groupBy } from "../core/collections.js";
import { listOfNames } from "../core/names.js";
import { type Problem, RecipeError } from "../core/problem.js";
import { maskAssignments } from "../core/secrets.js";
import { type FileChange, textOf } from "./change.js";
import { gainsOtherLines, isDotenv } from "./describe/dotenv.js";
import type { DotenvValues } from "./dotenv-values.js";
import type { Element } from "./element.js";
import type { Params } from "./params.js";
import { printRecipe } from "./print/print-recipe.js";
import type { Substitute } from "./substitutions.js";

interface Knowledge {
  params: Params;
  values: DotenvValues;
  substitute: Substitute;
}

/** All that the recipe will hold of one file, as text. */
function writtenFor(elements: Element[], substitute: Substitute): string {
  const steps = [{ message: "", isCommit: false, elements, folded: [] }];
  const { text, beside } = printRecipe({ name: "", title: "", base: "", params: [], steps }, substitute);
  return [
    text,
    ...[...beside.values()].map((bytes) => textOf({ bytes, isExecutable: false }) ?? bytes.toString()),
  ].join("\n");
}

function warning(paths: string[], message: (names: string) => string, hint: string): Problem[] {
  return paths.length > 0 ? [{ message: message(listOfNames(paths)), hint }] : [];
}

/** It throws where the recipe must not be written. */
export function reviewElements(elements: Element[], changes: FileChange[], knowledge: Knowledge): Problem[] {
  const { params, values } = knowledge;
  const guessed = new Set<string>();
  const substitute: Substitute = (...place) => {
    const matches = knowledge.substitute(...place);
    for (const match of matches) if (match.guessed) guessed.add(match.guessed);
    return matches;
  };
  const written = [...groupBy(elements, ({ path }) => path)].map(([path, own]) => ({
    path,
    text: writtenFor(own, substitute),
  }));
  const pathsWhere = (test: (text: string) => boolean): string[] =>
    written.filter(({ text }) => test(text)).map(({ path }) => path);
  for (const { path, text } of written) values.refuseSecretIn(text, path);
  for (const { name, text } of params.all)
    if (pathsWhere((one) => new RegExp(`inputs\\.${name}\\b`).test(one)).length === 0)
      throw new RecipeError(`"${text}" is nowhere in the change, in any letter case.`, {
        hint: `Check --param ${name}. Only a whole word counts, or a part of a name such as useButton.`,
      });
  const scripts = changes.filter((change) => isDotenv(change.path) && gainsOtherLines(change));
  return [
    ...[...guessed].map((word) => ({
      message: `"${word}" is one word, so its neighbours decided whether it stands for datePicker, date-picker or date_picker.`,
      hint: "Check each place in the recipe, or record a name of two words.",
    })),
    ...Object.keys(values.read).flatMap((name) =>
      warning(
        pathsWhere((text) => text.includes(`env.${name}`) || text.includes(`useEnv("${name}"`)),
        (names) => `The value of ${name} also stands in ${names}, so the recipe reads that variable there.`,
        "A secret is safer in the dotenv file alone.",
      ),
    ),
    ...warning(
      pathsWhere((text) => values.mayBeIn(text) || maskAssignments(text) !== text),
      (names) => `What the recipe holds of ${names} may include a secret.`,
      "Read it before you share it.",
    ),
    ...warning(
      pathsWhere((text) => /<\$\{cases\.kebab\(|HTML\$\{cases|\)\}HTML/.test(text)),
      (names) => `In ${names}, what may be a name of HTML follows the answer too.`,
      "Write a name such as <button> or HTMLButtonElement back in the recipe.",
    ),
    ...warning(
      [...new Set(scripts.map(({ path }) => path))],
      (names) => `Of ${names}, only the variables are recorded.`,
      "Add the other lines with <Text>.",
    ),
  ];
}
