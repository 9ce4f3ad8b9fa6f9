// The specifiers in an item's code, from the registry's own layout to the project's.
import type { Node, StringLiteral } from "@babel/types";
import type { Settings } from "../project/settings.js";
import { rangeOf, type Script } from "./script.js";

function specifierIn(node: Node): Node | null | undefined {
  if (node.type === "CallExpression") return node.callee.type === "Import" ? node.arguments[0] : undefined;
  if (node.type === "TSImportType") return node.argument;
  return /^(?:Import|Export)/.test(node.type) && "source" in node ? node.source : undefined;
}

export function specifiersIn({ nodes }: Script): StringLiteral[] {
  return nodes.map(specifierIn).filter((node) => node?.type === "StringLiteral");
}

export function mapSpecifiers(script: Script, map: (specifier: string) => string): Script {
  return script.spliced(
    specifiersIn(script).flatMap((literal) => {
      const { start, end } = rangeOf(literal);
      const text = map(literal.value);
      return text === literal.value ? [] : { start: start + 1, end: end - 1, text };
    }),
  );
}

/** The specifier under the project's aliases. The file that it names may still have landed elsewhere. */
export function underAliases(
  given: string,
  { components, utils, ui, lib, hooks }: Settings["aliases"],
): string {
  const specifier = given.replace(/^#\/|^#(?=registry(?:\/|$))/, "@/");
  if (!specifier.startsWith("@/")) return given;
  const rules: [RegExp, string | undefined][] = [
    [/^@\/registry\/.+\/ui(?=\/|$)/, ui ?? `${components}/ui`],
    [/^@\/(?:registry\/.+\/)?lib\/utils$/, utils],
    [/^@\/components\/ui(?=\/|$)/, ui],
    [/^@\/(?:registry\/.+\/)?components(?=\/|$)/, components],
    [/^@\/(?:registry\/.+\/)?lib(?=\/|$)/, lib],
    [/^@\/(?:registry\/.+\/)?hooks(?=\/|$)/, hooks],
    [/^@\/registry(?:\/[^/]+|$)/, components],
    [/^@/, components.split("/")[0]],
  ];
  const [pattern = /^/, alias = ""] =
    rules.find(([one, to]) => to !== undefined && one.test(specifier)) ?? [];
  return specifier.replace(pattern, () => alias);
}
