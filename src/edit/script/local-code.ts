import { tryDecode } from "../../core/encoding.js";
import { isObject, type Json } from "../../core/json.js";
import type { Draft } from "../draft.js";
import { editor } from "../editors.js";
import type { Binding } from "../steps.js";
import { isCode } from "../values/document.js";

/** Each word that could be a variable. */
function wordsIn(value: unknown): Set<string> {
  if (typeof value === "string") return new Set(value.match(/[\p{L}_$][\p{L}\d_$]*/gu));
  const inner = typeof value === "object" && value !== null ? Object.values(value) : [];
  return new Set(inner.flatMap((item) => [...wordsIn(item)]));
}

/**
 * The value with its `code()` written in the file's own names: where `imports` has `react` and the file imports the same
 * export as `r`, `react()` becomes `r()`. It needs the "imports" editor.
 */
export function inLocalNames(file: Draft, value: Json, imports: Binding[] | undefined): Json {
  if (!imports?.length) return value;
  if (Array.isArray(value)) return value.map((item) => inLocalNames(file, item, imports));
  if (!isObject(value)) return value;
  if (!isCode(value)) {
    const fields = Object.entries(value).map(([key, item]) => [
      key,
      item && inLocalNames(file, item, imports),
    ]);
    return Object.fromEntries(fields) as Json;
  }
  const hasWritten = (name: string): boolean => wordsIn(file.steps.earlier).has(name);
  // An earlier edit may have removed the import, whose name the code that is to go with it still has.
  const original = imports.every(({ from }) => file.text.includes(from))
    ? undefined
    : file.steps.withoutParts();
  const text = (original && tryDecode(original)?.text) ?? file.text;
  return {
    ...value,
    $code: editor("imports").inNamesOf(text, file.path, value.$code, { imports, hasWritten }),
  };
}
