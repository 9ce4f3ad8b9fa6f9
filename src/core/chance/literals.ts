import { remembered } from "../collections.js";
import { escapePattern } from "../escape.js";
import type { Position } from "../problem.js";
import { suggestsSecret } from "../secret-forms.js";
import { isBare, lastWord, type Mention, mentionAt, offsetsOf, shapeOf } from "./mentions.js";

/** A mention in source. Where an expression adjoins it, anything may be joined on that side. */
interface Literal extends Mention {
  isOpenLeft: boolean;
  isOpenRight: boolean;
}

const REFERENCE = /\$\{((?:env|inputs)\.\w+)\}|\b((?:env|inputs)\.\w+)/g;
const ELEMENT_END = /\/>|<\/|<[A-Z]/g;
const EXPRESSION = String.raw`(?:\$\{|\{(?!\s*[{["'\x60])|(?:process\.)?env\b|inputs\b)`;

/** The recipes' files, by name. */
export class Sources {
  readonly texts = new Map<string, string>();
  private readonly lineStarts = new Map<string, number[]>();

  add(file: string, text: string): void {
    this.texts.set(file, text);
    this.lineStarts.delete(file);
  }

  /** From an element's start to the next tag. It may be cut short, which only explains less. */
  elementAt({ file = "", line = 0, column = 1 }: Partial<Position> = {}): string {
    const text = this.texts.get(file) ?? "";
    const starts = remembered(this.lineStarts, file, () => [-1, ...offsetsOf("\n", text)]);
    const lineBreak = starts[line - 1];
    if (lineBreak === undefined) return "";
    const start = lineBreak + column;
    ELEMENT_END.lastIndex = start + 1;
    return text.slice(start, ELEMENT_END.exec(text)?.index);
  }
}

/** The variables and inputs that a piece of source reads by name, such as `env.DB_PASSWORD`. */
export function referencesIn(source: string): string[] {
  return [...source.matchAll(REFERENCE)].map((match) => match[1] ?? match[2] ?? "");
}

function literalsIn(word: string, source: string): Literal[] {
  return [...offsetsOf(word, source)].map((at) => {
    const mention = mentionAt(source, at, at + word.length);
    const { head, tail, before, after, labels } = mention;
    const isOpenRight = tail.endsWith("$") && after.startsWith("{", tail.length);
    // A string that starts a line, as an item of a long list does, belongs to what the line above ends with.
    const above = /^\s*["'`]$/.test(before) ? lastWord(source.slice(0, at)) : undefined;
    return {
      ...mention,
      labels: above === undefined ? labels : [above, ...labels],
      tail: isOpenRight ? tail.slice(0, -1) : tail,
      isOpenLeft: head !== "" && before.endsWith(`}${head}`),
      isOpenRight,
    };
  });
}

function variablePattern(word: string, source: string): RegExp | undefined {
  const name = escapePattern(word);
  const binding = String.raw`(?:const|let|var|import|as)\s+${name}\b|[({[,]\s*${name}\s*[,)}\]=]|\b${name}\s*=>`;
  if (!new RegExp(binding).test(source)) return undefined;
  return new RegExp(String.raw`(?<=[({[,:+?|&=>]\s{0,40})${name}(?=\s*[)}\],;+?|&]|\.\w+\()`, "g");
}

/** Its label is whatever the expression before it gives, so only its shape can be compared. */
function followsExpression({ before, head }: Literal): boolean {
  return /\$\{[^{}]*\}[ ,=]+$/.test(before.slice(0, before.length - head.length));
}

function fits(literal: Literal, mention: Mention, label: string): boolean {
  const fitsLeft = literal.isOpenLeft
    ? mention.head.endsWith(literal.head)
    : mention.head === literal.head && literal.labels.includes(label);
  return (
    fitsLeft && (literal.isOpenRight ? mention.tail.startsWith(literal.tail) : mention.tail === literal.tail)
  );
}

/** Where the source spells one word out. That text is public, whatever secret equals the word. */
export class Literals {
  private readonly source: string;
  /** Finds the word where it is the name of a variable, if the source has such a variable. */
  private readonly asVariable: RegExp | undefined;
  private readonly everywhere: Literal[];
  private readonly lines: Set<string>;
  private readonly filledLabels = new Map<string, boolean>();

  /** `aliases` are the variables and inputs that hold the word and are not secret. */
  constructor(
    readonly word: string,
    sources: Sources,
    private readonly aliases: Set<string>,
  ) {
    const source = [...sources.texts.values()].join("\n");
    this.asVariable = variablePattern(word, source);
    this.source = this.spelledOut(source);
    const distinct = literalsIn(word, this.source).map(
      (literal) => [`${literal.before}\n${literal.after}\n${literal.labels[0]}`, literal] as const,
    );
    this.everywhere = [...new Map(distinct).values()];
    this.lines = new Set(this.everywhere.map((literal) => this.lineOf(literal)));
  }

  get isAnywhere(): boolean {
    return this.everywhere.length > 0;
  }

  /** Which of an element's mentions its own source accounts for. If there are more alike than it has, none is. */
  explainedBy(element: string, mentions: Mention[]): Set<Mention> {
    const literals = literalsIn(this.word, this.spelledOut(element));
    const verdicts = new Map<string, boolean>();
    const isCovered = (mention: Mention, label: string): boolean =>
      remembered(verdicts, [label, mention.head, mention.tail].join("\n"), () => {
        const fitting = literals.filter((literal) => fits(literal, mention, label));
        const rivals = mentions.filter(
          (other) => other.labels.includes(label) && fitting.some((literal) => fits(literal, other, label)),
        );
        return fitting.length > 0 && rivals.length <= fitting.length;
      });
    const explained = new Set(
      mentions.filter((mention) => mention.labels.some((label) => isCovered(mention, label))),
    );
    const unlabelled = literals.filter(followsExpression).map(shapeOf);
    const rest = mentions.filter((mention) => !explained.has(mention));
    for (const shape of new Set(unlabelled)) {
      const rivals = rest.filter((mention) => shapeOf(mention) === shape);
      const places = unlabelled.filter((other) => other === shape).length;
      const candidates = rivals.filter((mention) => mention.before.trim() !== "");
      if (candidates.length <= places) for (const mention of candidates) explained.add(mention);
    }
    return explained;
  }

  /** Whether the source has it anywhere, and no expression in a like place could have made it. */
  explains(mention: Mention): boolean {
    const [first = ""] = mention.labels;
    const line = this.lineOf(mention);
    if (line !== this.word && this.lines.has(line) && !this.mayBeFilled(first, mention)) return true;
    return mention.labels.some(
      (label) =>
        (label !== "" || !isBare(mention)) &&
        !suggestsSecret(label) &&
        this.everywhere.some((literal) => fits(literal, mention, label)) &&
        !this.mayBeFilled(label, mention),
    );
  }

  /** Whether an expression stands somewhere beside this label, with the same text joined to it. */
  mayBeFilled(label: string, { head, tail }: Mention): boolean {
    return remembered(this.filledLabels, [label, head, tail].join("\n"), () => {
      const isAtStart = label === "" || label.startsWith("before ");
      const beside = isAtStart ? "(?:^|`)" : `(?<![\\w-])${escapePattern(label)}`;
      const ending = tail === "" ? "" : `[^}\\n]*\\}["']?${escapePattern(tail)}`;
      const gap = isAtStart ? "[ \\t\"'*#-]{0,40}" : "[^\\w\\n]{0,12}?";
      const expression = isAtStart ? String.raw`\$?\{(?!\s)` : EXPRESSION;
      return new RegExp(beside + gap + escapePattern(head) + expression + ending, "m").test(this.source);
    });
  }

  private lineOf({ before, after }: Mention): string {
    return `${before}${this.word}${after}`.trim();
  }

  /** The source with the word exactly where it is public text: an alias becomes it, and a variable's name does not. */
  private spelledOut(written: string): string {
    const source = this.asVariable ? written.replace(this.asVariable, () => "env._") : written;
    if (this.aliases.size === 0) return source;
    return source.replace(REFERENCE, (whole, interpolated?: string, plain?: string) => {
      if (!this.aliases.has(interpolated ?? plain ?? "")) return whole;
      return interpolated ? this.word : `"${this.word}"`;
    });
  }
}
