import * as v from "valibot";
import { defineFileResource } from "../../resource/define.js";
import { appendLines, findLines, removeLines } from "../../edit/lines.js";
import { oneLine } from "../props.js";

export const GitIgnore = defineFileResource({
  type: "GitIgnore",
  props: v.object({ name: oneLine }),
  file: () => ".gitignore",
  id: ({ name }) => name,
  apply(file, { name }) {
    if (!findLines(file.text, name)) file.text = appendLines(file.text, name);
  },
  revert(file, { name }) {
    const found = findLines(file.text, name);
    if (found) file.text = removeLines(file.text, found);
  },
});
