// Changes to a dotenv file. No value is copied.
import { escapePattern } from "../../core/escape.js";
import { isCredentialLike, looksSecret } from "../../core/secret-forms.js";
import { dotenvEntries, isDotenvFile, parseDotenv } from "../../edit/dotenv.js";
import { type FileChange, textOf, type Version } from "../change.js";
import { editOf, type Element, type Question } from "../element.js";

/** The files from which `<EnvVar>` itself takes a value. */
const LOOKED_UP = [".env", ".env.local"];

/** Backups and other spellings hold values too. */
const OTHER_NAMES = /(?:^|\/)\.(?:flask)?env(?:[-_.~ ][^/]*)?$/i;

export function isDotenv(path: string): boolean {
  return (isDotenvFile(path.toLowerCase()) || OTHER_NAMES.test(path)) && !/\.[cm]?[jt]s$/.test(path);
}

/** By its name, or by a stretch of letters and digits too long to be a word. */
export function isSecretValue(name: string, value: string): boolean {
  return looksSecret(name, value) || (value.match(/[A-Za-z\d]{16,}/g) ?? []).some(isCredentialLike);
}

/** Such a file is committed to show which variables there are. */
export function isExample(path: string): boolean {
  return /(?:^|[/._-])(?:example|sample|template|dist|defaults)(?:\.[^/]*)?$/i.test(path);
}

export function variablesOf(version: Version | undefined): Map<string, string> {
  // The secrets of a file in a legacy encoding must be known too.
  const given = textOf(version) ?? version?.bytes.toString("latin1") ?? "";
  // The last line of a key that lacks its quotes would be taken for a name.
  const text = given.replace(/=(-----BEGIN [^"']*?-----END [^\r\n]*)/g, '="$1"');
  return new Map(Object.entries(parseDotenv(text)));
}

/** Whether lines were added that are neither variables nor comments, as in a shell script. */
export function gainsOtherLines({ before, after }: FileChange): boolean {
  const otherLines = (text: string): string[] => {
    const rest = dotenvEntries(text).reduceRight(
      (left, { start, raw }) => left.slice(0, start) + left.slice(raw.end),
      text,
    );
    return rest.split(/\r?\n/).filter((line) => /^\s*[^\s#]/.test(line));
  };
  const earlier = otherLines(textOf(before) ?? "");
  const text = textOf(after);
  return text === undefined ? after !== undefined : otherLines(text).some((line) => !earlier.includes(line));
}

/** An example's comments are its documentation. One with `=` may hold an old value. */
function commentAbove({ path, before, after }: FileChange, name: string): Element[] {
  const text = textOf(after) ?? "";
  const start = dotenvEntries(text).find((entry) => entry.name === name)?.start ?? 0;
  const above = text.slice(0, start).split(/\r?\n/).slice(0, -1);
  const block = above.slice(above.findLastIndex((line) => !line.startsWith("#")) + 1);
  const lines = block.filter((line) => !line.includes("=") && !textOf(before)?.includes(line));
  return isExample(path) && lines.length > 0
    ? [{ ...editOf(path, "Text", {}), content: lines.join("\n") }]
    : [];
}

function questionFor(path: string, name: string, value: string): Question {
  const label = isExample(path) ? `An example of ${name}, for ${path}` : `${name}, for ${path}`;
  return {
    name: `${path.replace(/^\./, "")}_${name}`.replace(/\W+/g, "_").replace(/^\d/, "_$&"),
    label,
    isSecret: !isExample(path) && isSecretValue(name, value),
    default: isExample(path) ? "" : undefined,
  };
}

/** `isShared` tells whether another dotenv file has a variable too, which must then not be taken for the answer. */
export function describeDotenv(change: FileChange, isShared: (name: string) => boolean): Element[] {
  const { path } = change;
  const [earlier, later] = [variablesOf(change.before), variablesOf(change.after)];
  const removals = [...earlier.keys()]
    .filter((name) => !later.has(name))
    .map((name) => {
      const value = String.raw`(?:"[^"]*"|'[^']*')?.*`;
      const find = new RegExp(String.raw`^ *(?:export +)?${escapePattern(name)} *[=:] *${value}\n?`, "m");
      return { ...editOf(path, "Replace", { find, with: "", all: true }), remark: `Removes ${name}.` };
    });
  const settings = [...later]
    .filter(([name, value]) => earlier.get(name) !== value)
    .flatMap(([name, value]): Element[] => {
      const isNew = !earlier.has(name);
      const props = { name, file: path === ".env" ? undefined : path, owner: isNew ? undefined : "recipe" };
      const element: Element = { type: "EnvVar", path, props };
      if (value === "") element.props["value"] = "";
      else if (!isNew || !LOOKED_UP.includes(path) || isShared(name))
        element.question = questionFor(path, name, value);
      if (isExample(path) && looksSecret(name, "")) element.props["secret"] = false;
      if (!isExample(path) && isSecretValue(name, value) !== looksSecret(name, value))
        element.props["secret"] = true;
      return [...(isNew ? commentAbove(change, name) : []), element];
    });
  // With no variable, only a `<File>` can make it.
  const isMadeEmpty = !change.before && settings.length === 0;
  return isMadeEmpty
    ? [{ type: "File", path, props: { path, owner: "user" }, content: "" }]
    : [...removals, ...settings];
}
