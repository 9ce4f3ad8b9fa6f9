import type { CallExpression, Node } from "@babel/types";
import { sameJson } from "../../core/json.js";
import { valueOf } from "./js-syntax.js";
import { returnedBy } from "./literals.js";
import { isFunction, nameOf, requiredBy, unwrapped } from "./nodes.js";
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

/** Whether two names mean one import, as `withX` and `Tool.withX` do. The first may not have been imported yet. */
function isSameImport(wanted: Node, found: Node, scopes: Scopes): boolean {
  const [ours, theirs] = [wanted, found].map((node) => requiredBy(node) ?? scopes.originOf(nameOf(node)));
  if (ours !== undefined || theirs === undefined) return ours !== undefined && ours === theirs;
  return wanted.type === "Identifier" && theirs.endsWith(`#${wanted.name}`);
}

/** Where a function takes part in making an export, outermost first. The inside of an object does not count. */
export function findWrapper(start: Node | Variable, callee: Node, scopes: Scopes): WrapperUse | undefined {
  const wanted = valueOf(callee);
  const reachedFrom = (starts: (Node | undefined)[]): Node[] => {
    const reached = new Set(starts.flatMap((node) => (node ? [unwrapped(node)] : [])));
    for (const node of reached)
      for (const part of partsOf(node, scopes)) if (part) reached.add(unwrapped(part));
    return [...reached];
  };
  const nodes = reachedFrom("type" in start ? [start] : start.values.toReversed());
  const calls = nodes.filter((node) => node.type === "CallExpression");
  const isSpelledAlike = (node: Node): boolean =>
    node.type === callee.type && sameJson(valueOf(node), wanted);
  const isIt = nodes.some(isSpelledAlike)
    ? isSpelledAlike
    : (node: Node) => isSameImport(callee, node, scopes);
  const call = calls.find((node) => isIt(unwrapped(node.callee)));
  if (!call) return nodes.some(isIt) ? { call: undefined } : undefined;
  // In `withA(options)(config)` the call that has the name is not the one that has the config.
  const isCurried = reachedFrom(calls.map((node) => node.callee)).includes(call);
  return { call: isCurried ? undefined : call };
}
