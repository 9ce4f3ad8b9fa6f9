import * as v from "valibot";
import { loadEditors, setValue } from "../../edit.js";
import { defineFileResource } from "../../provider.js";
import { codeValue, filled } from "../props.js";
import { editConfig } from "../values/edit-config.js";
import { configFile } from "./config-file.js";

export const GatsbySiteMetadata = defineFileResource({
  type: "GatsbySiteMetadata",
  takesOwner: true,
  props: v.object({ name: filled, value: codeValue }),
  prepare: () => loadEditors("js"),
  file: configFile,
  id: ({ name }) => name,
  detail: ({ name }) => `siteMetadata.${name}`,
  apply(file, { name, value }, context) {
    const path = ["siteMetadata", name];
    editConfig(file, context, path, value, () => setValue(file, "js", path, value));
  },
});
