import type { JsonObject } from "../../core/json.js";

/**
 * Finds an object again, by short hashes: of the keys that lead to it, and of the members that only it had there.
 * It was the one at `index` of the `count` objects in that place.
 */
export type ObjectMark = { place: string; own: string[]; index: number; count: number };

/**
 * The file was formatted after an edit. Prettier never puts an object back on one line, so those that it `opened` are
 * noted. With `wasUnclean` it was not formatted: the edit alone made it clean, and its own layout must come back.
 */
export type LayoutStep = {
  kind: "layout";
  opened?: ObjectMark[];
  /** The options that the file showed, where no config gave them. Once it is edited, it may show fewer. */
  guessed?: JsonObject;
  wasUnclean?: true;
};
