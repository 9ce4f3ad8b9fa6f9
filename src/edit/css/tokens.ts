// The words and signs of a value or a selector. postcss leaves both as plain text.

// No pattern repeats a choice for each character, since a long data URL would then overflow the stack.
export const STRING = String.raw`"[^"\\]*(?:\\[^][^"\\]*)*"|'[^'\\]*(?:\\[^][^'\\]*)*'`;
export const BARE_URL = String.raw`(?<![\w-])url\(\s*(?!["'\s])[^)\\]*(?:\\[^][^)\\]*)*\)`;
const LETTERS = String.raw`[\w\u0080-\uffff-]`;
const ESCAPE = String.raw`\\(?:[\da-f]{1,6} ?|[^])`;
const NAME = `(?:${LETTERS}|${ESCAPE})${LETTERS}*(?:${ESCAPE}${LETTERS}*)*`;
const NUMBER = String.raw`-?(?:\d*\.\d+|\d+\.?)(?:e[+-]?\d+)?`;
const INTERPOLATION = String.raw`[#@]\{[^{}]*\}`;
const SHARED = String.raw`\s+|${STRING}|${BARE_URL}|${INTERPOLATION}`;

const VALUE_TOKEN = new RegExp(
  String.raw`${SHARED}|u\+[\da-f?-]+|${NUMBER}(?:%|[a-z]+)?(?![\w.])|[#$@]?${NAME}\(?|[^]`,
  "gi",
);
const SELECTOR_TOKEN = new RegExp(String.raw`${SHARED}|(?:::?|[.#%&$@])?${NAME}\(?|[~|^$*]=|[^]`, "gi");
const DIMENSION = new RegExp(`^(${NUMBER})(%|[a-z]*)$`, "i");

export function isSpace(token: string | undefined): boolean {
  return token !== undefined && /^[ \t\r\n\f]/.test(token);
}

export function isString(token: string): boolean {
  return token.length > 1 && /^["']/.test(token);
}

export function isHexColour(token: string): boolean {
  return /^#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.test(token);
}

export function dimensionOf(token: string): { number: string; unit: string } | undefined {
  const [, number, unit = ""] = DIMENSION.exec(token) ?? [];
  return number === undefined ? undefined : { number, unit };
}

export function valueTokens(code: string): string[] {
  return code.trim().match(VALUE_TOKEN) ?? [];
}

export function selectorTokens(code: string): string[] {
  return code.trim().match(SELECTOR_TOKEN) ?? [];
}

/** Splits at the separators that no bracket encloses. */
export function splitAt(tokens: string[], isSeparator: (token: string) => boolean): string[][] {
  const parts: string[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    if (depth === 0 && isSeparator(token)) parts.push([]);
    else parts.at(-1)?.push(token);
    if (/^[[{]$|(?<!\\)\($/.test(token)) depth++;
    if (/^[)\]}]$/.test(token)) depth--;
  }
  return parts;
}

export function listItems(tokens: string[]): string[][] {
  return splitAt(tokens, (token) => token === ",");
}
