import { lineEnding, splice, withLineEnding } from "../lines.js";
import { type Framework, readMarkup } from "../script/markup.js";
import { hasMultilineTemplate } from "../js/nodes.js";

type Options = Record<string, unknown>;

/** A component with each of its scripts printed, at the indentation that it has. Undefined if one cannot be. */
export function withScriptsPrinted(
  text: string,
  framework: Framework,
  style: Options,
  print: (code: string, style: Options) => string | undefined,
): string | undefined {
  const [tabWidth, printWidth] = [Number(style["tabWidth"] ?? 2), Number(style["printWidth"] ?? 80)];
  let result = text;
  for (const block of readMarkup(text, framework).blocks.toReversed()) {
    const source = text.slice(block.start, block.end);
    const [, opening = "", indent = "", code, closing = ""] =
      /^(\s*\n)([ \t]*)(\S[^]*?)(\r?\n\s*)$/.exec(source) ?? [];
    if (code === undefined) continue;
    if (indent !== "" && hasMultilineTemplate(code)) return undefined;
    const width = printWidth - indent.replaceAll("\t", " ".repeat(tabWidth)).length;
    const printed = print(withLineEnding(code, "\n").replaceAll(`\n${indent}`, "\n"), {
      ...style,
      printWidth: width,
    });
    if (printed === undefined) return undefined;
    const lines = withLineEnding(printed.trimEnd().replace(/^(?=.)/gm, indent), lineEnding(text));
    result = splice(result, block, opening + lines + closing);
  }
  return result;
}
