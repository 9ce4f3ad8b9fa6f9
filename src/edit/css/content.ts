// The CSS that a recipe gives, as the list of entries that a file is to hold.
import { lineAndColumn, RecipeError } from "../../core/problem.js";
import type { Draft } from "../draft.js";
import type { Dialect } from "./dialect.js";
import { atNameOf, fingerprintOf, isGroup, isImportant, keysAround, targetOfNode } from "./meaning.js";
import { CssSyntaxFault, parseCss } from "./parse.js";
import { valueTokens } from "./tokens.js";
import { type CssNode, descendantsOf, isCode } from "./tree.js";

/** One thing that the content asks for. */
export interface Entry {
  target: string;
  within: string[];
  /** The node that counts. */
  node: CssNode;
  /** Its fallbacks, and then the node. */
  nodes: CssNode[];
}

function leavesOf(block: CssNode): CssNode[] {
  return block.children
    .filter(isCode)
    .flatMap((node) => (isGroup(node) && node.children.some(isCode) ? leavesOf(node) : [node]));
}

/** Why a node cannot be merged into a file, and the way out. */
function objectionTo(node: CssNode, dialect: Dialect): [fault: string, hint: string] | undefined {
  const isAtTop = !node.parent?.parent;
  const isVariable = /^(?:\$|@[\w-]+\s*:\s)/.test(node.code) && atNameOf(node) !== "page";
  if (isVariable || /^(?:if|else|each|for|while)$/.test(atNameOf(node)))
    return ["a variable or a control rule, whose meaning depends on its place", "Add it with <Text>."];
  if (node.kind === "declaration" && isAtTop)
    return ["a declaration outside any rule", "Put it in one, as in :root { --radius: 4px; }"];
  const head = node.kind === "declaration" ? node.code.slice(0, node.code.indexOf(":")) : node.code;
  if (dialect === "CSS" && valueTokens(head).some((token, at, all) => token === "/" && all[at + 1] === "/"))
    return ["a comment that begins with //, which CSS does not have", "Write it as /* … */."];
  if (node.kind === "block" && head.trim() === "") return ["a block with no selector", "Give it one."];
  if (node.kind === "declaration" && /\n\s*--[\w-]+\s*:/.test(node.code) && !node.code.includes("{"))
    return ["a custom property that runs on into the next", "End each with a semicolon."];
  return undefined;
}

function parseContent(content: string, dialect: Dialect, file: string): CssNode {
  try {
    return parseCss(content, dialect);
  } catch (error) {
    if (!(error instanceof CssSyntaxFault)) throw error;
    const { line } = lineAndColumn(content, error.offset);
    throw new RecipeError(
      `The content for ${file} is not valid ${dialect}. ${error.message}, on its line ${line}.`,
      {
        hint: "Mend the content in the recipe.",
      },
    );
  }
}

/** The entry that a node makes, given the one that the content had for its target so far. */
function withRepeat(earlier: Entry, node: CssNode): Entry {
  const isFallback = earlier.node.parent === node.parent || node.kind !== "declaration";
  if (isImportant(earlier.node) && !isImportant(node)) return earlier;
  const fallbacks = earlier.nodes.filter((other) => fingerprintOf(other) !== fingerprintOf(node));
  return { ...earlier, node, nodes: isFallback ? [...fallbacks, node] : [node] };
}

export function entriesIn(content: string, dialect: Dialect, { path: file, steps }: Draft): Entry[] {
  const root = parseContent(content.replace(/\r\n?/g, "\n"), dialect, file);
  if (steps.conceal(content) !== content)
    for (const node of descendantsOf(root)) node.holdsSecret = steps.conceal(node.text) !== node.text;
  const leaves = leavesOf(root);
  if (leaves.length === 0)
    throw new RecipeError(`The content for ${file} has no rule.`, {
      hint: "A comment comes only along with a rule. To add one by itself, use <Text>.",
    });
  const merged = descendantsOf(root).filter(isGroup);
  for (const node of [...leaves, ...merged]) {
    const [fault, hint] = objectionTo(node, dialect) ?? [];
    if (fault) throw new RecipeError(`The content for ${file} has ${fault}.`, { hint });
  }
  const entries = new Map<string, Entry>();
  for (const node of leaves) {
    const target = targetOfNode(node);
    const earlier = entries.get(target);
    const entry = earlier
      ? withRepeat(earlier, node)
      : { target, within: keysAround(node), node, nodes: [node] };
    if (entry !== earlier) entries.delete(target);
    entries.set(target, entry);
  }
  return [...entries.values()];
}
