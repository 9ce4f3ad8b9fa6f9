import { remembered } from "../../core/collections.js";
import { Formatter } from "../../edit/prettier/formatter.js";
import { parserFor } from "../../edit/prettier/printer.js";
import type { ProjectFiles } from "../../project/project-files.js";
import { surroundingsOf } from "../../project/surroundings.js";

/** The folds of one file in one plan have one referee, and they format the same texts. */
const formatters = new WeakMap<object, Formatter>();

/** Undefined for a kind of file that is never formatted. */
export function formatterFor(files: ProjectFiles, path: string, referee: object): Formatter | undefined {
  const parser = parserFor(path);
  return parser && remembered(formatters, referee, () => new Formatter(path, parser, surroundingsOf(files)));
}
