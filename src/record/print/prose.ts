// A commit's message as prose. Anyone may have written it, and none of it may become code or end a step.
import type { Nodes } from "mdast";
import { parseMdx } from "../../recipe/compile/parse-mdx.js";
import { fence, FRAGILE } from "./literals.js";

/** They name people, and say nothing of the change. */
const TRAILER = /^(?:[\w-]+-by|Change-Id): .*\n?/gim;

export function escapeLine(line: string): string {
  return line
    .replace(/`[^`]+`|[\\`{<]/g, (found) => (found.length > 1 ? found : `\\${found}`))
    .replace(/^(\s*)([-=_*#~])(?=(?:\s*\2){2}|\2*\s*$)/, "$1\\$2")
    .replace(/^(?:import|export)\b/, " $&");
}

function isOnlyProse(node: Nodes): boolean {
  if (node.type.startsWith("mdx") || node.type === "thematicBreak") return false;
  return !("children" in node) || node.children.every(isOnlyProse);
}

/** The parser has the last word. What follows the text must stand by itself, as it would not after an open fence. */
function isSafe(mdx: string): boolean {
  try {
    const { children } = parseMdx(`${mdx}\n\n<End />`, "message").tree;
    return children.at(-1)?.type === "mdxJsxFlowElement" && children.slice(0, -1).every(isOnlyProse);
  } catch {
    return false;
  }
}

function escapeBody(body: string): string {
  // Every second part lies between fences.
  const parts = body.split(/^(```\w*\n[^]*?^```$)/m);
  return parts
    .map((part, index) => (index % 2 === 1 ? part : part.split("\n").map(escapeLine).join("\n")))
    .join("");
}

export function commitProse(message: string): string {
  const text = message.replace(/\r\n?/g, "\n").replace(new RegExp(FRAGILE, "gu"), " ").trim();
  const [subject = "", ...lines] = text.split("\n");
  const body = lines.join("\n").replace(TRAILER, "").trim();
  const prose =
    `## ${escapeLine(subject).trim() || "A commit with no message"}\n\n${escapeBody(body)}`.trimEnd();
  return isSafe(prose) ? prose : fence(`${subject}\n\n${body}`.trimEnd() + "\n", "text");
}
