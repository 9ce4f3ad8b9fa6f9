import { groupBy } from "../../core/collections.js";
import type { Blocker } from "../../core/blocker.js";
import { describePosition, positionOf, type Problem, RecipeError } from "../../core/problem.js";
import { didYouMean } from "../../core/suggest.js";
import type { Fields } from "../../resource/types.js";
import type { Outline } from "./outline.js";
import type { Declaration } from "./tree.js";

/** What `await`, JSON and React look for on any object. */
const PROBED_FIELDS = /^(?:then|toJSON|\$\$typeof|@@iterator)$/;

/** Reading an absent output is usually a typo. It is only a warning, because an output may be optional. */
export function absentOutput(
  { definition, at }: Declaration,
  outputs: Fields,
  field: string | symbol,
): Problem | undefined {
  if (typeof field !== "string" || field in outputs || PROBED_FIELDS.test(field)) return undefined;
  const names = Object.keys(outputs);
  return {
    message: `<${definition.type}> has no output "${field}", so it reads as undefined.`,
    hint: didYouMean(field, names) ?? `Its outputs are: ${names.join(", ")}.`,
    ...positionOf(at),
  };
}

export function resourcesByKey({ items }: Outline): Map<string, Declaration[]> {
  const keyed = items.flatMap((item) =>
    "declaration" in item && item.declaration.key !== undefined ? [item.declaration] : [],
  );
  return groupBy(keyed, (declaration) => String(declaration.key));
}

/** What `useResource` gets. Until `isFinal`, a resource that is not there may yet appear. */
export function findByKey(
  { name, at }: Blocker,
  byKey: Map<string, Declaration[]>,
  isFinal: boolean,
): { value: Declaration } | { error: RecipeError } | undefined {
  const [found, ...others] = byKey.get(name) ?? [];
  const other = others.find(({ address }) => address !== found?.address);
  const refusal = (message: string, hint: string): { error: RecipeError } => ({
    error: new RecipeError(message, { ...positionOf(at), hint }),
  });
  if (other) {
    const places = `${describePosition(found?.at)} and ${describePosition(other.at)}`;
    return refusal(`Several resources have the key "${name}": ${places}.`, "Give each a key of its own.");
  }
  if (found) return { value: found };
  if (!isFinal) return undefined;
  const inProgram = at ? "" : ' In a program, keys need "jsxImportSource": "mdx-recipe".';
  return refusal(
    `No resource has the key "${name}".`,
    didYouMean(name, byKey.keys()) ??
      `Add key="${name}" to one that does not itself wait for it.${inProgram}`,
  );
}
