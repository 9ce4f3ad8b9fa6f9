import { stripVTControlCharacters } from "node:util";
import { lastWord } from "../core/chance/mentions.js";
import { isObject, mapStrings } from "../core/json.js";
import type { Problem } from "../core/problem.js";
import { suggestsSecret } from "../core/secret-forms.js";
import { MASK, maskAssignments, type Secrets, type Whence } from "../core/secrets.js";
import type { Span } from "../recipe/render/prose.js";

/** Our own vocabulary, which stays readable even if a secret happens to be one of its words. */
const FIXED_FIELDS = new Set(["kind", "action", "type", "status", "style"]);
/** These are committed or stand in a recipe's source, so masking a weak secret in them would give it away. */
const PUBLIC_FIELDS = new Set([
  "address",
  "leftOut",
  "file",
  "recipe",
  "instance",
  "instanceOf",
  "name",
  "waitsFor",
  "frame",
]);
const NAMING_FIELDS = new Set(["title", "detail", "deletesRemote", "installs", "checks", "needs"]);
const WIDEST_FRAME = 120;
/** How many lines above a frame an element may start. */
const TALLEST_ELEMENT = 12;

/** An unchanged line is not the resource's own, so what is known of the resource says nothing about it. */
function redactedDiff(diff: string, secrets: Secrets, whence: Whence): string {
  if (!secrets.hasWeak) return secrets.redact(diff);
  const lines = secrets.redactStrong(diff).split("\n");
  // The line before a new item gains a comma, and is no more the resource's own for that.
  const withoutComma = (line: string): string => line.replace(/,$/, "");
  const present = new Set(lines.map(withoutComma));
  return lines
    .map((line) => {
      const [sign, text] = [line.slice(0, 1), line.slice(1)];
      const isUnchanged = sign === " " || ["-", "+"].every((each) => present.has(each + withoutComma(text)));
      return sign + secrets.redact(text, isUnchanged ? { isFixed: true } : whence);
    })
    .join("\n");
}

/** A span is judged with the words around it, since it may be a single word. */
function redactedSpans(spans: Span[], secrets: Secrets): Span[] {
  return spans.map((span, index) => {
    const before = lastWord(spans[index - 1]?.text ?? "");
    const after = /^ ([\w-]+)/.exec(spans[index + 1]?.text ?? "")?.[1];
    const label = before ?? (after && `before ${after}`);
    return { ...span, text: secrets.redact(span.text, { setting: { labels: label ? [label] : [] } }) };
  });
}

function redactedField(key: string, item: unknown, secrets: Secrets, whence: Whence): unknown {
  if (FIXED_FIELDS.has(key)) return item;
  if (PUBLIC_FIELDS.has(key)) return mapStrings(item, (text) => secrets.redactStrong(text));
  if (key === "spans") return redactedSpans(item as Span[], secrets);
  if (key === "diff") return redactedDiff(String(item), secrets, { address: whence.address });
  if (key === "warnings" || key === "hint") return redacted(item, secrets, { isFixed: true });
  // A title with no address is a heading, which the recipe wrote.
  if (key === "title" && whence.address === undefined) return redacted(item, secrets);
  if (!NAMING_FIELDS.has(key)) return redacted(item, secrets, { ...whence, setting: { labels: [key] } });
  // A row's names are public as far as its address has them.
  const isInAddress = typeof item === "string" && whence.address?.includes(item.replace(/\/$/, ""));
  if (isInAddress) return secrets.redactStrong(item);
  return redacted(item, secrets, { address: whence.address, listsNames: true });
}

export function redacted<Value>(value: Value, secrets: Secrets, whence: Whence = {}): Value {
  if (secrets.isEmpty) return value;
  if (typeof value === "string") return secrets.redact(value, whence) as Value;
  if (Array.isArray(value)) return value.map((item: unknown) => redacted(item, secrets, whence)) as Value;
  if (!isObject(value)) return value;
  const inner = typeof value["address"] === "string" ? { address: value["address"] } : whence;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, redactedField(key, item, secrets, inner)]),
  ) as Value;
}

/** A line of a program's output, fit to be shown. */
export function outputLine(line: string, secrets: Secrets): string {
  return maskAssignments(secrets.redact(stripVTControlCharacters(line))).trim();
}

/** Whether the element that reaches this line says that it holds a secret, by a flag or by a name. */
function declaresSecret(lines: string[], index: number): boolean {
  const above = lines.slice(Math.max(0, index - TALLEST_ELEMENT), index + 1);
  const start = above.findLastIndex((line) => /<[A-Z]/.test(line));
  const below = lines.slice(index, index + TALLEST_ELEMENT);
  const end = below.findIndex((line) => line.includes(">"));
  const element = [...above.slice(start), ...below.slice(1, end + 1)].join("\n");
  const names = [...element.matchAll(/\bname=\{?["'`]([\w.-]+)/g)].map((match) => match[1] ?? "");
  return /[\s"]secret\b/.test(element) || names.some(suggestsSecret);
}

/** A broken element declares nothing, so a secret that is typed into it is known only by where it stands. */
function maskedSource(lines: string[], index: number, secrets: Secrets): string {
  const isSecret = (prop: string): boolean =>
    prop === "value" || prop === "default"
      ? declaresSecret(lines, index)
      : prop !== "key" && suggestsSecret(prop);
  return secrets
    .redactStrong(lines[index] ?? "")
    .replace(/\b(\w+)=(\{?)(["'`]).*?(?:\3|$)/g, (whole, prop: string, brace: string, quote: string) =>
      isSecret(prop) ? `${prop}=${brace}${quote}…${quote}` : whole,
    )
    .replace(/(:\/\/[^/\s:]*:)(?!\$\{)[^/\s@]+@/g, `$1${MASK}@`);
}

/** Adds the source lines around each problem. `texts` are the recipe's files, by name, as lines. */
export function withFrames(
  problems: Problem[],
  linesOf: (file: string) => string[] | undefined,
  secrets: Secrets,
): Problem[] {
  return problems.map((problem) => {
    const { file, line } = problem;
    const lines = file === undefined ? undefined : linesOf(file);
    if (!lines || line === undefined) return problem;
    const frame = [line - 1, line].flatMap((number) => {
      // Masked before it is cut, or half a secret would show.
      const text = maskedSource(lines, number - 1, secrets);
      const shown = text.length > WIDEST_FRAME ? `${text.slice(0, WIDEST_FRAME)}…` : text;
      return number < 1
        ? []
        : [
            `${number === line ? ">" : " "} ${String(number).padStart(String(line).length)} | ${shown}`.trimEnd(),
          ];
    });
    return { ...problem, frame: frame.join("\n") };
  });
}
