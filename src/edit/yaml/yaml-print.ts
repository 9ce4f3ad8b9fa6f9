import {
  Document,
  Lexer,
  parseDocument,
  type Scalar,
  type ScalarTag,
  type ToStringOptions,
  visit,
} from "yaml";
import type { Json } from "../../core/json.js";
import { PARSING } from "./yaml-parse.js";
import { stepOf, type YamlStyle } from "./yaml-style.js";

export interface PrintOptions extends YamlStyle {
  /** Text of several lines is written in quotes, and not as a block. */
  avoidsBlocks?: boolean;
  /** The quotes for a value that is a string. */
  quotes?: Scalar.Type | undefined;
}

/** What some reader takes for a number, a symbol or a sign, beyond what the printer knows of YAML 1.1. */
const MISREAD =
  /^(?:[-+]?\d[\d_]*(?:[:,]\d[\d_]*)+(?:\.\d*)?|=|<<|:.*|[-+]?\.(?:inf|nan)|true|false|yes|no|on|off|null)$|\t/i;
/** YAML 1.1 ends a line at some of these, and allows none of the others. */
const UNPRINTABLE = /[\u007F-\u009F\u2028\u2029\uFEFF\uFFFE\uFFFF]/g;
/** A block that keeps its trailing blank lines could not be told from the user's own. Readers differ on the others. */
const UNFIT_FOR_BLOCK = /^\s|\n\s*\n$|[ \t]$/;

/** YAML 1.1 takes `1e-7` for a string, and `1.0e-7` for a number. */
const EXPONENT: ScalarTag = {
  tag: "tag:yaml.org,2002:float",
  default: true,
  test: /^-?\d\.0e[-+]\d+$/,
  identify: (value) => typeof value === "number" && /^-?\de/.test(String(value)),
  resolve: Number,
  stringify: ({ value }) => String(value).replace("e", ".0e"),
};

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

function toStringOptions(style: YamlStyle): ToStringOptions {
  const indent = stepOf("map", style);
  return {
    indent,
    indentSeq: stepOf("list", style) >= indent,
    singleQuote: style.singleQuote || null,
    lineWidth: 0,
    doubleQuotedMinMultiLineLength: Infinity,
    flowCollectionPadding: false,
    verifyAliasOrder: false,
  };
}

function quotesFor(text: string, options: PrintOptions, isFlow: boolean): Scalar.Type | undefined {
  if (text.search(UNPRINTABLE) >= 0) return "QUOTE_DOUBLE";
  if (text.includes("\n"))
    return isFlow || options.avoidsBlocks || UNFIT_FOR_BLOCK.test(text) ? "QUOTE_DOUBLE" : undefined;
  if (!MISREAD.test(text) && !(isFlow && text.includes("?"))) return undefined;
  return options.singleQuote && !text.includes("'") ? "QUOTE_SINGLE" : "QUOTE_DOUBLE";
}

function print(value: Json, options: PrintOptions, isFlow: boolean): string {
  // A value such as `no` is quoted, because readers of YAML 1.1 would take it for a boolean.
  const document = new Document(value, {
    compat: "yaml-1.1",
    aliasDuplicateObjects: false,
    customTags: (tags) => [EXPONENT, ...tags],
  });
  visit(document, {
    Scalar(role, node) {
      if (typeof node.value !== "string") return;
      const keepsQuotes = role !== "key" && !node.value.includes("\n") && node.value.search(UNPRINTABLE) < 0;
      const isFlat = isFlow || role === "key";
      node.type = (keepsQuotes ? options.quotes : undefined) ?? quotesFor(node.value, options, isFlat);
    },
  });
  const printed = document.toString({
    ...toStringOptions(options),
    collectionStyle: isFlow ? "flow" : "any",
  });
  return printed.replace(/\n$/, "").replace(UNPRINTABLE, escaped);
}

function isFilled(value: Json | undefined): value is Json[] | Record<string, Json> {
  return (
    typeof value === "object" && value !== null && Object.values(value).some((inner) => inner !== undefined)
  );
}

/** The printer cannot indent lists apart from maps, so it is given one member at a time. */
function printMembers(value: Json, options: PrintOptions): string {
  if (!isFilled(value)) return print(value, options, false);
  if (Array.isArray(value))
    return value
      .map((item) =>
        isFilled(item)
          ? `- ${shifted(printMembers(item, options), "- ".length)}`
          : print([item], options, false),
      )
      .join("\n");
  const members = Object.entries(value).filter(([, inner]) => inner !== undefined);
  return members
    .map(([key, inner]) => {
      if (!isFilled(inner)) return print({ [key]: inner }, options, false);
      const head = print({ [key]: null }, options, false).slice(0, -" null".length);
      const step = stepOf(Array.isArray(inner) ? "list" : "map", options);
      return head + shifted(`\n${printMembers(inner, options)}`, step);
    })
    .join("\n");
}

export function printBlock(value: Json, options: PrintOptions): string {
  // Workflows spell this key without quotes.
  return printMembers(value, options).replace(/^(["'])on\1:/, "on:");
}

export function printFlow(value: Json, options: PrintOptions): string {
  return print([value], options, true).slice(1, -1);
}

/** Prints a map or a list of the user's in another layout, with its anchors, tags and quotes. A flow has no comments. */
export function reprint(source: string, style: YamlStyle, isFlow: boolean): string | undefined {
  const document = parseDocument(source, PARSING);
  if (document.errors.length > 0) return undefined;
  visit(document, {
    Node(_, node, ancestors) {
      if (isFlow) Object.assign(node, { comment: null, commentBefore: null, spaceBefore: false });
      const isOutermost = ancestors.length === 1;
      if ("items" in node && (isFlow || isOutermost)) node.flow = isFlow;
    },
    Scalar(_, node) {
      if (!isFlow) return;
      Object.assign(node, { comment: null, commentBefore: null, spaceBefore: false });
      if (typeof node.value === "string" && node.value.includes("\n")) node.type = "QUOTE_DOUBLE";
      if (node.value === null) node.source = "null";
    },
  });
  if (isFlow) Object.assign(document, { comment: null, commentBefore: null });
  return document.toString(toStringOptions(style)).replace(/\n$/, "");
}

export function commentsOf(source: string): string[] {
  if (!source.includes("#")) return [];
  return [...new Lexer().lex(source)].filter((token) => token.startsWith("#"));
}

/** Moves each line but the first to the right, or to the left. */
export function shifted(source: string, distance: number): string {
  if (distance >= 0) return source.replace(/\n(?=[^\r\n])/g, `\n${" ".repeat(distance)}`);
  return source.replace(new RegExp(`\\n {1,${-distance}}`, "g"), "\n");
}
