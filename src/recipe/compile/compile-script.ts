import { transform, type Transform } from "sucrase";
import { fieldOf, lineAndColumn, messageOf, RecipeError } from "../../core/problem.js";
import type { CompiledModule } from "./compiled.js";

/** Compiles JavaScript or TypeScript, with or without JSX. Sucrase keeps every line where it is. */
export function compileScript(text: string, file: string): CompiledModule {
  const transforms: Transform[] = ["imports"];
  if (/\.[cm]?tsx?$/.test(file)) transforms.push("typescript");
  if (!/\.[cm]?ts$/.test(file)) transforms.push("jsx");
  try {
    const options = {
      transforms,
      filePath: file,
      jsxRuntime: "automatic",
      jsxImportSource: "mdx-recipe",
      disableESTransforms: true,
    } as const;
    const code = transform(text.replace(/^#!.*/, ""), options).code.replace(
      /\bimport\.meta\b(?=\.(?:url|dirname|filename)\b)/g,
      "_meta",
    );
    const imports = [...code.matchAll(/\brequire\((["'])([^"'\n]+)\1\)/g)].map((match) => ({
      specifier: match[2] ?? "",
      line: lineAndColumn(code, match.index).line,
    }));
    return { code, imports, elements: [], components: [] };
  } catch (error) {
    const reason = messageOf(error)
      .replace(/^Error transforming .*?: /, "")
      .replace(/ \(\d+:\d+\)$/, "");
    throw new RecipeError(`${reason}.`, {
      file,
      ...lineAndColumn(text, Number(fieldOf(error, "pos") ?? 0)),
      hint: "Correct the syntax.",
    });
  }
}
