import { indentAt, type Range } from "./lines.js";

export interface Member {
  key: string | undefined;
  /** Spaces and comments before it. */
  lead: string;
  /** The key and its colon. */
  head: string;
  value: { toString(): string };
  /** What stands between the value and its comma. */
  gap: string;
  /** A comment at the end of its line. */
  note: string;
}

export interface MemberSpan extends Range {
  key: string | undefined;
  valueStart: number;
}

export interface Layout {
  eol: string;
  /** One level of indentation. */
  unit: string;
  trailingComma: boolean;
  /** What follows a comma within a line. */
  space: string;
}

/** A member that was taken out. What `following` it stood had become `merged`, at that `place`. */
export interface Cut extends Member {
  value: string;
  following: string;
  merged: string;
  place: string;
  hasTrailingComma: boolean;
}

const UP_TO_COMMA = /^((?:\s|\/\/.*(?=[\r\n])|\/\*(?:(?!\*\/)[^])*\*\/)*),/;
const END_OF_LINE = /^(?:[ \t]*\/\*.*?\*\/)*[ \t]*(?:\/\/.*)?(?=\r?\n)/;

/** An object or an array as it is written. It prints its very bytes, and each insertion has an exact reverse. */
export class BracketList {
  readonly members: Member[] = [];
  /** The indentation of the line on which it opens. */
  indent: string;
  protected readonly byKey = new Map<string, Member>();
  protected readonly brackets: [string, string];
  private readonly repeatedKeys = new Set<string>();
  private hasTrailingComma = false;
  private tail: string;

  constructor(
    text: string,
    range: Range,
    spans: MemberSpan[],
    protected readonly layout: Layout,
  ) {
    this.brackets = [text.charAt(range.start), text.charAt(range.end - 1)];
    this.indent = indentAt(text, range.start);
    let lead = text.slice(range.start + 1, spans[0]?.start ?? range.end - 1);
    for (const [index, { key, start, valueStart, end }] of spans.entries()) {
      const between = text.slice(end, spans[index + 1]?.start ?? range.end - 1);
      const comma = UP_TO_COMMA.exec(between);
      const rest = between.slice(comma?.[0].length ?? 0);
      const note = END_OF_LINE.exec(rest)?.[0] ?? "";
      this.add(index, {
        key,
        lead,
        head: text.slice(start, valueStart),
        value: text.slice(valueStart, end),
        gap: comma?.[1] ?? "",
        note,
      });
      this.hasTrailingComma = comma !== null;
      lead = rest.slice(note.length);
    }
    this.tail = lead;
  }

  get isArray(): boolean {
    return this.brackets[0] === "[";
  }

  /** Whether it has members and keeps them on one line. */
  get isInline(): boolean {
    return (
      this.members.length > 0 &&
      ![this.members[0], this.members.at(-1)].some((member) => member?.lead.includes("\n"))
    );
  }

  find(key: string): Member | undefined {
    if (!this.isArray) return this.byKey.get(key);
    return /^\d+$/.test(key) ? this.members[Number(key)] : undefined;
  }

  indentOf(member: Member): string {
    return /\n([ \t]*)[^\n]*$/.exec(member.lead)?.[1] ?? this.indent;
  }

  /**
   * Adds a member, whose value the caller then sets. An empty list spreads over lines if `expand` is set.
   * Returns too the blank space of a list that was empty, which `remove` needs to restore it.
   */
  insert(
    index: number,
    key: string | undefined,
    head: string,
    expand: boolean,
  ): { member: Member; blank?: string } {
    const { eol, unit, space, trailingComma } = this.layout;
    const member: Member = { key, lead: "", head, value: "", gap: "", note: "" };
    const [first, last, next] = [this.members[0], this.members.at(-1), this.members[index]];
    let blank: string | undefined;
    if (!first || !last) {
      const comments = this.tail.trimEnd();
      blank = this.tail.slice(comments.length);
      const spreads = expand || this.tail.includes("\n");
      const padding = this.brackets[0] === "{" ? space : "";
      member.lead = comments + (spreads ? eol + this.indent + unit : padding);
      this.tail = spreads ? eol + this.indent : padding;
      this.hasTrailingComma = spreads && trailingComma;
    } else if (index > 0 && next && /^[ \t]*$/.test(next.lead)) member.lead = next.lead;
    else if (!this.isInline && !(index === 0 && !first.lead.includes("\n"))) {
      // A comment on the line of the opening bracket stays there.
      const onBracketLine = index === 0 ? (END_OF_LINE.exec(first.lead)?.[0] ?? "") : "";
      member.lead = onBracketLine + eol + this.indentOf(last.lead.includes("\n") ? last : first);
      first.lead = first.lead.slice(onBracketLine.length);
    } else if (index > 0 || first.lead.trim() !== "")
      member.lead = first === last || last.lead.trim() !== "" ? space : last.lead;
    else [member.lead, first.lead] = [first.lead, space];
    this.add(index, member);
    return { member, blank };
  }

  /** Comments around the member are the user's, and stay. */
  remove(member: Member, blank = ""): void {
    const index = this.members.lastIndexOf(member);
    this.members.splice(index, 1);
    if (member.key !== undefined) this.forget(member.key);
    const next = this.members[index];
    const comments = (member.lead + member.gap + member.note).trimEnd();
    const keepComments = (following: string): string =>
      comments.includes("//") && !/^[ \t]*\r?\n/.test(following)
        ? comments + this.layout.eol + following
        : comments + following;
    if (next)
      next.lead =
        comments === "" && next.lead.trim() === "" && !next.lead.includes("\n")
          ? member.lead
          : keepComments(next.lead);
    else if (this.members.length > 0 || this.tail.trim() !== "") this.tail = keepComments(this.tail);
    else this.tail = keepComments(blank);
  }

  /** Takes a member out, with the comment at the end of its line. Returns what `paste` needs to put it back. */
  cut(index: number): string {
    const member = this.members[index] as Member;
    const following = this.leadAt(index + 1);
    const { key, lead, head, gap, note } = member;
    const { hasTrailingComma } = this;
    const next = this.members[index + 1];
    // A blank line after the first member would come to follow the bracket.
    if (next && index === 0) next.lead = next.lead.replace(/^(?:[ \t]*\r?\n)+(?=[ \t]*\r?\n)/, "");
    Object.assign(member, { gap: "", note: "" });
    this.remove(member);
    const value = member.value.toString();
    const cut: Cut = {
      key,
      lead,
      head,
      value,
      gap,
      note,
      following,
      merged: this.leadAt(index),
      place: this.placeOf(index),
      hasTrailingComma,
    };
    return JSON.stringify(cut);
  }

  paste(text: string, index: number): void {
    const { following, merged, place, hasTrailingComma, ...member } = JSON.parse(text) as Cut;
    const wasEmpty = this.members.length === 0;
    const next = this.members[index];
    const isAsLeft = this.leadAt(index) === merged && place === this.placeOf(index);
    if (isAsLeft) {
      if (next) next.lead = following;
      else this.tail = following;
      this.add(index, member);
    } else {
      const placed = this.insert(index, member.key, member.head, member.lead.includes("\n")).member;
      Object.assign(placed, { value: member.value, gap: member.gap, note: member.note });
      if (member.note.includes("//")) this.breakLineAfter(index);
    }
    if (wasEmpty) this.hasTrailingComma = hasTrailingComma;
  }

  toString(): string {
    const members = this.members.map(({ lead, head, value, gap, note }, index) => {
      const comma = index < this.members.length - 1 || this.hasTrailingComma ? "," : "";
      return lead + head + value.toString() + gap + comma + note;
    });
    return this.brackets[0] + members.join("") + this.tail + this.brackets[1];
  }

  /** What stands before a member, or after the last. */
  private leadAt(index: number): string {
    return this.members[index]?.lead ?? this.tail;
  }

  /** Whether there are members before a position, and after it. */
  private placeOf(index: number): string {
    return `${index > 0} ${index < this.members.length}`;
  }

  private breakLineAfter(index: number): void {
    if (/^[ \t]*\r?\n/.test(this.leadAt(index + 1))) return;
    const next = this.members[index + 1];
    const lineBreak = this.layout.eol + this.indent;
    if (next) next.lead = lineBreak + this.layout.unit + next.lead.trimStart();
    else this.tail = lineBreak + this.tail.trimStart();
  }

  private add(index: number, member: Member): void {
    this.members.splice(index, 0, member);
    if (member.key === undefined) return;
    if (this.byKey.has(member.key)) this.repeatedKeys.add(member.key);
    this.byKey.set(member.key, member);
  }

  /** An earlier member with the same key counts from now on. */
  private forget(key: string): void {
    const namesake = this.repeatedKeys.has(key)
      ? this.members.findLast((other) => other.key === key)
      : undefined;
    if (namesake) this.byKey.set(key, namesake);
    else this.byKey.delete(key);
  }
}

/** A short first item leaves an empty array on its line. Anything else spreads a list over lines. */
export function shouldExpand(isArray: boolean, printed: string): boolean {
  return !isArray || printed.length > 18 || printed.includes("\n");
}
