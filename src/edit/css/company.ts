// The comments that belong to a node, and come and go with it.
import type { Company } from "./step.js";
import type { Stylesheet } from "./stylesheet.js";
import { type CssNode, indexOf, isCode, isTrailing, siblingsOf } from "./tree.js";

/** A formatter may indent a comment anew. */
export function plainComment(text: string): string {
  return text.trim().replace(/\s+/g, " ");
}

/** A node of the content, between the comments that lead up to it and those on its line or at the end of its block. */
export function withComments(model: CssNode): CssNode[] {
  const siblings = siblingsOf(model);
  const index = indexOf(model);
  let start = siblings.slice(0, index).findLastIndex(isCode) + 1;
  if (start > 0) while (isTrailing(siblings[start])) start++;
  let end = index + 1;
  while (isTrailing(siblings[end])) end++;
  const isLast = siblings.findLast(isCode) === model;
  return siblings.slice(start, isLast ? undefined : end).filter(({ kind }) => kind !== "semicolon");
}

/** The first copy of each comment, where each comes after the one before. */
function findComments(nodes: CssNode[], texts: string[]): CssNode[] {
  let start = 0;
  return texts.flatMap((text) => {
    const found = nodes
      .slice(start)
      .find((node) => node.kind === "comment" && plainComment(node.text) === text);
    if (found) start = nodes.indexOf(found) + 1;
    return found ?? [];
  });
}

/** A comment that has been changed is the user's, and stays. */
export function removeWithCompany(sheet: Stylesheet, nodes: CssNode[], company: Company): void {
  const [first] = nodes;
  if (!first) return;
  const siblings = siblingsOf(first);
  const index = indexOf(first);
  const above = findComments(siblings.slice(0, index).reverse(), company.above?.toReversed() ?? []);
  const below = findComments(siblings.slice(index), company.below ?? []);
  const lastFirst = [...above, ...nodes, ...below].sort((a, b) => indexOf(b) - indexOf(a));
  for (const node of lastFirst) sheet.remove(node, company.isFirst && node === lastFirst.at(-1));
}
