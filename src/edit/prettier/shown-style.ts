import type { Parser, Style } from "./printer.js";

const COMMENT_OR_STRING =
  /\/\/.*|\/\*[^]*?\*\/|`[^`]*`|=["'].*?["']|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;
const YAML_COMMENT_OR_STRING = /#.*|(?<=^ *|[:,-] |\[)(?:".*?"|'.*?')/gm;
const UNSPACED_BRACE = /(?:[:,=] |[([]|import |const |default )\{[\w"'.]/;
const BARE_PARAMETER = /(?:\(|[,=] |\w: )[\w$]+ =>/;
const HAS_TRAILING_COMMAS = new Set<Parser>(["jsonc", "scss", "yaml"]);

const DEFAULTS: Style = {
  arrowParens: "always",
  bracketSpacing: true,
  jsxSingleQuote: false,
  semi: true,
  singleQuote: false,
  tabWidth: 2,
  trailingComma: "all",
};

/** A string with a quote inside is written in the other kind, so it tells nothing. Nor does a JSX attribute. */
function hasSingleQuotes(text: string, pattern: RegExp): boolean {
  for (const [piece] of text.matchAll(pattern)) if (/^["'][^"']*.$/.test(piece)) return piece.startsWith("'");
  return false;
}

function indentOf(text: string): Style {
  if (/^\t/m.test(text)) return { useTabs: true };
  return { tabWidth: /^ +(?=[^\s*/#])/m.exec(text)?.[0].length ?? 2 };
}

function likelyStyles(text: string, parser: Parser): Style[] {
  const isScript = parser.startsWith("babel");
  const code = parser === "yaml" ? text : text.replace(COMMENT_OR_STRING, '""');
  const shown = {
    ...indentOf(code),
    singleQuote: hasSingleQuotes(text, parser === "yaml" ? YAML_COMMENT_OR_STRING : COMMENT_OR_STRING),
    bracketSpacing: !UNSPACED_BRACE.test(code),
  };
  if (!isScript)
    return HAS_TRAILING_COMMAS.has(parser) ? [shown, { ...shown, trailingComma: "none" }] : [shown];
  const script = {
    ...shown,
    semi: /;(?: "")?\s*$/m.test(code),
    jsxSingleQuote: /\w='/.test(text),
    arrowParens: BARE_PARAMETER.test(code) ? "avoid" : "always",
  };
  return ["all", "es5", "none"].map((trailingComma) => ({ ...script, trailingComma }));
}

/** The styles that a file may be written in, the likeliest first, each as it differs from Prettier's defaults. */
export function shownStyles(text: string, parser: Parser): Style[] {
  return likelyStyles(text, parser).map((style) =>
    Object.fromEntries(Object.entries(style).filter(([name, value]) => value !== DEFAULTS[name])),
  );
}
