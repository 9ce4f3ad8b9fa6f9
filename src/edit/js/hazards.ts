// Code around a literal that would undo an edit of it, or carry the edit somewhere else.
import type { Node } from "@babel/types";
import { keyOf, rangeOf } from "./js-syntax.js";
import { prefixesOf, splitRoot } from "../values/path-keys.js";
import { describePath, type Path } from "../values/document.js";
import { type ConfigTree, isTop } from "./config-tree.js";
import { indexOfKey, type Literal, membersOf } from "./literals.js";
import { nameOf, unwrapped } from "./nodes.js";
import type { Variable } from "./scopes.js";

export interface Hazard {
  cause: string;
  node: Node;
}

/** Whether spreading an expression may bring a key. */
function mayHave(tree: ConfigTree, spread: Node, key: string, depth = 0): boolean {
  const node = unwrapped(spread);
  const mayAnyHave = (...nodes: Node[]): boolean => nodes.some((one) => mayHave(tree, one, key, depth + 1));
  if (depth > 20) return true;
  if (node.type.endsWith("Literal") || nameOf(node) === "undefined") return false;
  if (node.type === "ConditionalExpression") return mayAnyHave(node.consequent, node.alternate);
  if (node.type === "LogicalExpression")
    return node.operator === "&&" ? mayAnyHave(node.right) : mayAnyHave(node.left, node.right);
  const variable = tree.scopes.variableOf(node);
  if (variable) {
    const isChanged = variable.uses.some((use) => changesThrough(tree, use, [key]));
    return isChanged || variable.values.some((value) => !value || mayAnyHave(value));
  }
  const [literal] = tree.behind(node, false);
  if (literal?.node.type !== "ObjectExpression") return true;
  return literal.node.properties.some((member) =>
    member.type === "SpreadElement" ? mayAnyHave(member.argument) : (keyOf(member) ?? key) === key,
  );
}

/** The first spread from a position on that may bring a key. */
function spreadWith(tree: ConfigTree, literal: Literal, key: string, from: number): Node | undefined {
  const members = literal.kind === "object" ? membersOf(literal).slice(from) : [];
  return (
    members.find((member) => member?.type === "SpreadElement" && mayHave(tree, member.argument, key)) ??
    undefined
  );
}

/** A spread, anywhere in the object, from which the path's last key may come. */
export function spreadSupplying(tree: ConfigTree, path: Path): Node | undefined {
  const holder = splitRoot(path).keys.length > 0 ? tree.holderOf(path) : undefined;
  return holder && spreadWith(tree, holder, path.at(-1) ?? "", 0);
}

/** Whether an assignment reads what it assigns to, as `c.plugins = [...c.plugins, a()]` does, and so keeps it. */
function buildsOn(value: Node, target: string): boolean {
  const node = unwrapped(value);
  if (node.type === "LogicalExpression") return node.operator !== "&&" && nameOf(node.left) === target;
  if (node.type !== "ArrayExpression") return false;
  return node.elements.some(
    (item) =>
      item?.type === "SpreadElement" && (nameOf(item.argument) === target || buildsOn(item.argument, target)),
  );
}

/** The statement that sets or deletes one of the keys, or a holder of it, through this use of a variable. */
function changesThrough(tree: ConfigTree, use: Node, keys: string[]): Node | undefined {
  let [node, depth] = [use, 0];
  for (let parent = tree.scopes.parents.get(node); parent; parent = tree.scopes.parents.get(node)) {
    if (parent.type === "MemberExpression" && parent.object === node) {
      const key = nameOf(parent).split(".").at(-1);
      if (depth >= keys.length || (key !== keys[depth] && key !== "?")) return undefined;
      depth++;
    } else if (parent.type === "VariableDeclarator") {
      const aliases = tree.scopes
        .variableOf(parent.id)
        ?.uses.filter((other) => rangeOf(other).start > rangeOf(parent).end);
      return aliases?.map((alias) => changesThrough(tree, alias, keys.slice(depth))).find(Boolean);
    } else if (parent.type === "CallExpression") {
      const [target, ...sources] = parent.arguments;
      const key = keys[depth];
      const isAssigned = nameOf(parent.callee) === "Object.assign" && target === node && key !== undefined;
      return isAssigned && sources.some((source) => mayHave(tree, source, key, 10)) ? parent : undefined;
    } else if (unwrapped(parent) !== unwrapped(node)) {
      const isSet =
        parent.type === "AssignmentExpression" &&
        parent.left === node &&
        parent.operator === "=" &&
        !buildsOn(parent.right, nameOf(node));
      const isDeleted = parent.type === "UnaryExpression" && parent.operator === "delete";
      return depth > 0 && (isDeleted || isSet) ? parent : undefined;
    }
    node = parent;
  }
  return undefined;
}

/** A second place that takes the variable's whole value. */
function otherUse(tree: ConfigTree, { uses }: Variable): Node | undefined {
  const takers = uses.filter((use) => {
    const parent = tree.scopes.parents.get(use);
    const isLookedInto =
      parent?.type === "MemberExpression" && !/^(?:filter|flat|concat)$/.test(nameOf(parent.property));
    return !isLookedInto && parent?.type !== "TSTypeQuery" && parent?.type !== "ExportSpecifier";
  });
  return takers[1];
}

/** What may give the path another value than the one that is written there. */
export function findOverride(tree: ConfigTree, path: Path): Hazard | undefined {
  for (const holder of prefixesOf(path).slice(0, -1)) {
    const inner = path.slice(0, holder.length + 1);
    const key = inner.at(-1) ?? "";
    const literal = tree.holderOf(inner);
    if (!literal) return undefined;
    const index = indexOfKey(literal, key);
    const spread = index < 0 ? undefined : spreadWith(tree, literal, key, index);
    if (spread) return { cause: `the spread here may override ${describePath(inner)}`, node: spread };
    const uses = literal.through.flatMap((variable) => variable.uses);
    const [change] = uses.flatMap((use) => changesThrough(tree, use, path.slice(holder.length)) ?? []);
    if (change) return { cause: `this assignment would override ${describePath(path)}`, node: change };
  }
  return undefined;
}

/** A variable on the way to an object or list that serves elsewhere too, where an edit would also take effect. */
export function findSharing(tree: ConfigTree, path: Path): Hazard | undefined {
  const variables = prefixesOf(path).flatMap((prefix) =>
    isTop(prefix) ? [] : (tree.literal(prefix)?.through ?? []),
  );
  for (const variable of variables) {
    const node = otherUse(tree, variable);
    if (node)
      return { cause: `${variable.name} is used in more than one place, and each would change`, node };
  }
  return undefined;
}
