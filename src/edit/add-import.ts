import { tryDecode } from "../core/encoding.js";
import { sameJson } from "../core/json.js";
import { RecipeError } from "../core/problem.js";
import { type Finding, isRefused } from "./claim.js";
import type { Draft } from "./draft.js";
import { editor } from "./editors.js";
import { ABSENT, type Binding, type ImportStep, left, type Reversal, REVERTED } from "./steps.js";

/** How often the file uses a name in code that no edit put there. */
function ownUses(file: Draft, local: string | undefined): number {
  const { countUses } = editor("imports");
  if (local === undefined || countUses(file.text, file.path, local) === 0) return 0;
  const bytes = file.steps.withoutParts();
  return countUses((bytes && tryDecode(bytes)?.text) ?? "", file.path, local);
}

function findingIn(file: Draft, withImport: string | undefined): Finding {
  if (withImport === undefined) return "other";
  return withImport === file.text ? "same" : "nothing";
}

export interface ImportOptions {
  /** Decides between `import` and `require` where the file does not tell. */
  isModule?: boolean;
  /** Whether it is enough that the file imports the same export under this other name. By default it is not. */
  acceptsName?(name: string): boolean;
}

/** Makes sure of an import, or of a `require`. */
export function addImport(file: Draft, binding: Binding, options: ImportOptions = {}): void {
  const { isModule = true, acceptsName } = options;
  const { otherNames, withImport } = editor("imports");
  const isSatisfied = acceptsName && otherNames(file.text, file.path, binding).some(acceptsName);
  const text = isSatisfied ? file.text : withImport(file.text, file.path, binding, isModule);
  const found = findingIn(file, text);
  const { from, local } = binding;
  const verdict = file.steps.claim({ target: `import ${from} ${local}`, value: binding, found });
  if (found === "same" || isRefused(verdict)) return;
  // The user's code relies on what the name means now, so no owner may replace that.
  if (text === undefined)
    throw new RecipeError(`${file.path} already uses the name "${local}" for something else.`, {
      hint: "Import it under another name.",
    });
  const uses = ownUses(file, binding.local) || undefined;
  const earlier = file.steps.earlier.find(
    (step) => step.kind === "import" && sameJson(step.binding, binding),
  );
  if (earlier) file.steps.supersede(earlier);
  file.text = text;
  file.steps.add({ kind: "import", binding, uses });
}

/** An import stays while code that came after it uses its name, unless its removal `isForced`. */
export function revertImport(file: Draft, { binding, uses = 0 }: ImportStep, isForced: boolean): Reversal {
  const { withoutImport, hasImport, countUses } = editor("imports");
  const { local, from } = binding;
  if (!hasImport(file.text, file.path, binding)) return ABSENT;
  const what = `the import of ${local ?? from}`;
  const text = withoutImport(file.text, file.path, binding);
  if (text === file.text) return left(what, "its statement imports other names too");
  if (!isForced && local !== undefined && countUses(text, file.path, local) > uses)
    return left(what, "the file still uses it");
  file.text = text;
  return REVERTED;
}
