import type { Node } from "@babel/types";

export function isNode(value: unknown): value is Node {
  return typeof value === "object" && value !== null && "type" in value;
}

export function childrenOf(node: Node): Node[] {
  return Object.values(node).flat().filter(isNode);
}

export function isFunction(node: Node): boolean {
  return /^(?:Arrow)?Function|Method$/.test(node.type);
}

/** `a.b.c`, with a question mark for each part that is computed. */
export function nameOf(node: Node): string {
  if (node.type === "Identifier") return node.name;
  if (node.type === "MetaProperty") return `${node.meta.name}.${node.property.name}`;
  if (node.type === "TSNonNullExpression") return nameOf(node.expression);
  if (node.type !== "MemberExpression" && node.type !== "OptionalMemberExpression") return "?";
  const { object, property, computed } = node;
  if (!computed) return `${nameOf(object)}.${nameOf(property)}`;
  return `${nameOf(object)}.${property.type === "StringLiteral" ? property.value : "?"}`;
}

/** The expression inside parentheses, type assertions and `await`. */
export function unwrapped(node: Node): Node {
  switch (node.type) {
    case "ParenthesizedExpression":
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSNonNullExpression":
    case "TSTypeAssertion":
      return unwrapped(node.expression);
    case "AwaitExpression":
      return unwrapped(node.argument);
    default:
      return node;
  }
}

export function textOf(node: Node | null | undefined): string | undefined {
  if (node?.type === "StringLiteral") return node.value;
  const isPlain = node?.type === "TemplateLiteral" && node.expressions.length === 0;
  return isPlain ? (node.quasis[0]?.value.cooked ?? "") : undefined;
}

export function requiredBy(node: Node | null | undefined): string | undefined {
  const isRequire = node?.type === "CallExpression" && nameOf(node.callee) === "require";
  return isRequire ? textOf(node.arguments[0]) : undefined;
}

/** The node and all that is inside it. */
export function nodesIn(node: Node): Node[] {
  return [node, ...childrenOf(node).flatMap(nodesIn)];
}

export function namesBoundBy(pattern: Node | null | undefined): Node[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern];
    case "ObjectPattern":
    case "ArrayPattern":
      return childrenOf(pattern).flatMap(namesBoundBy);
    case "ObjectProperty":
      return namesBoundBy(pattern.value);
    case "AssignmentPattern":
      return namesBoundBy(pattern.left);
    case "TSParameterProperty":
      return namesBoundBy(pattern.parameter);
    case "RestElement":
      return namesBoundBy(pattern.argument);
    default:
      return [];
  }
}

export function sourceOf(text: string, node: Node): string {
  return text.slice(node.start ?? 0, node.end ?? 0);
}

/** The indentation of such lines is part of the template's text. */
export function hasMultilineTemplate(code: string): boolean {
  return /`[^`]*\n[^`]*`/.test(code.replace(/`[^`\n]*`/g, ""));
}
