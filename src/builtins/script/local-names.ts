// A recipe calls an import by one name, and the file may have it under another.
import { type Binding, isCode } from "../../edit.js";
import type { Context } from "../../provider.js";

export { inLocalNames } from "../../edit.js";

export interface ImportProps {
  from: string;
  default?: string | undefined;
  named?: string[] | undefined;
  namespace?: string | undefined;
  type?: boolean | undefined;
  absent?: boolean | undefined;
}

/** The built-in edits that write their code in the file's own names. */
const RENAMING = new Set(["JsConfig", "JsWrap", "JsxWrap", "GatsbyPlugin", "GatsbySiteMetadata"]);

export function bindingsOf({ from, default: main, named = [], namespace, type }: ImportProps): Binding[] {
  const names = [
    ...(main ? [`default as ${main}`] : []),
    ...(namespace ? [`* as ${namespace}`] : []),
    ...named,
  ];
  if (names.length === 0) return [{ from }];
  return names.map((name) => ({
    from,
    imported: name.split(" as ")[0],
    local: name.split(" as ").at(-1),
    isType: type,
  }));
}

function textsIn(value: unknown, isOnlyCode: boolean): string[] {
  if (isCode(value)) return [value.$code];
  if (typeof value === "string") return isOnlyCode ? [] : [value];
  const inner = typeof value === "object" && value !== null ? Object.values(value) : [];
  return inner.flatMap((item) => textsIn(item, isOnlyCode));
}

function mentions(texts: string[], name: string | undefined): boolean {
  return texts.some((text) => text.split(/[^\p{L}\d_$]+/u).some((word) => word === name));
}

/** For a definition's `load`: what the `<JsImport>`s of a file declare, of the names in the code of a value. */
export function importsMentioned(context: Context, path: string, value: unknown): Binding[] | undefined {
  const code = typeof value === "string" ? [value] : textsIn(value, true);
  if (code.length === 0) return undefined;
  const mentioned = context
    .editsOf(path)
    .filter(({ type, isBuiltIn }) => type === "JsImport" && isBuiltIn)
    .flatMap(({ props }) => bindingsOf(props as unknown as ImportProps))
    .filter(({ local }) => mentions(code, local));
  const distinct = mentioned.filter(
    ({ local }, index) => mentioned.findIndex((other) => other.local === local) === index,
  );
  return distinct.length > 0 ? distinct : undefined;
}

/** Whether every edit of the file can do with `name` in the place of the recipe's name for an import. */
export function canStandFor(context: Context, path: string, name: string, { local }: Binding): boolean {
  const edits = context.editsOf(path).filter(({ isDeclared }) => isDeclared);
  return edits.every(({ type, props, isBuiltIn }) => {
    // The props do not tell what a custom edit writes, nor one that reads it from a file.
    if (!isBuiltIn || props["src"] !== undefined) return false;
    if (type === "JsImport") return true;
    if (!RENAMING.has(type)) return !mentions(textsIn({ ...props, file: undefined }, false), local);
    const code = textsIn(props, true);
    const isTag =
      (type === "JsxWrap" && props["with"] === local) || code.some((text) => text.includes(`<${local}`));
    if (isTag && /^[a-z]/.test(name)) return false;
    // A function in the code may give the file's name another meaning.
    return !code.some((text) => /=>|\)\s*\{/.test(text) && mentions([text], local) && mentions([text], name));
  });
}
