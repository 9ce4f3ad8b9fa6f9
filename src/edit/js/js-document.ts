import type { Node } from "@babel/types";
import { isObject, type Json, sameJson } from "../../core/json.js";
import { type BracketList, shouldExpand } from "../bracket-list.js";
import { startsWithOptions } from "./calls.js";
import { type Found, isTop } from "./config-tree.js";
import { withExport, withoutExport, withoutWrapper, withWrapper } from "./export-edits.js";
import { findSharing, spreadSupplying } from "./hazards.js";
import { JsReader } from "./js-reader.js";
import { membersOf } from "./literals.js";
import { faultOfList, withMembers } from "./member-lists.js";
import { reshaped, unshaped } from "./reshape.js";
import { isFunction, sourceOf } from "./nodes.js";
import { keyOf, printKey, printValue, rangeOf } from "./js-syntax.js";
import { indentAt, type Range, splice } from "../lines.js";
import { isRoot, splitRoot } from "../values/path-keys.js";
import type { Reshape } from "../steps.js";
import {
  describePath,
  type InsertOptions,
  isCode,
  type Path,
  type ValueDocument,
} from "../values/document.js";

// What `replace` returns starts with one of these where it is not simply the value's own text.
const WITH_KEY = "\0";
const INSIDE_WRAPPERS = "\u0001";

/** The config that a JavaScript or TypeScript file exports, edited by splicing the source. */
class JsDocument extends JsReader implements ValueDocument {
  revision = 0;
  /** Whether a file with no export yet gets `export`, not `module.exports`. */
  isModule = false;

  insert(path: Path, value: Json, { isItem, index }: InsertOptions): string | undefined {
    const argument = isItem ? undefined : this.tree.argumentAt(path);
    if (argument) return this.addArgument(argument.call, value);
    if (!isItem && isRoot(path)) return this.addExport(path, value);
    const literal = isItem ? this.tree.literal(path) : this.tree.holderOf(path);
    if (!literal) throw this.unsafe(`nothing can hold ${describePath(path)}`, this.tree.program);
    this.refuse(findSharing(this.tree, isItem ? path : path.slice(0, -1)));
    if (index === 0 && literal.node.type === "CallExpression" && startsWithOptions(literal.node))
      throw this.unsafe("the first argument of this call must be its options", literal.node);
    const key = isItem ? undefined : (path.at(-1) ?? "");
    const isHolder = key !== undefined && (sameJson(value, {}) || sameJson(value, []));
    const spread = isHolder ? spreadSupplying(this.tree, path) : undefined;
    if (spread)
      throw this.unsafe(
        `${describePath(path)} may come from the spread here, and a new key would hide it`,
        spread,
      );
    const head = key === undefined ? "" : `${printKey(key, this.style)}: `;
    const expand =
      !this.isWithinLine(literal.node) && shouldExpand(key === undefined, printValue(value, this.style, ""));
    return this.changeMembers(literal.node, (list) => {
      const { member, blank } = list.insert(index ?? list.members.length, key, head, expand);
      member.value = printValue(value, this.style, list.indentOf(member), list.isInline);
      return blank;
    });
  }

  replace(path: Path, value: Json): string {
    const found = this.tree.find(path);
    if (!found) return "";
    // Data takes the place of the config, and the calls around that stay.
    const isData = Array.isArray(value) || (isObject(value) && !isCode(value));
    const literal = isTop(path) && isData ? this.tree.literal(path)?.node : undefined;
    if (literal && literal !== found.node && literal.type !== "CallExpression")
      return INSIDE_WRAPPERS + this.write(rangeOf(literal), "", value);
    // An empty object is only ever put in place to be filled. It must not push out what code computes.
    if (sameJson(value, {}) && !/Literal$|^(?:Array|Object)Expression$/.test(found.node.type))
      throw this.unsafe(`${describePath(path) || "the config"} is computed`, found.node);
    const isFixed =
      this.tree.exported(splitRoot(path).root)?.isListed || found.node.type.endsWith("Declaration");
    if (isTop(path) && isFixed)
      throw this.unsafe("this export is not an expression that can be replaced", found.node);
    if (!isRoot(path)) this.refuse(findSharing(this.tree, path.slice(0, -1)));
    const range = rangeOf(found.node);
    const hasKey = range.start === found.member.start && keyOf(found.member) !== undefined;
    if (!hasKey) return this.write(range, "", value, this.isWithinLine(found.node));
    return WITH_KEY + this.write(range, `${printKey(path.at(-1) ?? "", this.style)}: `, value);
  }

  restore(path: Path, source: string): void {
    const found = this.tree.find(path);
    const places: Record<string, Node | undefined> = {
      [WITH_KEY]: found?.member,
      [INSIDE_WRAPPERS]: this.tree.literal(path)?.node,
    };
    const marked = places[source.charAt(0)];
    const node = marked ?? found?.node;
    if (node) this.commit(splice(this.text, rangeOf(node), marked ? source.slice(1) : source));
  }

  /** The arguments after it would move up. */
  isHeldInPlace(path: Path): boolean {
    const argument = this.tree.argumentAt(path);
    return argument !== undefined && argument.index < argument.call.arguments.length - 1;
  }

  remove(path: Path, blank: string | undefined): void {
    const found = this.tree.find(path);
    if (!found) return;
    if (!found.holder) return this.commit(withoutExport(this.source, found, blank));
    this.changeMembers(found.holder, (list) => {
      const member = list.members[found.index];
      if (member) list.remove(member, blank);
    });
  }

  cut(path: Path): string {
    const found = this.tree.find(path);
    if (!found?.holder) throw this.unsafe("an export cannot be removed", found?.node ?? this.tree.program);
    this.refuse(findSharing(this.tree, path.slice(0, -1)));
    const config = this.tree.literals(path.slice(0, -1)).findIndex(({ node }) => node === found.holder);
    return `${config} ${this.changeMembers(found.holder, (list) => list.cut(found.index))}`;
  }

  /** Where configs are merged, the cut starts with the number of its own, and `index` counts through all of them. */
  paste(holder: Path, cut: string, index: number): void {
    const literals = this.tree.literals(holder);
    const config = Math.min(Number.parseInt(cut), literals.length - 1);
    const literal = literals[config];
    if (!literal) return;
    const own = Math.max(0, index - literals.slice(0, config).flatMap(membersOf).length);
    this.changeMembers(literal.node, (list) =>
      list.paste(cut.slice(cut.indexOf(" ")), Math.min(own, list.members.length)),
    );
  }

  /** Undefined, with nothing changed, if the value cannot safely become what is `wanted`. */
  reshape(path: Path, wanted: "array" | "object" | "expression"): Reshape | undefined {
    const [how, text] = reshaped(this.source, path, wanted) ?? [];
    if (text !== undefined) this.commit(text);
    return how;
  }

  /** False while the new form holds more than it was made with. */
  unshape(path: Path, how: Reshape): boolean {
    return this.commitKeepingComments(unshaped(this.source, path, how));
  }

  wrap(root: Path, callee: string): void {
    const config = this.tree.exported(splitRoot(root).root);
    if (!config) throw this.unsafe(this.lackOfExport(root), this.tree.program);
    if (config.isListed || config.node.type.endsWith("Declaration"))
      throw this.unsafe("this export is not an expression that can be wrapped", config.node);
    this.commit(withWrapper(this.source, config.node, callee));
  }

  /** False if the call holds more than the config. */
  unwrap(root: Path, callee: string): boolean {
    const call = this.tree.wrapper(splitRoot(root).root, callee)?.call;
    return this.commitKeepingComments(call && withoutWrapper(this.source, call));
  }

  /** Whether the nearest object or array around a node is written on one line. */
  private isWithinLine(node: Node): boolean {
    const parent = this.tree.scopes.parents.get(node);
    if (!parent || isFunction(parent)) return false;
    const isList = parent.type === "ObjectExpression" || parent.type === "ArrayExpression";
    return isList ? !sourceOf(this.text, parent).includes("\n") : this.isWithinLine(parent);
  }

  private lackOfExport(root: Path): string {
    const { name } = splitRoot(root).root;
    return name === "default"
      ? "it has no `export default` or `module.exports =`"
      : `it has no export named ${name}`;
  }

  private addExport(root: Path, value: Json): string | undefined {
    const { name } = splitRoot(root).root;
    const { program, scopes } = this.tree;
    const obstacle = program.body.find(({ type }) =>
      name === "default"
        ? type !== "ImportDeclaration"
        : type === "ExportAllDeclaration" || scopes.topLevel(name),
    );
    if (obstacle) throw this.unsafe(this.lackOfExport(root), obstacle);
    const { text, blank } = withExport(this.source, name, value, this.isModule);
    this.commit(text);
    return blank;
  }

  private addArgument(call: NonNullable<Found["holder"]>, value: Json): string | undefined {
    return this.changeMembers(call, (list) => {
      const { member, blank } = list.insert(list.members.length, undefined, "", false);
      member.value = printValue(value, this.style, list.indentOf(member), this.isWithinLine(call));
      return blank;
    });
  }

  /** Returns the text that was there. */
  private write(range: Range, head: string, value: Json, isInline = false): string {
    const source = this.text.slice(range.start, range.end);
    this.commit(
      splice(
        this.text,
        range,
        head + printValue(value, this.style, indentAt(this.text, range.start), isInline),
      ),
    );
    return source;
  }

  private changeMembers<Result>(
    holder: NonNullable<Found["holder"]>,
    change: (list: BracketList) => Result,
  ): Result {
    const fault = faultOfList(this.source, holder);
    if (fault) throw this.unsafe(fault, holder);
    const results: Result[] = [];
    this.commit(withMembers(this.source, holder, (list) => results.push(change(list))));
    return results[0] as Result;
  }

  private commitKeepingComments(text: string | undefined): boolean {
    const countComments = (code: string): number => code.split(/\/[/*]/).length;
    if (text === undefined || countComments(text) < countComments(this.text)) return false;
    this.commit(text);
    return true;
  }

  private commit(text: string): void {
    this.tree = this.parse(text);
    this.text = text;
    this.revision++;
  }
}

export type { JsDocument };

export function openJs(text: string, file: string): JsDocument {
  return new JsDocument(text, file);
}
