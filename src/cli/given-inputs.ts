import { readFileSync } from "node:fs";
import { isObject } from "../core/json.js";
import { fieldOf, lineAndColumn, messageOf, RecipeError } from "../core/problem.js";
import { dotenvEntries, isDotenvFile } from "../edit/dotenv.js";
import { decodeSource } from "../core/encoding.js";

export function inputsFromFlags(pairs: string[] = []): Map<string, unknown> {
  return new Map(
    pairs.map((pair) => {
      const equals = pair.indexOf("=");
      // The error does not quote the text, which may be a secret that was given without its name.
      if (equals < 1)
        throw new RecipeError("--input takes name=value, and one has no name or no equals sign.", {
          hint: 'For example: --input title="My blog"',
        });
      return [pair.slice(0, equals).trim(), pair.slice(equals + 1)];
    }),
  );
}

function parseDotenvStrictly(text: string, file: string): unknown {
  const entries = dotenvEntries(text);
  const stray = [...text.matchAll(/^[ \t]*[^\s#]/gm)].find(
    ({ index }) => !entries.some(({ start, raw }) => index >= start && index <= raw.end),
  );
  if (stray)
    throw new RecipeError(`This line of ${file} is not NAME=value.`, {
      file,
      ...lineAndColumn(text, stray.index),
      hint: "Correct it, or start it with #.",
    });
  return Object.fromEntries(entries.map(({ name, value }) => [name, value]));
}

function formatOf(file: string, text: string): "json" | "yaml" | "dotenv" {
  if (/\.jsonc?$/i.test(file)) return "json";
  if (/\.ya?ml$/i.test(file)) return "yaml";
  if (isDotenvFile(file) || /^\s*(?:export\s+)?[\w.-]+\s*=/m.test(text)) return "dotenv";
  return text.trimStart().startsWith("{") ? "json" : "yaml";
}

export async function inputsFromFile(file: string): Promise<Map<string, unknown>> {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw new RecipeError(
      `Cannot read the answers file ${file}: ${fieldOf(error, "code") === "ENOENT" ? "it does not exist" : messageOf(error)}.`,
      { hint: "Check the path after --inputs." },
    );
  }
  const text = decodeSource(bytes, file);
  const parsers = {
    dotenv: parseDotenvStrictly,
    yaml: async () => (await import("./yaml-answers.js")).parseYaml(text, file),
    json: async () => (await import("../edit/json/json-document.js")).parseJson(text, file),
  };
  const answers = (await parsers[formatOf(file, text)](text, file)) ?? {};
  if (isObject(answers)) return new Map(Object.entries(answers).filter(([, value]) => value !== null));
  throw new RecipeError(`${file} must map input names to values.`, {
    file,
    hint: 'For example: { "title": "My blog" }',
  });
}
