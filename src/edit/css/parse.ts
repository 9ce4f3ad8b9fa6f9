// postcss finds the nodes, in a copy of the text that hides what it does not know. Their text is cut from the original.
import type { ChildNode, Root } from "postcss";
import parse from "postcss/lib/parse";
import { fieldOf } from "../../core/problem.js";
import type { Dialect } from "./dialect.js";
import { BARE_URL, STRING } from "./tokens.js";
import type { CssNode } from "./tree.js";

const BLOCK_COMMENT = String.raw`/\*[^]*?\*/`;
const ANY_COMMENT = String.raw`${BLOCK_COMMENT}|//[^\r\n]*`;
const INTERPOLATION = /[#@]\{[^{}]*(?:\{[^{}]*\}[^{}]*)*\}/g;
const LESS_MIXIN_CALL = /(^\s*|[{};]\s*)[.#](?=[^{};]*(?:[;}]|$))/g;
const FILLER = new RegExp(`${ANY_COMMENT}|;`, "g");
const NEVER_A_BLOCK = /^@(?:charset|import|use|forward|namespace|tailwind|source|config|reference|apply)\s/i;
/** Far beyond any real stylesheet, and well within the stack. */
const DEEPEST = 200;

export class CssSyntaxFault extends Error {
  constructor(
    reason: string,
    readonly offset: number,
  ) {
    super(reason);
  }
}

/** The comments of a source, and the strings and addresses in which their signs are only text. */
function commentsAndLiterals(dialect: Dialect): RegExp {
  const comment = dialect === "CSS" ? BLOCK_COMMENT : ANY_COMMENT;
  return new RegExp(String.raw`${comment}|\\[^]|${STRING}|${BARE_URL}`, "gi");
}

export function commentsIn(source: string, dialect: Dialect): string[] {
  return (source.match(commentsAndLiterals(dialect)) ?? []).filter((match) => match.startsWith("/"));
}

function blankComments(text: string, dialect: Dialect): string {
  return text
    .replace(commentsAndLiterals(dialect), (match) =>
      match.startsWith("/") ? " ".repeat(match.length) : match,
    )
    .replace(/^\uFEFF/, " ");
}

function asPlainCss(code: string, dialect: Dialect): string {
  if (dialect === "CSS") return code;
  const plain = code.replace(INTERPOLATION, ({ length }) => "x".repeat(length));
  return dialect === "Less" ? plain.replace(LESS_MIXIN_CALL, "$1@") : plain;
}

/** postcss counts signs before a property's name as space. */
function startOf({ source, raws }: ChildNode): number {
  const signs = (raws.before ?? "").replace(/^[\s;]*/, "").replace(/[*_]$/, "");
  return (source?.start?.offset ?? 0) - signs.length;
}

function nodeOf(kind: CssNode["kind"], text: string, code = ""): CssNode {
  return { kind, before: "", text, code, hasSemicolon: false, children: [], after: "", parent: undefined };
}

class TreeBuilder {
  private readonly code: string;
  private readonly plain: string;
  private offset = 0;

  constructor(
    private readonly text: string,
    dialect: Dialect,
  ) {
    this.code = blankComments(text, dialect);
    this.plain = asPlainCss(this.code, dialect);
  }

  build(): CssNode {
    const root = nodeOf("block", "");
    this.fill(root, this.parse().nodes, this.text.length, 0);
    return root;
  }

  private parse(): Root {
    const marker = /^<{7} [^]*^>{7} /m.exec(this.code);
    if (marker) throw new CssSyntaxFault("It has git's conflict markers", marker.index);
    try {
      return parse(this.plain, { map: false }) as Root;
    } catch (error) {
      if (fieldOf(error, "name") !== "CssSyntaxError") throw error;
      // The word that it does not know may be a secret.
      const reason = String(fieldOf(error, "reason")).replace(/^(Unknown word)[^]*/, "$1");
      throw new CssSyntaxFault(reason, Number(fieldOf(fieldOf(error, "input"), "offset") ?? 0));
    }
  }

  private fill(block: CssNode, found: ChildNode[], end: number, depth: number): void {
    if (depth > DEEPEST) throw new CssSyntaxFault("Its blocks are nested too deeply", this.offset);
    for (const [index, child] of found.entries()) {
      const next = found[index + 1];
      const limit = next ? startOf(next) : end;
      const before = this.passGap(block, startOf(child));
      const nested = "nodes" in child ? child.nodes : undefined;
      const node = nested ? this.readBlock(nested, limit, depth) : this.readStatement(child, limit);
      block.children.push(Object.assign(node, { before, parent: block }));
    }
    block.after = this.passGap(block, end);
  }

  /** Adds the comments and stray semicolons up to `end`, and returns the space after the last. */
  private passGap(block: CssNode, end: number): string {
    const gap = this.text.slice(this.offset, end);
    let passed = 0;
    for (const { 0: text, index } of gap.matchAll(FILLER)) {
      const node = nodeOf(text === ";" ? "semicolon" : "comment", text);
      block.children.push(Object.assign(node, { before: gap.slice(passed, index), parent: block }));
      passed = index + text.length;
    }
    this.offset = end;
    return gap.slice(passed);
  }

  private cut(kind: CssNode["kind"], end: number): CssNode {
    const start = this.offset;
    this.offset = end;
    return nodeOf(kind, this.text.slice(start, end), this.code.slice(start, end));
  }

  private readBlock(nested: ChildNode[], limit: number, depth: number): CssNode {
    const start = this.offset;
    const close = this.plain.lastIndexOf("}", limit - 1);
    const node = this.cut("block", this.plain.lastIndexOf("{", (nested[0] ? startOf(nested[0]) : close) - 1));
    if (NEVER_A_BLOCK.test(node.code)) throw new CssSyntaxFault("Missed semicolon", start);
    this.offset++;
    this.fill(node, nested, close, depth + 1);
    this.offset++;
    return node;
  }

  private readStatement({ type }: ChildNode, limit: number): CssNode {
    const start = this.offset;
    let end = limit;
    while (/[\s;]/.test(this.plain.charAt(end - 1))) end--;
    const semicolon = this.plain.slice(end, limit).indexOf(";");
    const node = this.cut(type === "decl" ? "declaration" : "statement", end + Math.max(semicolon, 0));
    if (NEVER_A_BLOCK.test(node.code) && /\s@(?:import|tailwind|plugin|source|use|apply)\s/.test(node.code))
      throw new CssSyntaxFault("Missed semicolon", start);
    node.hasSemicolon = semicolon >= 0;
    if (node.hasSemicolon) this.offset++;
    return node;
  }
}

/** The root of the text's tree. Throws a `CssSyntaxFault`. */
export function parseCss(text: string, dialect: Dialect): CssNode {
  return new TreeBuilder(text, dialect).build();
}
