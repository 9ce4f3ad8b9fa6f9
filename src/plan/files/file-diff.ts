import { looksSecret, maskAssignments } from "../../core/secrets.js";
import { diffText } from "../../edit/diff.js";
import { isDotenvFile, maskDotenv, parseDotenv } from "../../edit/dotenv.js";
import type { FileEntry } from "../../core/disk.js";
import { tryDecode } from "../../core/encoding.js";

export interface FileDiffOptions {
  masksValues: boolean;
  /** The new values are the recipe's, not the user's, so those that are not secret may be shown. */
  showsNewValues: boolean;
}

function size(entry: FileEntry | undefined): string {
  return entry ? `${entry.bytes.length} bytes` : "nothing";
}

export function fileDiff(
  path: string,
  before: FileEntry | undefined,
  after: FileEntry | undefined,
  options: FileDiffOptions,
): string {
  const [left, right] = [before, after].map((entry) => (entry ? tryDecode(entry.bytes)?.text : ""));
  const [oldMode, newMode] = [before?.mode, after?.mode];
  const modeLine =
    newMode === undefined || newMode === oldMode
      ? []
      : [`\\ mode ${oldMode === undefined ? "" : `${oldMode.toString(8)} → `}${newMode.toString(8)}`];
  if (left === undefined || right === undefined) {
    const isSame = before && after?.bytes.equals(before.bytes);
    return [...(isSame ? [] : [`\\ binary: ${size(before)} → ${size(after)}`]), ...modeLine].join("\n");
  }
  let shown: { before: string; after: string } | undefined;
  if (options.masksValues || isDotenvFile(path)) {
    const old = new Set(Object.values(parseDotenv(left)));
    const isNew = (name: string, value: string): boolean =>
      options.showsNewValues && !old.has(value) && !looksSecret(name, value);
    shown = {
      before: maskDotenv(left, () => false),
      after:
        left === "" && options.showsNewValues && !options.masksValues
          ? maskSecrets(right)
          : maskDotenv(right, ({ name, value }) => isNew(name, value)),
    };
  }
  const usersLines = options.showsNewValues ? /^[ -].*/gm : /^.+/gm;
  const lines = diffText(left, right, { shown }).replace(
    usersLines,
    (line) => line.charAt(0) + maskAssignments(line.slice(1)),
  );
  return [lines, ...modeLine].filter((part) => part !== "").join("\n");
}

/** A whole new file is the recipe's own, comments included. */
function maskSecrets(text: string): string {
  const masked = maskDotenv(text, ({ name, value }) => !looksSecret(name, value)).split("\n");
  return text
    .split("\n")
    .map((line, index) => (/^\s*#[^=]*$/.test(line) ? line : masked[index]))
    .join("\n");
}
