import { Lexer, type ToStringOptions } from "yaml";
import { checkEditable } from "../core/edit-limits.js";
import { type Json, sameJson } from "../core/json.js";
import { lineAndColumn, RecipeError } from "../core/problem.js";
import { BracketList } from "./bracket-list.js";
import {
  appendLines,
  insertAfterLine,
  lineEnding,
  lineStart,
  removeStatement,
  splice,
  withLineEnding,
} from "./lines.js";
import { RecentTexts } from "./recent-texts.js";
import { describePath, type Kind, type Path, type ValueDocument } from "./values.js";
import { columnOf, entryAt, entryIn, type YamlEntry } from "./yaml-entries.js";
import { printBlock, printFlow, QUOTED, styleOf } from "./yaml-print.js";
import { YamlReader } from "./yaml-reader.js";
import { reparse } from "./yaml-reparse.js";
import { isCollection, parseTree, type YamlCollection, type YamlNode, type YamlTree } from "./yaml-tree.js";

const trees = new RecentTexts<YamlTree>();

function treeOf(text: string, file: string): YamlTree {
  checkEditable(text, file, { language: "YAML", tokens: new Lexer().lex(text) });
  const tree = parseTree(text);
  if (!("cause" in tree)) return tree;
  throw new RecipeError(`${file} cannot be edited as YAML: ${tree.cause}.`, {
    file,
    ...lineAndColumn(text, tree.offset),
    hint: "Correct the file, or use <Text>.",
  });
}

/** YAML, edited by splicing its text, because printing a parsed document would reflow the rest. */
class YamlDocument implements ValueDocument {
  revision = 0;
  private tree: YamlTree;
  private reader: YamlReader;
  private readonly style: ToStringOptions;

  constructor(
    private text: string,
    readonly file: string,
  ) {
    this.tree = trees.get(text, () => treeOf(text, file));
    this.reader = new YamlReader(this.tree.root, file);
    this.style = styleOf(text);
  }

  toString(): string {
    // What is printed is likely to be opened next.
    trees.get(this.text, () => this.tree);
    return this.text;
  }

  read(path: Path): Json | undefined {
    return this.reader.read(path);
  }

  kind(path: Path): Kind | undefined {
    const place = this.place(path);
    return place && kindOf(this.reader.resolve(place.node));
  }

  size(path: Path): number {
    return this.reader.size(path);
  }

  commentsIn(path: Path): string[] {
    const place = this.place(path);
    const source = place ? this.text.slice(lineStart(this.text, place.head), place.end) : "";
    return source.includes("#") ? [...new Lexer().lex(source)].filter((token) => token.startsWith("#")) : [];
  }

  holds(path: Path, value: Json): boolean {
    // A large value is not read only to differ from a small one.
    const size = typeof value === "object" && value !== null ? Object.keys(value).length : 0;
    return this.size(path) <= size && sameJson(this.read(path), value);
  }

  indexOf(path: Path, item: Json): number {
    const items = this.read(path);
    return Array.isArray(items) ? items.findLastIndex((candidate) => sameJson(candidate, item)) : -1;
  }

  insert(path: Path, value: Json, { isItem }: { isItem?: boolean }): string | undefined {
    const holder = isItem ? path : path.slice(0, -1);
    const place = this.place(holder);
    if (!place) {
      this.commit(path, value, () => appendLines(this.text, JSON.stringify(value)));
      return undefined;
    }
    const { node } = place;
    const key = isItem ? undefined : (path.at(-1) ?? "");
    const target = isItem ? [...path, String(this.size(path))] : path;
    if (!isCollection(node)) throw this.unsafe(target, "it is reached through an alias");
    if (typeof value === "object" && value !== null && this.reader.nodeAt(target))
      throw this.unsafe(target, "it is inherited through <<, and a new key would hide what it holds");
    if (node.isFlow && (node.items.length > 0 || place.parent?.isFlow)) {
      const list = this.flowList(node, target);
      const { member, blank } = list.insert(
        list.members.length,
        key,
        key === undefined ? "" : `${printFlow(key)}: `,
        false,
      );
      member.value = printFlow(value);
      this.commit(target, value, () => splice(this.text, node, list.toString()));
      return blank;
    }
    const addition = key === undefined ? [value] : { [key]: value };
    if (node.isFlow) return this.replace(holder, addition);
    const indent = " ".repeat(columnOf(this.text, node.start));
    this.commit(target, value, (style) =>
      insertAfterLine(this.text, place.end, printBlock(addition, style).replace(/^(?=.)/gm, indent)),
    );
    return undefined;
  }

  replace(path: Path, value: Json): string {
    const place = this.place(path);
    if (!place || (place.node?.kind === "alias" && sameJson(value, {})))
      throw this.unsafe(path, "it is reached through an alias");
    const source = this.text.slice(place.start, place.end);
    const aliased = [...source.matchAll(/(?<=\s)&(\S+)/g)].find(([, name]) => this.text.includes(`*${name}`));
    if (aliased) throw this.unsafe(path, `other values refer to its anchor ${aliased[0]}`);
    const { parent, node } = place;
    const quotes = typeof value === "string" ? quotesOf(node) : "PLAIN";
    const printAfterHead = (style: ToStringOptions): string => {
      const options: ToStringOptions = { ...style, defaultStringType: quotes, defaultKeyType: "PLAIN" };
      if (!parent) return printBlock(value, options);
      if (parent.isFlow) return (parent.kind === "map" ? " " : "") + printFlow(value);
      const printed =
        parent.kind === "map"
          ? printBlock({ k: value }, options).slice("k:".length)
          : printBlock([value], options).slice("-".length);
      return printed.replace(/\n(?=.)/g, `\n${" ".repeat(columnOf(this.text, place.head))}`);
    };
    this.commit(path, value, (style) =>
      splice(this.text, place, withLineEnding(printAfterHead(style), lineEnding(this.text))),
    );
    return source;
  }

  restore(path: Path, source: string): void {
    const place = this.place(path);
    if (place) this.commit(path, undefined, () => splice(this.text, place, source));
  }

  remove(path: Path, blank: string | undefined): void {
    const place = this.place(path);
    if (!place) return;
    const { parent, head, index } = place;
    const holder = path.slice(0, -1);
    if (parent?.isFlow) {
      const list = this.flowList(parent, path);
      const member = list.members[index];
      if (member) list.remove(member, blankFor(parent, blank));
      this.commit(path, undefined, () => splice(this.text, parent, list.toString()));
    } else if (parent?.items.length === 1) {
      const around = this.place(holder) ?? place;
      const comments = this.text.slice(around.start, head).match(/#.*/g) ?? [];
      const empty = blankFor(parent, blank) ?? (holder.length > 0 ? " " : "") + bracketsOf(parent);
      this.restore(
        holder,
        [empty, ...comments.filter((comment) => !empty.includes(comment))].join(lineEnding(this.text)),
      );
    } else if (parent && this.text.slice(lineStart(this.text, head), head).trim() !== "") {
      // The first key after a dash shares the dash's line, so the second moves up.
      this.commit(path, undefined, () =>
        splice(this.text, { start: head, end: entryIn(this.text, parent, index + 1).head }, ""),
      );
    } else this.commit(path, undefined, () => removeStatement(this.text, { start: head, end: place.end }));
  }

  /** Takes the first new text that parses and holds the value. A block scalar reads best but is not safe everywhere. */
  private commit(path: Path, value: Json | undefined, write: (style: ToStringOptions) => string): void {
    for (const style of [this.style, { ...this.style, ...QUOTED }]) {
      const text = write(style);
      const tree = reparse(this.tree, this.text, text);
      if ("cause" in tree) continue;
      const reader = new YamlReader(tree.root, this.file);
      if (value !== undefined && !sameJson(reader.read(path), value)) continue;
      [this.text, this.tree, this.reader] = [text, tree, reader];
      this.revision++;
      return;
    }
    throw this.unsafe(path, "its layout is unusual");
  }

  private place(path: Path): YamlEntry | undefined {
    return entryAt(this.text, this.tree.root, path);
  }

  private flowList(node: YamlCollection, path: Path): BracketList {
    if (/\s#/.test(this.text.slice(node.start, node.end).replace(/"(?:\\.|[^"])*"|'[^']*'/g, '""')))
      throw this.unsafe(path, "there is a comment between its brackets");
    const spans = node.items.map((_, index) => {
      const { head, start, end } = entryIn(this.text, node, index);
      return { key: undefined, start: head, valueStart: start, end };
    });
    return new BracketList(this.text, node, spans, {
      eol: lineEnding(this.text),
      unit: "  ",
      trailingComma: false,
      space: " ",
    });
  }

  private unsafe(path: Path, cause: string): RecipeError {
    return new RecipeError(`${describePath(path)} in ${this.file} cannot be edited safely: ${cause}.`, {
      hint: "Set it by hand, then run again.",
    });
  }
}

function bracketsOf({ kind }: YamlCollection): string {
  return kind === "map" ? "{}" : "[]";
}

/**
 * A flow collection's blank is the space between its brackets, and a block's is the whole empty collection that it
 * replaced. The user may have changed the style since, and then the blank no longer fits.
 */
function blankFor(collection: YamlCollection, blank: string | undefined): string | undefined {
  const fits = collection.isFlow ? blank?.trim() === "" : blank?.endsWith(bracketsOf(collection).charAt(1));
  return fits ? blank : undefined;
}

function kindOf(node: YamlNode | undefined): Kind {
  if (!isCollection(node)) return "other";
  return node.kind === "map" ? "object" : "array";
}

function quotesOf(node: YamlNode | undefined): ToStringOptions["defaultStringType"] {
  const style = node?.kind === "scalar" ? node.style : undefined;
  return style === "QUOTE_SINGLE" || style === "QUOTE_DOUBLE" ? style : "PLAIN";
}

export type { YamlDocument };

export function openYaml(text: string, file: string): YamlDocument {
  return new YamlDocument(text, file);
}
