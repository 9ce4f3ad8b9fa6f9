// What replacing, patching and removing have in common: the claim, the earlier steps, and the new one.
import { sha256 } from "../../core/hash.js";
import { isRecipeError, RecipeError } from "../../core/problem.js";
import { type Claim, isRefused } from "../claim.js";
import type { Draft } from "../draft.js";
import type { Range } from "../lines.js";
import type { Step, StepLog } from "../steps.js";
import { secretsIn } from "../unseal.js";
import { known } from "./candidates.js";
import { fillingsOf, type Found, locate } from "./locate.js";
import { faultsOf, isTakenFromUser, madeAfter, settledRanges } from "./other-steps.js";
import { applySplices, type Piece, type Splice, textOf } from "./record.js";
import { beneath, canGoFirst, restoring } from "./revert.js";
import { isTextStep, type Site, type TextStep } from "./step.js";
import { TextView } from "./text-view.js";

export interface TextEdit {
  kind: TextStep["kind"];
  /** All that was asked for. The first entry is what is looked for. */
  edit: string[];
  /** It also applies to matches that turn up later. */
  isForAll: boolean;
  /** It is made once, and gives up each site that the user or another edit changes afterwards. */
  isYielding?: boolean;
  /**
   * The changes that the text needs: none if the edit is there already. It throws if it does not fit. `settled` is
   * given if the edit has been made before, and finds the ranges that it must leave alone.
   */
  splicesIn(view: TextView, settled?: () => Range[]): Splice[];
  /** The new text for a site whose original is not known, from what fills its holes. */
  rewrite?(fillings: Map<string, string>): Piece[] | undefined;
}

type Finding = Omit<Claim, "target" | "value">;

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
    if (!this.claim(this.finding("nothing", splices))) return false;
    this.add(splices);
    return true;
  }

  /** The same edit has been made before. */
  keepUp(own: TextStep[]): boolean {
    const { wanted } = this;
    const faults = own.flatMap((step) => faultsOf(this.view, step, this.others));
    if (wanted.isYielding) return this.giveUp(own, faults);
    const mendable = faults.filter(({ site, range }) => range && known(site.text) !== undefined);
    const mended = this.view.spliced(
      mendable.flatMap(({ site, range }) => (range ? this.view.writing(range, known(site.text) ?? "") : [])),
    );
    const gone = new Set(faults.filter((found) => !mendable.includes(found)).map(({ site }) => site));
    const splices =
      wanted.isForAll || gone.size > 0
        ? attempt(() => wanted.splicesIn(mended, () => settledRanges(mended, own, this.others)))
        : [];
    if (mendable.length === 0 && isNothing(splices)) return this.claim({ found: "same" });

    const changed = faults.filter(({ state }) => state === "changed");
    const isChanged = changed.length > 0 || (!Array.isArray(splices) && this.file.exists);
    const finding = this.finding("nothing", splices);
    finding.takesYours ||= mendable.some(({ site }) => isTakenFromUser(site, this.others));
    if (!(isChanged ? this.claimOver(changed) : this.claim(finding))) return false;
    this.write(mended);
    for (const step of own) this.keepSites(step, (site) => !gone.has(site) || isNothing(splices));
    this.add(splices);
    return true;
  }

  /** A step stays even with no site, or the next run would make the edit again. */
  private giveUp(own: TextStep[], faults: Found[]): boolean {
    for (const step of own) {
      const sites = step.sites.filter((site) => !faults.some((fault) => fault.site === site));
      if (sites.length < step.sites.length) this.steps.amend(step, { ...step, sites });
    }
    return this.claim({ found: "same" });
  }

  /** The recipe asks for something else now. */
  update(own: TextStep[]): boolean {
    const faults = own.flatMap((step) => faultsOf(this.view, step, this.others));
    const changed = faults.filter(
      ({ state }) => state === "changed" || (state === "lost" && !this.wanted.isForAll),
    );
    if (!(changed.length > 0 ? this.claimOver(changed) : this.claim(this.finding("own", [])))) return false;
    const rewritten = own.toReversed().flatMap((step) => this.withdraw(step) ?? []);
    const settled = rewritten.length > 0 ? () => settledRanges(this.view, rewritten, this.others) : undefined;
    if (!settled || this.wanted.isForAll) this.add(this.wanted.splicesIn(this.view, settled));
    return true;
  }

  /** Takes an outdated step back. Where its originals are not known, it is changed in place and returned. */
  private withdraw(step: TextStep): TextStep | undefined {
    const { view, wanted } = this;
    const found = locate(view, step).filter(({ state }) => state !== "undone" && state !== "lost");
    const refusal = (why: string, hint: string): RecipeError =>
      new RecipeError(`The earlier edit of ${view.path} cannot be updated, because ${why}.`, { hint });
    if (!canGoFirst(view, step, madeAfter(step, this.others)))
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

  /** Text that is to be replaced is in nobody's way. The user's lines that must be absent are their own value. */
  private finding(usual: "nothing" | "own", planned: Splice[] | RecipeError): Finding {
    const { kind, edit } = this.wanted;
    const splices = kind === "cut" ? this.wanted.splicesIn(this.view) : planned;
    const takesYours =
      Array.isArray(splices) &&
      splices.some(({ was, pieces }) => isTakenFromUser({ was, text: textOf(pieces) }, this.others));
    if (kind !== "cut" || !takesYours) return { found: usual, takesYours };
    return { found: "other", current: edit, name: "the text", mustBeAbsent: true };
  }

  private claim(claim: Finding): boolean {
    const { kind, edit } = this.wanted;
    // Other lines to remove are another place, and not another value for the same one.
    const target = kind === "cut" ? `no text ${edit.join("\n")}` : "text";
    const verdict = this.steps.claim({ target, value: edit, ...claim });
    return claim.found === "same" || !isRefused(verdict);
  }

  /** The user has their own version of these sites. */
  private claimOver(changed: Found[]): boolean {
    const current = changed.map(({ range }) => (range ? this.view.slice(range) : "…")).join("\n");
    return this.claim({ found: "other", current, takesYours: changed.length > 0 });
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
