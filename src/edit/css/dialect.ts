import { RecipeError } from "../../core/problem.js";

export type Dialect = "CSS" | "SCSS" | "Less";

/** Refuses a file whose name does not say that it is a stylesheet with braces. */
export function dialectOf(path: string): Dialect {
  if (/\.(?:css|pcss|postcss)$/i.test(path)) return "CSS";
  if (/\.scss$/i.test(path)) return "SCSS";
  if (/\.less$/i.test(path)) return "Less";
  throw new RecipeError(
    `${path} cannot be edited as CSS: only .css, .pcss, .postcss, .scss and .less files can.`,
    {
      hint: "Name a stylesheet that it imports, or add the lines with <Text>.",
    },
  );
}
