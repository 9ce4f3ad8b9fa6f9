import type { Problem } from "../core/problem.js";
import type { State } from "../state/state.js";
import type { RenderedRecipe } from "./candidates.js";
import type { PlanRequest } from "./goal.js";
import type { PlanOptions } from "./plan-builder.js";
import type { Patterns } from "./select.js";

const HINT = "A pattern is an address such as File:src/a.ts, or a glob such as File:src/** or NPMPackage:*.";

/** What `--only` and `--skip` leave of a plan. */
export interface Selection extends Pick<PlanOptions, "isPartial" | "isSelected" | "isSkipped"> {
  /** For the patterns that have matched nothing so far. */
  unmatched(): { errors: Problem[]; warnings: Problem[] };
}

async function patterns(
  list: string[] | undefined,
  state: State,
  rendered: RenderedRecipe[],
): Promise<Patterns | undefined> {
  if (!list?.length) return undefined;
  const items = rendered.flatMap(({ outline }) => outline.items);
  const declared = items.flatMap((item) => ("declaration" in item ? [item.declaration.address] : []));
  return new (await import("./select.js")).Patterns(list, new Set([...declared, ...state.resources.keys()]));
}

function unmatchedIn(flag: string, given: Patterns | undefined): Problem[] {
  return [...(given?.unmatched ?? [])].map((pattern) => ({
    message: `${flag} ${pattern} matches no resource.`,
    hint: HINT,
  }));
}

export async function selectionFor(
  request: PlanRequest,
  state: State,
  rendered: RenderedRecipe[],
): Promise<Selection> {
  const only = await patterns(request.only, state, rendered);
  const skip = await patterns(request.skip, state, rendered);
  return {
    isPartial: Boolean(only ?? skip),
    isSkipped: (address) => skip?.matches(address) ?? false,
    isSelected: (address) => [only?.matches(address) ?? true, !skip?.matches(address)].every(Boolean),
    unmatched: () => ({ errors: unmatchedIn("--only", only), warnings: unmatchedIn("--skip", skip) }),
  };
}
