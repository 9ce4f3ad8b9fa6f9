import type { ArrayExpression, CallExpression, NewExpression, Node, ObjectExpression } from "@babel/types";
import { keyOf } from "./js-syntax.js";
import { roleOf } from "./calls.js";
import { childrenOf, isFunction, nameOf, unwrapped } from "./nodes.js";
import type { Scopes, Variable } from "./scopes.js";

/** An object, a list (which may be a call's arguments), or a wrapper that is called with no config yet. */
export interface Literal {
  node: ObjectExpression | ArrayExpression | CallExpression;
  kind: "object" | "array" | "emptyCall";
  /** The variables and functions that lead to it. */
  through: Variable[];
  /** A config that it is merged with, and that cannot be read. */
  mergedWith?: Node | undefined;
}

/** Several where configs are merged, and none where the value cannot be known. */
type Behind = Literal[] | "itself";

export interface Search {
  scopes: Scopes;
  /** Only the config as a whole may be a function, or be wrapped. */
  isTop: boolean;
  /** Whether a call of an unknown function hands its first argument on. */
  isWrapper(callee: Node): boolean;
}

/** The values that a function returns. Undefined stands for a bare `return`. */
export function returnedBy(node: Node): (Node | undefined)[] {
  const within = (inner: Node): (Node | undefined)[] => {
    if (inner.type === "ReturnStatement") return [inner.argument ?? undefined];
    return isFunction(inner) ? [] : childrenOf(inner).flatMap(within);
  };
  const body = "body" in node ? (node.body as Node) : undefined;
  return body?.type === "BlockStatement" ? within(body) : [body];
}

/** Every branch must lead to the same place. One that leads back to its own variable, as `c = withX(c)`, has no say. */
function agreed(branches: (Node | undefined)[], search: Search, through: Variable[]): Behind {
  const results = branches.map((branch) => (branch ? follow(branch, search, through) : []));
  const [first, ...others] = results.filter((result) => result !== "itself");
  if (!first) return results.length > 0 ? "itself" : [];
  const isSame = (other: Literal[]): boolean =>
    other.length === first.length && other.every(({ node }, index) => node === first[index]?.node);
  return others.every(isSame) ? first : [];
}

/** A function of this file that is called, as in `export default createConfig()`. */
function followOwnFunction(callee: Node, search: Search, through: Variable[]): Behind {
  const variable = callee.type === "Identifier" ? search.scopes.variableOf(callee) : undefined;
  const [only, ...others] = variable?.values ?? [callee];
  if (!only || others.length > 0 || !isFunction(unwrapped(only))) return [];
  if (variable && through.includes(variable)) return [];
  return agreed(returnedBy(unwrapped(only)), search, variable ? [...through, variable] : through);
}

function followCall(call: CallExpression, search: Search, through: Variable[]): Behind {
  const callee = unwrapped(call.callee);
  if (callee.type === "MemberExpression" && /^(?:filter|flat|concat)$/.test(nameOf(callee.property)))
    return follow(callee.object, search, through);
  const role = search.isTop ? roleOf(call, search.scopes) : "unknown";
  if (role === "list") return [{ node: call, kind: "array", through }];
  if (role === "merges") {
    const results = call.arguments.map((argument) => follow(argument, search, through));
    if (results.includes("itself")) return "itself";
    const mergedWith = call.arguments.find((_, index) => results[index]?.length === 0);
    const literals = results.flatMap((result) => (result === "itself" ? [] : result));
    return literals
      .filter(({ kind }) => kind === "object")
      .map((literal) => ({ ...literal, mergedWith: literal.mergedWith ?? mergedWith }));
  }
  if (role === "unknown" && !(search.isTop && call.arguments[0] && search.isWrapper(callee)))
    return call.arguments.length === 0 ? followOwnFunction(callee, search, through) : [];
  const config = call.arguments[role === "unknown" ? 0 : role.argument];
  return config ? follow(config, search, through) : [{ node: call, kind: "emptyCall", through }];
}

function follow(start: Node, search: Search, through: Variable[]): Behind {
  const node = unwrapped(start);
  switch (node.type) {
    case "ObjectExpression":
      return [{ node, kind: "object", through }];
    case "ArrayExpression":
      return [{ node, kind: "array", through }];
    case "AssignmentExpression":
      return node.operator === "=" ? follow(node.right, search, through) : [];
    case "ConditionalExpression":
      return agreed([node.consequent, node.alternate], search, through);
    case "CallExpression":
      return followCall(node, search, through);
    case "Identifier":
    case "MemberExpression": {
      const variable = search.scopes.variableOf(node);
      return variable ? followVariable(variable, search, through) : [];
    }
    default:
      return search.isTop && isFunction(node) ? agreed(returnedBy(node), search, through) : [];
  }
}

function followVariable(variable: Variable, search: Search, through: Variable[]): Behind {
  return through.includes(variable) ? "itself" : agreed(variable.values, search, [...through, variable]);
}

/** Follows an expression, or each value of a variable, to the literals behind it. Nothing is executed. */
export function literalsBehind(start: Node | Variable, search: Search): Literal[] {
  const behind = "type" in start ? follow(start, search, []) : followVariable(start, search, []);
  return behind === "itself" ? [] : behind;
}

export function membersOf({ node }: { node: Literal["node"] | NewExpression }): (Node | null)[] {
  if (node.type === "ObjectExpression") return node.properties;
  return node.type === "ArrayExpression" ? node.elements : node.arguments;
}

/** Of two properties with one key, the last counts. In a list, the key is the index. */
export function indexOfKey(literal: Literal, key: string): number {
  if (literal.kind === "object")
    return membersOf(literal).findLastIndex((member) => member && keyOf(member) === key);
  return /^\d+$/.test(key) ? Number(key) : -1;
}
