import type { Progress } from "../apply/apply.js";

export type Tone =
  "strong" | "emphasis" | "code" | "link" | "dim" | "added" | "removed" | "changed" | "waiting" | "error";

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
}

export const BLANK: Line = { parts: [] };

export function say(text: string, tone?: Tone): Line {
  return { parts: [{ text, tone }] };
}

export function spaces(count: number): Text {
  return { text: " ".repeat(count) };
}

/** Where output goes: a terminal, through Ink, or a pipe. */
export interface Screen {
  print(lines: Line[], stream?: "stdout" | "stderr"): void;
  showProgress(progress: Progress): void;
  /** Clears the live area, and gives the terminal back. */
  endProgress(): void;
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
