export type Tone =
  | "strong"
  | "emphasis"
  | "code"
  | "link"
  | "dim"
  | "added"
  | "removed"
  | "changed"
  | "waiting"
  | "error"
  | "title"
  | "focus"
  | "addedWords"
  | "removedWords";

export interface Text {
  text: string;
  tone?: Tone | undefined;
}

/** One line of output, before it is fitted to a terminal. What wraps lines up under the start of `parts`. */
export interface Line {
  gutter?: Text[];
  parts: Text[];
  /** Cut at the terminal's edge, not wrapped. */
  isCut?: boolean;
  /** It is left to the terminal to wrap, so that it can be copied as one line. */
  isVerbatim?: boolean;
}

export const BLANK: Line = { parts: [] };

export function say(text: string, tone?: Tone): Line {
  return { parts: [{ text, tone }] };
}

export function spaces(count: number): Text {
  return { text: " ".repeat(count) };
}

export function joined(texts: Text[] = []): string {
  return texts.map(({ text }) => text).join("");
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Users' text must never act as a terminal escape, so control characters are shown as their pictures. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|[\u202A-\u202E\u2066-\u2069]/gu, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(0x2400 + code) : `\\u${code.toString(16).padStart(4, "0")}`;
  });
}

export function usesColour(): boolean {
  return !process.env["NO_COLOR"] && process.env["TERM"] !== "dumb";
}
