// A member that was taken out goes back beside those that it stood with, wherever they are by then.
import { sha256 } from "../../core/hash.js";
import { sortKeys } from "../../core/json.js";
import { entriesOf, nameOfItem } from "./item-names.js";
import type { Neighbours } from "../steps.js";
import type { Path, ValueDocument } from "./document.js";

const MOST_NEIGHBOURS = 4;

/** The members may be private and the marks are committed, so they are short, and leave out a variable's value. */
export function marksOfMembers(document: ValueDocument, holder: Path): string[] {
  const items = entriesOf(document, holder).filter(({ index }) => index !== undefined);
  const names = items.map(
    ({ value }) => nameOfItem(document, value)?.name ?? JSON.stringify(sortKeys(value)),
  );
  return [...document.keys(holder), ...names].map((name) => sha256(name.replace(/=.*/s, "")).slice(0, 3));
}

/** `original` has the members that other edits have taken out, which may be put back first. */
export function neighboursOf(present: string[], index: number, original: string[]): Neighbours {
  const all = [...present];
  let own = index;
  for (const [position, mark] of original.entries()) {
    if (all.includes(mark)) continue;
    const place = all.indexOf(original[position - 1] ?? "") + 1;
    all.splice(place, 0, mark);
    if (place <= own) own++;
  }
  const before = all.slice(0, own).reverse().slice(0, MOST_NEIGHBOURS);
  return { before, after: all.slice(own + 1, own + 1 + MOST_NEIGHBOURS), index };
}

export function indexAmong(present: string[], { before, after, index }: Neighbours): number {
  const beside = (marks: string[], offset: number): number | undefined => {
    const mark = marks.find((one) => present.includes(one));
    const places = present.flatMap((other, position) => (other === mark ? [position + offset] : []));
    return places.sort((a, b) => Math.abs(a - index) - Math.abs(b - index))[0];
  };
  const [behind, ahead] = [beside(before, 1), beside(after, 0)];
  if (ahead === index && present[index] === after[0]) return index;
  return behind ?? (before.length === 0 ? 0 : (ahead ?? Math.min(index, present.length)));
}
