// Notes the text of a value that is replaced, and puts it back. Every text here ends with a line break.
import { lineEnd, lineEnding, splice, withLineEnding } from "../lines.js";
import { tidiedBelow } from "./yaml-block.js";
import { columnOf, hasNoColon, keyEnd, type YamlEntry } from "./yaml-entries.js";
import { withCommentsAbove } from "./yaml-gap.js";
import { commentsOf, reprint, shifted } from "./yaml-print.js";
import { stepOf, type YamlStyle } from "./yaml-style.js";

// No value begins as these two do.
const NO_COLON = "?";
/** What several lines mean depends on the column of their key or dash, so that many spaces come first. */
const COLUMN = /^`( *)`/;

interface Source {
  source: string;
  /** Comments that have no room in it. */
  comments: string[];
}

export interface Restoration {
  text: string;
  /** Where the restored value is to end. */
  end: number;
}

export function originalOf(text: string, entry: YamlEntry): string {
  if (hasNoColon(entry)) return NO_COLON;
  const source = text.slice(entry.start, entry.end);
  const needsColumn = entry.parent?.isFlow === false && source.includes("\n");
  return needsColumn ? `\`${" ".repeat(columnOf(text, entry.head))}\`${source}` : source;
}

function* inBlock(text: string, entry: YamlEntry, source: string, style: YamlStyle): Generator<Source> {
  // An item that was in brackets has no space to follow a dash.
  yield { source: entry.parent && /^\S/.test(source) ? ` ${source}` : source, comments: [] };
  const depth = /\n( *)[^\s#]/.exec(source)?.[1]?.length;
  if (depth === undefined) return;
  yield { source: shifted(source, columnOf(text, entry.head) + stepOf("map", style) - depth), comments: [] };
}

function* inFlow(
  { parent }: YamlEntry,
  source: string,
  column: number | undefined,
  style: YamlStyle,
): Generator<Source> {
  const isInMap = parent?.kind === "map";
  const wasInBlock = column !== undefined || (!isInMap && /^\s/.test(source));
  if (!wasInBlock) yield { source, comments: [] };
  const printed = reprint(`${" ".repeat(column ?? 0)}${isInMap ? "k:" : "-"}${source}\n`, style, true);
  if (printed !== undefined)
    yield { source: printed.slice((isInMap ? "{k:" : "[").length, -1), comments: commentsOf(source) };
}

/** The source as it was, or as it fits a file that has since been indented or bracketed in another way. */
function sourcesFor(text: string, entry: YamlEntry, original: string, style: YamlStyle): Iterable<Source> {
  const column = COLUMN.exec(original)?.[1]?.length;
  const source = inFileEnding(text, original.replace(COLUMN, ""));
  if (entry.parent?.isFlow) return inFlow(entry, source, column, style);
  if (column === undefined) return inBlock(text, entry, source, style);
  return [{ source: shifted(source, columnOf(text, entry.head) - column), comments: [] }];
}

/** A file of one line, or of mixed endings, does not tell which it wants. */
function inFileEnding(text: string, source: string): string {
  const isMixed = text.includes("\r\n") && /(?<!\r)\n/.test(text);
  return isMixed || text.indexOf("\n") === text.length - 1
    ? source
    : withLineEnding(source, lineEnding(text));
}

/** The texts that may hold the original again, the best first. */
export function* restorations(
  text: string,
  entry: YamlEntry,
  original: string,
  style: YamlStyle,
): Generator<Restoration> {
  const { parent, head, start, end } = entry;
  const item = parent?.items[entry.index];
  if (original === NO_COLON && item?.key) {
    yield { text: splice(text, { start: keyEnd(item), end }, ""), end: keyEnd(item) };
    return;
  }
  const write = (into: string, upTo: number, { source, comments }: Source): Restoration => {
    const written = splice(into, { start, end: upTo }, source);
    const commented = withCommentsAbove(written, head, comments);
    return { text: commented, end: start + source.length + commented.length - written.length };
  };
  for (const source of sourcesFor(text, entry, original, style)) {
    yield write(text, end, source);
    if (parent?.isFlow) continue;
    // A block of text would take in the comments that have come to follow the value.
    const rest = text.slice(end, Math.max(end, lineEnd(text, end)));
    const tidied = tidiedBelow(text, end, columnOf(text, head));
    yield write(tidied, end + rest.length, { ...source, comments: commentsOf(rest) });
  }
}
