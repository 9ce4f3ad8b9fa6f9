import { RecipeError } from "../../core/problem.js";
import type { Draft } from "../draft.js";
import { editor } from "../editors.js";
import type { CssOptions } from "./step.js";

/**
 * Makes a stylesheet hold the imports, at-rules, rules and declarations of `content`, in place of whatever the
 * resource merged into it before. So call it once, with all the CSS. It needs `loadEditors("css")`.
 */
export function mergeCss(file: Draft, content: string, options: CssOptions = {}): void {
  if (typeof content !== "string")
    throw new RecipeError("The content of mergeCss() must be text.", {
      hint: 'For example: ":root { --radius: 4px; }".',
    });
  editor("css").mergeCss(file, content, options);
}
