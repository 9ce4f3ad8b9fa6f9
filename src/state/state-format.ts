import * as v from "valibot";
import { isObject, sortKeys } from "../core/json.js";
import { fieldOf, lineAndColumn, messageOf, RecipeError } from "../core/problem.js";
import type { State } from "./state.js";

export const FORMAT_VERSION = 1;

const object = v.custom(isObject, "Expected an object");
const schema = v.object({
  formatVersion: v.literal(FORMAT_VERSION),
  recipes: v.record(v.string(), v.object({ source: v.string(), answers: object })),
  resources: v.record(
    v.string(),
    v.object({
      type: v.string(),
      recipes: v.array(v.string()),
      origin: v.picklist(["created", "changed", "adopted"]),
      order: v.number(),
      applied: object,
      file: v.optional(v.string()),
      parent: v.optional(v.string()),
      directory: v.optional(v.string()),
    }),
  ),
  created: v.record(v.string(), v.picklist(["file", "folder"])),
});

export function parseState(text: string, file: string): State {
  const hint = `Nothing was changed. Mend the file, or restore it with \`git checkout -- ${file}\`.`;
  const marker = text.search(/^(?:<{7}|>{7})/m);
  if (marker >= 0) {
    throw new RecipeError(`${file} holds an unresolved git merge conflict.`, {
      file,
      ...lineAndColumn(text, marker),
      hint: "Resolve it by keeping the entries of both sides, then run again.",
    });
  }
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch (error) {
    throw new RecipeError(`${file} is corrupt: ${messageOf(error)}.`, { file, hint });
  }
  const version = fieldOf(document, "formatVersion");
  if (typeof version === "number" && version > FORMAT_VERSION) {
    throw new RecipeError(
      `${file} has format ${version}, from a newer release. This one reads format ${FORMAT_VERSION}.`,
      {
        file,
        hint: "Upgrade mdx-recipe.",
      },
    );
  }
  const [issue] = v.safeParse(schema, document, { abortEarly: true }).issues ?? [];
  if (issue)
    throw new RecipeError(`${file} is corrupt at "${v.getDotPath(issue) ?? ""}": ${issue.message}.`, {
      file,
      hint,
    });
  const table = <Row>(name: string): Map<string, Row> =>
    new Map(Object.entries(fieldOf(document, name) as Record<string, Row>));
  return { recipes: table("recipes"), resources: table("resources"), created: table("created") };
}

export function printState({ recipes, resources, created }: State): string {
  const tables = { recipes, resources, created };
  const sorted = Object.entries(tables).map(([name, rows]) => [name, sortKeys(Object.fromEntries(rows))]);
  return `${JSON.stringify({ formatVersion: FORMAT_VERSION, ...Object.fromEntries(sorted) }, null, 2)}\n`;
}
