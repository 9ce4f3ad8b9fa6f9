import * as v from "valibot";
import { loadEditors, mergeCss } from "../../edit.js";
import { defineFileResource } from "../../provider.js";
import { filled, oneLine } from "../props.js";

/** The content's first selector or at-rule, which is enough to tell it from another in the plan. */
function openingOf(content: string): string {
  const code = content.replace(/^(?:\s*(?:\/\*[^]*?\*\/|\/\/.*))*\s*/, "");
  const opening = /^(?:[^{;\r\n"']|"[^"\n]*"|'[^'\n]*')*/.exec(code.split("\n", 1)[0] ?? "")?.[0] ?? "";
  const hasMore = /^;\s*\S|^\{[^]*\}\s*[^\s}]/.test(code.slice(opening.length));
  return opening.trim() + (hasMore ? " and more" : "");
}

export const Css = defineFileResource({
  type: "Css",
  takesOwner: true,
  props: v.object({
    file: filled,
    content: v.pipe(
      v.string(),
      v.regex(/\S/, "It is blank"),
      v.transform((text) => text.trimEnd()),
    ),
    name: v.optional(oneLine),
    ifAbsent: v.optional(v.boolean()),
  }),
  childrenProp: "content",
  prepare: () => loadEditors("css"),
  file: ({ file }) => file,
  id: ({ content, name }, context) => name ?? context.conceal(content),
  detail: ({ content, name }) => name ?? openingOf(content),
  slot: ({ name }) => (name === undefined ? "" : undefined),
  updatesInPlace: true,
  apply: (file, { content, ifAbsent }) => mergeCss(file, content, { ifAbsent }),
});
