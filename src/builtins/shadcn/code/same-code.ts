// Whether a file is an item's own, as the shadcn CLI and a formatter may have left it.
import type { Node } from "@babel/types";
import { isNode, SCRIPT, Script } from "./script.js";

const LAYOUT_FIELDS = /^(?:start|end|loc|extra|errors|\w+Comments|shorthand|selfClosing|closingElement)$/;

/** JSX drops the spaces around a line break, and a formatter writes one that counts as `{" "}`. */
function childrenOfJsx(children: Node[]): unknown[] {
  const merged: unknown[] = [];
  for (const child of children) {
    const inner = child.type === "JSXExpressionContainer" ? child.expression : child;
    let text: string | undefined;
    if (inner.type === "StringLiteral") text = inner.value;
    else if (inner.type === "JSXText")
      text = inner.value.replace(/^\s*\n\s*|\s*\n\s*$/g, "").replace(/\s*\n\s*/g, " ");
    if (text === undefined) merged.push(meaningOf(child));
    else if (typeof merged.at(-1) === "string") merged.push(`${merged.pop()}${text}`);
    else if (text !== "") merged.push(text);
  }
  return merged;
}

function isNothing(value: unknown): boolean {
  return isNode(value) && value.type === "EmptyStatement";
}

function meaningOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.filter((one) => !isNothing(one)).map(meaningOf);
  if (!isNode(value)) return value;
  if (value.type === "ParenthesizedExpression") return meaningOf(value.expression);
  if (value.type === "TSParenthesizedType") return meaningOf(value.typeAnnotation);
  const fields = Object.entries(value).filter(([key]) => !LAYOUT_FIELDS.test(key));
  return Object.fromEntries(
    fields
      .sort(([a], [b]) => a.localeCompare(b))
      .map(([key, inner]) => {
        if (key === "children" && value.type.startsWith("JSX")) return [key, childrenOfJsx(inner as Node[])];
        const isQuotedKey = key === "key" && isNode(inner) && inner.type === "StringLiteral";
        return [key, isQuotedKey ? { name: inner.value, type: "Identifier" } : meaningOf(inner)];
      }),
  );
}

function fingerprint(text: string, path: string, hasServerComponents: boolean): string | undefined {
  const plain = text.replaceAll("\r\n", "\n").trim();
  if (!SCRIPT.test(path)) return plain;
  try {
    const { program } = new Script(plain, path);
    // The shadcn CLI leaves "use client" in about every other file that should lose it.
    if (!hasServerComponents)
      program.directives = program.directives.filter(({ value }) => value.value !== "use client");
    return JSON.stringify(meaningOf(program));
  } catch {
    return undefined;
  }
}

export function isSameCode(
  path: string,
  first: string,
  second: string,
  hasServerComponents: boolean,
): boolean {
  const [one, other] = [first, second].map((text) => fingerprint(text, path, hasServerComponents));
  return one !== undefined && one === other;
}
