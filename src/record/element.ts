// An element of the recipe, before it is printed.
import { posix } from "node:path";
import type { Json } from "../core/json.js";

/** A value that the recipe asks for, where the change had one that must not be copied. */
export interface Question {
  name: string;
  label: string;
  isSecret: boolean;
  default?: string | undefined;
}

export interface Element {
  type: string;
  /** The file that it is about, from the root. */
  path: string;
  props: Record<string, Json | RegExp | undefined>;
  /** The text or the bytes of a `<File>`, a `<Patch>` or a `<Text>`. */
  content?: string | Buffer;
  /** The `<Directory>` that it must stand in. */
  directory?: string | undefined;
  /** A comment above it. */
  remark?: string;
  /** The question that gives its `value`. */
  question?: Question;
}

/** Elements that make one change together, and are taken or dropped as one. */
export interface Proposal {
  elements: Element[];
  /** What they do to the text, for elements that work only along with the rest of the change. */
  preview?(text: string): string;
}

export interface Step {
  /** A commit's message, or a sentence of our own. */
  message: string;
  isCommit: boolean;
  elements: Element[];
  /** The files of this commit whose change is part of another step, or was taken back. */
  folded: string[];
}

/** For the components that find their own file, such as `<NPMScript>`. */
export function inFolderOf(path: string, type: string, props: Element["props"]): Element {
  const folder = posix.dirname(path);
  return { type, path, props, directory: folder === "." ? undefined : folder };
}

export function editOf(path: string, type: string, props: Element["props"]): Element {
  return { type, path, props: { file: path, ...props } };
}
