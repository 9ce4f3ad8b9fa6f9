// Once the types are gone, an import or an export of one would fail when the module loads.
import type { ImportDeclaration, Node } from "@babel/types";
import { descendants, rangeOf, type Script, type Splice, withoutMembers } from "./script.js";

/** The name in `a.name`, `{ name: 1 }` or `<a name />`, which is no variable. */
function labelsIn(node: Node): Node[] {
  if (node.type === "JSXAttribute") return [node.name];
  if (node.type === "JSXMemberExpression") return [node.property];
  if (node.type === "ExportSpecifier") return [node.exported];
  if (!("computed" in node) || node.computed) return [];
  return ["key" in node ? node.key : node.property];
}

function namesIn(nodes: Node[]): Set<string> {
  const labels = new Set(nodes.flatMap(labelsIn));
  return new Set(
    nodes.flatMap((node) => {
      // The classic transform of JSX calls React.
      if (node.type === "JSXElement" || node.type === "JSXFragment") return "React";
      return (node.type === "Identifier" || node.type === "JSXIdentifier") && !labels.has(node)
        ? node.name
        : [];
    }),
  );
}

function withoutSpecifiers(
  script: Script,
  statement: Node & { specifiers: Node[] },
  isGone: (one: Node) => boolean,
): Splice[] {
  const { specifiers } = statement;
  if (!specifiers.some(isGone)) return [];
  if (specifiers.every(isGone)) return [script.withLines(rangeOf(statement))];
  const [first, ...others] = specifiers;
  if (statement.type !== "ImportDeclaration" || first?.type !== "ImportDefaultSpecifier")
    return withoutMembers(specifiers, isGone);
  return besideDefault(script, statement, isGone(first), others.every(isGone)).concat(
    others.every(isGone) ? [] : withoutMembers(others, isGone),
  );
}

/** In `import A, { b } from`, the braces stand between the members of the list. */
function besideDefault(
  script: Script,
  statement: ImportDeclaration,
  isDefaultGone: boolean,
  areOthersGone: boolean,
): Splice[] {
  const { start, end } = rangeOf(statement.specifiers[0] ?? statement);
  if (areOthersGone) return [{ start: end, end: rangeOf(statement.source).start, text: " from " }];
  return isDefaultGone ? [{ start, end: end + script.text.slice(end).search(/[{*]/) }] : [];
}

function withoutTypeExports(script: Script): Script {
  const lists = script.all("ExportNamedDeclaration").filter(({ specifiers }) => specifiers.length > 0);
  const elsewhere = script.program.body.filter((statement) => !lists.some((list) => list === statement));
  const typeImports = script.all("ImportSpecifier").filter(({ importKind }) => importKind === "type");
  const values = namesIn(elsewhere.flatMap((statement) => descendants(statement)));
  for (const { local } of typeImports) values.delete(local.name);
  return script.spliced(
    lists.flatMap((list) =>
      withoutSpecifiers(
        script,
        list,
        (one) =>
          one.type === "ExportSpecifier" &&
          (one.exportKind === "type" || (!list.source && !values.has(one.local.name))),
      ),
    ),
  );
}

export function withoutUnusedImports(given: Script): Script {
  const script = withoutTypeExports(given);
  const code = script.program.body.filter((statement) => !("source" in statement && statement.source));
  const used = namesIn(code.flatMap((statement) => descendants(statement)));
  const isUnused = (one: Node): boolean =>
    ("importKind" in one && one.importKind === "type") || ("local" in one && !used.has(one.local.name));
  return script.spliced(
    script.all("ImportDeclaration").flatMap((statement) => withoutSpecifiers(script, statement, isUnused)),
  );
}
