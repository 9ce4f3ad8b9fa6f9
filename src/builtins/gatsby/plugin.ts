import * as v from "valibot";
import { isObject, type Json, type JsonObject } from "../../core/json.js";
import { RecipeError } from "../../core/problem.js";
import { defineFileResource } from "../../resource/define.js";
import type { EditContext } from "../../resource/types.js";
import type { JsDocument } from "../../edit/js-document.js";
import { revertSteps, setValue, type Step } from "../../edit/values.js";
import { codeValue, filled } from "../props.js";
import { editConfig } from "../values/value.js";
import { jsEditor } from "../values/value-edits.js";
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

/** `added`: the steps that added the whole entry. `options`: steps within an entry that was there, from the entry. */
type Memo = { added?: Step[]; options?: Step[]; wasBareName?: boolean };

const PLUGINS = ["plugins"];

/** Gatsby Recipes told the instances of one plugin apart by `__key`, and sites still carry it. */
function entryFor({ name, options, key }: Props): Json {
  return options === undefined && key === undefined ? name : { resolve: name, options, __key: key };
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
  throw new RecipeError(
    `${document.file} has ${unkeyed.length} instances of ${name}, and <GatsbyPlugin> has no key to tell which one it means.`,
  );
}

function within(entry: string[], steps: Step[] = []): Step[] {
  return steps.map((step) => ({ ...step, path: [...entry, ...step.path] }));
}

function apply(document: JsDocument, given: Props, context: EditContext<Props, Memo>): void {
  const memo = { ...context.previous?.memo };
  const entry =
    findEntry(document, given) ??
    (context.previous && memo.added && findEntry(document, context.previous.applied));
  const { revision } = document;
  if (!entry) {
    const containers = memo.added?.filter((step) => step.value === undefined);
    return context.remember({
      added: setValue(document, PLUGINS, [entryFor(given)], { mode: "append" }, containers).steps,
    });
  }
  const isAsAdded =
    memo.added && context.previous && document.holds(entry, entryFor(context.previous.applied));
  if (isAsAdded) {
    if (!document.holds(entry, entryFor(given))) document.replace(entry, entryFor(given));
    memo.added = memo.added?.map((step) => (step.isItem ? { ...step, value: entryFor(given) } : step));
  } else if (given.options !== undefined || memo.options) {
    if (document.kind(entry) !== "object" && !holdsOptions(document, entry, given.options)) {
      document.replace(entry, { resolve: { $code: document.sourceAt(entry) ?? "" } });
      memo.wasBareName = true;
    }
    if (document.kind(entry) === "object") {
      const { steps } = setValue(
        document,
        [...entry, "options"],
        given.options ?? {},
        {},
        within(entry, memo.options),
      );
      memo.options = steps.map((step) => ({ ...step, path: step.path.slice(entry.length) }));
    }
  }
  if (document.revision === revision) return;
  context.overwrote();
  context.remember(memo);
}

export const GatsbyPlugin = defineFileResource<v.InferInput<typeof props>, Props, Props, Props, Memo>({
  type: "GatsbyPlugin",
  props,
  takesKey: true,
  prepare: jsEditor.load,
  file: configFile,
  id: ({ name, key }) => (key === undefined ? name : `${name}[${key}]`),
  apply: (file, given, context: EditContext<Props, Memo>) =>
    editConfig(file, context, PLUGINS, [entryFor(given)], (document) => apply(document, given, context)),
  revert(file, given, context) {
    const document = file.document(jsEditor.loaded.openJs);
    const { added = [], options, wasBareName } = context.previous?.memo ?? {};
    const entry = findEntry(document, given);
    const { revision } = document;
    const left = entry ? revertSteps(document, within(entry, options)) : [];
    if (entry && wasBareName && document.size(entry) === 1)
      document.restore(entry, document.sourceAt([...entry, "resolve"]) ?? "");
    left.push(...revertSteps(document, added));
    if (added.length === 0) context.overwrote();
    if (left.length > 0 || (entry && document.revision === revision)) {
      context.warn(
        `${given.name} stays in ${file.path}, at least in part, because it has been changed since.`,
      );
    }
  },
});
