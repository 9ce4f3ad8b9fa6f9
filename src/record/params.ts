// `--param name=Button`: finds that text in each letter case, and gives the code that makes it from the answer.
import { cases } from "../builtins/cases.js";
import { escapePattern } from "../core/escape.js";
import { RecipeError } from "../core/problem.js";

export interface Param {
  name: string;
  text: string;
}

/** Where a text stands, which tells what one word in lower case would be if it were several. */
export type Setting = "script" | "camel" | "snake" | "other";

export interface Match {
  start: number;
  end: number;
  code: string;
  /** The word that stood there, if its letter case had to be guessed. */
  guessed?: string | undefined;
}

type Case = keyof typeof cases;

export function parseParams(given: string[]): Param[] {
  const params: Param[] = [];
  for (const pair of given) {
    const [, name, text] = /^([A-Za-z_]\w*)=(.*\S.*)$/.exec(pair) ?? [];
    if (name === undefined || text === undefined)
      throw new RecipeError(`--param ${pair} is not of the form name=text.`, {
        hint: "For example: --param name=Button. A name has letters, digits and underscores.",
      });
    const twin = params.find(
      (other) => other.name === name || other.text.toLowerCase() === text.toLowerCase(),
    );
    if (twin)
      throw new RecipeError(`--param ${pair} repeats --param ${twin.name}=${twin.text}.`, {
        hint: "Give each name, and each text, once. Every letter case is found by itself.",
      });
    params.push({ name, text });
  }
  return params;
}

/** `Tab` is in `useTab` and `Tabs`, but not in `Table`. */
function asWord(spelling: string): string {
  const edge = (character: string, sides: Record<"lower" | "upper" | "digit", string>): string => {
    if (/\d/.test(character)) return sides.digit;
    if (/\p{Ll}/u.test(character)) return sides.lower;
    return /\p{Lu}/u.test(character) ? sides.upper : "";
  };
  const isAllCapitals = !/\p{Ll}/u.test(spelling);
  // The letter of an escape such as `\n` belongs to no word.
  const start = edge(spelling.charAt(0), {
    lower: String.raw`(?<!(?<!\\)\p{L})`,
    upper: isAllCapitals ? String.raw`(?<!\p{Lu})` : "",
    digit: String.raw`(?<!\d)`,
  });
  const end = edge(spelling.slice(-1), {
    lower: String.raw`(?=s?(?!\p{Ll}))`,
    upper: String.raw`(?=[sS]?(?!\p{L})|\p{Lu}\p{Ll})`,
    digit: String.raw`(?!\d)`,
  });
  return start + escapePattern(spelling) + end;
}

/** The open braces of a template or of Svelte's attributes, and the value of a directive in Vue. */
const CODE_IN_QUOTES = /\$\{[^}]*$|="[^"]*\{[^}"]*$|\s(?:[:@#]|v-)[\w.:-]*="[^"']*$/;

/** Whether the end of a line's beginning lies in a string or a comment, and not in the code of a template. */
function endsInText(line: string): boolean {
  if (CODE_IN_QUOTES.test(line)) return false;
  const outsideStrings = line.replace(/(["'`])(?:\\.|(?!\1).)*\1/g, "");
  return /["'`]|\/\/|^\s*\/?\*|<\/?$/.test(outsideStrings);
}

/** `button` may stand for `datePicker`, `date-picker` or `date_picker`. Its neighbours tell. */
function caseOfWord(text: string, { start, end }: Pick<Match, "start" | "end">, setting: Setting): Case {
  const [previous, next] = [text.charAt(start - 1), text.slice(end).replace(/^s/, "").charAt(0)];
  if (/\p{Lu}/u.test(next)) return "camel";
  if (previous === "_" || next === "_") return "snake";
  if (previous === "-" || next === "-" || previous === "/") return "kebab";
  if (setting === "camel" || setting === "snake") return setting;
  const line = text.slice(Math.max(text.lastIndexOf("\n", start) + 1, start - 500), start);
  return setting === "script" && !endsInText(line) ? "camel" : "kebab";
}

/** Each spelling of a param with the cases that give it. An empty list stands for the answer as it is typed. */
function spellingsOf({ text }: Param): Map<string, Case[]> {
  const spellings = new Map<string, Case[]>([[text, []]]);
  const isName = /^\p{L}[\p{L}\d _-]*$/u.test(text);
  for (const name of isName ? (Object.keys(cases) as Case[]) : []) {
    const spelling = cases[name](text);
    if (spelling !== text || !text.includes(" "))
      spellings.set(spelling, [...(spellings.get(spelling) ?? []), name]);
  }
  return spellings;
}

export class Params {
  private readonly bySpelling = new Map<string, { name: string; cases: Case[] }>();
  private readonly pattern: RegExp;

  constructor(readonly all: Param[]) {
    for (const param of all)
      for (const [spelling, found] of spellingsOf(param))
        if (spelling === param.text || !this.bySpelling.has(spelling))
          this.bySpelling.set(spelling, { name: param.name, cases: found });
    const longestFirst = [...this.bySpelling.keys()].sort((a, b) => b.length - a.length);
    this.pattern = new RegExp(longestFirst.map(asWord).join("|") || "(?!)", "gu");
  }

  /** The names of the params that a text holds. */
  namesIn(text: string): string[] {
    return [...text.matchAll(this.pattern)].flatMap(
      ([spelling]) => this.bySpelling.get(spelling)?.name ?? [],
    );
  }

  matchesIn(text: string, setting: Setting): Match[] {
    return [...text.matchAll(this.pattern)].map(({ 0: spelling, index: start }) => {
      const { name, cases: found = [] } = this.bySpelling.get(spelling) ?? {};
      const range = { start, end: start + spelling.length };
      const isOneLowerWord = found.includes("camel") && found.includes("kebab");
      const chosen = isOneLowerWord ? caseOfWord(text, range, setting) : found[0];
      const code = chosen ? `cases.${chosen}(inputs.${name})` : `inputs.${name}`;
      return { ...range, code, guessed: isOneLowerWord ? spelling : undefined };
    });
  }
}
