import { groupBy, remembered } from "../../core/collections.js";
import { isSealed, reveal } from "../../core/secrets.js";
import type { Range } from "../lines.js";
import { copiesOf, reformattedCopies } from "./copies.js";
import { placeKey, Places, sharesNearest, splitsWord } from "./places.js";
import type { Hole, Place, Site } from "./step.js";
import type { TextView } from "./text-view.js";

export interface Candidate extends Range {
  place: Place;
}

/** Undefined where it is private or holds a secret, and was kept on another machine. */
export function known(stored: Site["was"]): string | undefined {
  const text = reveal(stored);
  return isSealed(text) ? undefined : text;
}

export function shapeOf(site: Site): (string | Hole)[] {
  const text = known(site.text);
  return text === undefined ? (site.shape ?? [reveal(site.text) ?? ""]) : [text];
}

/** The places in one text where a site may be. */
export class Candidates {
  readonly places: Places;
  private readonly lists = new Map<string, Candidate[]>();
  private readonly byPlace = new Map<Candidate[], Map<string, Candidate[]>>();
  private linesByMark: Map<string, number[]> | undefined;

  constructor(readonly view: TextView) {
    this.places = new Places(view);
  }

  /** Where a text stands. An empty one stands in every gap of the site's kind. */
  holding(site: Site, shape = shapeOf(site)): Candidate[] {
    const { view } = this;
    const isEmpty = shape.every(({ length }) => length === 0);
    if (isEmpty && !site.isLines) {
      const name = JSON.stringify([site.inLine, site.edges, site.above[0], site.below[0], site.text === ""]);
      return remembered(this.lists, name, () => this.gapsInLines(site));
    }
    return this.list(site, JSON.stringify(shape), () => {
      if (!isEmpty) return this.whole(site, copiesOf(view, shape));
      return [...new Set([...view.starts, view.text.length])].map((start) => ({ start, end: start }));
    });
  }

  inAnyLayout(site: Site, text: string): Candidate[] {
    const exact = this.holding(site, [text]);
    if (text === "") return exact;
    return this.list(site, `~${text}`, () => {
      const others = this.whole(site, reformattedCopies(this.view, text, site.isLines ?? false));
      const isCovered = new Uint8Array(others.length > 0 ? this.view.text.length : 0);
      for (const { start, end } of exact) isCovered.fill(1, start, end);
      return [...exact, ...others.filter(({ start, end }) => !isCovered.subarray(start, end).includes(1))];
    });
  }

  /** The copies of its text that have all its marks. */
  twins(site: Site): Candidate[] {
    const all = this.holding(site);
    const groups = remembered(this.byPlace, all, () => groupBy(all, ({ place }) => placeKey(place)));
    return groups.get(placeKey(site)) ?? [];
  }

  /** Whatever stands between the site's own neighbours, in as many lines as it wrote. */
  between(site: Site, text: string): Candidate[] {
    const { view, places } = this;
    const newlines = text.split("\n").length - 1;
    const neighbours = this.linesMarked(site.above[site.isLines ? 0 : 1] ?? "");
    return [0, ...neighbours.map((line) => line + 1)].flatMap((line) => {
      if (line + newlines >= view.starts.length) return [];
      const lineStart = view.line(line).start;
      const last = view.line(line + newlines);
      const start = site.inLine ? places.indentEnd(line) + site.inLine.head : lineStart;
      const end = site.isLines && text.endsWith("\n") ? last.start : last.end - (site.inLine?.tail ?? 0);
      if (start < lineStart || end < Math.max(start, last.start)) return [];
      const place = places.of({ start, end }, site.isLines);
      return sharesNearest(site, place, site.isLines ? 2 : 3) ? [{ start, end, place }] : [];
    });
  }

  /** Nothing shows such a gap but its own line, so both sides of it must be as they were. */
  private gapsInLines(site: Site): Candidate[] {
    const { view, places } = this;
    const { head = 0, tail = 0, mark = "" } = site.inLine ?? {};
    const lines = known(site.text) === "" ? this.linesMarked(mark) : view.starts.keys();
    return [...lines].flatMap((line) => {
      const { start: first, end: last } = view.line(line);
      const gaps = [places.indentEnd(line) + head, last - tail]
        .filter((start) => first <= start && start <= last)
        .map((start) => ({ start, end: start, place: places.of({ start, end: start }) }));
      return gaps.find(({ place }) => place.edges === site.edges && sharesNearest(site, place, 1)) ?? [];
    });
  }

  private linesMarked(mark: string): number[] {
    this.linesByMark ??= groupBy([...this.view.starts.keys()], (line) => this.places.lineMark(line));
    return this.linesByMark.get(mark) ?? [];
  }

  private whole({ isLines, edges }: Site, ranges: Range[]): Range[] {
    const { view } = this;
    const isLineEdge = ({ start, end }: Range): boolean =>
      view.isLineStart(start) && (view.isLineStart(end) || (view.text[end] ?? "\n") === "\n");
    return ranges.filter((range) => (isLines ? isLineEdge(range) : !splitsWord(view.text, range, edges)));
  }

  private list({ isLines, edges }: Site, name: string, find: () => Range[]): Candidate[] {
    return remembered(this.lists, `${isLines ?? edges.replace(/[^w]/g, "n")} ${name}`, () =>
      find().map((range) => ({ ...range, place: this.places.of(range, isLines) })),
    );
  }
}
