import colors from "ansi-colors";
import Enquirer from "enquirer";
import type { OpenQuestion } from "../engine/request.js";
import { printable, usesColour } from "./line.js";

/** The parts of a prompt that Enquirer's own types leave out. */
interface Prompt {
  run(): Promise<unknown>;
  start(): void;
  cancel(): void;
  stop?: () => void;
  once(event: string, listener: () => void): void;
  removeListener(event: string, listener: () => void): void;
}

type Kind = "Input" | "Password" | "Confirm" | "Select" | "MultiSelect" | "AutoComplete";

export interface Option {
  name: string;
  message: string;
}

// On Ctrl-C readline closes itself. From Node 24 on, Enquirer's clean-up then throws, beyond any caller's reach.
function surviveClosedReadline(prompt: Prompt): void {
  const start = prompt.start.bind(prompt);
  prompt.start = () => {
    start();
    const { stop } = prompt;
    if (!stop) return;
    prompt.removeListener("close", stop);
    prompt.stop = () => {
      try {
        stop();
      } catch {
        process.stdin.pause();
      }
    };
    prompt.once("close", prompt.stop);
  };
}

// Enquirer prints a confirmation's raw `false` while it waits.
function yesOrNo(this: { state: { submitted: boolean; cancelled: boolean } }, value: boolean): string {
  if (!this.state.submitted || this.state.cancelled) return "";
  return value ? "yes" : "no";
}

export class Prompts {
  constructor(private readonly controller: AbortController) {
    colors.enabled = usesColour();
  }

  async confirm(message: string): Promise<boolean> {
    return (await this.prompt("Confirm", message, { initial: false, format: yesOrNo })) === true;
  }

  async text(message: string): Promise<string> {
    return String(await this.prompt("Input", message, {}));
  }

  async choose(
    message: string,
    options: Option[],
    { isSearchable = false, initial = 0 } = {},
  ): Promise<string> {
    const choices = options.map(({ name, message: label }) => ({ name, message: printable(label) }));
    return String(
      await this.prompt(isSearchable ? "AutoComplete" : "Select", message, {
        choices,
        initial,
        limit: this.rows(),
      }),
    );
  }

  async answer(question: OpenQuestion): Promise<unknown> {
    const { kind, name, label, type, default: fallback, options = [], instance, check } = question;
    const aside = kind === "env" && label ? name : instance;
    const message = aside === undefined ? (label ?? name) : `${label ?? name} (${aside})`;
    const validate = (value: unknown): string | true => printable(check(value) ?? "") || true;
    const choices = options.map((option) => ({
      name: String(option.value),
      message: printable(option.label),
    }));
    switch (type) {
      case "confirm":
        return this.prompt("Confirm", message, {
          initial: check(fallback) === undefined && /^(?:true|yes)$/.test(String(fallback)),
          validate,
          format: yesOrNo,
        });
      case "select":
        return this.prompt("Select", message, {
          choices,
          validate,
          limit: this.rows(),
          initial: Math.max(
            0,
            choices.findIndex((choice) => choice.name === String(fallback)),
          ),
        });
      case "multiselect":
        return this.prompt("MultiSelect", message, {
          choices,
          validate,
          limit: this.rows(),
          initial: [fallback ?? []].flat().map(String),
          hint: "(space to choose)",
        });
      case "secret":
        return this.prompt("Password", message, {
          validate,
          hint: question.hasDefault ? "(Enter for the default)" : undefined,
        });
      default:
        return this.prompt("Input", message, {
          validate,
          initial: fallback === undefined ? undefined : printable(String(fallback)),
        });
    }
  }

  private rows(): number {
    return Math.max(3, (process.stdout.rows || 24) - 4);
  }

  private async prompt(kind: Kind, message: string, options: object): Promise<unknown> {
    const { signal } = this.controller;
    signal.throwIfAborted();
    const prompt = new (Enquirer as unknown as Record<Kind, new (options: object) => Prompt>)[kind]({
      name: "value",
      message: printable(message),
      ...options,
    });
    surviveClosedReadline(prompt);
    const cancel = (): void => prompt.cancel();
    signal.addEventListener("abort", cancel);
    process.stdin.ref();
    process.stdin.once("end", cancel);
    try {
      return await prompt.run();
    } catch (error) {
      // Enquirer rejects with an empty value on Ctrl-C or Escape.
      signal.removeEventListener("abort", cancel);
      if (!error) this.controller.abort();
      throw error || signal.reason;
    } finally {
      signal.removeEventListener("abort", cancel);
      process.stdin.removeListener("end", cancel);
    }
  }
}
