import type { Private } from "../../core/secrets.js";

/** Marks of what stands around a part of a file, nearest first. None of them gives the text away. */
export type Place = {
  above: string[];
  below: string[];
  /** The kinds of the two characters that touch it. */
  edges: string;
};

/** A part of a replacement that may not be committed: what `$1` stood for, or a secret. */
export type Hole = { of: string; length: number };

/** One place where a step has changed the text. */
export type Site = Place & {
  /** What was written, with LF for each line ending. It is private if its `shape` has holes. */
  text: string | Private<string>;
  shape?: (string | Hole)[];
  /** What stood there, with its own line endings. */
  was: string | Private<string>;
  /** It is whole lines. Otherwise the first marks above and below are of the rest of its own lines. */
  isLines?: boolean;
  /** For a part of a line: that line's mark, and how far it is from the indentation and from the line's end. */
  inLine?: { mark: string; head: number; tail: number };
  /** For lines that were removed: how many brackets were open around them. */
  depth?: number;
  /** Where several copies have the very same marks, which of them it is. */
  twin?: { index: number; count: number };
  /** How many copies of its text the file had that the step did not write. */
  foreign?: number;
};

/** `edit` is what was asked for, and `eol` the file's line ending afterwards. */
export type TextStep = {
  kind: "replacement" | "cut";
  target: string;
  edit: string[];
  eol: string;
  sites: Site[];
};

export function isTextStep<Any extends { kind: string }>(step: Any): step is Any & TextStep {
  return step.kind === "replacement" || step.kind === "cut";
}
