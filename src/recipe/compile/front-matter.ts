import { lineAndColumn, RecipeError, toProblem } from "../../core/problem.js";
import type { Owner } from "../../edit/claim.js";
import { checkOwner } from "../../resource/check-owner.js";

export const FRONT_MATTER =
  /^---[ \t]*\n(?:#.*\n)*[\w-]+:(?: .*)?\n(?:(?:[\w-]+:(?: .*)?|[ \t].*|- .*|#.*)?\n)*?---[ \t]*(?=\n|$)/;

const DEFAULT_OWNER = /^(default[-_]?owner):[ \t]*(["']?)(.*?)\2[ \t]*(?:[ \t]#.*)?$/im;

/** The only field of the front matter that means something here. */
export function defaultOwnerIn(text: string, file: string): Owner | undefined {
  const field = DEFAULT_OWNER.exec(FRONT_MATTER.exec(text)?.[0] ?? "");
  if (!field) return undefined;
  const [, name, , value] = field;
  const at = { file, ...lineAndColumn(text, field.index) };
  if (name !== "defaultOwner")
    throw new RecipeError(`The front matter has "${name}".`, { ...at, hint: 'Did you mean "defaultOwner"?' });
  try {
    return checkOwner(value, name);
  } catch (error) {
    const { message, hint } = toProblem(error);
    throw new RecipeError(message, { ...at, hint });
  }
}
