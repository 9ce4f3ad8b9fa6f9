// The part of the import editors that needs the parser, and so loads only when a file's imports are edited.
export { inNamesOf, otherNames } from "./other-names.js";
export { withoutScript, withScript } from "./script-block.js";
export { countUses } from "./source.js";
export { checkHoldsImports, isEsModule, standingOf, withImport, withoutImport } from "./with-import.js";
export { cutImport, importsMatching, usesUnbound, withImportBack } from "./without-import.js";
