import { textOrEmpty } from "../../core/encoding.js";
import { RecipeError } from "../../core/problem.js";
import { privately, reveal } from "../../core/secrets.js";
import { isRefused } from "../claim.js";
import type { Draft } from "../draft.js";
import { editor } from "../editors.js";
import { ABSENT, type Binding, KEPT_ELSEWHERE, left, type Reversal, REVERTED, targetOf } from "../steps.js";
import type { UnimportStep } from "./step.js";
import type { Removal } from "./without-import.js";

interface FileReader {
  readFile(path: string): Buffer | undefined;
}

function targetFor(binding: Binding): string {
  return targetOf({ kind: "import", binding }) ?? "";
}

/** The planner applies the edits once more to their result, so this sees the file as the whole plan leaves it. */
function checkUnused(file: Draft, unwanted: Binding, context: FileReader): void {
  const { importsMatching, usesUnbound } = editor("imports");
  const { path, text } = file;
  const before = textOrEmpty(context.readFile(path));
  if (before === text) return;
  const hasRemoved = file.steps.earlier.some(({ kind }) => kind === "unimport");
  const versions = hasRemoved ? [before, textOrEmpty(file.steps.withoutParts())] : [before];
  for (const { local } of versions.flatMap((version) => importsMatching(version, path, unwanted))) {
    if (local === undefined || !usesUnbound(text, path, local) || usesUnbound(before, path, local)) continue;
    throw new RecipeError(
      `${path} still uses "${local}", so its import from ${unwanted.from} cannot be removed. Remove those uses too, in the recipe or by hand.`,
    );
  }
}

function removeOne(file: Draft, binding: Binding): void {
  const { cutImport, withoutImport } = editor("imports");
  const { path, steps } = file;
  const target = targetFor(binding);
  const earlier = steps.earlier.findLast((step) => targetOf(step) === target);
  if (earlier?.kind === "import") {
    // The resource added it itself. It goes now, even if the code that uses it goes later in the plan.
    file.text = withoutImport(file.text, path, binding) ?? file.text;
    return steps.takeBack(steps.earlier.filter((step) => step === earlier || step.kind === "script"));
  }
  const { text, removal } = cutImport(file.text, path, binding, textOrEmpty(steps.withoutParts()));
  if (earlier) steps.supersede(earlier);
  file.text = text;
  steps.add({ kind: "unimport", target, from: binding.from, was: privately(JSON.stringify(removal)) });
}

/**
 * Makes sure that an export is not imported, under any name. With no `imported`, nothing of the module is. The plan is
 * refused if the file still uses the name after all its edits.
 */
export function removeImport(file: Draft, unwanted: Binding, context: FileReader): void {
  const { checkHoldsImports, importsMatching } = editor("imports");
  const { path, text, steps } = file;
  checkHoldsImports(text, path);
  const present = importsMatching(text, path, unwanted);
  const own = new Set(steps.earlier.filter(({ kind }) => kind === "import").map(targetOf));
  const found = present.every((binding) => own.has(targetFor(binding))) ? "own" : "other";
  const verdict = steps.claim({
    target: `no import ${unwanted.from} ${unwanted.imported}`,
    value: null,
    name: `the import of ${unwanted.local ?? unwanted.from}`,
    found: present.length === 0 ? "same" : found,
  });
  if (present.length === 0) checkUnused(file, unwanted, context);
  else if (!isRefused(verdict)) for (const binding of present.toReversed()) removeOne(file, binding);
}

export function revertUnimport(file: Draft, { from, was }: UnimportStep): Reversal {
  const what = `the removal of the import from ${from}`;
  const removal = was && reveal(was);
  if (removal === undefined) return left(what, KEPT_ELSEWHERE);
  const result = editor("imports").withImportBack(file.text, file.path, JSON.parse(removal) as Removal);
  if (result === "there") return ABSENT;
  if (result === "taken") return left(what, "the file now uses its name for something else");
  if (result === "no script") return left(what, "its script is gone");
  file.text = result.text;
  return REVERTED;
}
