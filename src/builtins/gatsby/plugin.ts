import * as v from "valibot";
import {
  type Draft,
  hasOwnItem,
  type JsDocument,
  type KeyPath,
  setValue,
  ShapeError,
  unsetValue,
  wrapValue,
} from "../../edit.js";
import { defineFileResource, isObject, type Json, type JsonObject, toJson } from "../../provider.js";
import { codeValue, filled } from "../props.js";
import { inLocalNames } from "../script/local-names.js";
import { editConfig, jsEdit, type WithImports, withImports } from "../values/edit-config.js";
import { configFile } from "./config-file.js";

const props = v.object({
  name: filled,
  options: v.optional(
    v.pipe(
      codeValue,
      v.check((value) => isObject(value), "Expected an object"),
    ),
  ),
  /** Gatsby finds a local plugin by its name, as it does any other. */
  isLocal: v.optional(v.boolean()),
  key: v.optional(v.string()),
});
type Props = v.InferOutput<typeof props>;

const PLUGINS = ["plugins"];

/** Gatsby Recipes told the instances of one plugin apart by `__key`, and sites still carry it. */
function entryFor({ name, options, key }: Props): Json {
  return options === undefined && key === undefined ? name : toJson({ resolve: name, options, __key: key });
}

function holdsOptions(document: JsDocument, entry: string[], options: Json | undefined): boolean {
  return Object.entries((options ?? {}) as JsonObject).every(([name, value]) =>
    document.holds([...entry, "options", name], value ?? null),
  );
}

function findEntry(document: JsDocument, { name, key, options }: Props): string[] | undefined {
  const entries = Array.from(
    { length: document.kind(PLUGINS) === "array" ? document.size(PLUGINS) : 0 },
    (_, index) => [...PLUGINS, String(index)],
  );
  const instances = entries.filter((entry) => {
    const path = document.kind(entry) === "object" ? [...entry, "resolve"] : entry;
    return (
      document.holds(path, name) ||
      /^require\.resolve\(\s*["'`](?:\.\/plugins\/)?(.+?)["'`]/.exec(document.sourceAt(path) ?? "")?.[1] ===
        name
    );
  });
  const unkeyed = instances.filter((entry) => !document.kind([...entry, "__key"]));
  const alike = unkeyed.find((entry) => holdsOptions(document, entry, options));
  if (key !== undefined) return instances.find((entry) => document.holds([...entry, "__key"], key)) ?? alike;
  if (alike || unkeyed.length < 2) return alike ?? unkeyed[0];
  throw new ShapeError(
    `${document.file} has ${unkeyed.length} instances of ${name}, and <GatsbyPlugin> has no key to tell which one it means.`,
  );
}

/** Names an entry by its plugin and key, so that it is found again wherever it moves in the list. */
function pathOf(document: JsDocument, entry: string[], name: string): KeyPath {
  const key = document.read([...entry, "__key"]);
  const match = { resolve: name, __key: typeof key === "string" ? key : null };
  return [...PLUGINS, { match, index: Number(entry.at(-1)) }];
}

function apply(file: Draft, document: JsDocument, given: Props): void {
  const entry = hasOwnItem(file, "js", PLUGINS) ? undefined : findEntry(document, given);
  if (!entry) {
    setValue(file, "js", PLUGINS, [entryFor(given)], {
      mode: "append",
      isDistinct: given.key !== undefined || given.options !== undefined,
    });
    return;
  }
  // The entry is the user's, or they have changed it, so only its options are set.
  const path = pathOf(document, entry, given.name);
  if (given.options === undefined) return unsetValue(file, path);
  if (document.kind(entry) !== "object") {
    if (holdsOptions(document, entry, given.options)) return;
    if (!wrapValue(file, entry, "resolve", path)) return;
  }
  setValue(file, "js", [...path, "options"], given.options, { within: path });
}

export const GatsbyPlugin = defineFileResource<v.InferInput<typeof props>, Props, WithImports<Props>>({
  type: "GatsbyPlugin",
  takesOwner: true,
  props,
  takesKey: true,
  ...jsEdit,
  file: configFile,
  id: ({ name, key }) => (key === undefined ? name : `${name}[${key}]`),
  load: (context, given, path) => withImports(context, path, given, given.options),
  apply(file, given, context) {
    const local = { ...given, options: given.options && inLocalNames(file, given.options, given.imports) };
    editConfig(file, context, (document) => apply(file, document, local), {
      snippet: (document) => document.snippet(PLUGINS, [entryFor(local)]),
    });
  },
});
