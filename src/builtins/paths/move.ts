import * as v from "valibot";
import { defineFileResource } from "../../provider.js";
import { filled } from "../props.js";

// The engine moves the file, since the edits of every recipe go with it.
export const Move = defineFileResource({
  type: "Move",
  takesOwner: true,
  props: v.object({
    from: filled,
    to: v.pipe(filled, v.regex(/[^/\\]$/, "It must name a file, and not a folder")),
  }),
  file: ({ from }) => from,
  destination: ({ to }) => to,
  apply() {},
});
