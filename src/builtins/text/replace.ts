import * as v from "valibot";
import { replaceText } from "../../edit.js";
import { defineFileResource } from "../../provider.js";
import { filled } from "../props.js";
import { textOrPattern } from "./text-or-pattern.js";

export const Replace = defineFileResource({
  type: "Replace",
  takesOwner: true,
  props: v.object({ file: filled, find: textOrPattern, with: v.string(), all: v.optional(v.boolean()) }),
  file: ({ file }) => file,
  id: ({ find }, context) => context.conceal(String(find)),
  apply(file, props) {
    replaceText(file, props);
  },
});
