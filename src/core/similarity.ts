/** How often each piece occurs. */
export type Bag = Map<string, number>;

/** From here on, two texts count as versions of one. */
export const SIMILAR = 0.5;

function bagOf(pieces: Iterable<string>): Bag {
  const bag: Bag = new Map();
  for (const piece of pieces) bag.set(piece, (bag.get(piece) ?? 0) + 1);
  return bag;
}

/** For a line or two. Longer texts share most of their pairs of letters by chance. */
export function letterPairs(text: string): Bag {
  return bagOf(Array.from({ length: text.length - 1 }, (_, index) => text.slice(index, index + 2)));
}

export function words(text: string): Bag {
  return bagOf(text.match(/[\p{L}\d_]+/gu) ?? []);
}

/** The share of their pieces that both have, from 0 to 1. */
export function similarity(left: Bag, right: Bag): number {
  let shared = 0;
  let total = 0;
  for (const count of right.values()) total += count;
  for (const [piece, count] of left) {
    shared += Math.min(count, right.get(piece) ?? 0);
    total += count;
  }
  return total === 0 ? 0 : (2 * shared) / total;
}
