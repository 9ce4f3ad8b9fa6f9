import type {
  ArrayExpression,
  CallExpression,
  Node,
  ObjectExpression,
  Program,
  Statement,
} from "@babel/types";
import { keyOf } from "./js-syntax.js";

/** An object or array literal, or a call whose arguments are a list of configs, with the statements in its scope. */
export interface Literal {
  node: ObjectExpression | ArrayExpression | CallExpression;
  scope: Statement[];
}

const MOST_STEPS = 50;

function nameOf(node: Node): string {
  if (node.type === "Identifier") return node.name;
  return node.type === "MemberExpression" && !node.computed
    ? `${nameOf(node.object)}.${nameOf(node.property)}`
    : "?";
}

/** The expression that the file exports as its config. */
export function exportedConfig(program: Program): { node: Node; statement: Statement } | undefined {
  for (const statement of program.body.toReversed()) {
    if (statement.type === "ExportDefaultDeclaration") return { node: statement.declaration, statement };
    if (statement.type === "TSExportAssignment") return { node: statement.expression, statement };
    if (statement.type === "ExportNamedDeclaration" && !statement.source) {
      const named = statement.specifiers.find((specifier) => nameOf(specifier.exported) === "default");
      if (named?.type === "ExportSpecifier") return { node: named.local, statement };
    }
    const expression = statement.type === "ExpressionStatement" ? statement.expression : undefined;
    if (expression?.type === "AssignmentExpression" && nameOf(expression.left) === "module.exports")
      return { node: expression.right, statement };
  }
  return undefined;
}

export function nodesIn(node: unknown, enterFunctions: boolean): Node[] {
  if (Array.isArray(node)) return node.flatMap((item) => nodesIn(item, enterFunctions));
  if (typeof node !== "object" || node === null || !("type" in node)) return [];
  const isFunction = /Function|Method/.test(String(node.type));
  return [
    node as Node,
    ...(isFunction && !enterFunctions ? [] : nodesIn(Object.values(node), enterFunctions)),
  ];
}

/** What a name was declared as. Undefined if it is assigned again, since then its value cannot be known. */
function declared(name: string, scope: Statement[]): Node | undefined {
  if (nodesIn(scope, true).some((node) => node.type === "AssignmentExpression" && nameOf(node.left) === name))
    return undefined;
  for (const statement of scope.toReversed()) {
    const declaration = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
    if (declaration?.type === "FunctionDeclaration" && declaration.id?.name === name) return declaration;
    const variable =
      declaration?.type === "VariableDeclaration"
        ? declaration.declarations.find(({ id }) => nameOf(id) === name)
        : undefined;
    if (variable) return variable.init ?? undefined;
  }
  return undefined;
}

function onlyReturnedValue(body: Node): Node | undefined {
  const [only, ...others] = nodesIn(body, false).filter((node) => node.type === "ReturnStatement");
  return others.length === 0 ? (only?.argument ?? undefined) : undefined;
}

/**
 * Follows an expression to the literal behind it: through variables, type assertions and `.filter()`, and at the top
 * also through functions and wrappers such as `defineConfig()`. Nothing is executed.
 */
export function literalBehind(start: Node, outer: Statement[], isTop: boolean): Literal | undefined {
  let [node, scope]: [Node | undefined, Statement[]] = [start, outer];
  for (let step = 0; node && step < MOST_STEPS; step++) {
    switch (node.type) {
      case "ObjectExpression":
      case "ArrayExpression":
        return { node, scope };
      case "ParenthesizedExpression":
      case "TSAsExpression":
      case "TSSatisfiesExpression":
      case "TSNonNullExpression":
      case "TSTypeAssertion":
        node = node.expression;
        break;
      case "Identifier":
        node = declared(node.name, scope);
        break;
      case "CallExpression": {
        const callee: Node = node.callee;
        const [first, second]: (Node | undefined)[] = node.arguments;
        const isConfigList =
          /^(?:defineConfig|\w+\.config)$/.test(nameOf(callee)) &&
          (second !== undefined || /^\w+\.config$/.test(nameOf(callee)));
        if (callee.type === "MemberExpression" && nameOf(callee.property) === "filter") node = callee.object;
        else if (isTop && isConfigList && first?.type !== "ArrayExpression") return { node, scope };
        else if (isTop && nameOf(callee) === "mergeConfig") node = second;
        else node = isTop && (!second || nameOf(callee).startsWith("with")) ? first : undefined;
        break;
      }
      case "ArrowFunctionExpression":
      case "FunctionExpression":
      case "FunctionDeclaration": {
        const body: Node = node.body;
        if (!isTop) return undefined;
        if (body.type === "BlockStatement") scope = [...scope, ...body.body];
        node = body.type === "BlockStatement" ? onlyReturnedValue(body) : body;
        break;
      }
      default:
        return undefined;
    }
  }
  return undefined;
}

/** A statement such as `config.plugins = …`, which would override an edit of the literal at `path`. */
export function laterAssignment(root: Literal, path: string[]): Node | undefined {
  return nodesIn(root.scope, true).find((node) => {
    if (node.type !== "AssignmentExpression") return false;
    const [base = "", ...keys] = nameOf(node.left)
      .replace(/^module\.exports\b/, "")
      .split(".");
    if (keys.length === 0 || !keys.every((key, index) => key === path[index])) return false;
    return (
      base === "" || literalBehind({ type: "Identifier", name: base }, root.scope, true)?.node === root.node
    );
  });
}

export function membersOf({ node }: Literal): (Node | null)[] {
  if (node.type === "ObjectExpression") return node.properties;
  return node.type === "ArrayExpression" ? node.elements : node.arguments;
}

/** Of two properties with one key, the last counts. In a list, the key is the index. */
export function indexOfKey(literal: Literal, key: string): number {
  if (literal.node.type === "ObjectExpression")
    return membersOf(literal).findLastIndex((member) => member && keyOf(member) === key);
  return /^\d+$/.test(key) ? Number(key) : -1;
}

/** For `react()`, the name `react`. */
export function calleeOf(node: Node): string | undefined {
  return node.type === "CallExpression" && !nameOf(node.callee).includes("?")
    ? nameOf(node.callee)
    : undefined;
}
