import { lineAndColumn, RecipeError } from "../../core/problem.js";
import type { EditableDocument } from "../draft.js";
import { lineEnding } from "../lines.js";
import { childrenWithKey, noteInserted, noteRemoved } from "./child-index.js";
import { type Dialect, dialectOf } from "./dialect.js";
import { isApply, keyOf } from "./meaning.js";
import { CssSyntaxFault, parseCss } from "./parse.js";
import { isString, valueTokens } from "./tokens.js";
import {
  type CssNode,
  descendantsOf,
  hasLineBreak,
  indexOf,
  isCode,
  isLineComment,
  needsSemicolon,
  printChildren,
} from "./tree.js";

/** How the file is written, for new text to follow. */
export interface Style {
  eol: string;
  unit: string;
  quote: string;
}

/** The indentation of the line that a node starts, or else of its block's. */
export function indentOf(node: CssNode): string {
  if (!node.parent) return "";
  return hasLineBreak(node.before) ? node.before.replace(/^[^]*[\r\n]/, "") : indentOf(node.parent);
}

function unitIn(nodes: CssNode[]): string {
  for (const node of nodes) {
    if (!node.parent?.parent) continue;
    const unit = indentOf(node).slice(indentOf(node.parent).length);
    if (unit !== "") return unit;
  }
  return "  ";
}

/** Strings whose quotes a formatter leaves alone tell nothing. */
function quoteIn(nodes: CssNode[]): string {
  const strings = nodes
    .filter((node) => /["']/.test(node.code) && !/^@(?:charset|apply)|progid:/i.test(node.code))
    .flatMap(({ code }) => valueTokens(code))
    .filter((token) => isString(token) && !/["']/.test(token.slice(1, -1)));
  return strings.filter((string) => string.startsWith("'")).length * 2 > strings.length ? "'" : '"';
}

/** A parsed stylesheet that edits share. */
export class Stylesheet implements EditableDocument {
  revision = 0;
  private knownStyle: Style | undefined;

  constructor(
    readonly root: CssNode,
    readonly dialect: Dialect,
    private readonly eol: string,
  ) {}

  get style(): Style {
    if (this.knownStyle) return this.knownStyle;
    const nodes = descendantsOf(this.root).filter(isCode);
    return (this.knownStyle = { eol: this.eol, unit: unitIn(nodes), quote: quoteIn(nodes) });
  }

  toString(): string {
    return printChildren(this.root);
  }

  /** The nodes of some sources, which are not in the tree yet. */
  nodesOf(sources: string[]): CssNode[] {
    return sources.flatMap((source) => parseCss(source, this.dialect).children);
  }

  /** Each block that these keys lead to, in the order of the file. */
  blocksAt(keys: string[]): CssNode[] {
    return keys.reduce((blocks, key) => blocks.flatMap((block) => childrenWithKey(block, key)), [this.root]);
  }

  /** The nodes in those blocks that are about the same thing as `model`. All `@apply` rules are. */
  peersOf(model: CssNode, within: string[]): CssNode[] {
    return this.blocksAt(within).flatMap((block) =>
      isApply(model) ? block.children.filter(isApply) : childrenWithKey(block, keyOf(model)),
    );
  }

  change(node: CssNode, fields: Partial<Pick<CssNode, "before" | "after" | "hasSemicolon">>): void {
    Object.assign(node, fields);
    this.revision++;
  }

  insert(block: CssNode, index: number, nodes: CssNode[]): void {
    for (const node of nodes) node.parent = block;
    block.children.splice(index, 0, ...nodes);
    for (const node of nodes) noteInserted(block, node);
    this.revision++;
  }

  /** The space before a node goes with it. With `takesSpaceAfter` that one stays, and the space after it goes. */
  remove(node: CssNode, takesSpaceAfter = false): void {
    const { parent, before } = node;
    if (!parent) return;
    const index = indexOf(node);
    parent.children.splice(index, 1);
    noteRemoved(parent, node);
    this.revision++;
    const next = parent.children[index];
    const startsLine = hasLineBreak(before);
    if (next && (index === 0 || takesSpaceAfter || (startsLine && !hasLineBreak(next.before))))
      next.before = before;
    // The closing brace must not come to stand in a comment.
    if (!next && parent.parent && isLineComment(parent.children.at(-1)) && !hasLineBreak(parent.after))
      parent.after = before;
  }

  /** The new nodes take the place of the last old one, and end as that did. */
  replace(old: CssNode[], nodes: CssNode[]): void {
    const last = old.at(-1);
    if (!last?.parent) return;
    const ownsLine = hasLineBreak(last.before) || !last.parent.parent;
    for (const node of nodes) {
      node.before = ownsLine ? this.eol + indentOf(last) : " ";
      if (node === nodes[0]) node.before = last.before;
      if (node === nodes.at(-1) && needsSemicolon(node) && needsSemicolon(last))
        node.hasSemicolon = last.hasSemicolon;
    }
    const index = indexOf(last);
    last.parent.children.splice(index, 1);
    noteRemoved(last.parent, last);
    this.insert(last.parent, index, nodes);
    for (const node of old.slice(0, -1)) this.remove(node, true);
  }
}

export function openCss(text: string, file: string): Stylesheet {
  const dialect = dialectOf(file);
  try {
    return new Stylesheet(parseCss(text, dialect), dialect, lineEnding(text));
  } catch (error) {
    if (!(error instanceof CssSyntaxFault)) throw error;
    throw new RecipeError(`${file} cannot be read as ${dialect}. ${error.message}.`, {
      file,
      ...lineAndColumn(text, error.offset),
      hint: "Mend it there. If it is right as it is, add the lines with <Text>.",
    });
  }
}
