import * as v from "valibot";
import { defineFileResource } from "../../provider.js";

/** An item imports a file that it does not list. This edit changes nothing, and keeps the file from being destroyed. */
export const ShadcnImport = defineFileResource({
  type: "ShadcnImport",
  takesOwner: true,
  props: v.object({ file: v.string() }),
  file: ({ file }) => file,
  detail: () => "imported",
  apply() {},
});
