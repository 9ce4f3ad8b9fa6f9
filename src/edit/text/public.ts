export { applyPatch } from "./apply-patch.js";
export { removeLines } from "./remove-lines.js";
export { replaceText } from "./replace-text.js";
export type { Replacement } from "./replace-text.js";
