import { stringify, type ToStringOptions } from "yaml";
import type { Json } from "../core/json.js";

export const QUOTED: ToStringOptions = {
  blockQuote: false,
  doubleQuotedAsJSON: true,
  defaultStringType: "QUOTE_DOUBLE",
  defaultKeyType: "PLAIN",
};

/** The indentation that the file uses. */
export function styleOf(text: string): ToStringOptions {
  const [, outer = "", inner = "  "] = /^( *)[^\s#-].*:\r?\n(\1 +)[^\s#]/m.exec(text) ?? [];
  return {
    indent: inner.length - outer.length,
    indentSeq: !/^( *)[^\s#-].*:\r?\n\1- /m.test(text),
    lineWidth: 0,
  };
}

export function printBlock(value: Json, style: ToStringOptions): string {
  // A value such as `no` is quoted, because readers of YAML 1.1 would take it for a boolean.
  const printed = stringify(value, {
    ...style,
    compat: "yaml-1.1",
    aliasDuplicateObjects: false,
  });
  // A block that keeps its trailing blank lines could not be told from the user's own.
  if (style.blockQuote !== false && /[|>]\d?\+$/m.test(printed))
    return printBlock(value, { ...style, ...QUOTED });
  return printed.replace(/\n$/, "").replace(/^"on":/, "on:");
}

export function printFlow(value: Json): string {
  const printed = stringify([value], {
    collectionStyle: "flow",
    lineWidth: 0,
    compat: "yaml-1.1",
    flowCollectionPadding: false,
  }).trimEnd();
  return printed.includes("\n") ? JSON.stringify(value) : printed.slice(1, -1);
}
