// Slips in a command line that would otherwise pass for the name of a recipe.
import { RecipeError } from "../core/problem.js";

const TAKES_VALUE = /^(?:-i|--input|--inputs|--cwd|--as|--moved-from|--only|--skip|--forget)$/;

/** Word processors turn `--` into a dash, and the flag would then pass for a recipe's name. */
export function refuseTypographicDashes(args: string[]): void {
  const typed = args
    .find((arg, index) => /^-?[\u2010-\u2015\u2212]/.test(arg) && !TAKES_VALUE.test(args[index - 1] ?? ""))
    ?.replace(/=.*/s, "");
  if (typed === undefined) return;
  const name = typed.replace(/^[-\u2010-\u2015\u2212]+/, "");
  throw new RecipeError(`"${typed}" starts with a typographic dash, not with hyphens.`, {
    hint: `Type it as ${name.length > 1 ? "--" : "-"}${name}.`,
  });
}

/** In `run a.mdx -i title=My blog`, the built-in `blog` is not meant. The word is not quoted, since it may be a secret. */
export function refuseSplitValues(args: string[], recipes: string[]): void {
  if (recipes.length < 2) return;
  const valueEnds = args.flatMap((arg, index) => {
    const [flag = ""] = arg.split("=");
    return TAKES_VALUE.test(flag) ? { flag, next: args[index + (flag === arg ? 2 : 1)] } : [];
  });
  const split = valueEnds.find(({ next }) => next !== undefined && recipes.includes(next));
  if (!split) return;
  throw new RecipeError(`Too many arguments after ${split.flag}.`, {
    hint: "Put a value that has spaces in quotes. To run several recipes, name them before the flags.",
  });
}
