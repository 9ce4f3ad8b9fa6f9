export { inLocalNames } from "./local-code.js";
export { removeImport } from "./remove-import.js";
export { wrapJsx } from "./wrap-jsx.js";
export type { JsxWrapping } from "./wrap-jsx.js";
