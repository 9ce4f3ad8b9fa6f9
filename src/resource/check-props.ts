import { isObject } from "../core/json.js";
import { fieldOf, type Problem, RecipeError } from "../core/problem.js";
import { closest } from "../core/suggest.js";
import type { Fields, PropsSchema, SchemaIssue } from "./types.js";

type AnySchema = PropsSchema<unknown, Fields>;

/** Standard Schema cannot list an object's keys, but valibot and zod can. */
function knownProps(schema: AnySchema): string[] | undefined {
  const entries = fieldOf(schema, "entries") ?? fieldOf(schema, "shape");
  const allowsOthers = fieldOf(schema, "type") === "loose_object";
  return isObject(entries) && !allowsOthers ? Object.keys(entries) : undefined;
}

export function unknownProps(
  type: string,
  schema: AnySchema | undefined,
  names: string[],
): (Problem & { meant?: string })[] {
  const known = schema && knownProps(schema);
  if (!known) return [];
  return names
    .filter((name) => !known.includes(name))
    .map((name) => {
      const meant = closest(name, known);
      const hint = meant ? `Did you mean "${meant}"?` : `Its props are: ${known.join(", ")}.`;
      return { message: `<${type}> has no prop "${name}".`, hint, meant };
    });
}

function pathOf(issue: SchemaIssue): string {
  return (issue.path ?? []).map((step) => String(typeof step === "object" ? step.key : step)).join(".");
}

export function checkProps(
  type: string,
  schema: AnySchema | undefined,
  given: Fields,
): { props: Fields; problems: Problem[] } {
  if (!schema) return { props: given, problems: [] };
  const result = schema["~standard"].validate(given);
  if ("then" in result)
    throw new RecipeError(`The props schema of <${type}> is asynchronous.`, {
      hint: "Do such checks in `check`.",
    });
  const unknown = unknownProps(type, schema, Object.keys(given));
  const problems: Problem[] = unknown.map(({ message, hint }) => ({ message, hint }));
  if (!result.issues) return { props: result.value, problems };
  for (const issue of result.issues) {
    const name = pathOf(issue);
    if (unknown.some(({ meant }) => meant === name)) continue;
    if (name === "") problems.push({ message: `<${type}> ${issue.message.replace(/\.?$/, ".")}` });
    else if (!name.includes(".") && given[name] === undefined) {
      problems.push({ message: `<${type}> needs the prop "${name}".`, hint: `Add ${name}="…".` });
    } else {
      const cause = issue.message.replace(/^Invalid \w+: /, "").replace(/\.?$/, ".");
      problems.push({
        message: `<${type}> has a bad "${name}": ${cause}`,
        hint: `Correct the value of "${name}".`,
      });
    }
  }
  return { props: given, problems };
}
