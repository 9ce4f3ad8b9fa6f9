import * as v from "valibot";
import { addLines, findLines, type LinePosition } from "../../edit.js";
import { defineFileResource } from "../../provider.js";
import { oneLine } from "../props.js";

const props = v.object({ name: oneLine, before: v.optional(oneLine), after: v.optional(oneLine) });

function positionIn(text: string, { before, after }: v.InferOutput<typeof props>): LinePosition | undefined {
  const [below, above] = [before, after].map((line) =>
    line === undefined ? undefined : findLines(text, line),
  );
  if (below) return { before: below.start };
  return above && { after: above.start };
}

export const GitIgnore = defineFileResource({
  type: "GitIgnore",
  takesOwner: true,
  props,
  file: () => ".gitignore",
  id: ({ name }) => name,
  slot: () => "",
  apply(file, given) {
    addLines(file, given.name, () => positionIn(file.text, given));
  },
});
