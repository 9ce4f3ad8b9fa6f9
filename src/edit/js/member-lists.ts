import { BracketList } from "../bracket-list.js";
import { keyOf, rangeOf } from "./js-syntax.js";
import { type Range, splice } from "../lines.js";
import type { Found } from "./config-tree.js";
import type { Source } from "./reshape.js";
import { membersOf } from "./literals.js";

type Holder = NonNullable<Found["holder"]>;

const SPACE_OR_COMMENT = /^(?:\s|\?\.|\/\/.*|\/\*[^]*?\*\/)*/;

function bracketsOf(text: string, holder: Holder): Range {
  const range = rangeOf(holder);
  if (!("callee" in holder)) return range;
  const afterName = (holder.typeParameters ?? holder.callee).end ?? 0;
  return { ...range, start: afterName + (SPACE_OR_COMMENT.exec(text.slice(afterName))?.[0].length ?? 0) };
}

/** Why the members cannot be edited, if they cannot. */
export function faultOfList({ text }: Source, holder: Holder): string | undefined {
  if (membersOf({ node: holder }).includes(null)) return "the array has a hole";
  const { start, end } = bracketsOf(text, holder);
  return start < end ? undefined : "the call has no parentheses";
}

/** The file's text once the members of an object, an array or a call have been changed. */
export function withMembers(
  { text, style }: Source,
  holder: Holder,
  change: (list: BracketList) => void,
): string {
  const range = bracketsOf(text, holder);
  const spans = membersOf({ node: holder }).flatMap((member) =>
    member ? [{ key: keyOf(member), ...rangeOf(member), valueStart: rangeOf(member).start }] : [],
  );
  const list = new BracketList(text, range, spans, style);
  change(list);
  return splice(text, range, list.toString());
}
