import { positionOf, RecipeError } from "../../core/problem.js";
import type { ReadTimeout } from "../../core/read-timeout.js";
import type { Outline } from "./outline.js";

export function neverSettled(readTimeout: ReadTimeout, { waiting }: Outline): RecipeError {
  const error = readTimeout.expired("Waiting for the recipe to settle");
  const stuck = waiting.find(({ needs }) => needs.length === 0);
  const hint =
    "This waits for a promise that never resolves, or for a new one on each render. Make it outside the component.";
  return stuck ? new RecipeError(error.message, { ...positionOf(stuck.at), hint }) : error;
}
