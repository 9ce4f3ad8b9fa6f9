// `mdx-recipe/edit`: the editors that a file resource is written with. Each yields steps, so it needs no `revert`.

export type { Draft } from "./edit/draft.js";
export { loadEditors, openDocument, readJson, readScript } from "./edit/editors.js";
export type { Owner } from "./edit/claim.js";
export type { Binding, Format, KeyPath, Step } from "./edit/steps.js";

export { hasOwnItem, setValue, unsetValue, wrapValue } from "./edit/values/set-value.js";
export { removeValue } from "./edit/values/remove-value.js";
export type { RemoveOptions } from "./edit/values/remove-value.js";
export { wrapExport } from "./edit/js/wrap-export.js";
export type { WrapOptions } from "./edit/js/wrap-export.js";
export { callOptions, namedExport } from "./edit/values/path-keys.js";
export type { Placement } from "./edit/values/placement.js";
export type { SetOptions } from "./edit/values/set-options.js";
export { describePath, isCode, ShapeError } from "./edit/values/document.js";
export type { Path, ValueDocument } from "./edit/values/document.js";
export type { JsDocument } from "./edit/js/js-document.js";

export { addImport } from "./edit/add-import.js";
export { inLocalNames } from "./edit/script/local-code.js";
export { removeImport } from "./edit/script/remove-import.js";
export { wrapJsx } from "./edit/script/wrap-jsx.js";
export type { JsxWrapping } from "./edit/script/wrap-jsx.js";

export { mergeCss } from "./edit/css/merge-css.js";
export type { CssOptions } from "./edit/css/step.js";

export { addLines } from "./edit/add-lines.js";
export type { LinePosition } from "./edit/add-lines.js";
export { findLines } from "./edit/lines.js";
export { applyPatch } from "./edit/text/apply-patch.js";
export { removeLines } from "./edit/text/remove-lines.js";
export { replaceText } from "./edit/text/replace-text.js";
export type { Replacement } from "./edit/text/replace-text.js";

export { readVariable, setVariable } from "./edit/set-variable.js";
export { parseDotenv } from "./edit/dotenv.js";
export { dotenvLoaders } from "./edit/dotenv-loaders.js";
export type { DotenvLoaders } from "./edit/dotenv-loaders.js";

export { wholeFile } from "./edit/whole-file.js";
export { deleteFile } from "./edit/paths/delete-file.js";
export type { FileContent, FileSnapshot } from "./edit/whole-file.js";

export { tryDecode } from "./core/encoding.js";
