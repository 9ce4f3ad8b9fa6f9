import { RecipeError } from "./problem.js";

const MEGABYTE = 1024 * 1024;

export const limits = {
  recipeBytes: 5 * MEGABYTE,
  downloadBytes: 50 * MEGABYTE,
  nesting: 100,
  resources: 50_000,
  /** A resource is several elements. This bound only stops a render that is far past the limit on resources. */
  elements: 400_000,
  readMilliseconds: 30_000,
  historyEntries: 20,
};

export function tooLarge(what: string, limitBytes: number): RecipeError {
  return new RecipeError(`${what} is larger than the limit of ${limitBytes / MEGABYTE} MB.`, {
    hint: "Split it up, or keep large content in files of its own.",
  });
}

export function tooDeep(): RecipeError {
  return new RecipeError(`The recipe nests deeper than the limit of ${limits.nesting} levels.`, {
    hint: "Look for a component that renders itself without end.",
  });
}

export function tooMany(): RecipeError {
  return new RecipeError("The recipe declares more than the limit of 50,000 resources.", {
    hint: "Split it into several recipes.",
  });
}
