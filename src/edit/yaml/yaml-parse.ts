import {
  type CST,
  isAlias,
  isMap,
  isPair,
  isScalar,
  type Pair,
  parseAllDocuments,
  type ParsedNode,
  type Scalar,
} from "yaml";
import {
  keyName,
  walk,
  type YamlFault,
  type YamlItem,
  type YamlNode,
  type YamlScalar,
  type YamlTree,
} from "./yaml-tree.js";

export const PARSING = {
  merge: true,
  logLevel: "silent",
  // The parser's own check of keys compares each with all the others.
  uniqueKeys: false,
  prettyErrors: false,
  resolveKnownTags: false,
  keepSourceTokens: true,
} as const;

const PROPS = new Set(["anchor", "tag"]);
const OPENERS = new Set([...PROPS, "seq-item-ind", "explicit-key-ind"]);
const STANDARD_TAG = /^(?:!$|tag:yaml\.org,2002:)/;

function firstToken({ start, key, sep, value }: CST.CollectionItem): CST.Token | undefined {
  const opener = start.find(({ type }) => OPENERS.has(type));
  return opener ?? key ?? sep?.find(({ type }) => type === "map-value-ind") ?? value;
}

function valueOf({ value, source, tag }: Scalar.Parsed): unknown {
  // `!Ref name` is not the string "name".
  if (tag !== undefined && !STANDARD_TAG.test(tag)) return `${tag} ${source}`.trimEnd();
  return typeof value === "object" && value !== null ? source : value;
}

/** Turns the parser's nodes, of a text that stands at `offset` in its file, into the editor's. */
class Converter {
  constructor(
    private readonly text: string,
    private readonly offset: number,
  ) {}

  node(node: ParsedNode | null): YamlNode | undefined {
    if (!node?.range) return undefined;
    if (isScalar(node)) return this.scalar(node);
    const [start, end] = [node.range[0] + this.offset, node.range[1] + this.offset];
    if (isAlias(node))
      return { kind: "alias", start, end, anchor: undefined, tag: undefined, name: node.source };
    const written: CST.CollectionItem[] = node.srcToken?.items ?? [];
    const tokens = written.filter(firstToken);
    const items = (node.items as (ParsedNode | Pair<ParsedNode, ParsedNode>)[]).map((item, index) =>
      isPair(item) ? this.item(item.key, item.value, item.srcToken) : this.item(null, item, tokens[index]),
    );
    const { anchor, tag, flow: isFlow = false } = node;
    const kind = isMap(node) ? "map" : "list";
    return { kind, start: isFlow ? start : (items[0]?.head ?? start), end, anchor, tag, isFlow, items };
  }

  private scalar(node: Scalar.Parsed): YamlScalar {
    const { anchor, tag, source: spelling, type: style, range } = node;
    const isBlock = style === "BLOCK_LITERAL" || style === "BLOCK_FOLDED";
    const source = isBlock ? this.text.slice(range[0], range[1]) : "";
    // The blank lines at the end of a `|+` block are its own, all but the last line break.
    const ending = /^[|>]\d?\+/.test(source) ? /\r?\n *$/ : /\r?\n$/;
    const lineBreak = ending.exec(source)?.[0] ?? "";
    return {
      kind: "scalar",
      start: range[0] + this.offset,
      end: range[1] + this.offset - lineBreak.length,
      anchor,
      tag,
      value: valueOf(node),
      spelling,
      style,
      isOpenEnded: isBlock && lineBreak === "" && spelling.endsWith("\n"),
    };
  }

  private item(key: ParsedNode | null, value: ParsedNode | null, tokens?: CST.CollectionItem): YamlItem {
    const after = (token: CST.SourceToken | undefined): number | undefined =>
      token && token.offset + token.source.length + this.offset;
    const head = ((tokens && firstToken(tokens)?.offset) ?? (key ?? value)?.range[0] ?? 0) + this.offset;
    const beforeValue = (key ? tokens?.sep : tokens?.start) ?? [];
    const sign = beforeValue.find(({ type }) => type === "map-value-ind" || type === "seq-item-ind");
    return {
      key: this.node(key),
      value: this.node(value),
      head,
      start: after(sign) ?? (key ? undefined : head),
      propsEnd: after(beforeValue.findLast(({ type }) => PROPS.has(type))),
    };
  }
}

/** `1` and `"1"` differ in YAML, but a path could not tell them apart. */
function repeatedKey(items: YamlItem[]): YamlNode | undefined {
  const seen = new Set<string>();
  for (const item of items) {
    const name = keyName(item);
    if (name === undefined) continue;
    if (seen.has(name)) return item.key;
    seen.add(name);
  }
  return undefined;
}

function firstRepeatedKey(root: YamlNode | undefined): YamlFault | undefined {
  let offset = Infinity;
  walk(root, (node) => {
    if (node.kind === "map") offset = Math.min(offset, repeatedKey(node.items)?.start ?? Infinity);
  });
  return offset === Infinity ? undefined : { cause: "Map keys must be unique", offset };
}

export function danglingAlias(root: YamlNode | undefined): YamlFault | undefined {
  const anchors = new Set<string>();
  let fault: YamlFault | undefined;
  walk(root, (node) => {
    if (node.anchor !== undefined) anchors.add(node.anchor);
    if (node.kind === "alias" && !anchors.has(node.name))
      fault ??= {
        cause: `the alias *${node.name} has no anchor before it`,
        offset: node.start,
        missingAnchor: node.name,
      };
  });
  return fault;
}

function isEmpty(contents: ParsedNode | null): boolean {
  return !contents || (isScalar(contents) && contents.source === "" && contents.value === null);
}

/** Parses text that stands at `offset` in its file. It may hold aliases of anchors outside it. */
export function parsePart(text: string, offset: number): { root: YamlNode | undefined } | YamlFault {
  const documents = parseAllDocuments(text, PARSING);
  const [first, second] = documents.filter(({ contents }) => !isEmpty(contents));
  if (second) return { cause: "it holds several documents", offset: offset + second.range[0] };
  const [error] = "empty" in documents ? documents.errors : documents.flatMap(({ errors }) => errors);
  if (error) return { cause: error.message, offset: offset + error.pos[0] };
  const root = new Converter(text, offset).node(first?.contents ?? null);
  return firstRepeatedKey(root) ?? { root };
}

export function parseTree(text: string): YamlTree | YamlFault {
  // Other readers end a line there, and this parser does not.
  const loneReturn = text.search(/\r(?!\n)/);
  if (loneReturn >= 0) return { cause: "a line ends with a carriage return alone", offset: loneReturn };
  const parsed = parsePart(text, 0);
  if ("cause" in parsed) return parsed;
  const { root } = parsed;
  const directives = text.slice(0, root?.start).match(/^%.*/gm) ?? [];
  return danglingAlias(root) ?? { root, directives: directives.join("\n") };
}
