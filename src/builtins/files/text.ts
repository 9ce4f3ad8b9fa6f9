import * as v from "valibot";
import { addLines, type Draft, findLines, type LinePosition, removeLines } from "../../edit.js";
import { type Context, defineFileResource, RecipeError, sameJson } from "../../provider.js";
import { filled } from "../props.js";
import { textOrPattern } from "../text/text-or-pattern.js";

function patternFor(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replace(/\r?\n/g, "\\r?\\n");
}

const anchor = v.pipe(
  textOrPattern,
  v.transform((given) =>
    typeof given === "string"
      ? { shown: JSON.stringify(given), source: patternFor(given), flags: "" }
      : { shown: String(given), source: given.source, flags: given.flags.replace(/[gy]/g, "") },
  ),
);

const props = v.pipe(
  v.object({
    file: filled,
    content: v.pipe(
      v.string(),
      v.regex(/\S/, "It is blank"),
      v.transform((text) => text.replace(/\r?\n$/, "")),
    ),
    before: v.optional(anchor),
    after: v.optional(anchor),
    absent: v.optional(v.boolean()),
  }),
  v.check(({ before, after }) => !before || !after, 'has both "before" and "after". Keep one of the two'),
  v.check(
    ({ before, after, absent }) => !absent || (!before && !after),
    'is "absent", so it has no place. Remove "before" or "after"',
  ),
);

type Props = v.InferOutput<typeof props>;

function findAnchor(
  file: Draft,
  { shown, source, flags }: v.InferOutput<typeof anchor>,
): { start: number; end: number } {
  const matches = [...file.text.matchAll(new RegExp(source, `${flags}g`))];
  const lines = [
    ...new Set(matches.slice(0, 20).map(({ index }) => file.text.slice(0, index).split("\n").length)),
  ];
  const [match] = matches;
  if (!match)
    throw new RecipeError(
      `The anchor ${shown} is not in ${file.path}${file.bytes ? "" : ", which does not exist"}.`,
      { hint: "Change the anchor, or add that text to the file." },
    );
  if (lines.length > 1)
    throw new RecipeError(
      `The anchor ${shown} is ambiguous: it is on lines ${lines.join(", ")} of ${file.path}.`,
      { hint: "Make it longer, so that it matches once." },
    );
  return { start: match.index, end: match.index + match[0].replace(/\r?\n$/, "").length };
}

function positionFor(
  file: Draft,
  { content, before, after }: Props,
  context: Context,
): LinePosition | undefined {
  if (before) return { before: findAnchor(file, before).start };
  if (!after) return undefined;
  // Blocks that share an anchor keep the order of the recipe.
  const { text } = file;
  let { end } = findAnchor(file, after);
  for (const sibling of context.declared<Props>("Text")) {
    if (sibling.content === content && !sibling.absent) break;
    const found = sameJson(sibling.after, after) ? findLines(text, sibling.content) : undefined;
    if (found && /^[^\n]*\n$/.test(text.slice(end, Math.max(end, found.start)))) end = found.end;
  }
  return { after: end };
}

export const Text = defineFileResource({
  type: "Text",
  takesOwner: true,
  props,
  childrenProp: "content",
  file: ({ file }) => file,
  // Lines and their absence are two resources, so that one is taken back before the other is made.
  id: ({ content, absent }, context) => context.conceal(content) + (absent ? " (absent)" : ""),
  detail: ({ absent }) => (absent ? "absent" : ""),
  slot: ({ absent }) => (absent ? "absent" : ""),
  apply(file, given, context) {
    if (given.absent) removeLines(file, given.content);
    else addLines(file, given.content, () => positionFor(file, given, context));
  },
});
