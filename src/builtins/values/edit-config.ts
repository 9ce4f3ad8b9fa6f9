import { type Draft, type JsDocument, openDocument, type Path, ShapeError } from "../../edit.js";
import { type Context, type Json, RecipeError } from "../../provider.js";
import { isModuleFile } from "../npm/manifest.js";

/** Runs an edit of a JavaScript config. If the file's shape does not allow it, the error carries the code to paste. */
export function editConfig(
  file: Draft,
  context: Context,
  path: Path,
  pasted: Json,
  edit: (document: JsDocument) => void,
): void {
  const document = openDocument(file, "js");
  document.isModule = isModuleFile(context, file.path);
  try {
    edit(document);
  } catch (error) {
    if (!(error instanceof ShapeError)) throw error;
    throw new RecipeError(error.message, {
      ...error.details,
      hint: `Merge this into the config by hand, and pass --skip for this resource:\n${document.snippet(path, pasted)}`,
    });
  }
}
