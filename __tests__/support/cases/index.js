import * as css from "./css.js";
import * as paths from "./paths.js";
import * as script from "./script.js";
import * as shadcn from "./shadcn.js";
import * as text from "./text.js";
import * as values from "./values.js";

const families = [css, paths, script, shadcn, text, values];

/** The contract's cases by type, where several families may add to one type. */
export function withFamilyCases(cases) {
  const all = { ...cases };
  for (const [type, byName] of families.flatMap(({ contract }) => Object.entries(contract)))
    all[type] = { ...all[type], ...byName };
  return all;
}

export const familyValued = Object.assign({}, ...families.map(({ valued }) => valued));
export const familyValueless = Object.assign({}, ...families.map(({ valueless }) => valueless));
