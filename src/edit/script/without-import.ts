import { RecipeError } from "../../core/problem.js";
import type { Binding } from "../steps.js";
import { findBinding, isSameExport, keyFor } from "./bindings.js";
import { withoutBinding } from "./names.js";
import { headOf, putBack } from "./put-back.js";
import { allImports, declares, isUnbound, openSource, scriptOf } from "./source.js";

/** All that it takes to put an import back. */
export interface Removal {
  binding: Binding;
  heads: string[];
  /** It stood in a component's other script, such as Svelte's module script. */
  isAside: boolean;
}

/** The imports of an export under any name or, with no export named, all those of the module. */
export function importsMatching(text: string, path: string, unwanted: Binding): Binding[] {
  const { from, imported } = unwanted;
  const matching = allImports(openSource(text, path)).filter((found) =>
    imported === undefined ? found.from === from : isSameExport(found, unwanted),
  );
  return matching.map((found) => ({ from, imported: found.imported, local: found.local }));
}

/** `original` is the file without the edits of any recipe. */
export function cutImport(
  text: string,
  path: string,
  binding: Binding,
  original: string,
): { text: string; removal: Removal } {
  const source = openSource(text, path);
  const found = allImports(source).findLast((other) => keyFor(other) === keyFor(binding));
  if (!found) throw new Error(`${path} does not import ${binding.from}.`);
  if (found.statement.type !== "ImportDeclaration" && found.isListed && found.local === undefined)
    throw new RecipeError(
      `${path} takes apart what it requires of ${binding.from} in a way that cannot be edited.`,
      {
        hint: "Remove that require() by hand.",
      },
    );
  const script = scriptOf(source, found);
  const before = openSource(original, path);
  const first = findBinding(allImports(before), binding);
  const heads = [...new Set([script, ...(first ? [scriptOf(before, first)] : [])].map(headOf))];
  return {
    text: withoutBinding(script, found, true),
    removal: { binding, heads, isAside: script !== source.main },
  };
}

export function usesUnbound(text: string, path: string, name: string): boolean {
  return isUnbound(openSource(text, path), name);
}

/** The new text, or why there is none. */
export function withImportBack(
  text: string,
  path: string,
  removal: Removal,
): { text: string } | "there" | "taken" | "no script" {
  const { binding, heads, isAside } = removal;
  const source = openSource(text, path);
  const { main, scripts } = source;
  const script = isAside ? scripts.find((other) => other !== main) : main;
  const copies = (code: string): number =>
    importsMatching(code, `head.${script?.language}`, binding).filter(({ local }) => local === undefined)
      .length;
  const isThere = findBinding(allImports(source), binding) !== undefined;
  // A module may have been imported twice for its side effects.
  if (isThere && !(script && binding.local === undefined && copies(headOf(script)) < copies(heads[0] ?? "")))
    return "there";
  if (binding.local !== undefined && declares(source, binding.local)) return "taken";
  return script ? { text: putBack(script, heads, keyFor(binding)) } : "no script";
}
