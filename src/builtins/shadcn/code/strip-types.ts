// TypeScript to JavaScript, in the author's layout. A compiler's output has gaps where the types were.
import { parse } from "@babel/parser";
import type { Node } from "@babel/types";
import { RecipeError } from "../../../provider.js";
import { rangeOf, Script, type Splice } from "./script.js";
import { withoutUnusedImports } from "./unused-imports.js";

function isTypeStatement(node: Node): boolean {
  if ("declare" in node && node.declare) return true;
  switch (node.type) {
    case "TSInterfaceDeclaration":
    case "TSTypeAliasDeclaration":
    case "TSDeclareFunction":
      return true;
    case "TSModuleDeclaration":
      return node.body?.type === "TSModuleBlock" && node.body.body.every(isTypeStatement);
    case "ImportDeclaration":
      return node.importKind === "type";
    case "ExportAllDeclaration":
      return node.exportKind === "type";
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return node.declaration ? isTypeStatement(node.declaration) : node.exportKind === "type";
    default:
      return false;
  }
}

/** A comment directly above a type is about that type. */
function withComments(script: Script, node: Node): Splice {
  let { start } = rangeOf(node);
  for (const comment of (node.leadingComments ?? []).toReversed()) {
    const isOnOwnLine = /(?:^|\n)[ \t]*$/.test(script.text.slice(0, comment.start));
    if (!isOnOwnLine || !/^[ \t]*\r?\n[ \t]*$/.test(script.text.slice(comment.end, start))) break;
    start = comment.start ?? start;
  }
  return { ...rangeOf(node), start };
}

function typesIn(script: Script, node: Node): Splice[] {
  const { start, end } = rangeOf(node);
  switch (node.type) {
    case "TSTypeAnnotation":
    case "TSTypeParameterDeclaration":
    case "TSTypeParameterInstantiation":
      return [{ start, end }];
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSNonNullExpression":
      return [{ start: rangeOf(node.expression).end, end }];
    case "Identifier":
      return node.optional ? [{ start: start + node.name.length, end }] : [];
    case "VariableDeclarator":
      return node.definite && node.id.type === "Identifier"
        ? [{ start: start + node.id.name.length, end }]
        : [];
    case "TSModuleDeclaration":
      throw new RecipeError(
        `${script.path} has a namespace with code in it, which "tsx": false cannot keep.`,
        {
          hint: "Add this item with the shadcn CLI.",
        },
      );
    default:
      return [];
  }
}

function isJavaScript(text: string): boolean {
  try {
    parse(text, {
      sourceType: "module",
      plugins: ["jsx", "decorators-legacy"],
      allowUndeclaredExports: true,
    });
    return true;
  } catch {
    return false;
  }
}

/** For what takes more than a cut: enums, and the modifiers of a class. */
async function compiled({ text, path }: Script): Promise<Script> {
  const { transform } = await import("sucrase");
  const { code } = transform(text, {
    transforms: /\.[cm]?ts$/.test(path) ? ["typescript"] : ["typescript", "jsx"],
    jsxRuntime: "preserve",
    disableESTransforms: true,
    keepUnusedImports: true,
  });
  return new Script(code, path);
}

function withTypesCut(script: Script): Script | undefined {
  const splices: Splice[] = [];
  const statements: Splice[] = [];
  for (const node of script.nodes) {
    if (rangeOf(node).start < (statements.at(-1)?.end ?? 0)) continue;
    if (isTypeStatement(node)) statements.push(withComments(script, node));
    else splices.push(...typesIn(script, node));
  }
  try {
    return script.spliced([...splices, ...script.linesOf(statements)]);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

export async function withoutTypes(script: Script): Promise<Script> {
  const cut = withTypesCut(script);
  const tidied = cut && withoutUnusedImports(cut);
  const { text } =
    tidied && isJavaScript(tidied.text) ? tidied : withoutUnusedImports(await compiled(script));
  return new Script(text.replace(/(\r?\n)\s+$/, "$1"), script.path);
}
