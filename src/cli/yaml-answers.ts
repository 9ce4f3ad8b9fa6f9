import { parseDocument } from "yaml";
import { lineAndColumn, RecipeError } from "../core/problem.js";

export function parseYaml(text: string, file: string): unknown {
  // Every scalar stays text, so that `1.10` and `no` reach a text input as they were typed.
  const document = parseDocument(text, { schema: "failsafe", logLevel: "silent" });
  const [error] = document.errors;
  if (!error) return document.toJS();
  throw new RecipeError(`${file} is not valid YAML: ${error.message.replace(/ at line \d+[^]*$/, "")}.`, {
    file,
    ...lineAndColumn(text, error.pos[0]),
    hint: "Correct the file.",
  });
}
