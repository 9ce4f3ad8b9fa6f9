import { isValidElement } from "react";
import { RecipeError } from "../../core/problem.js";
import type { Fields } from "../../resource/types.js";

/** The text of a fenced code block or a string that is an element's only child. */
export function childrenAsText(type: string, prop: string, props: Fields, children: unknown): string {
  if (props[prop] !== undefined) {
    throw new RecipeError(`<${type}> has both "${prop}" and children.`, { hint: "Keep one of the two." });
  }
  const content =
    isValidElement<Fields>(children) && children.type === "pre" ? children.props["children"] : children;
  if (typeof content === "string") return content;
  throw new RecipeError(`The child of <${type}> must be one fenced code block.`, {
    hint: `Put the text between \`\`\` lines, or pass it as ${prop}={\`…\`}.`,
  });
}
