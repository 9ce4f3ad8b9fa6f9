// Finds JSX elements and their wrappers.
import type { JSXElement, Node, Program } from "@babel/types";
import { parseProgram } from "../js/js-syntax.js";
import { childrenOf, nodesIn } from "../js/nodes.js";
import { Scopes } from "../js/scopes.js";

export interface Place {
  node: Node;
  parent: Place | undefined;
}
export type ElementPlace = Place & { node: JSXElement };

export interface JsxFile {
  text: string;
  path: string;
  program: Program;
  places: Place[];
}

export function openJsx(text: string, path: string): JsxFile {
  const program = parseProgram(text, path);
  const places: Place[] = [];
  const visit = (node: Node, parent: Place | undefined): void => {
    const place = { node, parent };
    places.push(place);
    for (const child of childrenOf(node)) visit(child, place);
  };
  visit(program, undefined);
  return { text, path, program, places };
}

function dottedName(node: Node): string | undefined {
  if (node.type === "Identifier" || node.type === "JSXIdentifier") return node.name;
  if (node.type === "ThisExpression") return "this";
  const isMember =
    node.type === "JSXMemberExpression" || (node.type === "MemberExpression" && !node.computed);
  return isMember ? `${dottedName(node.object)}.${dottedName(node.property)}` : undefined;
}

function isElement(place: Place, name: string): place is ElementPlace {
  return place.node.type === "JSXElement" && dottedName(place.node.openingElement.name) === name;
}

export function isAmongChildren({ parent }: Place): boolean {
  return parent?.node.type === "JSXElement" || parent?.node.type === "JSXFragment";
}

function isReturned({ node, parent }: Place): boolean {
  if (parent?.node.type === "ParenthesizedExpression") return isReturned(parent);
  if (parent?.node.type === "ArrowFunctionExpression") return parent.node.body === node;
  return parent?.node.type === "ReturnStatement";
}

function isChildren(place: Place): boolean {
  const { node } = place;
  const isInBraces = node.type === "JSXExpressionContainer";
  const name = dottedName(isInBraces ? node.expression : node) ?? "";
  return (
    /^(?:(?:this\.)?props\.)?children$/.test(name) &&
    (isInBraces ? isAmongChildren(place) : isReturned(place))
  );
}

export function findElements({ places }: JsxFile, name: string): Place[] {
  return places.filter((place) => (name === "children" ? isChildren(place) : isElement(place, name)));
}

/** Without the line breaks and the indentation between them. */
export function contentOf({ children }: JSXElement): Node[] {
  return children.filter(
    (child) => child.type !== "JSXText" || !/^[ \t]*[\r\n][ \t\r\n]*$/.test(child.value),
  );
}

/** The nearest element of that name around a place. A `<div>` that holds other things too is no wrapper of it. */
export function wrapperAround(place: Place, name: string): ElementPlace | undefined {
  for (let inner = place; inner.parent; inner = inner.parent) {
    const { parent } = inner;
    if (parent.node.type !== "JSXElement" || inner.node === parent.node.openingElement) continue;
    const isShared = /^[a-z][^.]*$/.test(name) && contentOf(parent.node).length > 1;
    if (isElement(parent, name) && (!isShared || inner === place)) return parent;
    if (isShared) return undefined;
  }
  return undefined;
}

/** The name of the nearest variable or function that a place is in. */
function holderOf(place: Place): string | undefined {
  const { node, parent } = place;
  const id = node.type === "VariableDeclarator" || node.type === "FunctionDeclaration" ? node.id : undefined;
  return (id && dottedName(id)) || (parent && holderOf(parent));
}

/** Whether a place may be inside a component all the same: under another name for it, or by way of a variable. */
export function mayBeInside(file: JsxFile, place: Place, name: string): boolean {
  if (/^[a-z][^.]*$/.test(name)) return false;
  const scopes = new Scopes(file.program);
  const origin = scopes.originOf(name);
  const holder = holderOf(place);
  return file.places.some(({ node }) => {
    const tag = node.type === "JSXElement" ? dottedName(node.openingElement.name) : undefined;
    if (node.type !== "JSXElement" || !tag) return false;
    if (tag !== name && (origin === undefined || scopes.originOf(tag) !== origin)) return false;
    const isIt = (inner: Node): boolean =>
      inner === place.node || (holder !== undefined && dottedName(inner) === holder);
    return node.children.flatMap(nodesIn).some(isIt);
  });
}

export function wrappersOf(file: JsxFile, element: string, wrapper: string): ElementPlace[] {
  return [...new Set(findElements(file, element).flatMap((place) => wrapperAround(place, wrapper) ?? []))];
}
