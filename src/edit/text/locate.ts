// Finds out what has become of each site of a step.
import { groupBy } from "../../core/collections.js";
import { letterPairs, SIMILAR, similarity } from "../../core/similarity.js";
import type { Range } from "../lines.js";
import { type Candidate, Candidates, known, shapeOf } from "./candidates.js";
import { contains } from "./copies.js";
import { isWorded, likeness, sharesNearest } from "./places.js";
import type { Site, TextStep } from "./step.js";
import { type TextView, withLf } from "./text-view.js";

/** The place holds what the step wrote, or what it replaced, or a third text. */
type Content = "held" | "undone" | "changed";

/** It is `unclear` if several places hold its text, and nothing tells which is the step's. */
export type Found = { site: Site } & (
  { state: Content; range: Range } | { state: "unclear" | "lost"; range?: undefined }
);

interface Option {
  state: Content;
  range: Range;
  score: number;
}

/** So much of a place must be left for it to be known. All of one side is enough. */
const LEAST_LIKENESS = 0.4;
export const MANY_SITES = 200;

function scored(site: Site, state: Content, candidates: Candidate[]): Option[] {
  return candidates.map((range) => ({ state, range, score: likeness(site, range.place) }));
}

function isLikely({ score }: Option): boolean {
  return score >= LEAST_LIKENESS;
}

function isBetweenNeighbours(site: Site): (candidate: Candidate) => boolean {
  return ({ place }) => sharesNearest(site, place, site.isLines ? 1 : 2);
}

function gapOptions({ places }: Candidates, site: Site, gaps: Candidate[]): Option[] {
  const { above, below, depth = 0 } = site;
  // A formatter joins what is left of a list into one line, and then no gap between lines is inside it.
  const isInSameBrackets = ({ start, place }: Candidate): boolean => {
    const touching = Number(place.above[0] === above[0]) + Number(place.below[0] === below[0]);
    return touching === 2 || (places.depthAt(start) === depth && (depth === 0 || touching === 1));
  };
  const possible = site.isLines ? gaps.filter(isInSameBrackets) : gaps;
  const likely = scored(site, "held", possible).filter(isLikely);
  // The start of the file is a weak mark, so a whole side counts even where it weighs little.
  const hasWholeSide = ({ place }: Candidate): boolean => `${place.above}` === `${above}`;
  return likely.length > 0 ? likely : scored(site, "held", possible.filter(hasWholeSide));
}

/** `own` is how many sites of the step have this text. */
function heldOptions(candidates: Candidates, site: Site, own: number): Option[] {
  const text = known(site.text);
  const copies = text === undefined ? candidates.holding(site) : candidates.inAnyLayout(site, text);
  const { foreign = 0 } = site;
  if (text === "") return gapOptions(candidates, site, copies);
  // With no other copy then or now, it is the step's wherever it has been moved.
  if (foreign === 0 && copies.length === own) return scored(site, "held", copies);
  // A copy has gone. If it was the step's, one of the user's may have come to stand near its place.
  const mayBeForeign = foreign > 0 && copies.length < own + foreign;
  return scored(site, "held", mayBeForeign ? copies.filter(isBetweenNeighbours(site)) : copies).filter(
    isLikely,
  );
}

function undoneOptions(candidates: Candidates, site: Site, held: Option[]): Option[] {
  const was = known(site.was);
  if (was === undefined || (was === "" && held.length > 0)) return [];
  const copies = candidates.inAnyLayout(site, withLf(was));
  // A gap is everywhere, and an original that is part of the new text is also part of the user's version of that.
  const isWeak = known(site.text)?.includes(withLf(was));
  return scored(site, "undone", isWeak ? copies.filter(isBetweenNeighbours(site)) : copies).filter(isLikely);
}

function changedOptions(candidates: Candidates, site: Site, others: Option[]): Option[] {
  const text = known(site.text);
  if (!text) return [];
  const isHemmedIn = !site.isLines && (isWorded(site.above[0]) || isWorded(site.below[0]));
  const isVersion = (range: Range): boolean =>
    isHemmedIn || similarity(letterPairs(text), letterPairs(candidates.view.slice(range))) >= SIMILAR;
  const versions = candidates
    .between(site, text)
    .filter((range) => isVersion(range) && !others.some((other) => contains(range, other.range)));
  return versions.length === 1 ? scored(site, "changed", versions) : [];
}

/** Best first. Of equals, one that holds comes first, since that asks for no change. */
function optionsFor(candidates: Candidates, site: Site, own: number, ordinal: number): Option[] {
  const twins = candidates.twins(site);
  const { index = 0, count = 1 } = site.twin ?? {};
  const twin = twins.length === count ? twins[index] : undefined;
  if (twin) return [{ state: "held", range: twin, score: Infinity }];
  // To compare each of many sites with each copy is slow, and with no copy more or less they stand in their order.
  const copies = own > MANY_SITES && known(site.text) ? candidates.holding(site) : [];
  const inOrder = copies.length === own && !site.foreign ? copies[ordinal] : undefined;
  if (inOrder) return [{ state: "held", range: inOrder, score: likeness(site, inOrder.place) }];
  const held = heldOptions(candidates, site, own);
  const plain = [...held, ...undoneOptions(candidates, site, held)];
  return [...plain, ...changedOptions(candidates, site, plain)].sort((a, b) => b.score - a.score);
}

function choose(site: Site, options: Option[]): Found {
  const [best] = options;
  if (!best) return { site, state: "lost" };
  const equals = options.filter(({ state, score }) => state === best.state && score === best.score);
  const isAllOwn = known(site.text) !== "" && !site.foreign && equals.length <= (site.twin?.count ?? 1);
  if (equals.length === 1 || isAllOwn) return { site, ...best };
  const twin = equals.length === site.twin?.count ? equals[site.twin.index] : undefined;
  if (twin) return { site, ...twin };
  return { site, state: best.state === "held" ? "unclear" : "lost" };
}

/** In the order of the step's sites. No two get the same text. */
export function locate(view: TextView, { sites }: TextStep): Found[] {
  const candidates = new Candidates(view);
  const textOf = (site: Site): string => JSON.stringify(shapeOf(site));
  const byText = groupBy(sites, textOf);
  const ordinals = new Map(
    [...byText.values()].flatMap((group) => group.map((site, index) => [site, index])),
  );
  const choices = sites.map((site, index) => {
    const options = optionsFor(
      candidates,
      site,
      byText.get(textOf(site))?.length ?? 1,
      ordinals.get(site) ?? 0,
    );
    return { site, index, options, best: Math.min(options[0]?.score ?? 0, 2) };
  });
  const taken = new Uint8Array(view.text.length);
  const isFree = ({ range }: Option): boolean => !taken.subarray(range.start, range.end).includes(1);
  const found: Found[] = [];
  for (const { site, index, options } of choices.sort((a, b) => b.best - a.best)) {
    const choice = choose(site, options.filter(isFree));
    if (choice.range) taken.fill(1, choice.range.start, choice.range.end);
    found[index] = choice;
  }
  return found;
}

/** What fills the holes of a site that is held, by their names. */
export function fillingsOf(view: TextView, { site, state, range }: Found): Map<string, string> {
  const fillings = new Map<string, string>();
  if (state !== "held") return fillings;
  const text = known(site.text) ?? view.slice(range);
  let offset = 0;
  for (const piece of site.shape ?? []) {
    if (typeof piece !== "string") fillings.set(piece.of, text.slice(offset, offset + piece.length));
    offset += piece.length;
  }
  return fillings;
}
