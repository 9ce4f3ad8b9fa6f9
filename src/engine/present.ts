import { isObject } from "../core/json.js";
import type { Problem } from "../core/problem.js";
import type { Secrets } from "../core/secrets.js";

/** Our own vocabulary, which stays readable even if a secret happens to be one of its words. */
const FIXED_FIELDS = new Set(["kind", "action", "type", "status", "style"]);
const WIDEST_FRAME = 120;

export function redacted<Value>(value: Value, secrets: Secrets): Value {
  if (secrets.isEmpty) return value;
  if (typeof value === "string") return secrets.redact(value) as Value;
  if (Array.isArray(value)) return value.map((item: unknown) => redacted(item, secrets)) as Value;
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, FIXED_FIELDS.has(key) ? item : redacted(item, secrets)]),
  ) as Value;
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
      const text = secrets
        .redact(lines[number - 1] ?? "")
        .replace(/(<EnvVar\b.*\bvalue=)(["']).*?(?:\2|$)/, "$1$2…$2");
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
