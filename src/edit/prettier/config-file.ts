import type { Node, Statement } from "@babel/types";
import { isObject } from "../../core/json.js";
import { nameOf, type Style, syntaxTree } from "./printer.js";

/** What a config says. It is not `isComplete` where some of it is computed, or comes from a package. */
export interface Config {
  options: Style;
  isComplete: boolean;
}

const SCRIPT_ENDINGS = ["js", "ts", "mjs", "mts", "cjs", "cts"];

/** In Prettier's order. */
export const CONFIG_NAMES = [
  "package.json",
  "package.yaml",
  ".prettierrc",
  ...["json", "yml", "yaml", "json5"].map((ending) => `.prettierrc.${ending}`),
  ...SCRIPT_ENDINGS.flatMap((ending) => [`.prettierrc.${ending}`, `prettier.config.${ending}`]),
  ".prettierrc.toml",
];

const UNREADABLE: Config = { options: {}, isComplete: false };
const MOST_DEPTH = 10;

function exportedBy(statement: Statement, text: string): Node | undefined {
  if (statement.type === "ExportDefaultDeclaration") return statement.declaration;
  if (statement.type === "TSExportAssignment") return statement.expression;
  const expression = statement.type === "ExpressionStatement" ? statement.expression : undefined;
  const isExport =
    expression?.type === "AssignmentExpression" &&
    /^module\.exports\s*=/.test(text.slice(expression.start ?? 0));
  return isExport ? expression.right : undefined;
}

/** Reads the literals of a config, and runs none of it. */
function readScript(text: string, name: string): Config {
  const tree = syntaxTree(text, name, "babel-ts");
  const body = tree?.type === "File" ? tree.program.body : [];
  const variables = body.flatMap((node) => (node.type === "VariableDeclaration" ? node.declarations : []));
  let isComplete = true;
  const valueOf = (node: Node | null | undefined, depth: number): unknown => {
    // A variable may be declared in terms of itself.
    const inner = (child: Node | null | undefined): unknown =>
      valueOf(depth < MOST_DEPTH ? child : undefined, depth + 1);
    const entriesOf = (member: Node): [string, unknown][] => {
      const key = member.type === "ObjectProperty" && !member.computed ? nameOf(member.key) : undefined;
      if (member.type === "ObjectProperty" && key)
        return key === "plugins" ? [] : [[key, inner(member.value)]];
      return Object.entries(inner(member.type === "SpreadElement" ? member.argument : undefined) ?? {});
    };
    switch (node?.type) {
      case "StringLiteral":
      case "NumericLiteral":
      case "BooleanLiteral":
        return node.value;
      case "ArrayExpression":
        return node.elements.map(inner);
      case "ObjectExpression":
        return Object.fromEntries(node.properties.flatMap(entriesOf));
      case "ParenthesizedExpression":
      case "TSAsExpression":
      case "TSSatisfiesExpression":
        return inner(node.expression);
      case "Identifier":
        return inner(variables.find(({ id }) => nameOf(id) === node.name)?.init);
      default:
        isComplete = false;
        return undefined;
    }
  };
  const options = valueOf(body.flatMap((statement) => exportedBy(statement, text) ?? []).at(-1), 0);
  return isObject(options) ? { options, isComplete } : UNREADABLE;
}

function readData(text: string, name: string): unknown {
  if (name.endsWith(".toml")) return (require("smol-toml") as typeof import("smol-toml")).parse(text);
  try {
    return JSON.parse(text);
  } catch {
    return (require("yaml") as typeof import("yaml")).parse(text, { logLevel: "error" });
  }
}

/** Undefined for a package's manifest that says nothing of Prettier. */
export function readConfig(text: string, name: string): Config | undefined {
  if (/\.[cm]?[jt]s$/.test(name)) return readScript(text, name);
  if (name.endsWith(".json5")) return readScript(`export default ${text}`, "config.ts");
  const isManifest = name.startsWith("package.");
  try {
    const data = readData(text, name) ?? {};
    const options = isManifest && isObject(data) ? data["prettier"] : data;
    if (options === undefined) return undefined;
    return isObject(options) ? { options, isComplete: true } : UNREADABLE;
  } catch {
    return isManifest ? undefined : UNREADABLE;
  }
}
