import { parseDocument } from "yaml";
import { RecipeError } from "../../provider.js";

export function parseYamlSettings(text: string, path: string): unknown {
  const document = parseDocument(text.replace(/\r\n?/g, "\n"));
  const [error] = document.errors;
  if (!error) return document.toJS();
  throw new RecipeError(`${path} is not valid YAML: ${error.message.split("\n")[0]?.replace(/:$/, "")}.`, {
    hint: "Correct the syntax.",
  });
}
