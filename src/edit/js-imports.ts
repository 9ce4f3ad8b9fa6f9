// The part of the import editors that needs the parser, and so loads only when a file's imports are edited.
export { inNamesOf, otherNames } from "./script/other-names.js";
export { withoutScript, withScript } from "./script/script-block.js";
export { countUses } from "./script/source.js";
export {
  checkHoldsImports,
  isEsModule,
  standingOf,
  withImport,
  withoutImport,
} from "./script/with-import.js";
export { cutImport, importsMatching, usesUnbound, withImportBack } from "./script/without-import.js";
