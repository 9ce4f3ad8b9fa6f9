// The `with` of a replacement, in which `$1` and its kin stand for parts of the match.
import { escapePattern } from "../../core/escape.js";
import { RecipeError } from "../../core/problem.js";
import type { Piece } from "./record.js";

/** `group` is a number, with 0 for the whole match, or a name. */
export type Template = (string | { of: string; group: number | string })[];

/** The source of each group of a pattern, by its number and by its name. */
function groupsIn(source: string): Map<number | string, string> {
  const groups = new Map<number | string, string>([[0, source]]);
  const open: { keys: (number | string)[]; start: number }[] = [];
  let count = 0;
  const signs = /\\.|\[(?:\\.|[^\]\\])*\]|\(\?<([^=!>][^>]*)>|\(\??|\)/gs;
  for (const { 0: sign, 1: name, index } of source.matchAll(signs)) {
    const start = index + sign.length;
    if (sign === "(?") open.push({ keys: [], start });
    else if (sign.startsWith("(")) open.push({ keys: name ? [++count, name] : [++count], start });
    const closed = sign === ")" ? open.pop() : undefined;
    for (const key of closed?.keys ?? []) groups.set(key, source.slice(closed?.start, index));
  }
  return groups;
}

/** As in `String.replace`, a `$` that names no group is text. */
export function parseTemplate(text: string, find: RegExp): Template {
  const groups = groupsIn(find.source);
  return text.split(/(\$(?:[$&]|\d\d?|<[^>]*>))/).flatMap((part, index): Template => {
    if (index % 2 === 0) return [part];
    if (part === "$$") return ["$"];
    if (part === "$&") return [{ of: part, group: 0 }];
    if (part.startsWith("$<")) {
      if (groups.has(part.slice(2, -1))) return [{ of: part, group: part.slice(2, -1) }];
      throw new RecipeError(`${String(find)} has no group for ${part}.`, {
        hint: `Name one with (?${part.slice(1)}…), or write $$ for a dollar sign.`,
      });
    }
    const digits = [part.slice(1), part.slice(1, 2)].find((n) => Number(n) > 0 && groups.has(Number(n)));
    return digits
      ? [{ of: `$${Number(digits)}`, group: Number(digits) }, part.slice(digits.length + 1)]
      : [part];
  });
}

export function fillFromMatch(template: Template, match: RegExpExecArray): Piece[] {
  return template.map((part) => {
    if (typeof part === "string") return part;
    const { of, group } = part;
    return { of, text: (typeof group === "number" ? match[group] : match.groups?.[group]) ?? "" };
  });
}

/** Undefined if it uses a name that is not among them. */
export function fillByName(template: Template, fillings: Map<string, string>): Piece[] | undefined {
  if (template.some((part) => typeof part !== "string" && !fillings.has(part.of))) return undefined;
  return template.map((part) =>
    typeof part === "string" ? part : { of: part.of, text: fillings.get(part.of) ?? "" },
  );
}

/** Matches what the template may have written. Undefined if that would tell nothing, as with no text of its own. */
export function resultPattern(template: Template, find: RegExp): RegExp | undefined {
  if (!template.some((part) => typeof part === "string" && /\S/.test(part))) return undefined;
  const groups = groupsIn(find.source);
  // Anchors held for the match, which the template has since put among other text.
  const sourceOf = (group: number | string): string =>
    (groups.get(group) ?? "").replace(/^\^|(?<!\\)\$$/g, "");
  const parts = template.map((part) =>
    typeof part === "string" ? escapePattern(part) : `(?:${sourceOf(part.group)})`,
  );
  try {
    return new RegExp(parts.join(""), find.flags.replace("i", ""));
  } catch {
    // A group that refers to another does not stand by itself.
    return undefined;
  }
}
