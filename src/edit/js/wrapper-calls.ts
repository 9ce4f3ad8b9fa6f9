import type { CallExpression, Node } from "@babel/types";
import { sameJson } from "../../core/json.js";
import { valueOf } from "../js-syntax.js";
import { returnedBy } from "./literals.js";
import { isFunction, unwrapped } from "./nodes.js";
import type { Scopes, Variable } from "./scopes.js";

function partsOf(node: Node, scopes: Scopes): (Node | null | undefined)[] {
  switch (node.type) {
    case "CallExpression":
      return [...node.arguments, node.callee];
    case "ConditionalExpression":
      return [node.consequent, node.alternate];
    case "LogicalExpression":
    case "AssignmentExpression":
      return [node.right];
    case "ArrayExpression":
      return node.elements;
    case "SpreadElement":
      return [node.argument];
    case "Identifier":
    case "MemberExpression":
      return scopes.variableOf(node)?.values ?? ("object" in node ? [node.object] : []);
    default:
      return isFunction(node) ? returnedBy(node) : [];
  }
}

export interface WrapperUse {
  /** Undefined where the function is handed to another, as in `compose(withA, withB)(config)`. */
  call: CallExpression | undefined;
}

/** Where a function takes part in making an export, outermost first. The inside of an object does not count. */
export function findWrapper(start: Node | Variable, callee: Node, scopes: Scopes): WrapperUse | undefined {
  const wanted = valueOf(callee);
  const isIt = (node: Node): boolean => node.type === callee.type && sameJson(valueOf(node), wanted);
  const starts = "type" in start ? [start] : start.values.toReversed();
  const reached = new Set(starts.flatMap((node) => (node ? [unwrapped(node)] : [])));
  for (const node of reached)
    for (const part of partsOf(node, scopes)) if (part) reached.add(unwrapped(part));
  const nodes = [...reached];
  const call = nodes.find((node) => node.type === "CallExpression" && isIt(unwrapped(node.callee)));
  if (call?.type !== "CallExpression") return nodes.some(isIt) ? { call: undefined } : undefined;
  // In `withA(options)(config)` the call that has the name is not the one that has the config.
  const isCurried = nodes.some((node) => node.type === "CallExpression" && unwrapped(node.callee) === call);
  return { call: isCurried ? undefined : call };
}
