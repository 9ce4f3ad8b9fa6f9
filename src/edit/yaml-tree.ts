import {
  isAlias,
  isMap,
  isPair,
  isScalar,
  type Pair,
  parseDocument,
  type ParsedNode,
  type Scalar,
} from "yaml";
import type { Range } from "./lines.js";

/** A node is never changed, so trees can share nodes and documents can share trees. */
export type YamlNode = YamlScalar | YamlAlias | YamlCollection;

interface Placed extends Range {
  anchor: string | undefined;
}

interface YamlScalar extends Placed {
  kind: "scalar";
  /** A symbol for the merge key, `<<`. */
  value: unknown;
  style: Scalar.Type | undefined;
}

export interface YamlAlias extends Placed {
  kind: "alias";
  name: string;
}

export interface YamlCollection extends Placed {
  kind: "map" | "list";
  isFlow: boolean;
  hasTag: boolean;
  items: YamlItem[];
}

export interface YamlItem {
  key: YamlNode | undefined;
  value: YamlNode | undefined;
}

export interface YamlTree {
  root: YamlNode | undefined;
  /** A directive, such as `%YAML 1.1`, changes how all that follows is read. */
  hasDirectives: boolean;
}

export interface YamlFault {
  cause: string;
  offset: number;
}

// The parser's own check of keys compares each with all the others.
const PARSING = { merge: true, logLevel: "silent", uniqueKeys: false, prettyErrors: false } as const;

export function isCollection(node: YamlNode | undefined): node is YamlCollection {
  return node?.kind === "map" || node?.kind === "list";
}

export function keyName({ key }: YamlItem): string | undefined {
  return key?.kind === "scalar" ? String(key.value) : undefined;
}

function convert(node: ParsedNode | null, offset: number): YamlNode | undefined {
  if (!node?.range) return undefined;
  const [start, end] = [node.range[0] + offset, node.range[1] + offset];
  if (isAlias(node)) return { kind: "alias", start, end, anchor: undefined, name: node.source };
  const { anchor } = node;
  if (isScalar(node)) return { kind: "scalar", start, end, anchor, value: node.value, style: node.type };
  const items = (node.items as (ParsedNode | Pair<ParsedNode, ParsedNode>)[]).map((item) =>
    isPair(item)
      ? { key: convert(item.key, offset), value: convert(item.value, offset) }
      : { key: undefined, value: convert(item, offset) },
  );
  const kind = isMap(node) ? "map" : "list";
  return { kind, start, end, anchor, isFlow: node.flow === true, hasTag: node.tag !== undefined, items };
}

/** Visits the nodes in the order of the text. */
export function walk(node: YamlNode | undefined, visit: (node: YamlNode) => void): void {
  if (!node) return;
  visit(node);
  if (!isCollection(node)) return;
  for (const { key, value } of node.items) {
    walk(key, visit);
    walk(value, visit);
  }
}

function repeatedKey({ items }: YamlCollection): YamlNode | undefined {
  const seen = new Set<unknown>();
  for (const { key } of items) {
    if (key?.kind !== "scalar") continue;
    if (seen.has(key.value)) return key;
    seen.add(key.value);
  }
  return undefined;
}

function firstRepeatedKey(root: YamlNode | undefined): YamlFault | undefined {
  let offset = Infinity;
  walk(root, (node) => {
    if (node.kind === "map") offset = Math.min(offset, repeatedKey(node)?.start ?? Infinity);
  });
  return offset === Infinity ? undefined : { cause: "Map keys must be unique", offset };
}

export function danglingAlias(root: YamlNode | undefined): YamlFault | undefined {
  const anchors = new Set<string>();
  let fault: YamlFault | undefined;
  walk(root, (node) => {
    if (node.anchor !== undefined) anchors.add(node.anchor);
    if (node.kind === "alias" && !anchors.has(node.name))
      fault ??= { cause: `the alias *${node.name} has no anchor before it`, offset: node.start };
  });
  return fault;
}

/** Parses text that stands at `offset` in its file. It may hold aliases of anchors outside it. */
export function parsePart(text: string, offset: number): { root: YamlNode | undefined } | YamlFault {
  const { contents, errors } = parseDocument(text, PARSING);
  const [error] = errors;
  if (error) {
    const cause = error.code === "MULTIPLE_DOCS" ? "it holds several documents" : error.message;
    return { cause, offset: offset + error.pos[0] };
  }
  const isEmpty = isScalar(contents) && contents.source === "" && contents.value === null;
  const root = isEmpty ? undefined : convert(contents, offset);
  return firstRepeatedKey(root) ?? { root };
}

export function parseTree(text: string): YamlTree | YamlFault {
  const parsed = parsePart(text, 0);
  if ("cause" in parsed) return parsed;
  const { root } = parsed;
  return danglingAlias(root) ?? { root, hasDirectives: /^%/m.test(text.slice(0, root?.start)) };
}
