import * as v from "valibot";
import { applyPatch } from "../../edit.js";
import { defineFileResource } from "../../provider.js";
import { filled } from "../props.js";

export const Patch = defineFileResource({
  type: "Patch",
  takesOwner: true,
  props: v.object({
    file: filled,
    content: v.pipe(v.string(), v.regex(/\S/, "It is blank")),
    ifFits: v.optional(v.boolean()),
  }),
  childrenProp: "content",
  file: ({ file }) => file,
  // An address shows the first line of its id, and a diff's own first line tells nothing.
  id({ content }, context) {
    const diff = context.conceal(content);
    return `${/^[+-](?![+-]{2} ).*\S/m.exec(diff)?.[0] ?? ""}\n${diff}`;
  },
  detail: () => "",
  slot: () => "",
  apply(file, { content, ifFits }, context) {
    const noteMisfit = (): void => context.note("nothing is done, since the patch does not fit");
    applyPatch(file, content, ifFits ? noteMisfit : undefined);
  },
});
