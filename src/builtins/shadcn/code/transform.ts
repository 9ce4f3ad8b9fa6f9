// From the code that a registry serves to the code for one project.
import { isRecipeError, RecipeError } from "../../../provider.js";
import type { Settings } from "../project/settings.js";
import { withRenderProps } from "./as-child.js";
import { withIcons } from "./icons.js";
import { mapSpecifiers, specifiersIn } from "./imports.js";
import { withoutMarkers } from "./markers.js";
import { rangeOf, Script } from "./script.js";
import { withoutTypes } from "./strip-types.js";

export interface TransformOptions {
  settings: Settings;
  hasHeadingFont: boolean;
  repoint(specifier: string): string;
}

export interface Transformed {
  text: string;
  specifiers: string[];
  /** Those that the transform itself has made it need. */
  packages: string[];
}

function withoutUseClient(script: Script): Script {
  const directives = script.program.directives.filter(({ value }) => value.value === "use client");
  return script.spliced(directives.map((directive) => script.withLines(rangeOf(directive))));
}

async function transformed(
  given: Script,
  { settings, hasHeadingFont, repoint }: TransformOptions,
): Promise<Transformed> {
  const icons = withIcons(settings.rsc ? given : withoutUseClient(given), settings);
  let script = withoutMarkers(mapSpecifiers(icons.script, repoint), settings, hasHeadingFont);
  if (settings.style.startsWith("base-")) script = withRenderProps(script);
  if (!settings.tsx && /(?<!\.d)\.tsx?$/.test(script.path)) script = await withoutTypes(script);
  return {
    text: script.text,
    specifiers: specifiersIn(script).map(({ value }) => value),
    packages: icons.packages,
  };
}

/** `path` is the file's own in the item of that `name`. */
export async function transform(
  name: string,
  path: string,
  text: string,
  options: TransformOptions,
): Promise<Transformed> {
  try {
    return await transformed(new Script(text, path), options);
  } catch (error) {
    if (isRecipeError(error) || !(error instanceof SyntaxError || error instanceof RangeError)) throw error;
    throw new RecipeError(`${path} of ${name} cannot be parsed: ${error.message}.`, {
      hint: "Tell the registry's authors.",
    });
  }
}
