import type { Line } from "./line.js";
import type { Timeline } from "./timeline.js";

/** Where output goes: a terminal, through Ink, or plain lines. */
export interface Screen {
  print(lines: Line[], stream?: "stdout" | "stderr"): void;
  /** Keeps drawing the timeline as it changes. Only a screen that can redraw has it. */
  showProgress?(timeline: Timeline): void;
  /** Erases whatever is being redrawn. */
  clear(): void;
}
