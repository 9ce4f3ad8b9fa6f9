/** How often each piece occurs. */
export type Bag = Map<string, number>;

/** From here on, two texts count as versions of one. */
export const SIMILAR = 0.5;
const MOST_COMPARISONS = 250_000;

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

/** Pairs items of two lists that are similar, the most similar first. Each item is in one pair at most. */
export function pairUp<Item>(lefts: Item[], rights: Item[], bagFor: (item: Item) => Bag): [Item, Item][] {
  if (lefts.length * rights.length > MOST_COMPARISONS) return [];
  const others = rights.map((right) => ({ right, bag: bagFor(right) }));
  const scored = lefts.flatMap((left) => {
    const own = others.length > 0 ? bagFor(left) : new Map<string, number>();
    const pairs = others.map(({ right, bag }) => ({ left, right, score: similarity(own, bag) }));
    return pairs.filter(({ score }) => score >= SIMILAR);
  });
  const taken = new Set<Item>();
  return scored
    .sort((a, b) => b.score - a.score)
    .flatMap(({ left, right }): [Item, Item][] => {
      if (taken.has(left) || taken.has(right)) return [];
      taken.add(left).add(right);
      return [[left, right]];
    });
}
