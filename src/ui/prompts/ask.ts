import { MASK } from "../../core/secrets.js";
import type { Keyboard } from "../terminal/keyboard.js";
import { ChoiceField } from "./choice-field.js";
import type { FieldSpec, FieldState } from "./field.js";
import { TextField } from "./text-field.js";

/** In place of an answer: the user wants the question before this one. */
export const BACK = Symbol("back");

export type Ask = (spec: FieldSpec) => Promise<unknown>;

/** Feeds keys to a question until it is answered, and has it drawn after each. */
export async function readAnswer(
  spec: FieldSpec,
  keyboard: Keyboard,
  draw: (state: FieldState) => void,
): Promise<unknown> {
  const field = await (spec.options ? ChoiceField.open(spec) : TextField.open(spec));
  // Whoever sees the question may type at once, and that must not be echoed.
  keyboard.listen();
  while (!field.result) {
    draw(field.state);
    const key = await keyboard.read();
    const isBackTab = key.name === "tab" && key.shift === true;
    if (isBackTab && spec.canGoBack) return BACK;
    if (key.name === "escape" && spec.isNested) return BACK;
    if (key.name === "escape") keyboard.interrupt();
    if (!isBackTab) await field.press(key);
  }
  return field.result.value;
}

/** An answer in the words of its question. */
export function spokenAnswer(
  { kind, options }: Pick<FieldSpec, "kind" | "options">,
  answer: unknown,
): string {
  if (kind === "secret" || answer === undefined) return MASK;
  if (kind === "confirm") return answer ? "yes" : "no";
  const labelOf = (item: unknown): string =>
    options?.find(({ value }) => String(value) === String(item))?.label ?? String(item);
  return Array.isArray(answer) ? answer.map(labelOf).join(", ") || "none" : labelOf(answer);
}
