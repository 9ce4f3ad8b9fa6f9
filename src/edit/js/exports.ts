import type { Node, Program, Statement } from "@babel/types";
import { keyOf } from "./js-syntax.js";
import { nameOf, textOf } from "./nodes.js";

export interface Export {
  node: Node;
  statement: Statement;
  /** It stands in `export { name }` or `{ name }`, where no other expression can take its place. */
  isListed?: boolean;
}

function inModuleSyntax(statement: Statement, name: string): Omit<Export, "statement"> | undefined {
  if (name === "default" && statement.type === "ExportDefaultDeclaration")
    return { node: statement.declaration };
  if (name === "default" && statement.type === "TSExportAssignment") return { node: statement.expression };
  if (statement.type !== "ExportNamedDeclaration") return undefined;
  const { declaration, specifiers, source } = statement;
  if (declaration?.type === "FunctionDeclaration" && declaration.id?.name === name)
    return { node: declaration };
  const variables = declaration?.type === "VariableDeclaration" ? declaration.declarations : [];
  const { init } = variables.find(({ id }) => nameOf(id) === name) ?? {};
  if (init) return { node: init };
  const listed = specifiers.find(({ exported }) => (textOf(exported) ?? nameOf(exported)) === name);
  return (
    listed && { node: listed.type === "ExportSpecifier" && !source ? listed.local : listed, isListed: true }
  );
}

function inCommonJs(statement: Statement, name: string): Omit<Export, "statement"> | undefined {
  const assignment = statement.type === "ExpressionStatement" ? statement.expression : undefined;
  if (assignment?.type !== "AssignmentExpression") return undefined;
  const { left, right } = assignment;
  const target = nameOf(left).replace(/^module\./, "");
  if (name === "default") return nameOf(left) === "module.exports" ? { node: right } : undefined;
  if (target === `exports.${name}`) return { node: right };
  const properties = target === "exports" && right.type === "ObjectExpression" ? right.properties : [];
  const property = properties.findLast((member) => keyOf(member) === name);
  if (property?.type === "ObjectProperty") return { node: property.value, isListed: property.shorthand };
  return property && { node: property, isListed: true };
}

/** The expression that the file exports under a name. `module.exports` counts as the default. */
export function exportedConfig(program: Program, name = "default"): Export | undefined {
  for (const statement of program.body.toReversed()) {
    const found = inModuleSyntax(statement, name) ?? inCommonJs(statement, name);
    if (found) return { ...found, statement };
  }
  return undefined;
}
