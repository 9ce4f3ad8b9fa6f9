import { RecipeError } from "../core/problem.js";
import { didYouMean } from "../core/suggest.js";
import { type Owner, OWNERS } from "../edit/claim.js";

/** `subject` begins the message of a value that is no owner. */
export function checkOwner(value: unknown, subject: string): Owner | undefined {
  const owner = OWNERS.find((name) => name === value);
  if (owner || value === undefined) return owner;
  throw new RecipeError(`${subject} is ${JSON.stringify(value)}, which is no owner.`, {
    hint: didYouMean(String(value), OWNERS) ?? 'Choose "recipe", "shared" or "user".',
  });
}
