import * as v from "valibot";
import { isRecipeError, RecipeError } from "../../core/problem.js";
import { defineFileResource } from "../../resource/define.js";
import type { Context } from "../../resource/types.js";
import type { JsDocument } from "../../edit/js-document.js";
import { describePath, isCode, type Path, type SetOptions } from "../../edit/values.js";
import type { Json } from "../../core/json.js";
import type { Draft } from "../../edit/draft.js";
import { isModuleFile } from "../npm/manifest.js";
import { codeValue, filled, jsonValue, keyPath } from "../props.js";
import {
  applyValue,
  isHollowJson,
  jsEditor,
  jsonEditor,
  revertValue,
  type ValueContext,
  yamlEditor,
} from "./value-edits.js";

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
  return { mode: append ? "append" : replace ? "replace" : "merge" };
}

/** Each item that an array gains is a resource of its own. */
function label({ path, append, value }: Props): string {
  const item = isCode(value) ? value.$code : typeof value === "string" ? value : JSON.stringify(value);
  return append ? `${describePath(path)}[${item}]` : describePath(path) || ".";
}

const common = {
  file: ({ file }: Props) => file,
  id: (props: Props, context: Context) => context.conceal(label(props)),
  detail: ({ path }: Props) => describePath(path),
};

export const JsonValue = defineFileResource({
  type: "JsonValue",
  props: dataProps,
  ...common,
  prepare: jsonEditor.load,
  isBlank: isHollowJson,
  apply: (file, props, context: ValueContext<Props>) =>
    applyValue(file.document(jsonEditor.loaded.openJson), props.path, props.value, modeOf(props), context),
  revert: (file, _props, context) => revertValue(file.document(jsonEditor.loaded.openJson), context),
});

export const YamlValue = defineFileResource({
  type: "YamlValue",
  props: dataProps,
  ...common,
  prepare: yamlEditor.load,
  apply: (file, props, context: ValueContext<Props>) =>
    applyValue(file.document(yamlEditor.loaded.openYaml), props.path, props.value, modeOf(props), context),
  revert: (file, _props, context) => revertValue(file.document(yamlEditor.loaded.openYaml), context),
});

/** Runs an edit of a JavaScript config. If the file's shape does not allow it, the error carries the code to paste. */
export function editConfig(
  file: Draft,
  context: Context,
  path: Path,
  pasted: Json,
  edit: (document: JsDocument) => void,
): void {
  const document = file.document(jsEditor.loaded.openJs);
  document.isModule = isModuleFile(context, file.path);
  try {
    edit(document);
  } catch (error) {
    if (!isRecipeError(error) || error.message.includes("code()")) throw error;
    const message = error.message.replace(
      /is not an (object|array)\.$/,
      "is not written as a plain $1, so it cannot be edited safely.",
    );
    throw new RecipeError(message, {
      ...error.details,
      hint: `Merge this into the config by hand, and pass --skip for this resource:\n${document.snippet(path, pasted)}`,
    });
  }
}

export const JsConfig = defineFileResource({
  type: "JsConfig",
  props: v.object({ ...shape, value: codeValue }),
  ...common,
  prepare: jsEditor.load,
  apply(file, props, context: ValueContext<Props>) {
    const { path, value, append } = props;
    editConfig(file, context, path, append && !Array.isArray(value) ? [value] : value, (document) =>
      applyValue(document, path, value, modeOf(props), context),
    );
  },
  revert: (file, _props, context) => revertValue(file.document(jsEditor.loaded.openJs), context),
});
