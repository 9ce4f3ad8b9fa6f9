import type { Blocker } from "../core/blocker.js";
import { isQuestion } from "./assemble.js";
import type { RenderedRecipe } from "./candidates.js";
import type { OpenRecipe } from "./goal.js";
import type { PlanBuilder } from "./plan-builder.js";

/** The inputs that name an instance, then the others in the order of their declarations, then variables. */
export function openNeeds(
  recipes: OpenRecipe[],
  rendered: RenderedRecipe[],
  builder: PlanBuilder,
): Blocker[] {
  const fromTrees = rendered.flatMap(({ outline }, index) => {
    const inputs = recipes[index]?.rendering.inputs;
    const declared = [...outline.inputs.keys()];
    const rank = ({ kind, name }: Blocker): number => {
      if (kind === "env") return declared.length + 2;
      if (inputs?.naming.has(name)) return -1;
      if (declared.includes(name)) return declared.indexOf(name);
      return declared.length + (inputs?.isDeclared(name, outline.inputs) ? 0 : 1);
    };
    const read = outline.waiting.flatMap((waiting) => waiting.needs);
    const needs = [...new Set([...(inputs?.naming.values() ?? []), ...read])].filter(isQuestion);
    return needs
      .filter((need) => need.kind === "env" || !inputs?.isGiven(need.name))
      .sort((a, b) => rank(a) - rank(b));
  });
  return [...new Set([...fromTrees, ...[...builder.needs].filter(isQuestion)])];
}
