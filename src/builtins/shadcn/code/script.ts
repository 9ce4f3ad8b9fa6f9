// A parsed file of an item, and splices of its text.
import { parse, type ParserPlugin } from "@babel/parser";
import type { JSXAttribute, JSXOpeningElement, Node, Program } from "@babel/types";

export interface Splice {
  start: number;
  end: number;
  text?: string;
}

export const SCRIPT = /\.[cm]?[jt]sx?$/;

export function isNode(value: unknown): value is Node {
  return typeof value === "object" && value !== null && "type" in value;
}

/** All nodes from `node` down, each before its children. Comments are not among them. */
export function descendants(node: Node, found: Node[] = []): Node[] {
  found.push(node);
  for (const [key, value] of Object.entries(node))
    if (!key.endsWith("Comments"))
      for (const child of [value].flat()) if (isNode(child)) descendants(child, found);
  return found;
}

export function rangeOf({ start, end }: Pick<Node, "start" | "end">): Splice {
  return { start: start ?? 0, end: end ?? 0 };
}

export function attributeNamed({ attributes }: JSXOpeningElement, name: string): JSXAttribute | undefined {
  return attributes.find((one): one is JSXAttribute => one.type === "JSXAttribute" && one.name.name === name);
}

export class Script {
  readonly program: Program;
  private found: Node[] | undefined;

  /** Throws if the text cannot be parsed. `path` tells its language. */
  constructor(
    readonly text: string,
    readonly path: string,
  ) {
    // In a file without JSX, `<T>x` is a type assertion.
    const jsx: ParserPlugin[] = /\.[cm]?ts$/.test(path) ? [] : ["jsx"];
    this.program = parse(text, {
      sourceType: "module",
      errorRecovery: true,
      createParenthesizedExpressions: true,
      plugins: ["typescript", "decorators-legacy", ...jsx],
    }).program;
  }

  get nodes(): Node[] {
    return (this.found ??= descendants(this.program));
  }

  all<Type extends Node["type"]>(type: Type): Extract<Node, { type: Type }>[] {
    return this.nodes.filter((node): node is Extract<Node, { type: Type }> => node.type === type);
  }

  source(node: Node): string {
    const { start, end } = rangeOf(node);
    return this.text.slice(start, end);
  }

  /** The range with the spaces and line breaks before it. */
  withSpaceBefore({ start, end }: Splice): Splice {
    return { start: this.text.slice(0, start).trimEnd().length, end };
  }

  /** The range with its line, and with a blank line after it if there is one before it too. */
  withLines({ start, end }: Splice): Splice {
    const lineStart = start === 0 ? 0 : this.text.lastIndexOf("\n", start - 1) + 1;
    if (this.text.slice(lineStart, start).trim() !== "") return { start, end };
    const followsBlank =
      lineStart === 0 || /\n\r?\n$/.test(this.text.slice(Math.max(0, lineStart - 3), lineStart));
    const rest = followsBlank ? /^(?:[ \t]*\r?\n)+/ : /^[ \t]*\r?\n/;
    const length = rest.exec(this.text.slice(end))?.[0].length;
    return length === undefined ? { start, end } : { start: lineStart, end: end + length };
  }

  /** Cuts for whole statements, in their order. Those that follow each other go as one, so that one gap is left. */
  linesOf(ranges: Splice[]): Splice[] {
    const joined: Splice[] = [];
    for (const { start, end } of ranges) {
      const last = joined.at(-1);
      if (last && this.text.slice(last.end, start).trim() === "") last.end = end;
      else joined.push({ start, end });
    }
    return joined.map((range) => this.withLines(range));
  }

  /** A splice that lies within an earlier one is passed over. */
  spliced(splices: Splice[]): Script {
    if (splices.length === 0) return this;
    let text = "";
    let at = 0;
    for (const splice of splices.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
      if (splice.start < at && splice.end <= at) continue;
      text += this.text.slice(at, Math.max(at, splice.start)) + (splice.text ?? "");
      at = splice.end;
    }
    return new Script(text + this.text.slice(at), this.path);
  }
}

/** Cuts some members out of a list with commas, of which at least one stays. */
export function withoutMembers(members: Node[], isGone: (member: Node) => boolean): Splice[] {
  const lastKept = members.findLastIndex((member) => !isGone(member));
  return members.flatMap((member, index) => {
    if (!isGone(member)) return [];
    const { start, end } = rangeOf(member);
    if (index < lastKept) return { start, end: members[index + 1]?.start ?? end };
    return { start: members[index - 1]?.end ?? start, end };
  });
}
