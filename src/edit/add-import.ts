import { textOrEmpty } from "../core/encoding.js";
import { sameJson } from "../core/json.js";
import { RecipeError } from "../core/problem.js";
import { isRefused } from "./claim.js";
import type { Draft } from "./draft.js";
import { editor } from "./editors.js";
import {
  ABSENT,
  type Binding,
  type ImportPlace,
  type ImportStep,
  left,
  type Reversal,
  REVERTED,
} from "./steps.js";

export interface ImportOptions extends ImportPlace {
  /** Decides between `import` and `require` where the file does not tell. */
  isModule?: boolean;
  /** Whether it is enough that the file imports the same export under this other name. By default it is not. */
  acceptsName?(name: string): boolean;
}

const FINDINGS = { there: "same", lacking: "nothing", type: "other", taken: "other" } as const;

/** How often the file uses a name in code that no edit put there. */
function ownUses(file: Draft, local: string | undefined): number {
  const { countUses } = editor("imports");
  if (local === undefined || countUses(file.text, file.path, local) === 0) return 0;
  return countUses(textOrEmpty(file.steps.withoutParts()), file.path, local);
}

/** Another edit may have removed the only import that showed it. */
function wasModule(file: Draft): boolean {
  const { isEsModule } = editor("imports");
  return isEsModule(file.text, file.path) || isEsModule(textOrEmpty(file.steps.withoutParts()), file.path);
}

function makeSureOfScript(file: Draft, { isType = false }: Binding): void {
  const made = editor("imports").withScript(file.text, file.path, isType);
  if (!made) return;
  for (const step of file.steps.earlier) if (step.kind === "script") file.steps.supersede(step);
  file.text = made.text;
  file.steps.add({ kind: "script", target: "script", opening: made.opening, isScaffolding: true });
}

/** Makes sure of an import, or of a `require`, in a script or in a Vue, Svelte or Astro component. */
export function addImport(file: Draft, binding: Binding, options: ImportOptions = {}): void {
  const { isModule = true, acceptsName } = options;
  const { checkHoldsImports, otherNames, standingOf, withImport } = editor("imports");
  const { path, steps } = file;
  const { from, local } = binding;
  checkHoldsImports(file.text, path);
  const standing = standingOf(file.text, path, binding);
  const isThere =
    standing === "there" || (acceptsName && otherNames(file.text, path, binding).some(acceptsName));
  const found = isThere ? "same" : FINDINGS[standing];
  const verdict = steps.claim({ target: `import ${from} ${local}`, value: binding, found });
  if (isThere || isRefused(verdict)) return;
  const earlier = steps.earlier.find(
    (step) => step.kind === "import" && sameJson({ ...step.binding, isType: binding.isType }, binding),
  );
  if (standing === "type" && earlier?.kind === "import" && earlier.binding.isType) {
    // The recipe has changed its own import of a type to one of the value.
    file.text = editor("imports").withoutImport(file.text, path, binding) ?? file.text;
    steps.takeBack([earlier]);
  } else if (standing === "type")
    throw new RecipeError(`${path} imports "${local}" only as a type, and the recipe needs its value.`, {
      hint: `Take the word "type" out of that import, then run again.`,
    });
  // The user's code relies on what the name means now, so no owner may replace that.
  else if (standing === "taken")
    throw new RecipeError(`${path} already uses the name "${local}" for something else.`, {
      hint: "Import it under another name.",
    });
  else if (earlier) {
    // It may stand where it has no effect, above a component's script.
    const withoutStray = editor("imports").withoutImport(file.text, path, binding);
    if (withoutStray === undefined) steps.supersede(earlier);
    else {
      file.text = withoutStray;
      steps.takeBack([earlier]);
    }
  }
  const uses = ownUses(file, local) || undefined;
  const prefersImport = isModule || wasModule(file);
  makeSureOfScript(file, binding);
  file.text = withImport(file.text, path, binding, prefersImport, options);
  steps.add({ kind: "import", binding, uses });
}

/** An import stays while code that came after it uses its name, unless its removal `isForced`. */
export function revertImport(file: Draft, { binding, uses = 0 }: ImportStep, isForced: boolean): Reversal {
  const { withoutImport, countUses } = editor("imports");
  const { local } = binding;
  const text = withoutImport(file.text, file.path, binding);
  if (text === undefined) return ABSENT;
  if (!isForced && local !== undefined && countUses(text, file.path, local) > uses)
    return left(`the import of ${local}`, "the file still uses it");
  file.text = text;
  return REVERTED;
}
