import * as v from "valibot";
import { type Binding, callOptions, type Draft, isCode, type KeyPath, namedExport } from "../../edit.js";
import { defineFileResource, type Json } from "../../provider.js";
import { code } from "../code.js";
import { codeValue, exportName } from "../props.js";
import { inLocalNames } from "../script/local-names.js";
import { editConfig, jsEdit, type WithImports, withImports } from "./edit-config.js";
import { applyValue, isAboutItems, needsValue, valueEdit, valueEntries } from "./value-edit.js";

const props = v.pipe(v.object({ ...valueEntries(codeValue), export: v.optional(exportName) }), needsValue());
type Props = v.InferOutput<typeof props>;

function pathOf({ path, export: name = "default" }: Props): KeyPath {
  return name === "default" ? path : [namedExport(name), ...path];
}

function callIn(key: KeyPath[number]): string | undefined {
  return (typeof key === "object" && key.match["$options"]) || undefined;
}

/** An anchor is code, although it is a string, where it is a call or the name of one of `imports`. */
function asAnchor(anchor: Json | undefined, imports: Binding[] = []): Json | undefined {
  if (typeof anchor !== "string") return anchor;
  const isImported = imports.some(({ local }) => local === anchor);
  return /^[\w$.]+\(\)$/.test(anchor) || isImported ? code(anchor) : anchor;
}

function codeIn({ path, value, before, after }: Props): unknown {
  return [
    value,
    [before, after].map((anchor) => (typeof anchor === "string" ? code(anchor) : anchor)),
    path.map((key) => code(callIn(key) ?? "")),
  ];
}

function inFileNames(file: Draft, given: WithImports<Props>): Props {
  const rename = (value: Json | undefined): Json | undefined =>
    value && inLocalNames(file, value, given.imports);
  const path = pathOf(given).map((key) => {
    const call = callIn(key);
    const renamed = call && rename(code(call));
    return isCode(renamed) ? callOptions(renamed.$code) : key;
  });
  const [value, before, after] = [
    given.value,
    asAnchor(given.before, given.imports),
    asAnchor(given.after, given.imports),
  ].map(rename);
  return { ...given, path, value, before, after };
}

export const JsConfig = defineFileResource<v.InferInput<typeof props>, Props, WithImports<Props>>({
  type: "JsConfig",
  props,
  ...valueEdit(pathOf),
  ...jsEdit,
  load: (context, given, path) => withImports(context, path, given, codeIn(given)),
  apply(file, given, context) {
    const local = inFileNames(file, given);
    const { path, value = null, absent } = local;
    const pasted = isAboutItems(local) && !Array.isArray(value) ? [value] : value;
    editConfig(file, context, () => applyValue(file, "js", local, context), {
      instruction: absent ? "Take this out of the config by hand" : undefined,
      snippet: (document) => document.snippet(path, absent && given.value === undefined ? code("…") : pasted),
    });
  },
});
