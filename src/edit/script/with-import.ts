import { RecipeError } from "../../core/problem.js";
import { exportedConfig } from "../js/exports.js";
import { plainQuote, printString } from "../js/js-syntax.js";
import type { Binding, ImportPlace } from "../steps.js";
import { findBinding, importsOf, isNamed, type Present, provides } from "./bindings.js";
import { frameworkOf } from "./markup.js";
import { companionsOf, editNames, styleIn, withoutBinding } from "./names.js";
import { allImports, declares, openSource, type Script, scriptOf } from "./source.js";
import { leadingImports, withStatement } from "./statements.js";

/** Many other files would parse as JavaScript by chance. */
export function checkHoldsImports(text: string, path: string): void {
  if (/\.[cm]?[jt]sx?$/i.test(path) || frameworkOf(path) || /^#!.*\b(?:node|bun|deno)\b/.test(text)) return;
  throw new RecipeError(
    `${path} is not a JavaScript, TypeScript, Vue, Svelte or Astro file, so its imports cannot be edited.`,
    {
      hint: "Use <Css> for a stylesheet, and <Text> for any other file.",
    },
  );
}

/** Whether the file has what is wanted, lacks it, or uses the name for something else. */
export function standingOf(
  text: string,
  path: string,
  wanted: Binding,
): "there" | "lacking" | "type" | "taken" {
  const source = openSource(text, path);
  const present = allImports(source);
  const { local } = wanted;
  if (present.some((found) => provides(found, wanted) && (local === undefined || found.local === local)))
    return "there";
  if (local === undefined || !declares(source, local)) return "lacking";
  return findBinding(present, wanted) ? "type" : "taken";
}

function usesRequire({ program, language, framework }: Script, isModule: boolean): boolean {
  const isTypeOnly = ({ isType }: Present): boolean => isType === true;
  const hasModuleSyntax = program.body.some((statement) => {
    if (statement.type === "ImportDeclaration") return statement.importKind !== "type";
    return statement.type.startsWith("Export");
  });
  if (framework || language.startsWith("m") || hasModuleSyntax) return false;
  const isCommonJs = !importsOf(program).every(isTypeOnly) || exportedConfig(program) !== undefined;
  return isCommonJs || (!isModule && program.sourceType !== "module");
}

export function isEsModule(text: string, path: string): boolean {
  return openSource(text, path).main?.program.sourceType === "module";
}

/** A statement that imports other names from the module, and can take one more. */
function siblingFor(script: Script, { from, isType = false }: Binding): Present | undefined {
  return importsOf(script.program).find((found) => {
    const { statement } = found;
    if (found.from !== from || !found.isListed) return false;
    if (statement.type === "ImportDeclaration") return (statement.importKind === "type") === isType;
    // A require() further down may run after the name is needed, and a rest would lose the new name.
    const hasRest = companionsOf(found).some(({ node }) => node.type === "RestElement");
    return !isType && !hasRest && leadingImports(script).includes(statement);
  });
}

function statementFor(script: Script, wanted: Binding, isRequire: boolean): string {
  const { from, imported, local, isType } = wanted;
  const style = styleIn(script);
  const source = printString(from, isRequire ? style.quote : plainQuote(style));
  const whole = imported === "*" && !isRequire ? `* as ${local}` : local;
  const clause = isNamed(wanted) ? `{ ${memberFor(wanted, isRequire)} }` : whole;
  if (isRequire) return `${clause ? `const ${clause} = ` : ""}require(${source})${style.semicolon}`;
  return `import ${isType ? "type " : ""}${clause ? `${clause} from ` : ""}${source}${style.semicolon}`;
}

function memberFor({ imported, local = "" }: Binding, isRequire: boolean): string {
  return imported === local ? local : `${imported}${isRequire ? ":" : " as"} ${local}`;
}

/** For a file that lacks the import, and has a script. `isModule` decides where the file itself does not tell. */
export function withImport(
  text: string,
  path: string,
  wanted: Binding,
  isModule: boolean,
  place: ImportPlace = {},
): string {
  const script = openSource(text, path).main as Script;
  const src = script.block?.attributes.get("src");
  if (src !== undefined)
    throw new RecipeError(`The script of ${path} is in another file, ${src}.`, {
      hint: "Give that as the file.",
    });
  if (wanted.isType && !script.language.includes("ts"))
    throw new RecipeError(`${path} is not TypeScript, so it cannot import the type ${wanted.local}.`, {
      hint: script.framework ? 'Give its script lang="ts", or leave out "type".' : 'Leave out "type".',
    });
  const sibling = isNamed(wanted) ? siblingFor(script, wanted) : undefined;
  if (!sibling)
    return withStatement(
      script,
      statementFor(script, wanted, !wanted.isType && usesRequire(script, isModule)),
      place,
    );
  const member = memberFor(wanted, sibling.statement.type !== "ImportDeclaration");
  return editNames(script, sibling, (list) => {
    const next = list.members.findIndex(({ key }) => key !== undefined && key === place.before);
    list.insert(next < 0 ? list.members.length : next, wanted.local, member, false);
  });
}

/** Undefined if the file does not have the import. */
export function withoutImport(text: string, path: string, wanted: Binding): string | undefined {
  const source = openSource(text, path);
  const isOwnKind = ({ isType }: Present): boolean => wanted.local !== undefined || !isType;
  const found = findBinding(allImports(source).filter(isOwnKind), wanted);
  return found ? withoutBinding(scriptOf(source, found), found, false) : withoutStray(text, path, wanted);
}

/** The first release took a component for JSX, and wrote its imports above the first tag. */
function withoutStray(text: string, path: string, wanted: Binding): string | undefined {
  const end = frameworkOf(path) ? text.search(/^[ \t]*</m) : -1;
  if (end <= 0) return undefined;
  try {
    const head = withoutImport(text.slice(0, end), `${path}.ts`, wanted);
    return head === undefined ? undefined : head + text.slice(end);
  } catch (error) {
    // It is the template's own text.
    if (error instanceof RecipeError) return undefined;
    throw error;
  }
}
