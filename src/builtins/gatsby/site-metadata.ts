import * as v from "valibot";
import { defineFileResource } from "../../resource/define.js";
import { codeValue, filled } from "../props.js";
import { editConfig } from "../values/value.js";
import { applyValue, jsEditor, revertValue, type ValueContext } from "../values/value-edits.js";
import { configFile } from "./config-file.js";

export const GatsbySiteMetadata = defineFileResource({
  type: "GatsbySiteMetadata",
  props: v.object({ name: filled, value: codeValue }),
  prepare: jsEditor.load,
  file: configFile,
  id: ({ name }) => name,
  detail: ({ name }) => `siteMetadata.${name}`,
  apply(file, { name, value }, context: ValueContext<{ name: string }>) {
    const path = ["siteMetadata", name];
    editConfig(file, context, path, value, (document) => applyValue(document, path, value, {}, context));
  },
  revert: (file, _props, context) => revertValue(file.document(jsEditor.loaded.openJs), context),
});
