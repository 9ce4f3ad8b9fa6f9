// Puts a member back that was cut, into a file that may have changed. Every text here ends with a line break.
import { sameJson } from "../../core/json.js";
import { lineEnding, splice, withLineEnding } from "../lines.js";
import { addToBlock, type BlockMember, fillEmpty } from "./yaml-block.js";
import { type Cut, hashOf, labelOf } from "./yaml-cut.js";
import { columnOf, type Holder } from "./yaml-entries.js";
import { addToFlow, insideOf, takesNote } from "./yaml-flow.js";
import { type Gap, withCommentsAbove } from "./yaml-gap.js";
import { commentsOf, reprint, shifted } from "./yaml-print.js";
import { isReindented, stepOf, type YamlStyle } from "./yaml-style.js";
import { keyName, type YamlCollection } from "./yaml-tree.js";

/** The member as a document of its own: a map or a list that holds only it. */
export function standalone({ kind, source, column, flow }: Cut): string {
  if (!flow) return " ".repeat(column) + source;
  return kind === "map" ? `{${source}${flow.note}\n}` : `[${source}${flow.note}\n]`;
}

/** The index among all items, given one that counts only the keys with a name. */
export function itemIndex({ kind, items }: YamlCollection, cut: Cut, index: number): number {
  if (kind === "list") return Math.min(index, items.length);
  const named = items.flatMap((item, position) => (keyName(item) === undefined ? [] : [position]));
  const count = Math.min(index, named.length);
  return Math.min((named[count - 1] ?? -1) + 1 + cut.unnamedAbove, named[count] ?? items.length);
}

/** Writes one cut member at one place. */
export class Paster {
  constructor(
    private readonly text: string,
    private readonly holder: Holder,
    private readonly index: number,
    private readonly cut: Cut,
    private readonly style: YamlStyle,
  ) {}

  /** The texts that may hold the member, the best first. */
  *texts(): Generator<{ text: string }> {
    const { text, holder, cut } = this;
    const { node, parent } = holder;
    const patch = cut.flow?.patch;
    if (patch?.index === this.index && patch.hash === hashOf(text.slice(node.start, node.end)))
      yield {
        text: splice(text, { start: node.start + patch.start, end: node.start + patch.end }, patch.text),
      };
    const wasEmptied = node.isFlow && cut.block && !parent?.isFlow && insideOf(text, node).trim() === "";
    if (!node.isFlow || wasEmptied) yield* this.inBlock();
    if (node.isFlow) yield* this.inFlow();
  }

  private *inBlock(): Generator<{ text: string }> {
    const { text, holder, index, cut, style } = this;
    const column = this.column();
    const reprinted = (): string | undefined => {
      const printed = reprint(standalone(cut), style, false);
      return printed && withLineEnding(`${shifted(printed, column)}\n`, lineEnding(text));
    };
    const asItWas = (): string | undefined =>
      cut.block && this.inFileEnding(shifted(cut.source, column - cut.column));
    for (const print of isReindented(cut.style, style) ? [reprinted, asItWas] : [asItWas, reprinted]) {
      const source = print();
      if (source === undefined) continue;
      const isCompact = cut.block?.isCompact === true && cut.above.lines.length === 0;
      const write = (member: BlockMember): { text: string } => ({
        text: holder.node.isFlow ? fillEmpty(text, holder, member) : addToBlock(text, holder, index, member),
      });
      yield write({
        column,
        source,
        isCompact,
        linesAbove: (gap) => this.linesAbove(gap),
        lostBlank: (gap) => this.lostBlank(gap),
      });
      // A block of text would take in the blank lines or the comments below it.
      yield write({ column, source, isCompact: false, linesAbove: ({ lines }) => lines.length });
    }
  }

  private *inFlow(): Generator<{ text: string }> {
    const { text, holder, index, cut } = this;
    const { note = "", padding, separator } = cut.flow ?? {};
    const add = (source: string, lostComments: string[]): { text: string } => {
      const linesAbove = (gap: Gap): number | undefined => this.linesAbove(gap);
      const added = addToFlow(text, holder.node, index, { source, note, padding, separator, linesAbove });
      const isNoteLost = note !== "" && !takesNote(text, holder.node, index, padding);
      // Comments that have no room between the brackets go above them.
      const comments = isNoteLost ? [...lostComments, note.trim()] : lostComments;
      return { text: withCommentsAbove(added, holder.head, comments) };
    };
    if (cut.flow) yield add(this.inFileEnding(cut.source), []);
    const printed = reprint(standalone(cut), this.style, true);
    if (printed !== undefined) yield add(printed.slice(1, -1), commentsOf(cut.source));
  }

  private column(): number {
    const { text, holder, cut, style } = this;
    if (!holder.node.isFlow || !holder.parent) return columnOf(text, holder.node.start);
    const usual = holder.parent.kind === "list" ? "- ".length : stepOf(cut.kind, style);
    return (
      columnOf(text, holder.head) + (cut.block && !isReindented(cut.style, style) ? cut.block.step : usual)
    );
  }

  private inFileEnding(source: string): string {
    const eol = lineEnding(this.text);
    return eol === this.cut.eol ? source : withLineEnding(source, eol);
  }

  /** The cut may have left a blank line at an end or beside another, which a formatter then drops. */
  private lostBlank(gap: Gap): ReturnType<NonNullable<BlockMember["lostBlank"]>> {
    const { above, below } = this.cut;
    const labels = [this.index - 1, this.index].map((index) => labelOf(this.text, this.holder.node, index));
    if (labels[0] !== above.neighbour || labels[1] !== below.neighbour) return undefined;
    const isLeft = (lines: string[]): boolean =>
      sameJson(
        lines,
        gap.lines.map((line) => line.trim()),
      );
    if (below.lines[0] === "" && isLeft([...above.lines, ...below.lines.slice(1)]))
      return { linesAbove: above.lines.length, side: "below" };
    const hasLostAbove = above.lines.at(-1) === "" && isLeft([...above.lines.slice(0, -1), ...below.lines]);
    return hasLostAbove ? { linesAbove: above.lines.length - 1, side: "above" } : undefined;
  }

  /** A side whose neighbour and lines are as they were gives the place. Failing that, the member's own comment does. */
  private linesAbove(gap: Gap): number | undefined {
    const { above, below } = this.cut;
    const lines = gap.lines.map((line) => line.trim());
    const standAt = (wanted: string[], start: number): boolean =>
      wanted.every((line, offset) => lines[start + offset] === line);
    const isNeighbour = (label: string, index: number): boolean =>
      label === labelOf(this.text, this.holder.node, index);
    const fromEnd = lines.length - below.lines.length;
    if (standAt(above.lines, 0) && isNeighbour(above.neighbour, this.index - 1)) return above.lines.length;
    if (standAt(below.lines, fromEnd) && isNeighbour(below.neighbour, this.index)) return fromEnd;
    const comment = above.lines.at(-1);
    if (comment && lines.includes(comment)) return lines.indexOf(comment) + 1;
    return above.lines.length > 0 && standAt(above.lines, 0) ? above.lines.length : undefined;
  }
}
