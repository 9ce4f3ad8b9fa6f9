// The committed state has names in place of secrets. On another clone, the file itself tells what stood there.
import { tryDecode } from "../core/encoding.js";
import { isObject, type Json } from "../core/json.js";
import { isSealed, SEALED, sealedPattern } from "../core/secrets.js";
import type { Draft } from "./draft.js";
import { openDocument } from "./editors.js";
import { followItems } from "./values/item-marks.js";
import { likeliestCopy, neighboursAround } from "./line-marks.js";
import type { ItemStep, LinesStep, Step, ValueStep } from "./steps.js";
import { isTextStep } from "./text/step.js";
import { TextView } from "./text/text-view.js";
import { unsealSites } from "./text/unseal.js";

/** Told of each text that stands in a secret's place. */
type Learn = (secret: string) => void;

/** Any text at all would fit it. */
function isBare(sealed: string): boolean {
  return sealed.replace(SEALED, "").trim() === "";
}

export function unsealText(sealed: string, current: string, learn: Learn): string {
  const lines = current.split(/\r?\n/);
  return sealed.replace(/^.*«secret:.*$/gm, (line, offset: number) => {
    const pattern = sealedPattern(line);
    const sameLine = lines[sealed.slice(0, offset).split("\n").length - 1] ?? "";
    const candidates = isBare(line) ? [sameLine] : [sameLine, ...lines];
    const match = pattern.exec(candidates.find((candidate) => pattern.test(candidate)) ?? "");
    for (const secret of match?.slice(1) ?? []) learn(secret);
    return match?.[0] ?? line;
  });
}

/** The secrets that would make `actual` of `sealed`. Undefined if none would. */
export function secretsIn(sealed: unknown, actual: unknown): string[] | undefined {
  if (typeof sealed === "string" && typeof actual === "string")
    return sealedPattern(sealed).exec(actual)?.slice(1);
  const areLists = Array.isArray(sealed) && Array.isArray(actual);
  if (!areLists && !(isObject(sealed) && isObject(actual))) return sealed === actual ? [] : undefined;
  const found = new Map(Object.entries(actual as object));
  const inner = Object.entries(sealed as object).map(([key, value]) => secretsIn(value, found.get(key)));
  return inner.length === found.size && inner.every((secrets) => secrets !== undefined)
    ? inner.flat()
    : undefined;
}

function linesFor(step: LinesStep, text: string): string | undefined {
  const wanted = step.text.split(/\r?\n/).map((line) => line.trimEnd());
  const patterns = wanted.map(sealedPattern);
  const lines = [...text.matchAll(/^.*/gm)];
  const copies = lines.flatMap(({ index: start }, first) => {
    const block = lines.slice(first, first + wanted.length);
    const last = block[wanted.length - 1];
    const fits = last && block.every(([line], index) => patterns[index]?.test(line.trimEnd()));
    return fits ? [{ start, end: last.index + last[0].length }] : [];
  });
  const found = likeliestCopy(text, copies, step);
  // Lines that were the user's own can fit the pattern too, and only their neighbours tell them apart.
  const neighbours = (step.above?.length ?? 0) + (step.below?.length ?? 0);
  const needed = isBare(step.text) ? Math.max(neighbours, 1) : Math.min(neighbours, copies.length - 1, 1);
  if (!found || neighboursAround(text, found, step) < needed) return undefined;
  return text.slice(found.start, found.end).replaceAll("\r\n", "\n");
}

function valueFor(step: ValueStep | ItemStep, file: Draft): Json | undefined {
  const document = openDocument(file, step.format);
  const path = followItems(document, step);
  const found = path && document.read(path);
  if (step.kind === "value") return found;
  const fitting = Array.isArray(found) ? found.filter((item) => secretsIn(step.value, item)) : [];
  const isCertain = fitting.length === 1 && !(typeof step.value === "string" && isBare(step.value));
  return isCertain ? fitting[0] : undefined;
}

/** The step with the file's own text where it has a secret's name. It stays as it is if nothing in the file fits. */
export function unsealStep(step: Step, file: Draft, learn: Learn): Step {
  const sealed = "text" in step ? step.text : "value" in step && step.value;
  const text = isSealed(isTextStep(step) ? step.edit : sealed) && file.bytes && tryDecode(file.bytes)?.text;
  if (!text) return step;
  if (isTextStep(step)) return unsealSites(step, new TextView(file.path, text), learn);
  if (step.kind === "file") return { ...step, text: unsealText(step.text ?? "", text, learn) };
  if (step.kind !== "lines" && step.kind !== "value" && step.kind !== "item") return step;
  const actual = step.kind === "lines" ? linesFor(step, text) : valueFor(step, file);
  const secrets = secretsIn(sealed, actual);
  if (!secrets || actual === undefined) return step;
  secrets.forEach((secret) => learn(secret));
  return step.kind === "lines" ? { ...step, text: String(actual) } : { ...step, value: actual };
}
