// An editor says what it wants and what it found. Only the planner decides whose value wins.

export const OWNERS = ["recipe", "shared", "user"] as const;
export type Owner = (typeof OWNERS)[number];

/**
 * What stands where the value belongs: the `same` value, `nothing`, the resource's `own` earlier value, an `earlier`
 * value that it asked for and found in place, or any `other`.
 */
export type Finding = "same" | "nothing" | "own" | "earlier" | "other";

/** One value that a resource wants in a file. */
export interface Claim {
  /** Names the place, whatever value is wanted there. */
  target: string;
  value: unknown;
  found: Finding;
  /** The value that was found. */
  current?: unknown;
  /** What the plan calls it, where a resource has several. */
  name?: string | undefined;
  /** The keys that lead to what was found, in a config. */
  path?: (string | { match: Record<string, string | null> })[];
  /** What was found holds nothing, so it is in nobody's way. */
  isEmpty?: boolean;
  /** To write it is to take out something that no recipe wrote, although that is in nobody's way. */
  takesYours?: boolean;
  /** What was found is in the way only by being there. */
  mustBeAbsent?: boolean;
  /** Not even a hash of the value may be committed. */
  isPrivate?: boolean;
  /** Whether the resource wanted another value last time. By default the planner works that out. */
  isNewValue?: boolean | undefined;
  /** The owner that applies if the recipe names none. By default the recipe. */
  usualOwner?: Owner | undefined;
  /** Set if both sides' changes can be merged. It tells whether they merge with no overlap. */
  mergesCleanly?: (() => boolean) | undefined;
}

/** With `leave`, this value stays and the resource's others go on. With `keep`, the user has the last word on it. */
export type Verdict = "write" | "leave" | "keep" | "merge" | "markers";

export function isRefused(verdict: Verdict): boolean {
  return verdict === "leave" || verdict === "keep";
}

export const WHOLE_FILE = "file";
