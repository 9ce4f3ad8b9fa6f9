// The CSS editor. It and postcss are loaded only when a stylesheet is edited.
import type { Draft } from "../draft.js";
import type { Reversal, Step } from "../steps.js";
import { type Entry, entriesIn } from "./content.js";
import { EntryWriter } from "./entry-writer.js";
import { targetFor } from "./meaning.js";
import { revertScaffolding } from "./scaffolding.js";
import type { CssOptions, CssStep } from "./step.js";
import { openCss } from "./stylesheet.js";
import { revertEntry } from "./written.js";

function isCssStep(step: Step): step is CssStep {
  return step.kind === "css";
}

/** Every block that an entry lies in, and the file itself. */
function holdersOf({ within }: Entry): string[][] {
  return [within, ...within.map((_, length) => within.slice(0, length))];
}

/** Takes back what the resource wrote for entries that it no longer has, and the blocks that only those needed. */
function takeBackOutdated(file: Draft, entries: Entry[]): void {
  const { steps } = file;
  // On another clone, a step has the name of a secret in its place.
  const wanted = new Set(entries.flatMap(({ target }) => [target, steps.conceal(target)]));
  const needed = new Set(entries.flatMap(holdersOf).map(targetFor));
  const isOutdated = (step: CssStep): boolean =>
    step.part === "entry" ? !wanted.has(step.target) : !needed.has(targetFor(step.within));
  const tried = new Set<CssStep>();
  // Taking a step back may lay bare an older one for the same target.
  for (;;) {
    const outdated = steps.earlier.filter(isCssStep).filter((step) => isOutdated(step) && !tried.has(step));
    if (outdated.length === 0) return;
    for (const step of outdated) tried.add(step);
    steps.takeBack(outdated);
  }
}

export function mergeCss(file: Draft, content: string, options: CssOptions): void {
  const sheet = file.document(openCss);
  const entries = entriesIn(content, sheet.dialect, file);
  takeBackOutdated(file, entries);
  const earlier = new Map(file.steps.earlier.filter(isCssStep).map((step) => [step.target, step]));
  const pending = new Set(entries.map(({ target }) => target));
  for (const entry of entries) {
    pending.delete(entry.target);
    new EntryWriter(file, sheet, entry, earlier, options).write((target) => pending.has(target));
  }
}

export function revertCssStep(file: Draft, step: CssStep): Reversal {
  const sheet = file.document(openCss);
  return step.part === "entry" ? revertEntry(sheet, step) : revertScaffolding(sheet, step);
}
