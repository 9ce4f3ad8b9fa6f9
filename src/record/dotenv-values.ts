// All that the project's dotenv files hold, so that none of it is copied by way of another file.
import { escapePattern } from "../core/escape.js";
import { listOfNames } from "../core/names.js";
import { RecipeError } from "../core/problem.js";
import { isWeak, looksSecret, SHORTEST_SECRET } from "../core/secret-forms.js";
import { Secrets } from "../core/secrets.js";
import { type FileChange, type History, textOf, type Version } from "./change.js";
import { isDotenv, isExample, isSecretValue, variablesOf } from "./describe/dotenv.js";
import type { Match } from "./params.js";

interface Variable {
  path: string;
  name: string;
  value: string;
}

function wordsOf(version: Version | undefined): Set<string> {
  return new Set(textOf(version)?.match(/\w+/g));
}

/**
 * Git cannot tell what an ignored file held before. So the variables that count as new are those whose names the rest
 * of the change has come to mention.
 */
export function ignoredChanges({ ignoredDotenv, commits }: History): {
  changes: FileChange[];
  leftOut: History["leftOut"];
} {
  if (ignoredDotenv.size === 0) return { changes: [], leftOut: [] };
  const tracked = commits.flatMap((commit) => commit.changes);
  const newWords = new Set(
    tracked.flatMap(({ before, after }) => {
      const earlier = wordsOf(before);
      return [...wordsOf(after)].filter((word) => !earlier.has(word));
    }),
  );
  const changes: FileChange[] = [];
  const leftOut: History["leftOut"] = [];
  for (const [path, version] of ignoredDotenv) {
    const variables = [...variablesOf(version)];
    const lines = variables.flatMap(([name, value]) =>
      newWords.has(name) ? `${name}=${JSON.stringify(value)}\n` : [],
    );
    const others = variables.map(([name]) => name).filter((name) => !newWords.has(name));
    const isTracked = tracked.some((change) => change.path === path || change.from === path);
    if (lines.length > 0 && !isTracked)
      changes.push({ path, before: undefined, after: { ...version, bytes: Buffer.from(lines.join("")) } });
    if (others.length > 0)
      leftOut.push({
        path,
        reason: `git ignores it, and the change does not mention ${listOfNames(others)}`,
      });
  }
  return { changes, leftOut };
}

export class DotenvValues {
  private readonly variables: Variable[];
  /** The secrets that cannot turn up by chance. */
  private readonly strong: Variable[];
  private readonly secrets = new Secrets();
  /** Those that the recipe reads, by their names. */
  readonly read: Record<string, string> = {};

  constructor({ commits, dotenvFiles }: History) {
    const changed = commits
      .toReversed()
      .flatMap(({ changes }) => changes)
      .flatMap(({ path, before, after }) => [[path, after] as const, [path, before] as const]);
    const versions = [...dotenvFiles, ...changed];
    this.variables = versions
      .filter(([path]) => isDotenv(path) && !isExample(path))
      .flatMap(([path, version]) =>
        [...variablesOf(version)].map(([name, value]) => ({ path, name, value })),
      );
    this.strong = this.variables
      .filter(({ name, value }) => isSecretValue(name, value) && !isWeak(value))
      .sort((a, b) => b.value.length - a.value.length);
    for (const { name, value } of this.strong) this.secrets.add(value, name);
  }

  /** Whether another dotenv file of the root has it too. */
  isInOtherFile(name: string, path: string): boolean {
    return this.variables.some(
      (variable) => variable.name === name && variable.path !== path && !variable.path.includes("/"),
    );
  }

  /** Where a secret stands in a text. The recipe reads its variable there. */
  matchesIn(text: string): Match[] {
    return this.strong.flatMap(({ name, value }) => {
      if (!text.includes(value) || (this.read[name] ??= value) !== value) return [];
      const isPlain = /^[A-Za-z_]\w*$/.test(name) && looksSecret(name, value);
      const code = isPlain ? `env.${name}` : `useEnv("${name}", { secret: true })`;
      const places = text.matchAll(new RegExp(escapePattern(value), "g"));
      return [...places].map(({ index }) => ({ start: index, end: index + value.length, code }));
    });
  }

  masked(text: string): string {
    return this.secrets.redact(text);
  }

  /** For what is about to be written, where a secret may still stand in another spelling, or in a binary file. */
  refuseSecretIn(text: string, path: string): void {
    const found = new Map<string, string>();
    this.secrets.seal(text, found);
    const [name] = found.values();
    if (name === undefined) return;
    throw new RecipeError(
      `The change to ${path} holds the value of ${name}, in a form that a question cannot give.`,
      {
        hint: `Take it out of that file, or pass --skip ${path}.`,
      },
    );
  }

  /** Whether a text has a weak secret, or the password of a URL, as a word. That may be by chance. */
  mayBeIn(text: string): boolean {
    return this.variables.some(({ name, value }) => {
      const word = /^[\w+.-]+:\/\/[^/:]*:([^/@]+)@/.exec(value)?.[1] ?? value;
      const isTelling = word.length >= SHORTEST_SECRET && !/^(?:true|false|\d+)$/.test(word);
      return (
        isTelling &&
        looksSecret(name, value) &&
        new RegExp(`(?<!\\w)${escapePattern(word)}(?!\\w)`).test(text)
      );
    });
  }
}
