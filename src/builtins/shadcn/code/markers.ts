// Classes that start with `cn-` are marks for the installer, and no project has styles for them.
import type { Node } from "@babel/types";
import { type Settings, unsupported } from "../project/settings.js";
import { descendants, rangeOf, type Script, type Splice } from "./script.js";

const MARKER = /\bcn-[a-z-]+\b/;

function holdsClasses(script: Script, node: Node): boolean {
  if (node.type === "JSXAttribute") return /^classNames?$/.test(script.source(node.name));
  return node.type === "CallExpression" && /^(?:cva|mergeProps)$/.test(script.source(node.callee));
}

function isPlainString(node: Node): boolean {
  return node.type === "StringLiteral" || (node.type === "TemplateLiteral" && node.expressions.length === 0);
}

function classFor(marker: string, settings: Settings, hasHeadingFont: boolean): string[] {
  const { menuColor } = settings;
  if (marker.includes("cn-font-heading")) return hasHeadingFont ? [marker.replace("cn-", "")] : [];
  if (!/^cn-menu-(?:target|translucent)$/.test(marker) || menuColor === "default") return [];
  if (menuColor !== "inverted") throw unsupported(settings, "menuColor", menuColor);
  return marker === "cn-menu-target" ? ["dark"] : [];
}

export function withoutMarkers(script: Script, settings: Settings, hasHeadingFont: boolean): Script {
  if (!MARKER.test(script.text)) return script;
  const splicesIn = (holder: Node): Splice[] =>
    descendants(holder)
      .filter((node) => isPlainString(node) && MARKER.test(script.source(node)))
      .map((literal) => {
        const { start, end } = rangeOf(literal);
        const classes = script.text
          .slice(start + 1, end - 1)
          .split(/\s+/)
          .filter(Boolean);
        const text = classes
          .flatMap((name) => (MARKER.test(name) ? classFor(name, settings, hasHeadingFont) : name))
          .join(" ");
        const isWholeAttribute = holder.type === "JSXAttribute" && holder.value === literal;
        if (text === "" && isWholeAttribute) return script.withSpaceBefore(rangeOf(holder));
        return { start: start + 1, end: end - 1, text };
      });
  return script.spliced(script.nodes.filter((node) => holdsClasses(script, node)).flatMap(splicesIn));
}
