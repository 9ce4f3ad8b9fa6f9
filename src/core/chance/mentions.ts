import { isObject } from "../json.js";
import { MASK } from "../secret-forms.js";

/** One place where a word stands, described so that it reads the same in source, a prop, a record and a diff. */
export interface Mention {
  /** What is joined to its left and right: `db/` and `:16` in `image: db/postgres:16`. */
  head: string;
  tail: string;
  /** What it stands beside, the most telling first: `image` in that example. An empty label stands for nothing. */
  labels: string[];
  /** Its line, up to the word and after it. */
  before: string;
  after: string;
}

/** Where a text stands in a structure. */
export interface Setting {
  labels: string[];
  /** It is the key of an object, or one of a path of keys. */
  isKey?: boolean;
}

/** The tail of a word that is a key, as in `postgres:`, `"postgres": 1` or `postgres="1"`. */
export const KEY_TAIL = ":";
export const NO_SETTING: Setting = { labels: [] };

/** How far to look along a line. A minified file would otherwise take quadratic time. */
const REACH = 120;
const LINE_BREAK = /\r?\n|\\n/;
const WORD = /[\w-]*\w/g;
const JOINED = /^[^\s"'`,;=()[\]{}<>]*/;

export function lastWord(text: string): string | undefined {
  return text.slice(-REACH).match(WORD)?.at(-1);
}

function joinedStart(text: string): string {
  return JOINED.exec(text)?.[0] ?? "";
}

function reversed(text: string): string {
  return text.split("").reverse().join("");
}

export function mentionAt(text: string, start: number, end: number, setting = NO_SETTING): Mention {
  // A plan is masked again as part of the report, and a mention must read the same both times.
  const left = text.slice(Math.max(0, start - REACH), start).replaceAll(MASK, () => text.slice(start, end));
  const linesBefore = left.split(LINE_BREAK);
  const before = (linesBefore.at(-1) ?? "").replaceAll("\\", "");
  const after = (text.slice(end, end + REACH).split(LINE_BREAK)[0] ?? "").replaceAll("\\", "");
  const head = reversed(joinedStart(reversed(before)));
  const joined = joinedStart(after);
  const rest = after.slice(joined.length);
  const isKey =
    joined === KEY_TAIL || (joined === "" && (/^(?:["']:|=["{])/.test(rest) || (setting.isKey && !rest)));
  // The punctuation of a sentence is no part of a name in it.
  const tail = isKey ? KEY_TAIL : joined.replace(/[.:!?]$/, "");
  const label = lastWord(before.slice(0, before.length - head.length));
  if (label !== undefined) return { head, tail, labels: [label], before, after };
  const next = /^[`*_]* ([\w-]+)/.exec(rest)?.[1];
  const labels = [
    ...(linesBefore.length === 1 ? setting.labels : []),
    ...(next ? [`before ${next}`] : []),
    "",
  ];
  return { head, tail, labels, before, after };
}

export function* offsetsOf(word: string, text: string): Generator<number> {
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + word.length)) yield at;
}

export function mentionsOf(word: string, text: string, setting?: Setting): Mention[] {
  return [...offsetsOf(word, text)].map((at) => mentionAt(text, at, at + word.length, setting));
}

export function shapeOf({ head, tail }: Pick<Mention, "head" | "tail">): string {
  return `${head}\n${tail}`;
}

export function isBare({ head, tail }: Mention): boolean {
  return head === "" && tail === "";
}

function mapItems(items: unknown[], change: TextChange, { labels }: Setting, previous: string[]): unknown[] {
  const isKey = labels[0] === "path";
  return items.map((item, index) => {
    // An argument is known by the one before it, which is how it stands in a command line too.
    const earlier = items[index - 1];
    const neighbour = typeof earlier === "string" ? lastWord(earlier) : undefined;
    const own = index === 0 ? [...labels, ...previous] : [neighbour ?? labels[0] ?? ""];
    return mapTexts(item, change, { labels: own, isKey });
  });
}

export type TextChange = (text: string, setting: Setting) => string;

/** A copy with every string and key changed. Anything but plain data is kept as it is. */
export function mapTexts(value: unknown, change: TextChange, setting = NO_SETTING): unknown {
  if (typeof value === "string") return change(value, setting);
  if (Array.isArray(value)) return mapItems(value, change, setting, []);
  if (!isObject(value) || Object.prototype.toString.call(value) !== "[object Object]") return value;
  return mapFields(value, change, (key) => change(key, { labels: [], isKey: true }));
}

/** The same for an object, whose own keys change only as `changeKey` says. */
export function mapFields(
  fields: Record<string, unknown>,
  change: TextChange,
  changeKey = (key: string): string => key,
): Record<string, unknown> {
  let previous: string[] = [];
  return Object.fromEntries(
    Object.entries(fields).map(([key, item]) => {
      // A value beside a path stands, in its file, under the last key of that path.
      const { path } = fields;
      const pathEnd = key === "value" && path ? lastWord(String(path)) : undefined;
      const setting = { labels: pathEnd === undefined ? [key] : [pathEnd, key] };
      const changed = Array.isArray(item)
        ? mapItems(item, change, setting, previous)
        : mapTexts(item, change, setting);
      previous = typeof item === "string" ? [lastWord(item) ?? ""] : [];
      return [changeKey(key), changed];
    }),
  );
}
