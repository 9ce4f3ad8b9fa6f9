// Finds what an entry's step wrote, in whichever layout it is now, and takes it back.
import { isSealed, reveal } from "../../core/secrets.js";
import { ABSENT, CHANGED_SINCE, KEPT_ELSEWHERE, left, type Reversal, REVERTED } from "../steps.js";
import { winnerOf } from "./cascade.js";
import { plainComment, removeWithCompany } from "./company.js";
import { classesOf, describeEntry, fingerprintOf, isApply } from "./meaning.js";
import { commentsIn } from "./parse.js";
import type { EntryStep } from "./step.js";
import type { Stylesheet } from "./stylesheet.js";
import { type CssNode, sourceOf } from "./tree.js";

export function areSame(first: CssNode[], second: CssNode[]): boolean {
  return first.map(fingerprintOf).join("\n") === second.map(fingerprintOf).join("\n");
}

/** Each run of peers that is the same as these nodes. */
export function copiesAmong(peers: CssNode[], nodes: CssNode[]): CssNode[][] {
  return peers
    .map((_, start) => peers.slice(start, start + nodes.length))
    .filter((run) => areSame(run, nodes));
}

/** The step's nodes as it wrote them, or else the node that has been made of them. */
export function findWritten(
  sheet: Stylesheet,
  step: EntryStep,
): { own?: CssNode[] | undefined; changed?: CssNode | undefined } {
  const written = sheet.nodesOf(step.value);
  const [model] = written;
  if (!model) return {};
  const peers = sheet.peersOf(model, step.within);
  const own = copiesAmong(peers, written)[step.twins ?? 0];
  if (own || peers.length <= (step.others ?? 0)) return { own };
  if (!isApply(model)) return { changed: winnerOf(peers) };
  const sharesClass = (peer: CssNode): boolean =>
    classesOf(peer).some((name) => classesOf(model).includes(name));
  return { changed: peers.slice(step.others).find(sharesClass) };
}

/** Whether the nodes hold a comment that the step did not write. */
export function holdsComment(sheet: Stylesheet, nodes: CssNode[], step: EntryStep): boolean {
  const commentsOf = (sources: string[]): string[] =>
    sources.flatMap((source) => commentsIn(source, sheet.dialect)).map(plainComment);
  const written = commentsOf(step.value);
  return commentsOf(nodes.map(sourceOf)).some((comment) => !written.includes(comment));
}

export function revertEntry(sheet: Stylesheet, step: EntryStep): Reversal {
  if (isSealed(step)) return left(step.target, "it holds a secret that was known only on another machine");
  const { own, changed } = findWritten(sheet, step);
  const found = own?.[0] ?? changed;
  if (!found) return ABSENT;
  const what = describeEntry(found, step.within);
  if (!own) return left(what, CHANGED_SINCE);
  if (holdsComment(sheet, own, step)) return left(what, "a comment has been added inside it");
  if (step.was === undefined) {
    removeWithCompany(sheet, own, step);
    return REVERTED;
  }
  const original = reveal(step.was);
  if (original === undefined) return left(what, KEPT_ELSEWHERE);
  sheet.replace(own, sheet.nodesOf([original]));
  return REVERTED;
}
