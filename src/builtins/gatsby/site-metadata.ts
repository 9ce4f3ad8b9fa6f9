import * as v from "valibot";
import { setValue } from "../../edit.js";
import { defineFileResource } from "../../provider.js";
import { codeValue, filled } from "../props.js";
import { inLocalNames } from "../script/local-names.js";
import { editConfig, jsEdit, type WithImports, withImports } from "../values/edit-config.js";
import { configFile } from "./config-file.js";

const props = v.object({ name: filled, value: codeValue });
type Props = v.InferOutput<typeof props>;

export const GatsbySiteMetadata = defineFileResource<v.InferInput<typeof props>, Props, WithImports<Props>>({
  type: "GatsbySiteMetadata",
  takesOwner: true,
  props,
  ...jsEdit,
  file: configFile,
  id: ({ name }) => name,
  detail: ({ name }) => `siteMetadata.${name}`,
  load: (context, given, path) => withImports(context, path, given, given.value),
  apply(file, { name, value: given, imports }, context) {
    const value = inLocalNames(file, given, imports);
    const path = ["siteMetadata", name];
    editConfig(file, context, () => setValue(file, "js", path, value), {
      snippet: (document) => document.snippet(path, value),
    });
  },
});
