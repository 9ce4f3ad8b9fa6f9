import { printable } from "../line.js";
import { charactersOf, inline, widthOf } from "../terminal/cells.js";
import type { Keyboard } from "../terminal/keyboard.js";
import { BACK, readAnswer, spokenAnswer } from "./ask.js";
import type { FieldSpec, FieldState, Option } from "./field.js";

function optionLine({ label, description, fits }: Option, index: number): string {
  const remarks = [description, fits === false && "does not fit this project"].filter(Boolean).join("; ");
  return `  ${index + 1}. ${inline(label)}${remarks && ` (${inline(remarks)})`}\n`;
}

function choiceOpening({ spec, options, focus, chosen }: FieldState): string {
  const inFocus = options[focus]?.label ?? "";
  if (spec.kind === "select") return `A number, or Enter for ${inFocus}: `;
  if (spec.needsOne && focus + chosen.length === 0) return "Names or numbers, with commas: ";
  const fallback = chosen.join(", ") || (spec.needsOne ? inFocus : "none");
  return `Numbers with commas, ${focus > 0 ? `space for ${inFocus}, ` : ""}or Enter for ${fallback}: `;
}

function opening(state: FieldState): string {
  const { kind, message, initial, hint, options } = state.spec;
  if (options) return choiceOpening(state);
  if (kind === "confirm") return `? ${message} ${initial ? "(Y/n)" : "(y/N)"} `;
  const aside =
    hint ?? (initial === undefined || initial === "" ? undefined : `Enter for ${String(initial)}`);
  return `? ${message}${aside === undefined ? "" : ` (${aside})`} › `;
}

/** Writes only at the end of the last line, with no escape sequence, so that a screen reader reads each thing once. */
class PlainPrompt {
  private opening: string | undefined;
  private echoed: string[] = [];

  draw(state: FieldState): void {
    const { typed, error } = state;
    const isSearching = state.spec.options !== undefined && typed[0] !== "";
    const wanted = isSearching && this.opening !== undefined ? this.opening : inline(opening(state));
    if (wanted !== this.opening || error !== undefined) {
      const newLine = this.opening === undefined ? "" : "\n";
      process.stdout.write(`${newLine}${error === undefined ? "" : `${printable(error)}\n`}${wanted}`);
      [this.opening, this.echoed] = [wanted, []];
    }
    this.echo(typed.join(""));
  }

  echo(text: string): void {
    const characters = charactersOf(inline(text));
    const firstOther = this.echoed.findIndex((character, index) => character !== characters[index]);
    const kept = firstOther < 0 ? this.echoed.length : firstOther;
    const erased = "\b \b".repeat(widthOf(this.echoed.slice(kept).join("")));
    process.stdout.write(erased + characters.slice(kept).join(""));
    this.echoed = characters;
  }
}

export async function askPlainly(given: FieldSpec, keyboard: Keyboard): Promise<unknown> {
  const spec = { ...given, isSearchable: true, isPlain: true };
  const prompt = new PlainPrompt();
  try {
    keyboard.listen();
    if (spec.options)
      process.stdout.write(`? ${inline(spec.message)}\n${spec.options.map(optionLine).join("")}`);
    const answer = await readAnswer(spec, keyboard, (state) => prompt.draw(state));
    if (answer !== BACK && spec.kind !== "secret") prompt.echo(spokenAnswer(spec, answer));
    return answer;
  } finally {
    keyboard.release();
    process.stdout.write("\n");
  }
}
