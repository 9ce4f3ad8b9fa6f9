// Which names in a piece of code are variables, and which of those it does not declare itself.
import type { Node } from "@babel/types";
import { childrenOf, isNode, nameOf, namesBoundBy } from "../js/nodes.js";
import type { Range } from "../lines.js";

export interface Reference extends Range {
  name: string;
  /** It is a key too, as in `{ name }`. */
  isShorthand: boolean;
  /** It is a JSX tag by itself, where a name in lower case would mean an HTML element. */
  isTag: boolean;
  /** The names that the code declares around it. */
  scopes: readonly Set<string>[];
}

const FUNCTION = /^(?:Function|ArrowFunction|TSDeclare)|^(?:Object|Class|ClassPrivate)Method$/;
const LABELS = new Set(["label", "exported", "imported", "qualifier", "parameterName"]);

function namesInPattern(node: Node | null | undefined): string[] {
  return namesBoundBy(node).map(nameOf);
}

function declaredBy(node: Node | null | undefined): string[] {
  if (!node) return [];
  if (node.type === "VariableDeclaration") return node.declarations.flatMap(({ id }) => namesInPattern(id));
  if (node.type === "ImportDeclaration") return node.specifiers.map(({ local }) => local.name);
  if ("declaration" in node) return declaredBy(node.declaration);
  return "id" in node && /Declaration$|^TSDeclareFunction$/.test(node.type) ? namesInPattern(node.id) : [];
}

/** A `var` belongs to its function, however deep its block. */
function hoistedFrom(node: Node): string[] {
  if (node.type === "VariableDeclaration") return node.kind === "var" ? declaredBy(node) : [];
  const holdsStatements = /Statement$|^(?:Program|SwitchCase|CatchClause)$/.test(node.type);
  return holdsStatements ? childrenOf(node).flatMap(hoistedFrom) : [];
}

/** The names that a node declares for the code inside it. */
export function namesDeclaredIn(node: Node): string[] {
  if (FUNCTION.test(node.type) && "params" in node) {
    const own = node.type === "FunctionExpression" ? namesInPattern(node.id) : [];
    const hoisted = "body" in node ? hoistedFrom(node.body) : [];
    return [...own, ...(node.params as Node[]).flatMap(namesInPattern), ...hoisted];
  }
  if ("parameters" in node) return node.parameters.flatMap(namesInPattern);
  switch (node.type) {
    case "Program":
      return [...node.body.flatMap(declaredBy), ...hoistedFrom(node)];
    case "BlockStatement":
    case "StaticBlock":
    case "TSModuleBlock":
      return node.body.flatMap(declaredBy);
    case "SwitchStatement":
      return node.cases.flatMap(({ consequent }) => consequent.flatMap(declaredBy));
    case "ForStatement":
      return declaredBy(node.init);
    case "ForInStatement":
    case "ForOfStatement":
      return declaredBy(node.left);
    case "CatchClause":
      return namesInPattern(node.param);
    case "ClassExpression":
      return namesInPattern(node.id);
    default:
      return [];
  }
}

/** Whether a field holds a name that is no variable, as in `a.name` or `{ name: 1 }`. */
function isLabel(node: Node, field: string): boolean {
  if (field === "key" || field === "property") return !("computed" in node && node.computed);
  if (field === "specifiers") return "source" in node && Boolean(node.source);
  if (node.type === "JSXAttribute") return field === "name";
  if (node.type === "TSQualifiedName") return field === "right";
  if (node.type === "TSEnumMember") return field === "id";
  return LABELS.has(field) || ["MetaProperty", "PrivateName", "JSXNamespacedName"].includes(node.type);
}

/** Each use of a variable that these nodes do not declare inside themselves. */
export function freeReferences(nodes: Node[]): Reference[] {
  const found: Reference[] = [];
  const visit = (node: Node, parent: Node | undefined, outer: Set<string>[], keyStart = -1): void => {
    if (node.type === "Identifier" || node.type === "JSXIdentifier") {
      const { name } = node;
      const [start, isTag] = [
        node.start ?? 0,
        node.type === "JSXIdentifier" && parent?.type !== "JSXMemberExpression",
      ];
      const isFree = !(isTag && /^[a-z]/.test(name)) && !outer.some((scope) => scope.has(name));
      const end = start + name.length;
      if (isFree) found.push({ name, start, end, isShorthand: start === keyStart, isTag, scopes: outer });
    }
    const declared = namesDeclaredIn(node);
    const scopes = declared.length > 0 ? [...outer, new Set(declared)] : outer;
    const shorthandAt = node.type === "ObjectProperty" && node.shorthand ? (node.start ?? -1) : keyStart;
    for (const [field, value] of Object.entries(node)) {
      if (typeof value !== "object" || isLabel(node, field)) continue;
      for (const child of [value].flat().filter(isNode)) visit(child, node, scopes, shorthandAt);
    }
  };
  for (const node of nodes) visit(node, undefined, []);
  return found;
}
