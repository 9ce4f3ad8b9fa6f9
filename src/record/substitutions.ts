// Decides which parts of an element's text are read from an answer or a variable, and not copied.
import { lineEnd, lineStart } from "../edit/lines.js";
import { withLf } from "../edit/text/text-view.js";
import { endsOf, type FileChange, textOf } from "./change.js";
import type { DotenvValues } from "./dotenv-values.js";
import type { Element } from "./element.js";
import type { Match, Params, Setting } from "./params.js";

/** `prop` is `content` for the element's text, and `code` for the code in a value. */
export type Substitute = (element: Element, prop: string, text: string) => Match[];

/** These props name something that the file has already. */
const ANCHORS = ["before", "after", "beforeKey", "afterKey"];
const IMPORTED_NAMES = ["default", "named", "namespace"];
const FILE_NAMES = ["file", "directory"];

function settingOf({ path }: Element, prop: string): Setting {
  if (IMPORTED_NAMES.includes(prop)) return "camel";
  if (prop === "code") return "script";
  if (prop !== "content") return "other";
  if (/\.(?:module\.\w+|prisma|graphql|gql)$/i.test(path)) return "camel";
  if (/\.(?:sql|py|rb|rs)$/i.test(path)) return "snake";
  return /\.(?:[cm]?[jt]sx?|vue|svelte|astro)$/i.test(path) ? "script" : "other";
}

/** Of matches that overlap, the one that was listed first stays. */
function apart(first: Match[], second: Match[]): Match[] {
  const kept: Match[] = [];
  const isFree = (match: Match): boolean =>
    !kept.some(({ start, end }) => start < match.end && match.start < end);
  for (const match of first) if (isFree(match)) kept.push(match);
  return [...kept, ...second.filter(isFree)].sort((a, b) => a.start - b.start);
}

export function substitutions(params: Params, values: DotenvValues, changes: FileChange[]): Substitute {
  const { before } = endsOf(changes);
  // A file that is named after the answer is another one for each answer. Any other is as it was, whatever the answer.
  const fixed = new Map([...before].filter(([path]) => params.namesIn(path).length === 0));
  for (const { path, from } of changes) {
    const origin = from === undefined ? undefined : fixed.get(from);
    if (origin) fixed.set(path, origin);
  }
  return (element, prop, text) => {
    const found = params.matchesIn(text, settingOf(element, prop));
    const earlier = (found.length > 0 && withLf(textOf(fixed.get(element.path)) ?? "")) || "";
    const namesWhatIsThere =
      ANCHORS.includes(prop) || (element.props["absent"] && !FILE_NAMES.includes(prop));
    const isOld = ({ start }: Match): boolean => {
      if (element.type !== "Patch" || prop !== "content")
        return Boolean(namesWhatIsThere) && earlier.includes(text);
      const row = text.slice(lineStart(text, start), lineEnd(text, start));
      return !row.startsWith("+") && earlier.includes(row.slice(1));
    };
    return apart(
      values.matchesIn(text),
      found.filter((match) => !isOld(match)),
    );
  };
}
