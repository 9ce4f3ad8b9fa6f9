// One spelling for all the ways in which people and formatters write the same value or selector.
import {
  dimensionOf,
  isHexColour,
  isSpace,
  isString,
  listItems,
  selectorTokens,
  valueTokens,
} from "./tokens.js";

function plainString(token: string): string {
  const content = token.slice(1, -1).replace(/\\(?:\r\n|[^])/g, (escape) => {
    if (/[\r\n]/.test(escape)) return "";
    return /["']/.test(escape) ? escape.slice(1) : escape;
  });
  return `"${content}"`;
}

function plainValueToken(token: string): string {
  if (isString(token)) return plainString(token);
  if (/^url\([^]*\)$/i.test(token)) return `url( "${token.slice(4, -1).trim()}" )`;
  const dimension = dimensionOf(token);
  if (dimension) return Number(dimension.number) + dimension.unit.toLowerCase();
  const ignoresCase =
    isHexColour(token) || /^(?:u\+|[a-z][\w-]*\($|(?:important|currentcolor)$)/i.test(token);
  return ignoresCase ? token.toLowerCase() : token;
}

export function plainValue(code: string): string {
  return valueTokens(code)
    .filter((token) => !isSpace(token))
    .map(plainValueToken)
    .join(" ");
}

/** For the condition of a `@media` rule and its kin, where a keyword may touch its bracket. */
export function plainCondition(code: string): string {
  return plainValue(code.replace(/(?<![\w-])(and|or|not)\(/gi, "$1 (")).replace(
    /(?<=^| )[a-z][a-z-]*(?= |$)/gi,
    (word) => word.toLowerCase(),
  );
}

const NO_SPACE_AFTER = /^(?:[>+~,[]|[~|^$*]?=)$|(?<!\\)\($/;
const NO_SPACE_BEFORE = /^(?:[>+~,)\]]|[~|^$*]?=)$/;

function plainSelectorToken(token: string, previous: string): string {
  if (isString(token)) return plainString(token);
  if (/^[~|^$*]?=$/.test(previous)) return `"${token}"`;
  if (/^:(?:before|after|first-line|first-letter)$/i.test(token)) return `:${token.toLowerCase()}`;
  return /^[:a-z\d]/i.test(token) ? token.toLowerCase() : token;
}

function plainSelector(tokens: string[]): string {
  let plain = "";
  let previous = "";
  let isApart = false;
  for (const token of tokens) {
    if (isSpace(token)) {
      isApart = previous !== "" && !NO_SPACE_AFTER.test(previous) && !isString(previous);
      continue;
    }
    if (isApart && !NO_SPACE_BEFORE.test(token) && !plain.endsWith('"')) plain += " ";
    plain += plainSelectorToken(token, previous);
    previous = token;
    isApart = false;
  }
  return plain.replace(/(?<=:nth-[a-z-]+\([+-]?\d*n) ?- ?/g, "-");
}

/** The selectors of a list, sorted, since their order means nothing. */
export function plainSelectors(code: string): string[] {
  return listItems(selectorTokens(code)).map(plainSelector).sort();
}
