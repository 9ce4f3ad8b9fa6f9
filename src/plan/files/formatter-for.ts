import { remembered } from "../../core/collections.js";
import { tryDecode } from "../../core/encoding.js";
import { toPosix } from "../../core/paths.js";
import { Formatter } from "../../edit/prettier/formatter.js";
import { parserFor } from "../../edit/prettier/printer.js";
import type { Surroundings } from "../../edit/prettier/settings.js";
import type { ProjectFiles } from "../../project/project-files.js";

/** Settings that cannot be read only leave the style to be guessed, so they are no reason to refuse an edit. */
function orUndefined<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function surroundingsOf(files: ProjectFiles): Surroundings {
  return {
    root: toPosix(files.root),
    has: (path) => orUndefined(() => files.kindOf(path)) !== undefined,
    read(path) {
      const entry = orUndefined(() => files.read(path));
      return entry && tryDecode(entry.bytes)?.text;
    },
  };
}

/** The folds of one file in one plan have one referee, and they format the same texts. */
const formatters = new WeakMap<object, Formatter>();

/** Undefined for a kind of file that is never formatted. */
export function formatterFor(files: ProjectFiles, path: string, referee: object): Formatter | undefined {
  const parser = parserFor(path);
  return parser && remembered(formatters, referee, () => new Formatter(path, parser, surroundingsOf(files)));
}
