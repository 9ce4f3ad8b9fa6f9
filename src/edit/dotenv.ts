import { RecipeError } from "../core/problem.js";
import { MASK } from "../core/secrets.js";
import { appendLines, type Range, removeStatement, splice } from "./lines.js";

export interface DotenvEntry {
  name: string;
  value: string;
  start: number;
  /** The value as written, with its quotes. */
  raw: Range;
}

const ASSIGNMENT = /^[ \t]*(?:export[ \t]+)?([\w.-]+)(?:[ \t]*=|:(?=[ \t]))[ \t]*/gm;
const QUOTED = /(["'`])((?:\\\1|(?!\1)[^])*)\1(?=[ \t]*(?:#.*)?$)/my;
const BARE = /[^#\r\n]*/y;

/** Reads values as the `dotenv` package does, and also tells where each one stands. */
export function dotenvEntries(text: string): DotenvEntry[] {
  const entries: DotenvEntry[] = [];
  ASSIGNMENT.lastIndex = 0;
  for (let match = ASSIGNMENT.exec(text); match; match = ASSIGNMENT.exec(text)) {
    const start = ASSIGNMENT.lastIndex;
    QUOTED.lastIndex = start;
    BARE.lastIndex = start;
    const raw = QUOTED.exec(text)?.[0] ?? BARE.exec(text)?.[0].trimEnd() ?? "";
    const unquoted = raw.replace(/^(["'`])([^]*)\1$/, "$2").replace(/\r\n?/g, "\n");
    const value = raw.startsWith('"') ? unquoted.replaceAll("\\n", "\n").replaceAll("\\r", "\r") : unquoted;
    ASSIGNMENT.lastIndex = start + raw.length;
    // The spaces between an empty value and its comment belong after the value.
    const gap = raw === "" && text[start] === "#" ? match[0].length - match[0].trimEnd().length : 0;
    entries.push({
      name: match[1] ?? "",
      value,
      start: match.index,
      raw: { start: start - gap, end: ASSIGNMENT.lastIndex - gap },
    });
  }
  return entries;
}

export function parseDotenv(text: string): Record<string, string> {
  return Object.fromEntries(dotenvEntries(text).map(({ name, value }) => [name, value]));
}

/** Of two assignments, the last counts. */
export function findVariable(text: string, name: string): DotenvEntry | undefined {
  return dotenvEntries(text).findLast((entry) => entry.name === name);
}

/** The format has no general escape, so each way of writing the value is tried until one reads back. */
export function quoteValue(name: string, value: string): string {
  const escaped = `"${value.replaceAll("\n", "\\n").replaceAll("\r", "\\r")}"`;
  const needsNoQuotes = /^[\w@%+=:,./-]*$/.test(value) || value.endsWith("\\");
  const quoted = /[\r\n]/.test(value) ? escaped : `'${value}'`;
  const preferred = needsNoQuotes ? value : quoted;
  // The second line shows whether an open quote would run on into the rest of the file.
  const readsBack = (raw: string): boolean =>
    ["'", '"', "`"].every((quote) => parseDotenv(`A=${raw}\nB=x${quote}\n`)["A"] === value);
  const holdsOwnQuote = (raw: string): boolean => raw !== value && value.includes(raw.charAt(0));
  const candidates = [preferred, `'${value}'`, escaped, `\`${value}\``, value].filter(readsBack);
  const raw = candidates.find((candidate) => !holdsOwnQuote(candidate)) ?? candidates[0];
  if (raw !== undefined) return raw;
  throw new RecipeError(`The value of ${name} cannot be written so that dotenv reads it back.`, {
    hint: "Encode it, for example as base64.",
  });
}

export function withVariable(text: string, name: string, raw: string): string {
  const entry = findVariable(text, name);
  if (entry) return splice(text, entry.raw, raw);
  return appendLines(text, `${name}=${raw}`);
}

export function removeVariable(text: string, entry: DotenvEntry): string {
  return removeStatement(text, { start: entry.start, end: entry.raw.end });
}

export function isDotenvFile(path: string): boolean {
  return /(?:^|\/)(?:\.env(?:\.[^/]*)?|[^/]+\.env|\.envrc|\.dev\.vars)$/.test(path);
}

/** The same lines with every value hidden, and every comment too, since old values are often commented out. */
export function maskDotenv(text: string, mayShow: (entry: DotenvEntry) => boolean): string {
  const maskRest = (rest: string): string =>
    rest.replace(/^[ \t]*(?!<{7}|={7}|>{7})(#)?\S?.*\S/gm, (_, hash) => (hash ? `# ${MASK}` : MASK));
  let [masked, copied] = ["", 0];
  for (const entry of dotenvEntries(text)) {
    const raw = text.slice(entry.raw.start, entry.raw.end);
    masked += maskRest(text.slice(copied, entry.start)) + text.slice(entry.start, entry.raw.start);
    masked += mayShow(entry) ? raw : raw.replace(/.+/g, MASK);
    copied = entry.raw.end;
  }
  return masked + maskRest(text.slice(copied));
}
