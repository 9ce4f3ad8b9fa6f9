import type { Draft } from "../draft.js";
import { likeliestCopy } from "../line-marks.js";
import { findAllLines, removeLines } from "../lines.js";
import { ABSENT, CHANGED_SINCE, KEPT_ELSEWHERE, left, type Reversal, REVERTED, type Step } from "../steps.js";
import { known } from "./candidates.js";
import { fillingsOf, type Found, locate } from "./locate.js";
import { isTextStep, type TextStep } from "./step.js";
import { type RawSplice, TextView, withLf } from "./text-view.js";

/** What puts a site's original back. Undefined if it has no place, or only another machine knows the original. */
export function restoring(view: TextView, step: TextStep, found: Found): RawSplice | undefined {
  const { site, range } = found;
  const stored = known(site.was);
  const was = stored ?? fillingsOf(view, found).get("$&");
  if (!range || was === undefined) return undefined;
  const { start, end } = range;
  const hasOwnEndings = stored !== undefined && view.eol === step.eol;
  const raw = hasOwnEndings ? was : view.writing(range, withLf(was)).raw;
  if (!site.isLines || start < end || raw === "") return { start, end, raw };
  // The end of the file may have changed since, and lines must not run together.
  if (!view.isLineStart(start)) return { start, end, raw: view.eol + raw.replace(/\r?\n$|\r$/, "") };
  return { start, end, raw: /[\r\n]$/.test(raw) || end === view.text.length ? raw : raw + view.eol };
}

function whyLeft({ state, site }: Found): string {
  if (state === "held") return KEPT_ELSEWHERE;
  if (state === "unclear") return "it cannot be told from a copy of it";
  return site.text === "" ? "the text around its place has been changed since" : CHANGED_SINCE;
}

function describe({ site }: Found): string {
  const beginning = (text = ""): string | undefined => text.trim().split(/\r?\n/)[0];
  // What is private is not shown.
  const [text, was] = [site.text, site.was].map((part) => (typeof part === "string" ? beginning(part) : ""));
  if (text) return `the text that begins "${text}"`;
  if (site.text !== "") return "the replaced text";
  return was ? `the removal of "${was}"` : "the removal of text";
}

function takeBack(view: TextView, step: TextStep): { result: TextView; reversal: Reversal } {
  // Lines that have been put back elsewhere are not to be there twice.
  const isBack = ({ site: { was } }: Found): boolean =>
    step.kind === "cut" &&
    findAllLines(view.text, step.edit[0] ?? "").length >= step.sites.length &&
    was !== "";
  const open = locate(view, step).filter((found) => found.state !== "undone" && !isBack(found));
  const splices = open.map((found) => (found.state === "held" ? restoring(view, step, found) : undefined));
  const stuck = open.find((_, index) => !splices[index]);
  const result = view.spliced(splices.filter((splice) => splice !== undefined));
  if (stuck) return { result, reversal: left(describe(stuck), whyLeft(stuck)) };
  return { result, reversal: open.length > 0 || step.sites.length === 0 ? REVERTED : ABSENT };
}

/** The text as it was before these steps, as far as they are edits of text and can be taken back. */
export function beneath(view: TextView, later: Step[]): TextView {
  return later.reduceRight((current, step) => {
    if (isTextStep(step)) return takeBack(current, step).result;
    const { path, raw } = current;
    const lines = step.kind === "lines" && likeliestCopy(raw, findAllLines(raw, step.text), step);
    return lines ? new TextView(path, removeLines(raw, lines)) : current;
  }, view);
}

/** Whether taking the step back ahead of the later ones ends in the same text as taking it back after them. */
export function canGoFirst(view: TextView, step: TextStep, later: Step[]): boolean {
  const bare = beneath(view, later);
  return bare === view || beneath(takeBack(view, step).result, later).raw === takeBack(bare, step).result.raw;
}

export function revertText(file: Draft, step: TextStep, later: Step[]): Reversal {
  const view = new TextView(file.path, file.text);
  const [site] = step.sites;
  if (site && !canGoFirst(view, step, later))
    return left(describe({ site, state: "lost" }), "a later edit builds on it");
  const { result, reversal } = takeBack(view, step);
  file.text = result.raw;
  return reversal;
}
