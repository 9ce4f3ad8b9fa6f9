// What a script imports, by `import` or by `require`.
import type { ImportDeclaration, Node, Program, Statement, VariableDeclarator } from "@babel/types";
import { keyOf } from "../js/js-syntax.js";
import type { Binding } from "../steps.js";

export interface Present extends Binding {
  statement: Statement;
  node: Node;
  /** It stands between braces. */
  isListed?: boolean;
  /** It is all that `require()` returns, which stands for the default export and for the namespace alike. */
  isWhole?: boolean;
}

function requiredModule(node: Node | null | undefined): string | undefined {
  const [source] =
    node?.type === "CallExpression" && node.callee.type === "Identifier" && node.callee.name === "require"
      ? node.arguments
      : [];
  if (source?.type === "StringLiteral") return source.value;
  const isPlain = source?.type === "TemplateLiteral" && source.expressions.length === 0;
  return isPlain ? source.quasis[0]?.value.raw : undefined;
}

function importedName(node: ImportDeclaration["specifiers"][number]): string {
  if (node.type === "ImportDefaultSpecifier") return "default";
  if (node.type === "ImportNamespaceSpecifier") return "*";
  return node.imported.type === "Identifier" ? node.imported.name : node.imported.value;
}

function importedBy(statement: ImportDeclaration): Present[] {
  const from = statement.source.value;
  const isType = statement.importKind === "type";
  if (statement.specifiers.length === 0) return [{ from, isType, statement, node: statement }];
  return statement.specifiers.map((node) => ({
    from,
    imported: importedName(node),
    local: node.local.name,
    isType: isType || (node.type === "ImportSpecifier" && node.importKind === "type"),
    isListed: node.type === "ImportSpecifier",
    statement,
    node,
  }));
}

function requiredBy({ id, init }: VariableDeclarator, statement: Statement): Present[] {
  if (init?.type === "MemberExpression") {
    const from = requiredModule(init.object);
    const { property, computed } = init;
    if (from === undefined || computed || property.type !== "Identifier" || id.type !== "Identifier")
      return [];
    return [{ from, imported: property.name, local: id.name, statement, node: id }];
  }
  const from = requiredModule(init);
  if (from === undefined) return [];
  if (id.type === "Identifier")
    return [{ from, imported: "default", local: id.name, isWhole: true, statement, node: id }];
  return (id.type === "ObjectPattern" ? id.properties : []).map((node) => {
    const local =
      node.type === "ObjectProperty" && node.value.type === "Identifier" ? node.value.name : undefined;
    return { from, imported: keyOf(node) ?? "...", local, isListed: true, statement, node };
  });
}

export function bindingsIn(statement: Statement): Present[] {
  if (statement.type === "ImportDeclaration") return importedBy(statement);
  if (statement.type === "VariableDeclaration")
    return statement.declarations.flatMap((declarator) => requiredBy(declarator, statement));
  if (statement.type === "TSImportEqualsDeclaration") {
    const { moduleReference: source, id, importKind } = statement;
    if (source.type !== "TSExternalModuleReference") return [];
    const names = { from: source.expression.value, imported: "default", local: id.name };
    return [{ ...names, isType: importKind === "type", isWhole: true, statement, node: id }];
  }
  const bare = statement.type === "ExpressionStatement" ? requiredModule(statement.expression) : undefined;
  return bare === undefined ? [] : [{ from: bare, statement, node: statement }];
}

export function importsOf(program: Program): Present[] {
  return program.body.flatMap(bindingsIn);
}

export function isNamed({ imported }: Binding): boolean {
  return imported !== undefined && imported !== "default" && imported !== "*";
}

/** Under any local name, and as a type or as a value. */
export function isSameExport(found: Present, wanted: Binding): boolean {
  const isSameName =
    found.imported === wanted.imported || (found.isWhole === true && wanted.imported === "*");
  return found.from === wanted.from && isSameName;
}

/** An import of a type is gone when the code runs, so it gives no value and has no side effect. */
export function provides(found: Present, wanted: Binding): boolean {
  if (found.isType && !wanted.isType) return false;
  return wanted.imported === undefined ? found.from === wanted.from : isSameExport(found, wanted);
}

export function findBinding(present: Present[], wanted: Binding): Present | undefined {
  return present.find((found) => found.local === wanted.local && isSameExport(found, wanted));
}

/** The same for the same import in any layout. */
export function keyFor({ from, imported, local }: Binding): string {
  return JSON.stringify([from, imported, local]);
}
