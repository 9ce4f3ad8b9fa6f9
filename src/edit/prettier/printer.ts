// The Prettier that is bundled, which the build makes synchronous. The project's own is code, so it is never run.
// Only an edit's result tells whether Prettier is needed, and edits never wait, so each part is loaded with `require`.
import { posix } from "node:path";
import type { Node } from "@babel/types";
import type { Plugin } from "prettier";
import { frameworkOf } from "../script/markup.js";
import { withScriptsPrinted } from "./component.js";

/** Prettier's options, as a project gives them. */
export type Style = Record<string, unknown>;

/** YAML and SCSS follow this option too, but only the large plugin for scripts declares it. */
const TRAILING_COMMA: Plugin = {
  options: { trailingComma: { category: "Common", type: "string", default: "all" } },
};

const scriptPlugins = (): Plugin[] => [require("prettier/plugins/babel"), require("prettier/plugins/estree")];
const stylePlugins = (): Plugin[] => [require("prettier/plugins/postcss"), TRAILING_COMMA];

const PLUGINS = {
  babel: scriptPlugins,
  "babel-ts": scriptPlugins,
  json: scriptPlugins,
  jsonc: scriptPlugins,
  json5: scriptPlugins,
  css: stylePlugins,
  scss: stylePlugins,
  less: stylePlugins,
  yaml: (): Plugin[] => [require("prettier/plugins/yaml"), TRAILING_COMMA],
};

export type Parser = keyof typeof PLUGINS;

/** Prettier lays these out as npm does, and so does the JSON editor. */
const MANIFEST = /^(?:package|package-lock|composer)\.json$/;

const NAMES: [RegExp, Parser][] = [
  [/\.(?:[cm]?js|jsx)$/, "babel"],
  // Prettier's own parser for TypeScript is three times the size, and leads to the same layout.
  [/\.(?:[cm]?ts|tsx|vue|svelte|astro)$/, "babel-ts"],
  [/\.(?:json|webmanifest)$|^\.(?:babel|c8|jshint|lintstaged|nyc|prettier|release|stylelint|swc)rc$/, "json"],
  [/\.(?:jsonc|code-workspace|code-snippets)$/, "jsonc"],
  [/\.json5$/, "json5"],
  [/\.(?:css|pcss|postcss)$/, "css"],
  [/\.scss$/, "scss"],
  [/\.less$/, "less"],
  [/\.ya?ml$/, "yaml"],
];

export function parserFor(path: string): Parser | undefined {
  const name = posix.basename(path);
  return MANIFEST.test(name) ? undefined : NAMES.find(([pattern]) => pattern.test(name))?.[1];
}

/** The bundled parser that does the work of one that a config names. */
export function parserNamed(name: unknown): Parser | undefined {
  if (name === "typescript") return "babel-ts";
  return typeof name === "string" && Object.hasOwn(PLUGINS, name) ? (name as Parser) : undefined;
}

/** Undefined if Prettier cannot read the text, or refuses an option. Of a component, only the scripts are formatted. */
export function print(text: string, path: string, parser: Parser, style: Style): string | undefined {
  const framework = frameworkOf(path);
  if (!framework) return printWhole(text, path, parser, style);
  return withScriptsPrinted(text, framework, style, (code, inner) =>
    printWhole(code, `${path}.ts`, parser, inner),
  );
}

function printWhole(text: string, path: string, parser: Parser, style: Style): string | undefined {
  const prettier: { format(text: string, options: Style): string } = require("prettier/standalone");
  const plugins = PLUGINS[parser]();
  try {
    return prettier.format(text, {
      ...style,
      parser,
      plugins,
      filepath: path,
      // A checkout's line endings are git's doing, whatever the settings say.
      endOfLine: "auto",
      embeddedLanguageFormatting: "off",
    });
  } catch {
    return undefined;
  }
}

/** Undefined unless the text is valid JavaScript, TypeScript or JSON. */
export function syntaxTree(text: string, path: string, parser: Parser): Node | undefined {
  if (PLUGINS[parser] !== scriptPlugins || frameworkOf(path)) return undefined;
  const babel: {
    parsers: Record<string, { parse(text: string, options: Style): Node }>;
  } = require("prettier/plugins/babel");
  try {
    return babel.parsers[parser]?.parse(text, { filepath: path });
  } catch {
    return undefined;
  }
}

/** The name of a property or of a variable, where it is written out. */
export function nameOf(key: Node): string | undefined {
  if (key.type === "Identifier") return key.name;
  return key.type === "StringLiteral" || key.type === "NumericLiteral" ? String(key.value) : undefined;
}
