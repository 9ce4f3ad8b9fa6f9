import { isObject, isRegExp } from "../../core/json.js";
import type { Answer, Choice, InputOptions } from "../../core/blocker.js";
import { messageOf } from "../../core/problem.js";

export type Checked = { value: Answer } | { error: string };

export function choicesOf(options: readonly Choice[] = []): { value: string | number; label: string }[] {
  return options.map((choice) =>
    typeof choice === "object"
      ? { value: choice.value, label: choice.label ?? String(choice.value) }
      : { value: choice, label: String(choice) },
  );
}

function choose(raw: unknown[], options: InputOptions): { values: (string | number)[] } | { error: string } {
  const choices = choicesOf(options.options).map((choice) => choice.value);
  const values = raw.map((item) => choices.find((choice) => String(choice) === String(item).trim()));
  return values.every((value) => value !== undefined)
    ? { values }
    : { error: `Choose from: ${choices.join(", ")}.` };
}

/** A value from a flag, a file or a prompt is often text, whatever the question's type. */
function convert(raw: unknown, options: InputOptions): Checked {
  const { type = "text" } = options;
  if (raw === null || raw === undefined || isObject(raw) || (Array.isArray(raw) && type !== "multiselect")) {
    return { error: "Give a single value." };
  }
  const text = String(raw);
  switch (type) {
    case "number":
      return text.trim() !== "" && Number.isFinite(Number(text))
        ? { value: Number(text) }
        : { error: "Give a number." };
    case "confirm":
      if (/^\s*(?:true|yes|y|on|1)\s*$/i.test(text)) return { value: true };
      return /^\s*(?:false|no|n|off|0)\s*$/i.test(text) ? { value: false } : { error: "Give true or false." };
    case "select": {
      const chosen = choose([raw], options);
      return "error" in chosen ? chosen : { value: chosen.values[0] ?? text };
    }
    case "multiselect": {
      const items = Array.isArray(raw) ? raw : text.split(",").filter((item) => item.trim() !== "");
      const chosen = choose(items, options);
      return "error" in chosen ? chosen : { value: [...new Set(chosen.values)] };
    }
    default:
      return { value: text };
  }
}

export function checkAnswer(raw: unknown, options: InputOptions): Checked {
  const converted = convert(raw, options);
  const { validate } = options;
  if ("error" in converted || !validate) return converted;
  if (isRegExp(validate)) {
    return String(converted.value).search(validate) >= 0
      ? converted
      : { error: `It must match ${String(validate)}.` };
  }
  try {
    const verdict = validate(converted.value as never);
    if (verdict === true || verdict === undefined) return converted;
    return { error: typeof verdict === "string" && verdict !== "" ? verdict : "That value is not accepted." };
  } catch (error) {
    return { error: messageOf(error) };
  }
}
