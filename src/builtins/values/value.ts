import * as v from "valibot";
import { describePath, isCode, loadEditors, type SetOptions, setValue } from "../../edit.js";
import { type Context, defineFileResource, RecipeError } from "../../provider.js";
import { codeValue, filled, jsonValue, keyPath } from "../props.js";
import { editConfig } from "./edit-config.js";
import { jsonEdit } from "./json-edit.js";

const shape = {
  file: filled,
  path: v.optional(keyPath, ""),
  replace: v.optional(v.boolean()),
  append: v.optional(v.boolean()),
};
const dataProps = v.object({ ...shape, value: jsonValue });
type Props = v.InferOutput<typeof dataProps>;

function modeOf({ append, replace }: Props): SetOptions {
  if (append && replace)
    throw new RecipeError('A value cannot have both "append" and "replace".', {
      hint: "Keep one of the two.",
    });
  if (append) return { mode: "append" };
  return { mode: replace ? "replace" : "merge" };
}

/** Each item that an array gains is a resource of its own. */
function label({ path, append, value }: Props): string {
  if (!append) return describePath(path) || ".";
  const text = isCode(value) ? value.$code : value;
  return `${describePath(path)}[${typeof text === "string" ? text : JSON.stringify(text)}]`;
}

const common = {
  file: ({ file }: Props) => file,
  id: (props: Props, context: Context) => context.conceal(label(props)),
  detail: ({ path }: Props) => describePath(path),
  slot: ({ path, append }: Props) => (append ? describePath(path) : undefined),
};

export const JsonValue = defineFileResource({
  type: "JsonValue",
  takesOwner: true,
  props: dataProps,
  ...common,
  ...jsonEdit,
  apply: (file, props) => setValue(file, "json", props.path, props.value, modeOf(props)),
});

export const YamlValue = defineFileResource({
  type: "YamlValue",
  takesOwner: true,
  props: dataProps,
  ...common,
  prepare: () => loadEditors("yaml"),
  apply: (file, props) => setValue(file, "yaml", props.path, props.value, modeOf(props)),
});

export const JsConfig = defineFileResource({
  type: "JsConfig",
  takesOwner: true,
  props: v.object({ ...shape, value: codeValue }),
  ...common,
  prepare: () => loadEditors("js"),
  apply(file, props, context) {
    const { path, value, append } = props;
    const pasted = append && !Array.isArray(value) ? [value] : value;
    editConfig(file, context, path, pasted, () => setValue(file, "js", path, value, modeOf(props)));
  },
});
