import * as v from "valibot";
import { loadEditors } from "../../edit.js";
import { defineFileResource } from "../../provider.js";
import { jsonValue } from "../props.js";
import { jsonEdit } from "./json-edit.js";
import { applyValue, needsValue, valueEdit, valueEntries } from "./value-edit.js";

const props = v.pipe(v.object(valueEntries(jsonValue)), needsValue());
type Props = v.InferOutput<typeof props>;

export const JsonValue = defineFileResource({
  type: "JsonValue",
  props,
  ...valueEdit<Props>(),
  ...jsonEdit,
  apply: (file, given, context) => applyValue(file, "json", given, context),
});

export const YamlValue = defineFileResource({
  type: "YamlValue",
  props,
  ...valueEdit<Props>(),
  prepare: () => loadEditors("yaml"),
  apply: (file, given, context) => applyValue(file, "yaml", given, context),
});
