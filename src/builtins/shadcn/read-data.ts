import * as v from "valibot";
import { RecipeError } from "../../provider.js";

function describe(issue: v.BaseIssue<unknown>): string {
  const path = v.getDotPath(issue);
  if (path === null) return "it is not an object";
  if (issue.received === "undefined") return `it has no "${path}"`;
  if (issue.expected === "never") return `it has the setting "${path}", which is not known`;
  return issue.kind === "schema" ? `"${path}" is not as expected` : `"${path}" ${issue.message}`;
}

/** The data in the schema's shape. `complaint` begins the error's sentence. */
export function checked<Schema extends v.GenericSchema>(
  schema: Schema,
  data: unknown,
  complaint: string,
  hint: string,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, data);
  if (result.success) return result.output;
  throw new RecipeError(`${complaint}: ${describe(result.issues[0])}.`, { hint });
}
