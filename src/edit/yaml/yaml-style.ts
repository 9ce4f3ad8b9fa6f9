import { columnOf } from "./yaml-entries.js";
import { isCollection, walk, type YamlNode } from "./yaml-tree.js";
import { startsLine } from "../lines.js";

/** How a file is written. What it gives no example of is undefined. */
export interface YamlStyle {
  indent?: number | undefined;
  /** How far a list stands to the right of its key. */
  listIndent?: number | undefined;
  singleQuote?: boolean;
}

/** The first map and the first list under a key set the indentation, and most strings set the quotes. */
export function styleOf(text: string, root: YamlNode | undefined): YamlStyle {
  const steps: { map?: number; list?: number } = {};
  let leadOfSingle = 0;
  walk(root, (node) => {
    // A string with a quote or an escape in it had no choice.
    if (node.kind === "scalar" && node.style?.startsWith("QUOTE") && !/["'\\\n]/.test(node.spelling))
      leadOfSingle += node.style === "QUOTE_SINGLE" ? 1 : -1;
    if (node.kind !== "map" || node.isFlow) return;
    for (const { head, value } of node.items)
      if (isCollection(value) && !value.isFlow && startsLine(text, value.start))
        steps[value.kind] ??= columnOf(text, value.start) - columnOf(text, head);
  });
  return {
    indent: steps.map,
    listIndent: steps.list,
    singleQuote: leadOfSingle > 0,
  };
}

/** How far a map or a list stands to the right of its key. */
export function stepOf(kind: "map" | "list", { indent, listIndent }: YamlStyle): number {
  return (kind === "list" ? listIndent : undefined) ?? indent ?? (listIndent || 2);
}

export function isReindented(before: YamlStyle, now: YamlStyle): boolean {
  return (["indent", "listIndent"] as const).some(
    (field) => before[field] !== undefined && now[field] !== undefined && before[field] !== now[field],
  );
}
