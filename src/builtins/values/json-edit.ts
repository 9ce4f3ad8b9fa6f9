import { loadEditors } from "../../edit.js";

/** What the edits of a JSON file have in common. */
export const jsonEdit = {
  prepare: () => loadEditors("json"),
  /** Nothing but empty objects. */
  isBlank: (text: string): boolean => /^(?:[\s{},]|"[^"]*"\s*:\s*(?=\{))*$/.test(text),
};
