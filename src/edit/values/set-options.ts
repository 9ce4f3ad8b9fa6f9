import type { Json } from "../../core/json.js";
import type { Placement } from "./placement.js";
import type { KeyPath } from "../steps.js";

export interface SetOptions {
  /** Objects merge unless the mode is `replace`. With `append`, the array at the path gains the value once. */
  mode?: "merge" | "replace" | "append";
  /** Where appended items go. By default at the end. */
  place?: Placement | undefined;
  /** Told if the list has an item already, on the other side of the anchor in `place`. */
  onMisplaced?(item: Json): void;
  /** An item is added even beside one of the same name that has other options. */
  isDistinct?: boolean | undefined;
  /** Nothing is written where the list, or the object that would hold the value, is absent. */
  ifPresent?: boolean | undefined;
  /** Keep the value's key in order among its siblings. */
  sorted?: boolean;
  /** A new key, or the object that is made to hold it, goes beside this key if that is among its siblings. */
  beforeKey?: string | undefined;
  afterKey?: string | undefined;
  /** What the value replaces may be committed, so that any clone can put it back. */
  sharesOriginal?: boolean;
  /** A pattern for other texts that still count as this value when it is taken back. */
  accepts?: string;
  /** Another program is to settle the value, so a text that it `accepts` is not the user's. */
  isProvisional?: boolean;
  /** What is at the path will do in place of the value, so nothing is written. */
  isMet?: boolean;
  /** The resource's earlier values are replaced only under this path. By default all of them are. */
  within?: KeyPath;
}
