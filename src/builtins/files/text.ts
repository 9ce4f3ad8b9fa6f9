import * as v from "valibot";
import { isRegExp, sameJson } from "../../core/json.js";
import { lineAndColumn, RecipeError } from "../../core/problem.js";
import { escapePattern } from "../../core/escape.js";
import { defineFileResource } from "../../resource/define.js";
import {
  appendLines,
  findLines,
  insertAfterLine,
  insertBeforeLine,
  lineEnding,
  type Range,
  removeLines,
  splice,
  withLineEnding,
} from "../../edit/lines.js";
import type { Draft } from "../../edit/draft.js";
import { filled } from "../props.js";

const anchor = v.pipe(
  v.union([filled, v.custom<RegExp>(isRegExp)], "Expected a string or a RegExp"),
  v.transform((given) =>
    typeof given === "string"
      ? { shown: JSON.stringify(given), source: escapePattern(given).replace(/\r?\n/g, "\\r?\\n"), flags: "" }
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
  }),
  v.check(({ before, after }) => !before || !after, 'has both "before" and "after". Keep one of the two'),
);

function findAnchor(file: Draft, { shown, source, flags }: v.InferOutput<typeof anchor>): Range {
  const matches = [...file.text.matchAll(new RegExp(source, `${flags}g`))];
  const lines = [...new Set(matches.slice(0, 20).map(({ index }) => lineAndColumn(file.text, index).line))];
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

/** Whether half the lines of a block, or more, are still in the file. */
function hasRemains(text: string, block: string): boolean {
  const lines = block.split(/\r?\n/).filter((line) => /\w/.test(line));
  return lines.length > 1 && lines.filter((line) => findLines(text, line)).length * 2 >= lines.length;
}

export const Text = defineFileResource({
  type: "Text",
  props,
  childrenProp: "content",
  file: ({ file }) => file,
  id: ({ content }, context) => context.conceal(content),
  detail: () => "",
  apply(file, { content, before, after }, context) {
    const { text } = file;
    if (findLines(text, content)) return;
    const written = context.previous?.adopted === false ? context.previous.applied.content : undefined;
    if (written === content && hasRemains(text, content))
      return context.note("you changed it, so it stays as it is");
    // Only a secret in it can differ, since the rest is part of its address.
    const outdated = written === undefined ? undefined : findLines(text, written);
    if (outdated) return void (file.text = splice(text, outdated, withLineEnding(content, lineEnding(text))));
    if (before) file.text = insertBeforeLine(text, findAnchor(file, before).start, content);
    else if (!after) file.text = appendLines(text, content);
    else {
      // Blocks that share an anchor keep the order of the recipe.
      let { end } = findAnchor(file, after);
      for (const sibling of context.declared<v.InferOutput<typeof props>>("Text")) {
        if (sibling.content === content) break;
        const found = sameJson(sibling.after, after) ? findLines(text, sibling.content) : undefined;
        if (found && /^[^\n]*\n$/.test(text.slice(end, Math.max(end, found.start)))) end = found.end;
      }
      file.text = insertAfterLine(text, end, content);
    }
  },
  revert(file, { content }, context) {
    const found = findLines(file.text, content);
    if (found) file.text = removeLines(file.text, found);
    else context.note("its text has been changed or removed since");
  },
});
