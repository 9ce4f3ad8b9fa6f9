// Adds a name to a statement that imports several, or takes one out.
import type { Node } from "@babel/types";
import { BracketList } from "../bracket-list.js";
import { type JsStyle, rangeOf, styleOf } from "../js/js-syntax.js";
import { type Range, splice } from "../lines.js";
import { bindingsIn, type Present } from "./bindings.js";
import { codeOf, type Script } from "./source.js";
import { COMMENT, ownRange, rangeWithComments, withoutRange } from "./statements.js";

export function styleIn(script: Script): JsStyle {
  return styleOf(codeOf(script), script.program);
}

function declaratorsAround({ statement, node }: Present): { all: Node[]; own: Node | undefined } {
  const all: Node[] = statement.type === "VariableDeclaration" ? statement.declarations : [];
  return { all, own: all.findLast((declarator) => rangeOf(declarator).start <= rangeOf(node).start) };
}

/** The names that come from the same `import` or the same `require()`, this one included. */
export function companionsOf(found: Present): Present[] {
  const { own } = declaratorsAround(found);
  return bindingsIn(found.statement).filter((other) => declaratorsAround(other).own === own);
}

export function bracesAround({ text }: Script, found: Present): Range {
  const listed = companionsOf(found).filter(({ isListed }) => isListed);
  const { start, end } = rangeOf(declaratorsAround(found).own ?? found.statement);
  const after = rangeOf((listed.at(-1) ?? found).node).end;
  const find = (sign: string, from: number): number =>
    from +
    text
      .slice(from, end)
      .replace(COMMENT, (comment) => " ".repeat(comment.length))
      .indexOf(sign);
  return { start: find("{", start), end: find("}", after) + 1 };
}

/** Changes the list between the braces that hold a name. Each member's key is its local name. */
export function editNames(script: Script, found: Present, change: (list: BracketList) => void): string {
  const spans = companionsOf(found)
    .filter(({ isListed }) => isListed)
    .map(({ node, local }) => ({ key: local, ...rangeOf(node), valueStart: rangeOf(node).start }));
  const range = bracesAround(script, found);
  const list = new BracketList(script.text, range, spans, styleIn(script));
  change(list);
  return splice(script.text, range, list.toString());
}

/** Takes out one of several parts that commas divide. */
function withoutPart(text: string, parts: Range[], index: number): string {
  const [previous, own, next] = [parts[index - 1], parts[index] as Range, parts[index + 1]];
  return splice(
    text,
    next ? { start: own.start, end: next.start } : { start: previous?.end ?? own.start, end: own.end },
    "",
  );
}

/** With `takesComments`, a statement that goes takes along the comments that are about it alone. */
export function withoutBinding(script: Script, found: Present, takesComments: boolean): string {
  const { text } = script;
  const { statement, node } = found;
  const companions = companionsOf(found);
  const listed = companions.filter(({ isListed }) => isListed);
  if (found.isListed && listed.length > 1) {
    const index = listed.findIndex((other) => other.node === node);
    return editNames(script, found, (list) =>
      list.members.slice(index, index + 1).forEach((member) => list.remove(member)),
    );
  }
  if (companions.length > 1) {
    const parts = companions.map((other) =>
      other.isListed ? bracesAround(script, other) : rangeOf(other.node),
    );
    return withoutPart(
      text,
      parts,
      companions.findIndex((other) => other.node === node),
    );
  }
  const { all, own } = declaratorsAround(found);
  if (own && all.length > 1) return withoutPart(text, all.map(rangeOf), all.indexOf(own));
  return withoutRange(
    script,
    takesComments ? rangeWithComments(script, statement) : ownRange(text, statement),
  );
}
