import { transform, type Transform } from "sucrase";
import { parse } from "sucrase/dist/esm/parser/index.js";
import { fieldOf, lineAndColumn, messageOf, RecipeError } from "../../core/problem.js";
import type { CompiledModule } from "./compiled.js";

function toCommonJs(text: string, file: string): string {
  const transforms: Transform[] = ["imports"];
  if (/\.[cm]?tsx?$/.test(file)) transforms.push("typescript");
  if (!/\.[cm]?ts$/.test(file)) transforms.push("jsx");
  // A function's body cannot start with a shebang. A comment of the same length keeps every offset.
  const source = text.startsWith("#!") ? `//${text.slice(2)}` : text;
  return transform(source, {
    transforms,
    filePath: file,
    jsxRuntime: "automatic",
    jsxImportSource: "mdx-recipe",
    disableESTransforms: true,
  }).code;
}

/** Lists the `require` calls and replaces `import.meta`. It reads tokens, so a literal or a comment is never taken for code. */
function link(code: string): Pick<CompiledModule, "code" | "imports"> {
  const { tokens } = parse(code, false, false, false);
  const words = tokens.map(({ start, end }) => code.slice(start, end));
  const imports: CompiledModule["imports"] = [];
  const parts: string[] = [];
  let copied = 0;
  let counted = 0;
  let line = 1;
  for (const [index, { start, end }] of tokens.entries()) {
    const isProperty = words[index - 1] === "." || words[index - 1] === "?.";
    if (isProperty) continue;
    if (words[index] === "import" && words[index + 1] === "." && words[index + 2] === "meta") {
      const metaEnd = tokens[index + 2]?.end ?? end;
      parts.push(code.slice(copied, start), "_meta", "\n".repeat(lineBreaksIn(code.slice(start, metaEnd))));
      copied = metaEnd;
    } else if (words[index] === "require") {
      const specifier = loneStringArgument(words.slice(index + 1, index + 5));
      if (!specifier) continue;
      line += lineBreaksIn(code.slice(counted, start));
      counted = start;
      imports.push({ specifier, line });
    }
  }
  return { code: parts.join("") + code.slice(copied), imports };
}

function loneStringArgument([opening, argument = "", ...rest]: string[]): string | undefined {
  const isString = argument.startsWith('"') || argument.startsWith("'");
  const closing = rest[0] === "," ? rest[1] : rest[0];
  return opening === "(" && isString && closing === ")" ? argument.slice(1, -1) : undefined;
}

function lineBreaksIn(text: string): number {
  return text.split("\n").length - 1;
}

/** Compiles JavaScript or TypeScript, with or without JSX. Sucrase keeps every line where it is. */
export function compileScript(text: string, file: string): CompiledModule {
  try {
    return { ...link(toCommonJs(text, file)), elements: [], components: [] };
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
