import type { MemberExpression, Node } from "estree-jsx";

/** An ESTree node with the offsets of its text in the whole source. */
export type Located<Kind = Node> = Kind & { start: number; end: number };

export function childNodes(node: Node): Located[] {
  const children: Located[] = [];
  for (const [field, value] of Object.entries(node)) {
    if (field === "comments" || typeof value !== "object" || value === null) continue;
    for (const child of (Array.isArray(value) ? value : [value]) as (Located | null)[]) {
      if (typeof child?.type === "string") children.push(child);
    }
  }
  return children.sort((a, b) => a.start - b.start);
}

export function isJsx(node: Node): boolean {
  return node.type === "JSXElement" || node.type === "JSXFragment";
}

function isFunction(node: Node): boolean {
  return node.type.includes("Function");
}

export function containsJsx(node: Node): boolean {
  return isJsx(node) || childNodes(node).some(containsJsx);
}

/** Such code cannot move into an arrow function. */
export function pauses(node: Node): boolean {
  return (
    node.type === "AwaitExpression" ||
    node.type === "YieldExpression" ||
    (!isFunction(node) && childNodes(node).some(pauses))
  );
}

/** Whether the code means the same in a function's body, with nothing in it rewritten. */
export function canBeCopied(node: Node): boolean {
  if (isJsx(node) || node.type === "MetaProperty" || node.type === "ImportExpression") return false;
  return childNodes(node).every(canBeCopied);
}

function propertyName({ property, computed }: MemberExpression): unknown {
  if (property.type === "Literal") return property.value;
  return !computed && property.type === "Identifier" ? property.name : undefined;
}

/** The reads of `inputs.X` and `env.X` that happen whenever the code runs. */
export function certainReads(node: Node): string[] {
  if (isFunction(node) || isJsx(node) || node.type === "ChainExpression") return [];
  if (node.type === "ConditionalExpression") return certainReads(node.test);
  if (node.type === "LogicalExpression") return certainReads(node.left);
  if (
    node.type === "MemberExpression" &&
    node.object.type === "Identifier" &&
    /^(?:inputs|env)$/.test(node.object.name)
  ) {
    const name = propertyName(node);
    if (typeof name === "string") return [`${node.object.name}[${JSON.stringify(name)}]`];
  }
  return childNodes(node).flatMap(certainReads);
}

export function literalText(node: Node): string | undefined {
  if (node.type === "Literal" && typeof node.value === "string") return node.value;
  return node.type === "TemplateLiteral" && node.expressions.length === 0
    ? (node.quasis[0]?.value.cooked ?? undefined)
    : undefined;
}

export function boundNames(pattern: Node): string[] {
  if (pattern.type === "Identifier") return [pattern.name];
  if (pattern.type === "Property") return boundNames(pattern.value);
  if (pattern.type === "AssignmentPattern") return boundNames(pattern.left);
  return childNodes(pattern).flatMap(boundNames);
}
