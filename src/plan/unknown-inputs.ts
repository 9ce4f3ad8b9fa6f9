import type { Problem } from "../core/problem.js";
import { didYouMean } from "../core/suggest.js";
import type { RenderedRecipe } from "./candidates.js";
import type { OpenRecipe, PlanRequest } from "./goal.js";

const MENTION =
  /\binputs\.([\w$]+)|(?:\binputs\[|\buseInput\w*\(|<Input\b[^<]*?\b(?:name|key)=\{?)\s*["'`]([^"'`$]+)["'`]/g;
const COMPUTED_NAME = /\binputs\[\s*[^"'\s]|\buseInput\w*\(\s*[^"'\s]|<Input\b[^<]*?(?:\bname=\{|\{\.\.\.)/;

/** A given name that the recipe lacks is probably a typo. An input in a branch not taken still counts as known. */
export function unknownInputs(
  request: PlanRequest,
  opened: OpenRecipe[],
  rendered: RenderedRecipe[],
): { errors: Problem[]; warnings: Problem[] } {
  const known = new Set([
    ...rendered.flatMap(({ outline }) => [...outline.inputs.keys()]),
    ...opened.flatMap(({ rendering }) => [...rendering.inputs.needs.keys()]),
  ]);
  const unknownIn = (given: Map<string, unknown> | undefined): string[] =>
    [...(given?.keys() ?? [])].filter((name) => !known.has(name));
  const nothing = { errors: [], warnings: [] };
  if (unknownIn(request.inputs).length + unknownIn(request.sharedInputs).length === 0 || opened.length === 0)
    return nothing;
  const texts = opened.flatMap(({ graph }) => [...(graph?.modules.values() ?? [])].map(({ text }) => text));
  const mayRevealMore = opened.some(({ graph }) => !graph) || texts.some((text) => COMPUTED_NAME.test(text));
  if (
    rendered.some(
      ({ outline }) => outline.problems.length > 0 || (mayRevealMore && outline.waiting.length > 0),
    )
  )
    return nothing;
  for (const match of texts.flatMap((text) => [...text.matchAll(MENTION)]))
    known.add(match[1] ?? match[2] ?? "");
  const problemFor = (name: string): Problem => {
    const isVariable = texts.some(
      (text) => text.includes(`env.${name}`) || (/^[A-Z_]+$/.test(name) && text.includes(`"${name}"`)),
    );
    const choices = known.size > 0 ? `Its inputs are: ${[...known].join(", ")}.` : "It has no inputs.";
    const hint = isVariable
      ? `${name} is a variable: set it in the environment or in .env.`
      : (didYouMean(name, known) ?? choices);
    return { message: `The recipe has no input named "${name}".`, hint };
  };
  return {
    errors: unknownIn(request.inputs).map(problemFor),
    warnings: unknownIn(request.sharedInputs).map(problemFor),
  };
}
