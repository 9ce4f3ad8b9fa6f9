// Changes of whole lines: the rules of a .gitignore, and what a generator adds to a file for each instance.
import { posix } from "node:path";
import { withLf } from "../../edit/text/text-view.js";
import { editOf, type Element, inFolderOf, type Proposal } from "../element.js";
import { type LineChange, lineChanges } from "./line-changes.js";

export function isGitIgnore(path: string): boolean {
  return posix.basename(path) === ".gitignore";
}

function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\n$/, "").split("\n");
}

/** A missing last line break would make the last line look changed. */
function changesOfLines(before: string, after: string): { lines: string[]; changes: LineChange[] } {
  const [left = "", right = ""] = [before, after].map((text) => withLf(text).replace(/[^\n]$/, "$&\n"));
  return { lines: linesOf(right), changes: lineChanges(left, right) };
}

function isRule(line: string | undefined): boolean {
  return line !== undefined && /^\s*[^\s#]/.test(line);
}

export function rulesOf(text: string): string[] {
  return linesOf(withLf(text)).filter(isRule);
}

function textElement(path: string, lines: string[], props: Element["props"] = {}): Element {
  return { ...editOf(path, "Text", props), content: lines.join("\n") };
}

/** Comments, and the blank lines above them, come along. */
function appendedRules(path: string, lines: string[]): Element[] {
  let comments: string[] = [];
  return lines.flatMap((line) => {
    if (!isRule(line)) {
      comments.push(line);
      return [];
    }
    const above = comments;
    comments = [];
    const rule = inFolderOf(path, "GitIgnore", { name: line });
    if (above.length === 0) return rule;
    return above.some((one) => one.trim() !== "")
      ? [textElement(path, above), rule]
      : textElement(path, [...above, line]);
  });
}

function insertedRules(path: string, lines: string[], { newIndex, added }: LineChange): Element[] {
  const [above, below] = [lines[newIndex - 1], lines[newIndex + added.length]];
  const rules = lines.slice(newIndex, newIndex + added.length).filter(isRule);
  const goesBelow = Boolean(above?.trim()) || !below?.trim();
  return rules.map((name, index) => {
    const place = goesBelow ? { after: rules[index - 1] ?? (above || undefined) } : { before: below };
    return inFolderOf(path, "GitIgnore", { name, ...place });
  });
}

export function proposeIgnoreRules(path: string, before: string, after: string): Proposal[] {
  if (!isGitIgnore(path)) return [];
  const { lines, changes } = changesOfLines(before, after);
  const units = changes.flatMap((change) => {
    const { newIndex, added, removed } = change;
    const gone = linesOf(removed.join("")).filter((line) => line.trim() !== "" && !lines.includes(line));
    const isAtEnd = newIndex + added.length === lines.length;
    return [
      gone.map((line) => textElement(path, [line], { absent: true })),
      isAtEnd ? appendedRules(path, lines.slice(newIndex)) : insertedRules(path, lines, change),
    ];
  });
  return units.filter((elements) => elements.length > 0).map((elements) => ({ elements }));
}

/** A patch needs both its neighbours, and the first instance of a generator would come between them. */
export function proposeRepeatedLines(
  path: string,
  before: string,
  after: string,
  isRepeated: (text: string) => boolean,
): Proposal[] {
  const { lines, changes } = changesOfLines(before, after);
  const asAnchor = (line: string | undefined): string | undefined => {
    const text = line?.trim();
    return text && [before, after].every((whole) => whole.split(text).length === 2) ? text : undefined;
  };
  return changes
    .filter(({ removed, added }) => removed.length === 0 && isRepeated(added.join("")))
    .flatMap(({ newIndex, added }) => {
      const end = newIndex + added.length;
      const block = lines.slice(newIndex, end);
      if (end === lines.length) return { elements: [textElement(path, block)] };
      const [above, below] = [asAnchor(lines[newIndex - 1]), asAnchor(lines[end])];
      if (above === undefined && below === undefined) return [];
      return {
        elements: [textElement(path, block, above === undefined ? { before: below } : { after: above })],
      };
    });
}
