import type { Blocker, InputOptions } from "../../core/blocker.js";
import type { Position, Problem } from "../../core/problem.js";
import type { Owner } from "../../edit/claim.js";
import type { AnyFileResource, Context, Fields } from "../../resource/types.js";
import type { ObjectRef } from "../../project/objects.js";

/** Where an element was written, and what the compiler could tell about it. */
export interface Site extends Position {
  /** The element's name. An expression has none. */
  name?: string;
  /** A literal path or name, to stand for the element while it waits. */
  label?: string;
  /** The props that were typed as a literal URL. */
  urls?: string[];
  /** From the front matter of its file. */
  defaultOwner?: Owner | undefined;
}

interface Declared {
  at: Site | undefined;
  key: string | undefined;
  owner?: Owner | undefined;
  /** Where its value is published. Recipes that name the same place hold versions of one value. */
  upstream?: string | undefined;
  /** Not written by the recipe, but looked up because one of its resources names it. */
  reference?: "named" | "implied";
}

export interface ObjectDeclaration extends Declared, ObjectRef {
  kind: "crud";
}

export interface FileDeclaration extends Declared {
  kind: "file";
  definition: AnyFileResource;
  address: string;
  props: Fields;
  directory: string;
  /** From the project's root. */
  file: string;
  /** Where it moves the file, from the project's root. */
  destination?: string | undefined;
}

export type Declaration = ObjectDeclaration | FileDeclaration;

export interface SuspendedElement {
  /** The blockers that it waits for. Empty while it waits for a promise of the recipe's own. */
  needs: Blocker[];
  at: Site | undefined;
  retry(): void;
}

export interface DeclaredCheck {
  title: string;
  directory: string;
  verify(context: Context): Promise<unknown>;
}

export type Payload =
  | { kind: "resource"; declaration: Declaration }
  | { kind: "input"; name: string; options: InputOptions; at: Site | undefined }
  | { kind: "waiting"; waiting: SuspendedElement }
  | { kind: "problems"; problems: Problem[] }
  | { kind: "check"; check: DeclaredCheck }
  /** Its children are the reason. */
  | { kind: "refusal" }
  | { kind: "break" };

/** The host element that carries a payload. Every other host element is prose. */
export const HOST = "recipe-node";

/** An inert node. Children are a linked list, so that a move or a removal takes constant time. */
export interface TreeNode {
  type: string;
  props: Fields & { payload?: Payload };
  text?: string;
  hidden?: boolean;
  parent?: TreeNode;
  first?: TreeNode;
  last?: TreeNode;
  previous?: TreeNode;
  next?: TreeNode;
}

export function createNode(type: string, props: Fields = {}, text?: string): TreeNode {
  const unlinked = {
    parent: undefined,
    first: undefined,
    last: undefined,
    previous: undefined,
    next: undefined,
  };
  return { type, props, text, hidden: false, ...unlinked };
}

export function detach(node: TreeNode): void {
  const { parent, previous, next } = node;
  if (!parent) return;
  if (previous) previous.next = next;
  else parent.first = next;
  if (next) next.previous = previous;
  else parent.last = previous;
  node.parent = node.previous = node.next = undefined;
}

/** React moves a child by inserting it again, with no removal. */
export function insert(parent: TreeNode, node: TreeNode, before?: TreeNode): void {
  detach(node);
  const previous = before ? before.previous : parent.last;
  node.parent = parent;
  node.previous = previous;
  node.next = before;
  if (previous) previous.next = node;
  else parent.first = node;
  if (before) before.previous = node;
  else parent.last = node;
}

export function* childrenOf(node: TreeNode): Generator<TreeNode> {
  for (let child = node.first; child; child = child.next) if (!child.hidden) yield child;
}
