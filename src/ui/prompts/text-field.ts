import Confirm from "enquirer/lib/prompts/confirm.js";
import Input from "enquirer/lib/prompts/input.js";
import { charactersOf } from "../terminal/cells.js";
import type { Key } from "../terminal/key-decoder.js";
import { type Field, type FieldSpec, type FieldState, UNDRAWN } from "./field.js";

const MOST_STARS = 32;

function lengthBefore({ input, cursor }: Input): number {
  return charactersOf(input.slice(0, cursor)).at(-1)?.length ?? 0;
}

function lengthAfter({ input, cursor }: Input): number {
  return charactersOf(input.slice(cursor))[0]?.length ?? 0;
}

function cut(prompt: Input, start: number, end: number): void {
  prompt.input = prompt.input.slice(0, start) + prompt.input.slice(end);
  prompt.cursor = start;
}

/** Enquirer's own edits would split an emoji, or a letter from its accent. These go by the names of its actions. */
const EDITS: ThisType<Input> & Record<string, () => void> = {
  delete() {
    cut(this, this.cursor - lengthBefore(this), this.cursor);
  },
  deleteForward() {
    cut(this, this.cursor, this.cursor + lengthAfter(this));
  },
  /** Ctrl-U. */
  undo() {
    cut(this, 0, this.cursor);
  },
  left() {
    this.cursor -= lengthBefore(this);
  },
  right() {
    if (this.input === "") this.append(String(this.initial));
    else this.cursor += lengthAfter(this);
  },
  home() {
    this.cursor = 0;
  },
  end() {
    this.cursor = this.input.length;
  },
  last() {
    this.cursor = this.input.length;
  },
};

function masked(input: string, cursor: number): FieldState["typed"] {
  const stars = (text: string): string => "*".repeat(Math.min(charactersOf(text).length, MOST_STARS));
  const lines = input.replace(/\n$/, "").split("\n").length;
  return [stars(input.slice(0, cursor)), stars(input.slice(cursor)) + (lines > 1 ? ` (${lines} lines)` : "")];
}

/** A question that is answered by typing: a text, a secret, or yes and no. */
export class TextField implements Field {
  result: Field["result"];
  private error: string | undefined;

  private readonly prompt: Input;

  private constructor(private readonly spec: FieldSpec) {
    const validate = (value: unknown): boolean => {
      this.error = spec.check?.(value);
      return this.error === undefined;
    };
    const options = { ...UNDRAWN, initial: spec.initial, validate };
    this.prompt = spec.kind === "confirm" ? new Confirm(options) : new Input({ ...options, ...EDITS });
    this.prompt.once("submit", (value) => {
      this.result = { value };
    });
  }

  static async open(spec: FieldSpec): Promise<TextField> {
    const field = new TextField(spec);
    await field.prompt.initialize();
    return field;
  }

  get state(): FieldState {
    const { spec, error } = this;
    const { input, cursor } = this.prompt;
    let typed: FieldState["typed"] = ["", ""];
    if (spec.kind === "secret") typed = masked(input, cursor);
    if (spec.kind === "text") typed = [input.slice(0, cursor), input.slice(cursor)];
    return { spec, typed, options: [], focus: 0, chosen: [], error };
  }

  async press(key: Key): Promise<void> {
    this.error = undefined;
    if (key.name !== "paste") await this.prompt.keypress(key.text, key);
    else if (this.spec.kind !== "confirm") this.prompt.append(key.text ?? "");
    if (this.error !== undefined && this.spec.isPlain) cut(this.prompt, 0, this.prompt.input.length);
  }
}
