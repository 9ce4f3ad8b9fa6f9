// What replacing, patching and removing have in common: the claim, the earlier steps, and the new one.
import { sha256 } from "../../core/hash.js";
import { isRecipeError, RecipeError } from "../../core/problem.js";
import { reveal } from "../../core/secrets.js";
import { type Claim, isRefused } from "../claim.js";
import type { Draft } from "../draft.js";
import type { Range } from "../lines.js";
import type { Step, StepLog } from "../steps.js";
import { secretsIn } from "../unseal.js";
import { known, shapeOf } from "./candidates.js";
import { fillingsOf, type Found, locate } from "./locate.js";
import { applySplices, type Piece, type Splice, textOf } from "./record.js";
import { beneath, canGoFirst, restoring } from "./revert.js";
import { isTextStep, type Site, type TextStep } from "./step.js";
import { TextView, withLf } from "./text-view.js";

export interface TextEdit {
  kind: TextStep["kind"];
  /** All that was asked for. The first entry is what is looked for. */
  edit: string[];
  /** It also applies to matches that turn up later. */
  isForAll: boolean;
  /**
   * The changes that the text needs: none if the edit is there already. It throws if it does not fit. `settled` is
   * given if the edit has been made before, and holds the ranges that it must leave alone.
   */
  splicesIn(view: TextView, settled?: Range[]): Splice[];
  /** The new text for a site whose original is not known, from what fills its holes. */
  rewrite?(fillings: Map<string, string>): Piece[] | undefined;
}

const usedLogs = new WeakSet<StepLog>();

function attempt(work: () => Splice[]): Splice[] | RecipeError {
  try {
    return work();
  } catch (error) {
    if (isRecipeError(error)) return error;
    throw error;
  }
}

function isNothing(splices: Splice[] | RecipeError): boolean {
  return Array.isArray(splices) && splices.length === 0;
}

function hasUnknownOriginal(step: Step): boolean {
  return isTextStep(step) && step.sites.some(({ was }) => known(was) === undefined);
}

class TextEditor {
  private view: TextView;
  private readonly steps: StepLog;
  private readonly others: Step[];

  constructor(
    private readonly file: Draft,
    private readonly wanted: TextEdit,
  ) {
    this.view = new TextView(file.path, file.text);
    this.steps = file.steps;
    this.others = file.steps.others();
  }

  /** The resource has no step yet. */
  begin(): boolean {
    const { view, wanted, others } = this;
    const splices = attempt(() => wanted.splicesIn(view));
    // It may have been found in place, before another edit went on from there.
    const isBuiltOn = (): boolean => isNothing(attempt(() => wanted.splicesIn(beneath(view, others))));
    if (Array.isArray(splices) ? splices.length === 0 : isBuiltOn()) return this.claim({ found: "same" });
    if (!this.claim({ found: "nothing", takesYours: this.takesYours(splices) })) return false;
    this.add(splices);
    return true;
  }

  /** The same edit has been made before. */
  keepUp(own: TextStep[]): boolean {
    const { wanted } = this;
    const faults = own.flatMap((step) => this.faultsOf(step));
    const mendable = faults.filter(({ site, range }) => range && known(site.text) !== undefined);
    const mended = this.view.spliced(
      mendable.flatMap(({ site, range }) => (range ? this.view.writing(range, known(site.text) ?? "") : [])),
    );
    const gone = new Set(faults.filter((found) => !mendable.includes(found)).map(({ site }) => site));
    const splices =
      wanted.isForAll || gone.size > 0
        ? attempt(() => wanted.splicesIn(mended, this.settledIn(mended, own)))
        : [];
    if (mendable.length === 0 && isNothing(splices)) return this.claim({ found: "same" });

    const changed = faults.find(({ state }) => state === "changed");
    const isChanged = changed !== undefined || (!Array.isArray(splices) && this.file.exists);
    const takesYours = this.takesYours(splices) || mendable.some(({ site }) => this.tookYours(site));
    const current = changed?.range && this.view.slice(changed.range);
    if (!this.claim({ found: isChanged ? "other" : "nothing", current, takesYours })) return false;
    this.write(mended);
    for (const step of own) this.keepSites(step, (site) => !gone.has(site) || isNothing(splices));
    this.add(splices);
    return true;
  }

  /** The recipe asks for something else now. */
  update(own: TextStep[]): boolean {
    const faults = own.flatMap((step) => this.faultsOf(step));
    const isChanged = faults.some(
      ({ state }) => state === "changed" || (state === "lost" && !this.wanted.isForAll),
    );
    if (!this.claim({ found: isChanged ? "other" : "own" })) return false;
    const rewritten = own.toReversed().flatMap((step) => this.withdraw(step) ?? []);
    const settled = rewritten.length > 0 ? this.settledIn(this.view, rewritten) : undefined;
    if (!settled || this.wanted.isForAll) this.add(this.wanted.splicesIn(this.view, settled));
    return true;
  }

  /** Takes an outdated step back. Where its originals are not known, it is changed in place and returned. */
  private withdraw(step: TextStep): TextStep | undefined {
    const { view, wanted } = this;
    const found = locate(view, step).filter(({ state }) => state !== "undone" && state !== "lost");
    const refusal = (why: string, hint: string): RecipeError =>
      new RecipeError(`The earlier edit of ${view.path} cannot be updated, because ${why}.`, { hint });
    if (!canGoFirst(view, step, this.after(step)))
      throw refusal(
        "a later edit builds on it",
        "Remove that edit or destroy its recipe, and run this again.",
      );
    const originals = found.flatMap((site) => restoring(view, step, site) ?? []);
    if (originals.length === found.length) {
      this.write(view.spliced(originals));
      this.keepSites(step, () => false);
      return undefined;
    }
    const splices = found.flatMap((held): Splice[] => {
      const pieces = step.edit[0] === wanted.edit[0] && wanted.rewrite?.(fillingsOf(view, held));
      return pieces && held.range ? [{ ...held.range, pieces, was: held.site.was }] : [];
    });
    if (splices.length < found.length) {
      const isUnclear = found.some(({ state }) => state === "unclear");
      throw isUnclear
        ? refusal("it cannot be told from a copy of it", "Put the original text back, and run this again.")
        : refusal("what it replaced was kept only on another machine", "Run the recipe there.");
    }
    const amended = { ...this.stepFor(splices), order: (step as Step).order };
    this.steps.amend(step, amended);
    return amended;
  }

  /** The sites that no longer hold, and not because of a later edit. */
  private faultsOf(step: TextStep): Found[] {
    const holds = (found: Found | undefined): boolean =>
      found?.state === "held" || found?.state === "unclear";
    const all = locate(this.view, step);
    if (all.every(holds)) return [];
    const later = this.after(step);
    const bare = locate(beneath(this.view, later), step);
    const isHidden = (found: Found): boolean => !holds(found) && this.liesUnderUnknown(found, later);
    return all.filter((found, index) => !holds(found) && !holds(bare[index]) && !isHidden(found));
  }

  /** On a clone, a later edit whose original is private cannot be taken back to see what it covers. */
  private liesUnderUnknown({ range }: Found, later: Step[]): boolean {
    const covers = this.heldRanges(this.view, later.filter(hasUnknownOriginal));
    return covers.some(({ start, end }) => !range || (start <= range.end && range.start <= end));
  }

  private after({ order = 0 }: Step): Step[] {
    return this.others.filter((other) => (other.order ?? 0) > order);
  }

  private heldRanges(view: TextView, steps: Step[]): Range[] {
    const found = steps.filter(isTextStep).flatMap((step) => locate(view, step));
    return found.flatMap(({ state, range }) => (state === "held" ? [range] : []));
  }

  private settledIn(view: TextView, own: TextStep[]): Range[] {
    return this.heldRanges(view, [...own, ...own.slice(0, 1).flatMap((step) => this.after(step))]);
  }

  private tookYours({ was, text }: Pick<Site, "was" | "text">): boolean {
    const taken = withLf(reveal(was) ?? "").trim();
    const wrote = (step: Step): boolean =>
      isTextStep(step)
        ? step.sites.some((site) => shapeOf(site).some((piece) => `${piece}`.includes(taken)))
        : step.kind === "lines" && withLf(step.text).includes(taken);
    return !known(text)?.includes(taken) && !this.others.some(wrote);
  }

  private takesYours(splices: Splice[] | RecipeError): boolean {
    return (
      Array.isArray(splices) &&
      splices.some(({ was, pieces }) => this.tookYours({ was, text: textOf(pieces) }))
    );
  }

  private claim(claim: Omit<Claim, "target" | "value">): boolean {
    const verdict = this.steps.claim({ target: "text", value: this.wanted.edit, ...claim });
    return claim.found === "same" || !isRefused(verdict);
  }

  private write(view: TextView): void {
    this.view = view;
    this.file.text = view.raw;
  }

  private keepSites(step: TextStep, stays: (site: Site) => boolean): void {
    const amended = { ...step, sites: step.sites.filter(stays) };
    this.steps.amend(step, amended);
    if (amended.sites.length === 0) this.steps.takeBack([amended]);
  }

  private add(splices: Splice[] | RecipeError): void {
    if (!Array.isArray(splices)) throw splices;
    if (splices.length > 0) this.steps.add(this.stepFor(splices));
  }

  private stepFor(splices: Splice[]): TextStep {
    const { steps, wanted } = this;
    const { result, sites } = applySplices(this.view, splices, (text) => steps.conceal(text));
    this.write(result);
    // Only the text can tell whether one such step lies on another, so no two share a target.
    const taken = new Set([...steps.earlier, ...this.others].filter(isTextStep).map(({ target }) => target));
    const name = sha256(wanted.edit.map((part) => steps.conceal(part)).join("\n")).slice(0, 8);
    let serial = 1;
    while (taken.has(`text ${name} ${serial}`)) serial++;
    return { kind: wanted.kind, target: `text ${name} ${serial}`, edit: wanted.edit, eol: result.eol, sites };
  }
}

/** Returns false if the user's version of the text wins. */
export function makeEdit(file: Draft, wanted: TextEdit): boolean {
  // A second call would take the first one's step for an outdated one of its own.
  if (usedLogs.has(file.steps))
    throw new RecipeError(
      "One resource can call only one of replaceText, applyPatch and removeLines, once.",
      {
        hint: "Give each edit an element of its own, or put them all in one patch.",
      },
    );
  usedLogs.add(file.steps);
  const editor = new TextEditor(file, wanted);
  const own = file.steps.earlier.filter(isTextStep);
  if (own.length === 0) return editor.begin();
  const isCurrent = ({ edit }: TextStep): boolean => secretsIn(edit, wanted.edit) !== undefined;
  return own.every(isCurrent) ? editor.keepUp(own) : editor.update(own);
}
