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
  const { params, values, substitute } = knowledge;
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
    ...Object.keys(values.read).flatMap((name) =>
      warning(
        pathsWhere((text) => text.includes(`env.${name}`)),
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
      pathsWhere((text) => /<\$\{cases\.kebab\(/.test(text)),
      (names) => `In ${names}, a tag in lower case follows the answer too.`,
      "If it is an HTML element such as <button>, write its name back in the recipe.",
    ),
    ...warning(
      [...new Set(scripts.map(({ path }) => path))],
      (names) => `Of ${names}, only the variables are recorded.`,
      "Add the other lines with <Text>.",
    ),
  ];
}
