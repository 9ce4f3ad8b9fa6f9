import type { Node } from "@babel/types";
import { type Json, sameJson } from "../../core/json.js";
import { lineAndColumn } from "../../core/problem.js";
import {
  commentsWithin,
  type JsStyle,
  keyOf,
  parseCode,
  parseProgram,
  printValue,
  rangeOf,
  styleOf,
  valueOf,
} from "./js-syntax.js";
import { prefixesOf, splitRoot } from "../values/path-keys.js";
import type { KeyPath } from "../steps.js";
import {
  describePath,
  type ItemName,
  type Kind,
  type ListEntry,
  type Path,
  ShapeError,
} from "../values/document.js";
import { ConfigTree, isTop } from "./config-tree.js";
import { findOverride, type Hazard, spreadSupplying } from "./hazards.js";
import { asGiven, entriesAt, nameOfCode } from "./items.js";
import { membersOf } from "./literals.js";
import { type Source } from "./reshape.js";
import { nameOf, requiredBy, sourceOf } from "./nodes.js";

/** For `react()`, the name `react`. */
function calleeOf(node: Node): string | undefined {
  return node.type === "CallExpression" && !nameOf(node.callee).includes("?")
    ? nameOf(node.callee)
    : undefined;
}

/** Reads the config that a JavaScript or TypeScript file exports. It is never executed. */
export class JsReader {
  /** Whether a function that is not known by its name hands its first argument on. */
  isWrapper: (callee: string) => boolean = () => false;
  protected tree: ConfigTree;
  protected readonly style: JsStyle;
  private trustsAnyCall = false;

  constructor(
    protected text: string,
    readonly file: string,
  ) {
    this.tree = this.parse(text);
    this.style = styleOf(text, this.tree.program);
  }

  toString(): string {
    return this.text;
  }

  /** Looks into the calls of unknown functions too, where a step may lie that was made before one came around it. */
  inAnyCall<Result>(work: () => Result): Result {
    const trusted = this.trustsAnyCall;
    this.trustsAnyCall = true;
    try {
      return work();
    } finally {
      this.trustsAnyCall = trusted;
    }
  }

  /** The value as a recipe would give it, with the source of what is code. Undefined unless it is written out. */
  readAsGiven(path: Path): Json | undefined {
    const { node } = this.tree.literal(path) ?? {};
    if (node?.type === "CallExpression")
      return node.arguments.map((argument) => asGiven(argument, this.text));
    return node && asGiven(node, this.text);
  }

  /** The value as data. Where it is code, its fingerprint. */
  read(path: Path): Json | undefined {
    const literal = this.tree.literal(path);
    if (literal?.node.type === "CallExpression") return literal.node.arguments.map(valueOf);
    const node = literal?.node ?? this.tree.find(path)?.node;
    return node && valueOf(node);
  }

  sourceAt(path: Path): string | undefined {
    const node = this.tree.find(path)?.node;
    return node && sourceOf(this.text, node);
  }

  kind(path: Path): Kind | undefined {
    const literal = this.tree.literal(path);
    if (!literal) return this.tree.find(path) && "other";
    return literal.kind === "object" ? "object" : "array";
  }

  size(path: Path): number {
    const literal = this.tree.literal(path);
    return literal ? membersOf(literal).length : 0;
  }

  keys(path: Path): string[] {
    const members = this.tree
      .literals(path)
      .flatMap((literal) => (literal.kind === "object" ? membersOf(literal) : []));
    return members.map((member) => (member && keyOf(member)) ?? "...");
  }

  entries(path: Path): ListEntry[] {
    return entriesAt(this.tree, this.text, path);
  }

  nameOfCode(code: string): ItemName | undefined {
    // A spread is parsed inside brackets, which moves its offsets.
    const source = code.replace(/^\.\.\./, "");
    try {
      return nameOfCode(parseCode(source, this.file), source, this.tree.scopes);
    } catch {
      return undefined;
    }
  }

  commentsIn(path: Path): string[] {
    const node = isTop(path)
      ? (this.tree.literal(path)?.node ?? this.tree.find(path)?.node)
      : this.tree.find(path)?.node;
    return node ? commentsWithin(this.text, this.file, rangeOf(node)) : [];
  }

  holds(path: Path, value: Json): boolean {
    const node = this.tree.find(path)?.node;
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
      (_, index) => this.tree.find([...path, String(index)])?.node,
    );
    const exact = items.findLastIndex((node) => node && sameJson(valueOf(node), valueOf(wanted)));
    return exact >= 0 || !callee ? exact : items.findLastIndex((node) => node && calleeOf(node) === callee);
  }

  /** Whether a function takes part in making the export. With `isCalled`, only a call that has the config counts. */
  isWrappedBy(root: Path, callee: string, { isCalled = false } = {}): boolean {
    const use = this.tree.wrapper(splitRoot(root).root, callee);
    return use !== undefined && (!isCalled || use.call !== undefined);
  }

  /** For a wrapper such as `withMdx({})`, the function that makes it. */
  makerOf(callee: string): string | undefined {
    const node = parseCode(callee, this.file);
    return node.type === "CallExpression" && requiredBy(node) === undefined
      ? sourceOf(callee, node.callee)
      : undefined;
  }

  /** Throws unless what the file shows at a path is what the config has there. */
  checkCertain(path: Path, { needsAbsence = false } = {}): void {
    this.refuse(findOverride(this.tree, path));
    for (const prefix of needsAbsence ? prefixesOf(path) : []) {
      const found = this.tree.find(prefix);
      const spread = found ? undefined : spreadSupplying(this.tree, prefix);
      if (spread) throw this.unsafe(`${describePath(prefix)} may come from the spread here`, spread);
      const merged = found ? undefined : this.tree.literal(prefixesOf(path)[0] ?? [])?.mergedWith;
      if (merged)
        throw this.unsafe(`${describePath(prefix)} may come from the config that is merged here`, merged);
      if (!found) return;
      const isEmptyCall = this.tree.literalsOrEmptyCall(prefix)[0]?.kind === "emptyCall";
      const isComputed =
        this.kind(prefix) === "other" && !found.node.type.endsWith("Literal") && !isEmptyCall;
      if (isComputed && prefix.length < path.length)
        throw this.unsafe(`${describePath(prefix) || "the config"} is computed`, found.node);
    }
  }

  /** What a person would paste to make the edit by hand. */
  snippet(path: KeyPath, value: Json): string {
    const nest = (inner: Json, key: KeyPath[number]): Json => {
      if (typeof key === "string") return { [key]: inner };
      const { $options: call, $export: name, ...fields } = key.match;
      if (name) return inner;
      return [
        call
          ? { $code: `${call.slice(0, -1)}${this.printCode(inner)})` }
          : { ...fields, ...(inner as object) },
      ];
    };
    return this.printCode(path.reduceRight(nest, value));
  }

  printCode(value: Json): string {
    return printValue(value, { ...this.style, eol: "\n" }, "");
  }

  protected get source(): Source {
    return { text: this.text, file: this.file, tree: this.tree, style: this.style };
  }

  protected parse(text: string): ConfigTree {
    const isWrapper = (callee: Node): boolean => this.trustsAnyCall || this.isWrapper(sourceOf(text, callee));
    return new ConfigTree(parseProgram(text, this.file), this.file, isWrapper);
  }

  protected expressionFor(value: Json): Node {
    return parseCode(printValue(value, this.style, ""), this.file);
  }

  protected refuse(hazard: Hazard | undefined): void {
    if (hazard) throw this.unsafe(hazard.cause, hazard.node);
  }

  protected unsafe(cause: string, node: Node): ShapeError {
    return new ShapeError(`${this.file} cannot be edited safely: ${cause}.`, {
      file: this.file,
      ...lineAndColumn(this.text, node.start ?? 0),
    });
  }
}
