// A stylesheet as a tree that has every character of its text, so that printing it changes only what was edited.

export interface CssNode {
  /** A `statement` is an at-rule with no block. A `semicolon` is a stray one. */
  kind: "block" | "declaration" | "statement" | "comment" | "semicolon";
  /** The white space before it. */
  before: string;
  /** Its source, up to its semicolon or its opening brace. */
  text: string;
  /** The same, with spaces in place of comments. */
  code: string;
  hasSemicolon: boolean;
  children: CssNode[];
  /** The white space before the closing brace, or the end of the file. */
  after: string;
  parent: CssNode | undefined;
  /** Set in a recipe's content. A secret is recognised only in its own spelling, so the text is written as it is. */
  holdsSecret?: boolean;
}

export function printChildren({ children, after }: CssNode): string {
  return children.map((child) => child.before + print(child)).join("") + after;
}

function print(node: CssNode): string {
  if (node.kind === "block") return `${node.text}{${printChildren(node)}}`;
  return node.hasSemicolon ? `${node.text};` : node.text;
}

export function needsSemicolon({ kind }: CssNode): boolean {
  return kind === "declaration" || kind === "statement";
}

/** Its source, in a form that parses by itself. */
export function sourceOf(node: CssNode): string {
  return needsSemicolon(node) ? `${node.text};` : print(node);
}

export function isCode({ kind }: CssNode): boolean {
  return kind !== "comment" && kind !== "semicolon";
}

export function isLineComment(node: CssNode | undefined): boolean {
  return node?.kind === "comment" && node.text.startsWith("//");
}

export function hasLineBreak(space: string): boolean {
  return /[\r\n]/.test(space);
}

export function hasBlankLine(space: string): boolean {
  return /\n[^]*\n|\r[^]*\r/.test(space);
}

/** Whether it is a comment or a stray semicolon at the end of another node's line. */
export function isTrailing(node: CssNode | undefined): boolean {
  return node !== undefined && !isCode(node) && !hasLineBreak(node.before);
}

export function siblingsOf(node: CssNode): CssNode[] {
  return node.parent?.children ?? [];
}

export function indexOf(node: CssNode): number {
  return siblingsOf(node).indexOf(node);
}

/** The blocks around it, outermost first, and then the node itself. The root is not among them. */
export function lineageOf(node: CssNode): CssNode[] {
  return node.parent ? [...lineageOf(node.parent), node] : [];
}

/** False if one of the two holds the other. */
export function comesBefore(first: CssNode, second: CssNode): boolean {
  const others = lineageOf(second);
  for (const [depth, node] of lineageOf(first).entries()) {
    const other = others[depth];
    if (other && other !== node) return indexOf(node) < indexOf(other);
  }
  return false;
}

export function descendantsOf(node: CssNode): CssNode[] {
  return node.children.flatMap((child) => [child, ...descendantsOf(child)]);
}
