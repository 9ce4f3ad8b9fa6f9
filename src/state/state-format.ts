import * as v from "valibot";
import { isObject, sortKeys } from "../core/json.js";
import { fieldOf, messageOf, RecipeError } from "../core/problem.js";
import { printRows } from "./state-layout.js";
import { isLeftover, type ResourceRecord, type State } from "./state.js";

export const FORMAT_VERSION = 2;

const object = v.custom(isObject, "Expected an object");
const path = v.array(v.union([v.string(), v.object({ match: object })]));
const inDocument = { format: v.picklist(["json", "yaml", "js"]), path };
const step = v.variant("kind", [
  v.object({
    kind: v.picklist(["value", "item", "container", "spacing", "wrap", "removal", "reshape", "call"]),
    ...inDocument,
  }),
  v.object({ kind: v.literal("lines"), text: v.string() }),
  v.object({ kind: v.literal("variable"), name: v.string(), value: object }),
  v.object({ kind: v.literal("import"), binding: v.object({ from: v.string() }) }),
  v.object({
    kind: v.picklist(["css", "replacement", "cut", "jsx", "script", "unimport", "move"]),
    target: v.string(),
  }),
  v.object({ kind: v.picklist(["file", "custom", "layout"]) }),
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
    upstream: v.optional(v.string()),
    kept: v.optional(v.array(v.string())),
    file: v.optional(v.string()),
    target: v.optional(v.string()),
    movedTo: v.optional(v.string()),
    from: v.optional(v.string()),
    parent: v.optional(v.string()),
    directory: v.optional(v.string()),
  }),
);
const instance = v.object({ of: v.string(), name: v.string(), inputs: v.optional(v.array(v.string())) });
const schema = v.object({
  formatVersion: v.picklist([1, FORMAT_VERSION]),
  recipes: v.record(
    v.string(),
    v.object({
      source: v.string(),
      answers: object,
      instance: v.optional(instance),
      leftOut: v.optional(v.record(v.string(), v.string())),
    }),
  ),
  resources: records,
  leftovers: v.optional(records),
  created: v.record(v.string(), v.picklist(["file", "folder"])),
});

/** The records are as that `version` of the format has them. */
export interface StoredState {
  state: State;
  version: number;
}

function mendHint(file: string): string {
  return `Nothing was changed. Mend the file, or restore it with \`git checkout -- ${file}\`.`;
}

export function parseState(text: string, file: string): StoredState {
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch (error) {
    throw new RecipeError(`${file} is corrupt: ${messageOf(error)}.`, { file, hint: mendHint(file) });
  }
  return stateIn(document, file);
}

export function stateIn(document: unknown, file: string): StoredState {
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
      hint: mendHint(file),
    });
  const table = <Row>(name: string): Map<string, Row> =>
    new Map(Object.entries((fieldOf(document, name) ?? {}) as Record<string, Row>));
  const resources = new Map([...table<ResourceRecord>("leftovers"), ...table<ResourceRecord>("resources")]);
  return {
    state: { recipes: table("recipes"), resources, created: table("created") },
    version: Number(version),
  };
}

/** A recipe's own code may depend on the order of the keys in its props. */
function printable(record: ResourceRecord): unknown {
  const { definedBy, applied, memo } = record;
  return definedBy ? { ...(sortKeys(record) as object), applied, memo } : sortKeys(record);
}

export function printState({ recipes, resources, created }: State): string {
  const rows = (areLeftovers: boolean): [string, unknown][] =>
    [...resources].flatMap(([key, record]) =>
      isLeftover(record) === areLeftovers ? [[key, printable(record)]] : [],
    );
  const leftovers = rows(true);
  return printRows(FORMAT_VERSION, {
    recipes: [...recipes].map(([key, record]) => [key, sortKeys(record)]),
    resources: rows(false),
    ...(leftovers.length > 0 ? { leftovers } : {}),
    created: [...created],
  });
}
