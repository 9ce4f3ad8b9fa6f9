// What a formatter changes in code: spaces, line breaks, semicolons, trailing commas, quotes and some parentheses.

/** In other files, such as YAML, Python or Markdown, spaces can be content. */
const FREE_LAYOUT = /\.(?:[cm]?[jt]sx?|jsonc?|json5|css|scss|less)$/;
const PIECE =
  /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`|[\p{L}\d_$]+|=>|\S/gu;
/** A pattern with alternatives needs a stack as deep as its match is long. */
const LONGEST_TEXT = 512 * 1024;

function hasFreeLayout(path: string): boolean {
  return FREE_LAYOUT.test(path);
}

function spelledPlainly(piece: string): string {
  if (/^\/[/*]/.test(piece)) return piece.replace(/\s+/g, " ").trimEnd();
  return /^["']./.test(piece)
    ? `"${piece.slice(1, -1).replace(/\\(["'])/g, "$1")}"`
    : piece.replaceAll("\r", "");
}

/** The code with one spelling for all its layouts. Strings and comments stay whole. */
function withoutLayout(code: string): string {
  const pieces = (code.match(PIECE) ?? []).filter((piece) => piece !== ";");
  const isTrailingComma = (index: number): boolean =>
    pieces[index] === "," && /^[)\]}]?$/.test(pieces[index + 1] ?? "");
  return pieces
    .filter((_, index) => !isTrailingComma(index))
    .map(spelledPlainly)
    .join("\0")
    .replace(/\(\0([\p{L}\d_$]+)\0\)\0=>/gu, "$1\0=>");
}

export function differsOnlyInLayout(path: string, first: string, second: string): boolean {
  if (!hasFreeLayout(path) || Math.max(first.length, second.length) > LONGEST_TEXT) return false;
  return withoutLayout(first) === withoutLayout(second);
}
