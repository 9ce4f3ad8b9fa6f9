import * as v from "valibot";
import { isObject, sortKeys } from "../core/json.js";
import { fieldOf, lineAndColumn, messageOf, RecipeError } from "../core/problem.js";
import { isLeftover, type ResourceRecord, type State } from "./state.js";

export const FORMAT_VERSION = 2;

const object = v.custom(isObject, "Expected an object");
const path = v.array(v.union([v.string(), v.object({ match: object })]));
const inDocument = { format: v.picklist(["json", "yaml", "js"]), path };
const step = v.variant("kind", [
  v.object({ kind: v.picklist(["value", "item", "container", "spacing", "wrap"]), ...inDocument }),
  v.object({ kind: v.literal("lines"), text: v.string() }),
  v.object({ kind: v.literal("variable"), name: v.string(), value: object }),
  v.object({ kind: v.literal("import"), binding: v.object({ from: v.string() }) }),
  v.object({ kind: v.picklist(["file", "custom"]) }),
]);
const records = v.record(
  v.string(),
  v.object({
    type: v.string(),
    recipes: v.array(v.string()),
    origin: v.picklist(["created", "changed", "adopted"]),
    order: v.number(),
    applied: object,
    steps: v.optional(v.array(step)),
    kept: v.optional(v.array(v.string())),
    file: v.optional(v.string()),
    target: v.optional(v.string()),
    parent: v.optional(v.string()),
    directory: v.optional(v.string()),
  }),
);
const schema = v.object({
  formatVersion: v.picklist([1, FORMAT_VERSION]),
  recipes: v.record(v.string(), v.object({ source: v.string(), answers: object })),
  resources: records,
  leftovers: v.optional(records),
  created: v.record(v.string(), v.picklist(["file", "folder"])),
});

/** The records are as that `version` of the format has them. */
export function parseState(text: string, file: string): { state: State; version: number } {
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
    new Map(Object.entries((fieldOf(document, name) ?? {}) as Record<string, Row>));
  const resources = new Map([...table<ResourceRecord>("leftovers"), ...table<ResourceRecord>("resources")]);
  return {
    state: { recipes: table("recipes"), resources, created: table("created") },
    version: Number(version),
  };
}

export function printState({ recipes, resources, created }: State): string {
  const sorted = <Row>(rows: Iterable<[string, Row]>, print: (row: Row) => unknown = sortKeys): unknown =>
    Object.fromEntries([...rows].sort(([a], [b]) => (a < b ? -1 : 1)).map(([key, row]) => [key, print(row)]));
  // A recipe's own code may depend on the order of the keys in its props.
  const printable = (record: ResourceRecord): unknown => {
    const { definedBy, applied, memo } = record;
    return definedBy ? { ...(sortKeys(record) as object), applied, memo } : sortKeys(record);
  };
  const leftovers = [...resources].filter(([, record]) => isLeftover(record));
  const document = {
    formatVersion: FORMAT_VERSION,
    recipes: sorted(recipes),
    resources: sorted(
      [...resources].filter(([, record]) => !isLeftover(record)),
      printable,
    ),
    leftovers: leftovers.length > 0 ? sorted(leftovers) : undefined,
    created: sorted(created),
  };
  return `${JSON.stringify(document, null, 2)}\n`;
}
