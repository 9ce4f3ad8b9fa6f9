import AutoComplete, { type Choice } from "enquirer/lib/prompts/autocomplete.js";
import { charactersOf } from "../terminal/cells.js";
import type { Key } from "../terminal/key-decoder.js";
import { type Field, type FieldSpec, type FieldState, isEnter, type Option, UNDRAWN } from "./field.js";

const PAGE = 10;

/** The options that one typed word means: the one of that name, else of that number, else all that hold it. */
function meantBy(word: string, options: Option[]): Option[] {
  const wanted = word.trim().toLowerCase();
  const holding = (textOf: (option: Option) => string | undefined): Option[] =>
    options.filter((option) => textOf(option)?.toLowerCase().includes(wanted));
  const named = options.filter(({ label }) => label.toLowerCase() === wanted);
  const numbered = /^\d+$/.test(wanted) ? options[Number(wanted) - 1] : undefined;
  if (numbered && named.length === 0) return [numbered];
  return [
    ...new Set([...named, ...holding(({ label }) => label), ...holding(({ description }) => description)]),
  ];
}

/** A question with options. */
export class ChoiceField implements Field {
  result: Field["result"];
  private error: string | undefined;
  private chosen: Option[];
  private isAsOpened = true;
  private readonly options: Option[];
  private readonly prompt: AutoComplete;

  private constructor(private readonly spec: FieldSpec) {
    const options = (this.options = spec.options ?? []);
    const initial = [spec.initial ?? []].flat().map(String);
    const defaults = options.filter(({ value }) => initial.includes(String(value)));
    this.chosen = spec.kind === "multiselect" ? defaults : [];
    this.prompt = new AutoComplete({
      ...UNDRAWN,
      rows: options.length,
      choices: options.map((_, index) => ({ name: `#${index}` })),
      initial: spec.kind === "select" && defaults[0] ? options.indexOf(defaults[0]) : 0,
      suggest: (_: string, all: Choice[]) =>
        this.matches().flatMap((option) => all[options.indexOf(option)] ?? []),
      validate: () => this.accept(),
    });
  }

  static async open(spec: FieldSpec): Promise<ChoiceField> {
    const field = new ChoiceField(spec);
    await field.prompt.initialize();
    return field;
  }

  get state(): FieldState {
    const { spec, error, prompt } = this;
    const options = this.matches().map((option) => ({ ...option, isChosen: this.chosen.includes(option) }));
    return {
      spec,
      typed: [prompt.input, ""],
      options,
      focus: prompt.index,
      chosen: this.chosen.map(({ label }) => label),
      error,
    };
  }

  async press(key: Key): Promise<void> {
    const { prompt, spec } = this;
    const { name = "", text = "" } = key;
    const last = prompt.choices.length - 1;
    const jumps: Record<string, number> = {
      home: 0,
      end: last,
      pageup: prompt.index - PAGE,
      pagedown: prompt.index + PAGE,
    };
    const isMultiple = spec.kind === "multiselect";
    this.error = isEnter(key) && last < 0 ? "Nothing matches." : undefined;
    if (isEnter(key) || ["up", "down", "tab"].includes(name)) {
      if (last >= 0) await prompt.keypress(key.text, key);
    } else if (jumps[name] !== undefined) prompt.index = Math.max(0, Math.min(jumps[name], last));
    else if (isMultiple && name === "space") await this.toggle();
    else if (key.ctrl && name === "u") await this.search("");
    else if (name === "backspace") await this.search(charactersOf(prompt.input).slice(0, -1).join(""));
    else if (spec.isSearchable && /^\P{Cc}+$/u.test(text)) await this.type(text);
    else if (isMultiple && text === "a") this.chosen = this.chosen.length > last ? [] : this.options;
    else if (isMultiple && text === "i")
      this.chosen = this.options.filter((one) => !this.chosen.includes(one));
    if (this.error !== undefined && spec.isPlain) await this.search("");
  }

  /** In a multiselect, commas make a list of names or numbers. */
  private get words(): string[] {
    const { input } = this.prompt;
    return (this.spec.kind === "multiselect" ? input.split(",") : [input]).filter(
      (word) => word.trim() !== "",
    );
  }

  private matches(): Option[] {
    const { words, options } = this;
    if (words.length <= 1) return words[0] === undefined ? options : meantBy(words[0], options);
    const firsts = words.map((word) => meantBy(word, options)[0]);
    return firsts.every((option) => option !== undefined) ? [...new Set(firsts)] : [];
  }

  /** The option in focus, or all of a typed list. */
  private inFocus(): Option[] {
    const { index } = this.prompt;
    return this.words.length > 1 ? this.matches() : this.matches().slice(index, index + 1);
  }

  private async type(text: string): Promise<void> {
    // What is typed takes the place of the default, as it does in a text.
    if (this.isAsOpened) this.chosen = [];
    this.isAsOpened = false;
    await this.search(this.prompt.input + text);
  }

  private async search(input: string): Promise<void> {
    this.prompt.input = input;
    this.prompt.index = 0;
    await this.prompt.complete();
  }

  private async toggle(): Promise<void> {
    const toggled = this.inFocus();
    const added = toggled.filter((option) => !this.chosen.includes(option));
    this.chosen = [...this.chosen.filter((option) => !toggled.includes(option)), ...added];
    this.isAsOpened = false;
    if (!toggled[0] || this.prompt.input === "") return;
    await this.search("");
    this.prompt.index = this.options.indexOf(toggled[0]);
  }

  private accept(): boolean {
    const { kind, needsOne, isPlain, check } = this.spec;
    const isUnsaid = isPlain && needsOne && this.chosen.length + this.words.length + this.prompt.index === 0;
    const takesFocus = kind === "select" || this.words.length > 0 || (needsOne && this.chosen.length === 0);
    const taken = new Set([...this.chosen, ...(takesFocus ? this.inFocus() : [])]);
    const values = (needsOne ? [...taken] : this.options.filter((one) => taken.has(one))).map(
      ({ value }) => value,
    );
    const value = kind === "select" ? values[0] : values;
    this.error = isUnsaid ? "Name at least one." : check?.(value);
    if (this.error === undefined) this.result = { value };
    return this.error === undefined;
  }
}
