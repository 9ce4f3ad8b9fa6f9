import { RecipeError } from "../core/problem.js";
import type { Draft } from "./draft.js";
import { loadEditors, openDocument } from "./editors.js";
import type { Format } from "./steps.js";

/** Past this, a YAML file that the editor refuses is not parsed a second time. */
const LARGEST_STREAM = 1_000_000;

const EXTENSIONS: [RegExp, Format][] = [
  [/\.jsonc?$/i, "json"],
  [/\.[cm]?[jt]sx?$/i, "js"],
  [/\.ya?ml$/i, "yaml"],
];

/** Why a file is not valid for its name. Undefined if it is, or if the name tells no format. */
export async function syntaxError(file: Draft): Promise<string | undefined> {
  const [, format] = EXTENSIONS.find(([extension]) => extension.test(file.path)) ?? [];
  if (!format || !file.exists) return undefined;
  await loadEditors(format);
  try {
    openDocument(file, format);
    return undefined;
  } catch (error) {
    if (!(error instanceof RecipeError)) throw error;
    if (format !== "yaml" || file.text.length > LARGEST_STREAM) return error.message;
    const { isYamlStream } = await import("./yaml/yaml-stream.js");
    return isYamlStream(file.text) ? undefined : error.message;
  }
}
