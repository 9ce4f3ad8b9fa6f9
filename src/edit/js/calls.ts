// A config is never run, so what a call does with its arguments is told from its name and where that comes from.
import type { CallExpression, Node } from "@babel/types";
import { nameOf, requiredBy, unwrapped } from "./nodes.js";
import type { Scopes } from "./scopes.js";

/** It hands on the config in one `argument`, `merges` all of them, takes a `list` of configs, or is `unknown`. */
export type CallRole = { argument: number } | "merges" | "list" | "unknown";

const MERGES = /^(?:merge|mergeConfig|mergeRsbuildConfig|webpackMerge|deepmerge|Object\.assign)$/;
const WRAPS = /^(?:(?:define|with|wrap)(?:[A-Z_\d]|$)|getViteConfig$|Object\.freeze$|Promise\.resolve$)/;
const MAKES = /^(?:make|create|build|get|generate|load|preset)|(?:factory|preset)$/i;
const TAKES_CONFIGS = /^(?:withNuxt|defineConfigWithVueTs|\w+\.config)$/;

/** `antfu(options, ...configs)`: a list whose first place is taken. */
export function startsWithOptions(call: CallExpression): boolean {
  return /^(?:antfu|createConfigForNuxt)$/.test(nameOf(call.callee)) && call.arguments.length > 0;
}

export function isEslintConfig(file: string): boolean {
  return /(?:^|\/)eslint\.config\.[^/]+$/.test(file);
}

/** The helpers of ESLint take their configs one by one, or as one array. */
function takesConfigs(
  { callee, arguments: given }: CallExpression,
  name: string,
  from: string | undefined,
): boolean {
  if (name === "config" && from === "typescript-eslint") return true;
  if (TAKES_CONFIGS.test(name) || TAKES_CONFIGS.test(nameOf(callee))) return true;
  if (name !== "defineConfig") return false;
  const isEslint = from?.includes("eslint");
  return given.length > 1 ? (isEslint ?? true) : isEslint === true && given[0]?.type !== "ObjectExpression";
}

/** `withMdx(options)(config)`, or the same through a variable. A module that is called with options is a factory. */
function isCurried(callee: Node, scopes: Scopes): boolean {
  const values = callee.type === "Identifier" ? (scopes.variableOf(callee)?.values ?? []) : [callee];
  const isMade = (value: Node | undefined): boolean =>
    value !== undefined &&
    unwrapped(value).type === "CallExpression" &&
    requiredBy(unwrapped(value)) === undefined;
  return values.length > 0 && values.every(isMade);
}

export function roleOf(call: CallExpression, scopes: Scopes): CallRole {
  const callee = unwrapped(call.callee);
  const { from, imported = "default" } = scopes.variableOf(callee)?.source ?? {};
  const name = imported === "default" ? nameOf(callee) : imported;
  const last = name.split(".").at(-1) ?? "";
  const [first, second] = call.arguments;
  if (startsWithOptions(call)) return "list";
  if (takesConfigs(call, name, from))
    return first?.type === "ArrayExpression" && !second ? { argument: 0 } : "list";
  if (MERGES.test(name) || MERGES.test(last) || (last === "defineConfig" && second)) return "merges";
  if ((last === "reduce" || last === "withPlugins") && second) return { argument: 1 };
  if (last === "withPlugins") return "unknown";
  if ([name, last, nameOf(callee)].some((one) => WRAPS.test(one))) return { argument: 0 };
  if (first && isCurried(callee, scopes)) return { argument: 0 };
  // What the file itself calls its config is no set of options.
  const takesConfig = first?.type === "Identifier" && /config$/i.test(first.name) && !MAKES.test(last);
  return takesConfig ? { argument: 0 } : "unknown";
}
