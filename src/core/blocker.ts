import type { Position } from "./problem.js";

export type InputType = "text" | "number" | "confirm" | "select" | "multiselect" | "secret";
export type Choice = string | number | { value: string | number; label?: string };
export type Answer = string | number | boolean | (string | number)[];

export interface InputOptions {
  type?: InputType;
  label?: string;
  default?: Answer;
  options?: readonly Choice[];
  /** Each answer makes a separate instance of the recipe. */
  instance?: boolean;
  /** A pattern, or a function that returns true, or else false or a message. */
  validate?: RegExp | ((value: never) => boolean | string | undefined);
}

export interface EnvOptions {
  label?: string;
  default?: string;
  secret?: boolean;
}

/**
 * Something that a component lacks. It is thrown as a thenable, which is how a component suspends:
 * an answer (`input`, `env`), a resource by its `key`, an `output` that only an apply gives, or a running `task`.
 */
export class Blocker {
  options: InputOptions & { secret?: boolean } = {};
  /** Where it was first read. */
  at: Position | undefined;
  /** The instance whose input it is. */
  instance: string | undefined;
  /** For an input: the recipe or the instance that asks. */
  asker: string | undefined;
  isMet = false;
  private listeners: (() => void)[] = [];

  constructor(
    readonly kind: "input" | "env" | "key" | "output" | "task",
    readonly name: string,
  ) {}

  get hasListeners(): boolean {
    return this.listeners.length > 0;
  }

  // oxlint-disable-next-line unicorn/no-thenable -- React suspends on any thenable.
  then(listener: () => void): void {
    if (this.isMet) queueMicrotask(listener);
    else this.listeners.push(listener);
  }

  meet(): void {
    this.isMet = true;
    for (const listener of this.listeners.splice(0)) listener();
  }
}
