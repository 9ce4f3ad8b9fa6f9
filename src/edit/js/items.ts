// The items of a list in JavaScript, and what each piece of code among them is known by.
import type { Node } from "@babel/types";
import type { Json } from "../../core/json.js";
import { keyOf, rangeOf, valueOf } from "./js-syntax.js";
import { indentAt } from "../lines.js";
import { isCode, type ItemName, type ListEntry, type Path } from "../values/document.js";
import type { ConfigTree } from "./config-tree.js";
import { membersOf } from "./literals.js";
import { ONE_OR_MANY } from "./reshape.js";
import { nameOf, requiredBy, textOf, unwrapped } from "./nodes.js";
import type { Scopes } from "./scopes.js";

const RESOLVES_MODULE = /^(?:require|require\.resolve|import\.meta\.resolve|getAbsolutePath)$/;

/** A node as a recipe would give it: data, with the source of what is code. */
export function asGiven(start: Node, text: string): Json {
  const node = start.type === "AwaitExpression" ? start : unwrapped(start);
  if (node.type === "ArrayExpression") return node.elements.map((item) => item && asGiven(item, text));
  if (node.type === "ObjectExpression") {
    const fields = node.properties.flatMap((member) => {
      const key = keyOf(member);
      return member.type === "ObjectProperty" && key !== undefined
        ? [[key, asGiven(member.value, text)] as const]
        : [];
    });
    if (fields.length === node.properties.length) return Object.fromEntries(fields);
  } else if (!isCode(valueOf(node))) return valueOf(node);
  const { start: from, end } = rangeOf(node);
  const source = text.slice(from, end).replaceAll("\r\n", "\n");
  return { $code: source.includes("`") ? source : source.replaceAll(`\n${indentAt(text, from)}`, "\n") };
}

/** `source` is the text that the node was parsed from. */
export function nameOfCode(start: Node, source: string, scopes: Scopes): ItemName | undefined {
  const node = unwrapped(start.type === "SpreadElement" ? start.argument : start);
  const isCall = node.type === "CallExpression" || node.type === "NewExpression";
  const callee = isCall ? node.callee : node;
  const [first, second] = isCall ? node.arguments : [];
  const [name, text] = [nameOf(callee), textOf(first)];
  if (RESOLVES_MODULE.test(name)) return text === undefined ? undefined : { name: text, form: "bare" };
  const required = requiredBy(callee);
  if (required === undefined && name.includes("?")) return undefined;
  const named = { name: required ?? `${name}()`, module: scopes.originOf(name) };
  if (!first) return { ...named, form: isCall ? "call" : "bare" };
  // Calls such as `extend("a")` and `extend("b")` are different items.
  if (text !== undefined)
    return { name: `${name}(${JSON.stringify(text)})`, form: second ? "other" : "bare" };
  const mayBeOptions = unwrapped(first).type === "ObjectExpression" || first.type === "Identifier";
  return mayBeOptions && !second ? { ...named, form: "call", options: asGiven(first, source) } : undefined;
}

/** What a member may put into its list, besides itself. */
function broughtBy(node: Node, tree: ConfigTree): (Node | null | undefined)[] {
  switch (node.type) {
    case "SpreadElement":
      return [node.argument];
    case "ConditionalExpression":
      return [node.consequent, node.alternate];
    case "LogicalExpression":
      return node.operator === "&&" ? [node.right] : [node.left, node.right];
    case "ArrayExpression": {
      const isTuple =
        textOf(node.elements[0]) !== undefined && tree.scopes.parents.get(node)?.type === "ArrayExpression";
      return isTuple ? [] : node.elements;
    }
    case "ObjectExpression":
      return node.properties.filter(({ type }) => type === "SpreadElement");
    case "Identifier":
      return tree.scopes.variableOf(node)?.values ?? [];
    case "CallExpression": {
      const { callee } = node;
      const method = callee.type === "MemberExpression" ? nameOf(callee.property) : "";
      if (callee.type === "MemberExpression" && /^(?:filter|flat|concat)$/.test(method))
        return [callee.object, ...(method === "concat" ? node.arguments : [])];
      return tree.behind(node, false).map((literal) => literal.node);
    }
    default:
      return [];
  }
}

/** The arguments of `plugins.push(…)` and the like. */
function pushedTo(tree: ConfigTree, names: string[]): Node[] {
  return [...tree.scopes.parents.keys()].flatMap((node) => {
    if (node.type !== "CallExpression" && node.type !== "OptionalCallExpression") return [];
    const [method = "", list = ""] = nameOf(node.callee).split(".").reverse();
    return /^(?:push|unshift)$/.test(method) && names.includes(list) ? node.arguments : [];
  });
}

/** The list's own members, and then what reaches it through a spread, a condition, a variable or a merged config. */
export function entriesAt(tree: ConfigTree, text: string, path: Path): ListEntry[] {
  const literal = tree.literal(path);
  if (literal?.kind === "object") return [];
  const lone = ONE_OR_MANY.has(path.at(-1) ?? "") ? tree.find(path)?.node : undefined;
  const own = literal
    ? membersOf(literal).map((_, index) => tree.find([...path, String(index)])?.node)
    : [lone?.type === "CallExpression" ? lone : undefined];
  const merged = tree.everyNodeAt(path);
  const pushed = pushedTo(tree, [path.at(-1) ?? "", ...(literal?.through ?? []).map(({ name }) => name)]);
  const members = new Set(own.flatMap((node) => (node ? [unwrapped(node)] : [])));
  const reached = new Set([...members, ...[...merged, ...pushed].map(unwrapped)]);
  for (const node of reached)
    for (const inner of broughtBy(node, tree)) if (inner) reached.add(unwrapped(inner));
  const isItem = (node: Node): boolean =>
    !members.has(node) && (node.type !== "ArrayExpression" || broughtBy(node, tree).length === 0);
  return [
    ...own.flatMap((node, index) => (node ? [{ value: asGiven(node, text), index }] : [])),
    ...[...reached].filter(isItem).map((node) => ({ value: asGiven(node, text) })),
  ];
}
