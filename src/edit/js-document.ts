import type { Node, Program, Statement } from "@babel/types";
import { type Json, sameJson } from "../core/json.js";
import { lineAndColumn } from "../core/problem.js";
import { BracketList, shouldExpand } from "./bracket-list.js";
import {
  calleeOf,
  exportedConfig,
  indexOfKey,
  laterAssignment,
  type Literal,
  literalBehind,
  membersOf,
} from "./js-config-shape.js";
import {
  type JsStyle,
  commentsWithin,
  keyOf,
  parseCode,
  parseProgram,
  printKey,
  printValue,
  rangeOf,
  styleOf,
  valueOf,
} from "./js-syntax.js";
import { appendLines, indentAt, type Range, removeStatement, splice } from "./lines.js";
import { describePath, type Kind, type Path, ShapeError, type ValueDocument } from "./values.js";

interface Found {
  /** The value's expression. */
  node: Node;
  /** The whole property or item. */
  member: Node;
  index: number;
  scope: Statement[];
}

/** The config that a JavaScript or TypeScript file exports, edited by splicing the source. It is never executed. */
class JsDocument implements ValueDocument {
  revision = 0;
  /** Whether a file with no export yet gets `export default`, not `module.exports`. */
  isModule = false;
  private program: Program;
  private readonly style: JsStyle;

  constructor(
    private text: string,
    readonly file: string,
  ) {
    this.program = parseProgram(text, file);
    this.style = styleOf(text, this.program);
  }

  toString(): string {
    return this.text;
  }

  /** The value as data. Where it is code, its fingerprint. */
  read(path: Path): Json | undefined {
    const node = this.literal(path)?.node ?? this.find(path)?.node;
    return node && valueOf(node);
  }

  sourceAt(path: Path): string | undefined {
    const node = this.find(path)?.node;
    return node && this.text.slice(node.start ?? 0, node.end ?? 0);
  }

  kind(path: Path): Kind | undefined {
    const literal = this.literal(path);
    if (!literal) return this.find(path) && "other";
    return literal.node.type === "ObjectExpression" ? "object" : "array";
  }

  size(path: Path): number {
    const literal = this.literal(path);
    return literal ? membersOf(literal).length : 0;
  }

  commentsIn(path: Path): string[] {
    const node = this.find(path)?.node;
    return node ? commentsWithin(this.text, this.file, rangeOf(node)) : [];
  }

  holds(path: Path, value: Json): boolean {
    const node = this.find(path)?.node;
    const wanted = valueOf(this.expressionFor(value));
    return node !== undefined && (sameJson(valueOf(node), wanted) || sameJson(this.read(path), wanted));
  }

  /** `react()` counts as present where the file has `react({ … })`. */
  indexOf(path: Path, item: Json): number {
    const wanted = this.expressionFor(item);
    const callee =
      wanted.type === "CallExpression" && wanted.arguments.length === 0 ? calleeOf(wanted) : undefined;
    const items = Array.from(
      { length: this.size(path) },
      (_, index) => this.find([...path, String(index)])?.node,
    );
    const exact = items.findLastIndex((node) => node && sameJson(valueOf(node), valueOf(wanted)));
    return exact >= 0 || !callee ? exact : items.findLastIndex((node) => node && calleeOf(node) === callee);
  }

  insert(path: Path, value: Json, { isItem }: { isItem?: boolean }): string | undefined {
    const holder = isItem ? path : path.slice(0, -1);
    const literal = this.literal(holder);
    if (!literal) return this.addExport(value);
    this.refuseIfAssigned(path);
    const key = isItem ? undefined : (path.at(-1) ?? "");
    const spread = membersOf(literal).find((member) => member?.type === "SpreadElement");
    if (spread && key !== undefined && (sameJson(value, {}) || sameJson(value, []))) {
      throw this.unsafe(
        `${describePath(path)} may come from the spread here, and a new key would hide it`,
        spread,
      );
    }
    const { list, range } = this.listOf(literal);
    const expand = shouldExpand(key === undefined, printValue(value, this.style, ""));
    const { member, blank } = list.insert(
      list.members.length,
      key,
      key === undefined ? "" : `${printKey(key, this.style)}: `,
      expand,
    );
    member.value = printValue(value, this.style, list.indentOf(member), list.isInline);
    this.commit(splice(this.text, range, list.toString()));
    return blank;
  }

  replace(path: Path, value: Json): string {
    const found = this.find(path);
    if (!found) return "";
    // An empty object is only ever put in place to be filled. It must not push out what code computes.
    if (sameJson(value, {}) && !/Literal$|^(?:Array|Object)Expression$/.test(found.node.type))
      throw this.unsafe(`${describePath(path)} is computed`, found.node);
    this.refuseIfAssigned(path);
    const range = this.valueRange(found);
    const source = this.text.slice(range.start, range.end);
    const head =
      range.start === found.member.start && keyOf(found.member) !== undefined
        ? `${printKey(path.at(-1) ?? "", this.style)}: `
        : "";
    this.commit(
      splice(this.text, range, head + printValue(value, this.style, indentAt(this.text, range.start))),
    );
    return head ? `\0${source}` : source;
  }

  restore(path: Path, source: string): void {
    const found = this.find(path);
    // A leading NUL marks a shorthand property or a method, which was replaced with its key.
    const isWhole = source.startsWith("\0");
    if (found)
      this.commit(
        splice(
          this.text,
          isWhole ? rangeOf(found.member) : this.valueRange(found),
          source.slice(isWhole ? 1 : 0),
        ),
      );
  }

  remove(path: Path, blank: string | undefined): void {
    const [found, literal] = [this.find(path), this.literal(path.slice(0, -1))];
    if (!found || !literal) return;
    if (path.length === 0) {
      const { start, end } = rangeOf(found.member);
      if (found.node === literal.node)
        this.commit(
          removeStatement(this.text, {
            start: blank && /\n\r?\n$/.test(this.text.slice(0, start)) ? start - 1 : start,
            end,
          }),
        );
      return;
    }
    const { list, range } = this.listOf(literal);
    const member = list.members[found.index];
    if (member) list.remove(member, blank);
    this.commit(splice(this.text, range, list.toString()));
  }

  /** What a person would paste to make the edit by hand. */
  snippet(path: Path, value: Json): string {
    const nested = path.reduceRight((inner: Json, key) => ({ [key]: inner }), value);
    return printValue(nested, { ...this.style, eol: "\n" }, "");
  }

  private refuseIfAssigned(path: Path): void {
    const root = this.literal([]);
    const assignment = root && laterAssignment(root, path);
    if (assignment) throw this.unsafe(`this assignment would override ${describePath(path)}`, assignment);
  }

  private addExport(value: Json): string | undefined {
    const other = this.program.body.find(({ type }) => type !== "ImportDeclaration");
    if (other) throw this.unsafe("it has no `export default` or `module.exports =`", other);
    const blank = this.program.body.length > 0 ? "\n" : "";
    const keyword = this.isModule || blank ? "export default" : "module.exports =";
    this.commit(appendLines(this.text, `${blank}${keyword} ${JSON.stringify(value)}${this.style.semicolon}`));
    return blank;
  }

  private expressionFor(value: Json): Node {
    return parseCode(printValue(value, this.style, ""), this.file);
  }

  private valueRange({ member }: Found): Range {
    return rangeOf(member.type === "ObjectProperty" ? member.value : member);
  }

  private find(path: Path): Found | undefined {
    const key = path.at(-1);
    if (key === undefined) {
      const config = exportedConfig(this.program);
      return config && { node: config.node, member: config.statement, index: 0, scope: this.program.body };
    }
    const literal = this.literal(path.slice(0, -1));
    if (!literal) return undefined;
    const index = indexOfKey(literal, key);
    const member = membersOf(literal)[index];
    if (!member) return undefined;
    const { scope } = literal;
    if (member.type === "ObjectProperty") return { node: member.value, member, index, scope };
    // In a list, `condition && plugin` stands for the plugin.
    const node = member.type === "LogicalExpression" && member.operator === "&&" ? member.right : member;
    return { node, member: node, index, scope };
  }

  private literal(path: Path): Literal | undefined {
    const found = this.find(path);
    return found && literalBehind(found.node, found.scope, path.length === 0);
  }

  private listOf(literal: Literal): { list: BracketList; range: Range } {
    const { node } = literal;
    const range = rangeOf(node);
    if (node.type === "CallExpression")
      range.start = this.text.indexOf("(", (node.typeParameters ?? node.callee).end ?? 0);
    const spans = membersOf(literal).map((member) => {
      if (!member) throw this.unsafe("the array has a hole", node);
      return { key: keyOf(member), ...rangeOf(member), valueStart: rangeOf(member).start };
    });
    return { list: new BracketList(this.text, range, spans, this.style), range };
  }

  private commit(text: string): void {
    this.program = parseProgram(text, this.file);
    this.text = text;
    this.revision++;
  }

  private unsafe(cause: string, node: Node): ShapeError {
    return new ShapeError(`${this.file} cannot be edited safely: ${cause}.`, {
      file: this.file,
      ...lineAndColumn(this.text, node.start ?? 0),
    });
  }
}

export type { JsDocument };

export function openJs(text: string, file: string): JsDocument {
  return new JsDocument(text, file);
}
