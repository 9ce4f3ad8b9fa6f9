import { tryDecode } from "../core/encoding.js";
import { toPosix } from "../core/paths.js";
import type { Surroundings } from "../edit/prettier/settings.js";
import type { ProjectFiles } from "./project-files.js";

/** Settings that cannot be read only leave the style to be guessed, so they are no reason to refuse an edit. */
function orUndefined<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export function surroundingsOf(files: ProjectFiles): Surroundings {
  return {
    root: toPosix(files.root),
    has: (path) => orUndefined(() => files.kindOf(path)) !== undefined,
    read(path) {
      const entry = orUndefined(() => files.read(path));
      return entry && tryDecode(entry.bytes)?.text;
    },
  };
}
