import type { Scalar } from "yaml";
import type { Range } from "../lines.js";

/** A node is never changed, so trees can share nodes and documents can share trees. */
export type YamlNode = YamlScalar | YamlAlias | YamlCollection;

/** The range leaves out the anchor and the tag. */
interface Placed extends Range {
  anchor: string | undefined;
  tag: string | undefined;
}

export interface YamlScalar extends Placed {
  kind: "scalar";
  /** A symbol for the merge key, `<<`. */
  value: unknown;
  /** The value before it has a type: `3.10`, where the value is 3.1. */
  spelling: string;
  style: Scalar.Type | undefined;
  /** A block of text ends the file with no line break. Readers disagree on whether its value ends with one. */
  isOpenEnded: boolean;
}

export interface YamlAlias extends Placed {
  kind: "alias";
  name: string;
}

export interface YamlCollection extends Placed {
  kind: "map" | "list";
  isFlow: boolean;
  items: YamlItem[];
}

export interface YamlItem {
  key: YamlNode | undefined;
  value: YamlNode | undefined;
  /** Where its dash, its `?` or its key begins, with the key's anchor and tag. */
  head: number;
  /** Just after its colon or dash. A key may have no colon. */
  start: number | undefined;
  /** Just after its value's anchor and tag, if there are any. */
  propsEnd: number | undefined;
}

export interface YamlTree {
  root: YamlNode | undefined;
  /** The lines, such as `%YAML 1.1`, that change how all that follows is read. */
  directives: string;
}

export interface YamlFault {
  cause: string;
  offset: number;
  /** The anchor that an alias lacks. */
  missingAnchor?: string;
}

export function isCollection(node: YamlNode | undefined): node is YamlCollection {
  return node?.kind === "map" || node?.kind === "list";
}

export function isMerge({ key }: YamlItem): boolean {
  return key?.kind === "scalar" && typeof key.value === "symbol";
}

/** A key that is not a string, such as `3.10` or `true`, is named as it is written. */
export function keyName(item: YamlItem): string | undefined {
  return item.key?.kind === "scalar" && !isMerge(item) ? item.key.spelling : undefined;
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

export function isOpenEnded(node: YamlNode | undefined): boolean {
  if (isCollection(node)) return isOpenEnded(node.items.at(-1)?.value);
  return node?.kind === "scalar" && node.isOpenEnded;
}
