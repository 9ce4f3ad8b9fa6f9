import * as v from "valibot";
import { addLines } from "../../edit.js";
import { defineFileResource } from "../../provider.js";
import { oneLine } from "../props.js";

export const GitIgnore = defineFileResource({
  type: "GitIgnore",
  takesOwner: true,
  props: v.object({ name: oneLine }),
  file: () => ".gitignore",
  id: ({ name }) => name,
  slot: () => "",
  apply(file, { name }) {
    addLines(file, name);
  },
});
