// Puts new nodes into a stylesheet, with their comments, the space around them and the blocks that hold them.
import type { Draft } from "../draft.js";
import { withLineEnding } from "../lines.js";
import { childrenWithKey } from "./child-index.js";
import { plainComment, withComments } from "./company.js";
import { formatHead, formatNode } from "./format.js";
import { atNameOf, keyOf } from "./meaning.js";
import { placeFor } from "./placement.js";
import { markOf, scaffoldingStep } from "./scaffolding.js";
import type { Company, CssStep } from "./step.js";
import { indentOf, type Stylesheet } from "./stylesheet.js";
import {
  comesBefore,
  type CssNode,
  hasBlankLine,
  hasLineBreak,
  indexOf,
  isCode,
  isLineComment,
  isTrailing,
  lineageOf,
  needsSemicolon,
  siblingsOf,
} from "./tree.js";

interface Insertion {
  /** The new nodes, without their comments. */
  nodes: CssNode[];
  company: Company;
}

function standApart(first: CssNode, second: CssNode): boolean {
  if (first.kind === "block" || second.kind === "block") return true;
  return !second.parent?.parent && atNameOf(first) !== atNameOf(second);
}

/** Where the content has the same two in a row, it decides. */
function wantsBlankLine(previous: CssNode | undefined, model: CssNode, { before }: CssNode): boolean {
  if (!previous) return !model.parent?.parent;
  const earlier = siblingsOf(model).slice(0, indexOf(model)).findLast(isCode);
  const isAsInContent = earlier && keyOf(earlier) === keyOf(previous) && hasLineBreak(before);
  return isAsInContent ? hasBlankLine(before) : standApart(previous, model);
}

/** The space between nodes, if they share a line at this place. */
function inlineSpaceAt({ children, parent, after }: CssNode, index: number): string | undefined {
  const next = children[index];
  if (next) return hasLineBreak(next.before) || (!parent && index === 0) ? undefined : next.before;
  const isOneLine = !hasLineBreak(after) && !children.some(({ before }) => hasLineBreak(before));
  return parent && isOneLine ? children.findLast(isCode)?.before : undefined;
}

export class Inserter {
  constructor(
    private readonly file: Draft,
    private readonly sheet: Stylesheet,
    /** The resource's steps from before this run, by their targets. */
    private readonly earlier: ReadonlyMap<string, CssStep>,
  ) {}

  /** Adds the content's `models`, after `rival`. Of their comments, those in `present` are not added again. */
  add(models: CssNode[], rival: CssNode | undefined, present: string[]): Insertion {
    let block = this.sheet.root;
    for (const model of lineageOf(models[0] ?? block).slice(0, -1)) {
      const last = childrenWithKey(block, keyOf(model)).at(-1);
      block = last && !(rival && comesBefore(last, rival)) ? last : this.addBlock(block, model, rival);
    }
    const there = new Set(
      block.children.filter((node) => !isCode(node)).map(({ text }) => plainComment(text)),
    );
    const isMissing = ({ text }: CssNode): boolean =>
      !(present.includes(plainComment(text)) && there.has(plainComment(text)));
    const all = models.flatMap(withComments).filter((node) => isCode(node) || isMissing(node));
    return this.insert(block, all, rival, (model, indent) => formatNode(model, indent, this.sheet.style));
  }

  private addBlock(parent: CssNode, model: CssNode, rival: CssNode | undefined): CssNode {
    const { sheet, file } = this;
    const { nodes, company } = this.insert(parent, withComments(model), rival, (node, indent) =>
      node === model
        ? `${formatHead(node, indent, sheet.style)} {\n${indent}}`
        : formatNode(node, indent, sheet.style),
    );
    const [block = parent] = nodes;
    const step = { ...scaffoldingStep(sheet, block, "block"), ...company };
    const deleted = this.earlier.get(step.target);
    if (deleted) file.steps.supersede(deleted);
    file.steps.add(step);
    return block;
  }

  private insert(
    block: CssNode,
    models: CssNode[],
    rival: CssNode | undefined,
    format: (model: CssNode, indent: string) => string,
  ): Insertion {
    const { sheet } = this;
    const { eol } = sheet.style;
    const model = models.find(isCode) ?? block;
    const index = placeFor(block, model, rival);
    const next = block.children[index];
    const previous = block.children.slice(0, index).findLast(isCode);
    const inline = inlineSpaceAt(block, index);
    const indent = this.indentIn(block);
    const gap = (isBlank: boolean): string => inline ?? (isBlank ? eol + eol : eol) + indent;
    this.makeRoom(block, previous);

    // A comment that runs to the end of its line would swallow what follows there.
    const isFollowedOnLine = inline !== undefined || (!next && block.parent && !hasLineBreak(block.after));
    const nodes = models.flatMap((each, position) => {
      const text = isLineComment(each) && isFollowedOnLine ? asBlockComment(each) : format(each, indent);
      const isOnSameLine = position > 0 && isTrailing(each);
      const before = isOnSameLine ? " " : gap(hasBlankLine(each.before));
      return sheet.nodesOf([withLineEnding(text, eol)]).map((node) => Object.assign(node, { before }));
    });
    // Nothing may come before `@charset`, not even its comment.
    if (atNameOf(model) === "charset") nodes.splice(0, nodes.findIndex(isCode));
    const [first = block] = nodes;
    if (index > 0) first.before = gap(wantsBlankLine(previous, model, models[0] ?? model));
    else first.before = next?.before ?? (block.parent ? gap(false) : "");
    if (index === 0 && next) sheet.change(next, { before: gap(standApart(model, next)) });
    sheet.insert(block, index, nodes);
    return { nodes: nodes.filter(isCode), company: companyOf(nodes, index === 0 && next !== undefined) };
  }

  private indentIn(block: CssNode): string {
    const sibling = block.children.findLast((node) => isCode(node) && hasLineBreak(node.before));
    if (sibling) return indentOf(sibling);
    return block.parent ? indentOf(block) + this.sheet.style.unit : "";
  }

  private makeRoom(block: CssNode, previous: CssNode | undefined): void {
    const { sheet, file } = this;
    const space = block.after;
    if (previous && needsSemicolon(previous) && !previous.hasSemicolon) {
      sheet.change(previous, { hasSemicolon: true });
      file.steps.add({ ...scaffoldingStep(sheet, block, "semicolon"), mark: markOf(previous), space });
    }
    if (block.children.length > 0 || hasLineBreak(space)) return;
    // A file that is made goes as a whole once it is blank.
    if (file.exists) file.steps.add({ ...scaffoldingStep(sheet, block, "space"), space });
    sheet.change(block, { after: sheet.style.eol + indentOf(block) });
  }
}

function asBlockComment({ text }: CssNode): string {
  return `/* ${text.slice(2).trim().replaceAll("*/", "* /")} */`;
}

function companyOf(nodes: CssNode[], isFirst: boolean): Company {
  const commentsAmong = (some: CssNode[]): string[] | undefined => {
    const texts = some.filter((node) => !isCode(node)).map(({ text }) => plainComment(text));
    return texts.length > 0 ? texts : undefined;
  };
  const start = nodes.findIndex(isCode);
  return {
    above: commentsAmong(nodes.slice(0, start)),
    below: commentsAmong(nodes.slice(start)),
    isFirst: isFirst || undefined,
  };
}
