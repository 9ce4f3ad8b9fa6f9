// The nested objects in which an item gives its CSS.
import { isObject } from "../../../provider.js";
import type { CssTree } from "../registry/item.js";

function isTree(value: CssTree[string] | undefined): value is CssTree {
  return isObject(value);
}

export function isEmpty(tree: object): boolean {
  return Object.keys(tree).length === 0;
}

export function mergeTrees(first: CssTree, second: CssTree): CssTree {
  const merged = { ...first };
  for (const [key, value] of Object.entries(second)) {
    const earlier = merged[key];
    merged[key] = isTree(earlier) && isTree(value) ? mergeTrees(earlier, value) : value;
  }
  return merged;
}

/** The tree less what `later` gives another value. Keyframes count as a whole. */
export function withoutOverridden(tree: CssTree, later: CssTree): CssTree {
  const entries = Object.entries(tree).flatMap(([key, value]): [string, CssTree[string]][] => {
    const other = Object.hasOwn(later, key) ? later[key] : undefined;
    if (other === undefined || JSON.stringify(other) === JSON.stringify(value)) return [[key, value]];
    if (!isTree(value) || !isTree(other) || key.startsWith("@keyframes")) return [];
    const rest = withoutOverridden(value, other);
    return isEmpty(rest) ? [] : [[key, rest]];
  });
  return Object.fromEntries(entries);
}

/** The words of a selector or an at-rule, as against those of a property. */
function opensBlock(key: string, isTopLevel: boolean): boolean {
  return isTopLevel || !/^-{0,2}[a-z][\w*-]*$/i.test(key);
}

function linesOf(key: string, value: CssTree[string], parent: string | undefined): string[] {
  if (Array.isArray(value)) return value.flatMap((one) => linesOf(key, one, parent));
  const block = (lines: string[]): string[] => [`${key} {`, ...lines.map((line) => `  ${line}`), "}"];
  if (isTree(value)) {
    if (isEmpty(value)) return key.startsWith("@") ? [`${key};`] : [];
    return block(Object.entries(value).flatMap(([inner, content]) => linesOf(inner, content, key)));
  }
  if (key.startsWith("@") && !/[:;]/.test(value)) return [`${`${key} ${value}`.trim()};`];
  const holdsRules = parent === undefined || /^@(?:layer|media|supports|container|keyframes)\b/.test(parent);
  const isBody = opensBlock(key, parent === undefined) || (holdsRules && /^\s*[\w-]+\s*:/.test(value));
  return isBody ? block([value.trim()]) : [`${key}: ${value.replace(/;\s*$/, "")};`];
}

export function printCss(tree: CssTree): string {
  return Object.entries(tree)
    .map(([key, value]) => linesOf(key, value, undefined).join("\n"))
    .filter(Boolean)
    .join("\n\n");
}
