// Enquirer holds each question: its keys, its choices, its validation. It draws nothing and reads no input itself,
// because it measures text by its length and takes a pasted line break for Enter.
import type { Key } from "../terminal/key-decoder.js";

export interface Option {
  value: unknown;
  label: string;
  description?: string | undefined;
  /** Whether it suits the project, where that is known. */
  fits?: boolean | undefined;
  /** Why it does not. */
  reason?: string | undefined;
}

export interface FieldSpec {
  kind: "text" | "secret" | "confirm" | "select" | "multiselect";
  message: string;
  /** What Enter alone gives. */
  initial?: unknown;
  hint?: string | undefined;
  options?: Option[];
  /** Typing narrows the options. */
  isSearchable?: boolean;
  /** For a multiselect: with nothing chosen, Enter takes the option in focus. The result is in the order of choosing. */
  needsOne?: boolean;
  canGoBack?: boolean;
  /** It was opened from another screen, to which Escape leads back. */
  isNested?: boolean;
  /** Nothing is redrawn, so a refused answer is typed anew, and no option is in focus unasked. */
  isPlain?: boolean;
  check?(answer: unknown): string | undefined;
}

export interface ShownOption extends Option {
  isChosen: boolean;
}

/** All that it takes to draw a question. */
export interface FieldState {
  spec: FieldSpec;
  /** What has been typed, on either side of the cursor. A secret is masked. */
  typed: [before: string, after: string];
  options: ShownOption[];
  focus: number;
  /** The labels of all that are chosen, whether or not they match the search. */
  chosen: string[];
  error: string | undefined;
}

export interface Field {
  readonly state: FieldState;
  /** Set once an answer has been accepted. */
  readonly result: { value: unknown } | undefined;
  press(key: Key): Promise<void>;
}

export const UNDRAWN = { show: false, render() {}, cursorHide() {}, cursorShow() {}, close() {} };

export function isEnter({ name }: Key): boolean {
  return name === "return" || name === "enter";
}
