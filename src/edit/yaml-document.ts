import {
  type Document,
  isAlias,
  isCollection,
  isMap,
  isScalar,
  isSeq,
  parseDocument,
  type ParsedNode,
  stringify,
  type ToStringOptions,
} from "yaml";
import { type Json, sameJson } from "../core/json.js";
import { fieldOf, lineAndColumn, RecipeError } from "../core/problem.js";
import { BracketList } from "./bracket-list.js";
import {
  appendLines,
  insertAfterLine,
  lineEnding,
  lineStart,
  type Range,
  removeLines,
  splice,
  withLineEnding,
} from "./lines.js";
import { describePath, type Kind, type Path, type ValueDocument } from "./values.js";
import { type Collection, columnOf, type YamlEntry, entryIn, entryAt } from "./yaml-entries.js";

const PARSING = { merge: true, logLevel: "silent" } as const;
const QUOTED: ToStringOptions = {
  blockQuote: false,
  doubleQuotedAsJSON: true,
  defaultStringType: "QUOTE_DOUBLE",
  defaultKeyType: "PLAIN",
};

/** YAML, edited by splicing its text, because printing a parsed document would reflow the rest. */
class YamlDocument implements ValueDocument {
  revision = 0;
  private parsed: Document.Parsed;
  private data: { value: unknown } | undefined;
  private readonly style: ToStringOptions;

  constructor(
    private text: string,
    readonly file: string,
  ) {
    this.parsed = parseDocument(text, PARSING);
    const [error] = this.parsed.errors;
    if (error) {
      const cause =
        error.code === "MULTIPLE_DOCS"
          ? "it holds several documents"
          : error.message.replace(/ at line \d+[^]*$/, "");
      throw new RecipeError(`${file} cannot be edited as YAML: ${cause}.`, {
        file,
        ...lineAndColumn(text, error.pos[0]),
        hint: "Correct the file, or use <Text>.",
      });
    }
    const [, outer = "", inner = "  "] = /^( *)[^\s#-].*:\r?\n(\1 +)[^\s#]/m.exec(text) ?? [];
    this.style = {
      indent: inner.length - outer.length,
      indentSeq: !/^( *)[^\s#-].*:\r?\n\1- /m.test(text),
      lineWidth: 0,
    };
  }

  toString(): string {
    return this.text;
  }

  kind(path: Path): Kind | undefined {
    const place = this.place(path);
    if (!place) return undefined;
    const node = isAlias(place.node) ? place.node.resolve(this.parsed) : place.node;
    return isMap(node) ? "object" : isSeq(node) ? "array" : "other";
  }

  size(path: Path): number {
    const value = this.read(path);
    return typeof value === "object" && value !== null ? Object.keys(value).length : 0;
  }

  holds(path: Path, value: Json): boolean {
    return sameJson(this.read(path), value);
  }

  indexOf(path: Path, item: Json): number {
    const items = this.read(path);
    return Array.isArray(items) ? items.findLastIndex((candidate) => sameJson(candidate, item)) : -1;
  }

  insert(path: Path, value: Json, { isItem }: { isItem?: boolean }): string | undefined {
    const holder = isItem ? path : path.slice(0, -1);
    const place = this.place(holder);
    if (!place) return void this.commit(path, value, () => appendLines(this.text, JSON.stringify(value)));
    const { node } = place;
    const key = isItem ? undefined : (path.at(-1) ?? "");
    const target = isItem ? [...path, String(this.size(path))] : path;
    if (!isCollection(node)) throw this.unsafe(target, "it is reached through an alias");
    if (typeof value === "object" && value !== null && this.read(target) !== undefined)
      throw this.unsafe(target, "it is inherited through <<, and a new key would hide what it holds");
    if (node.flow && (node.items.length > 0 || place.parent?.flow)) {
      const list = this.flowList(node, target);
      const { member, blank } = list.insert(
        list.members.length,
        key,
        key === undefined ? "" : `${flow(key)}: `,
        false,
      );
      member.value = flow(value);
      this.commit(target, value, () => splice(this.text, rangeOf(node), list.toString()));
      return blank;
    }
    const addition = key === undefined ? [value] : { [key]: value };
    if (node.flow) return this.replace(holder, addition);
    const indent = " ".repeat(columnOf(this.text, node.range[0]));
    this.commit(target, value, (style) =>
      insertAfterLine(this.text, place.end, this.print(addition, style).replace(/^(?=.)/gm, indent)),
    );
    return undefined;
  }

  replace(path: Path, value: Json): string {
    const place = this.place(path);
    if (!place || (isAlias(place.node) && sameJson(value, {})))
      throw this.unsafe(path, "it is reached through an alias");
    const source = this.text.slice(place.start, place.end);
    const aliased = [...source.matchAll(/(?<=\s)&(\S+)/g)].find(([, name]) => this.text.includes(`*${name}`));
    if (aliased) throw this.unsafe(path, `other values refer to its anchor ${aliased[0]}`);
    const { parent, node } = place;
    const quotes =
      isScalar(node) &&
      typeof value === "string" &&
      (node.type === "QUOTE_SINGLE" || node.type === "QUOTE_DOUBLE")
        ? node.type
        : "PLAIN";
    const printAfterHead = (style: ToStringOptions): string => {
      const options: ToStringOptions = { ...style, defaultStringType: quotes, defaultKeyType: "PLAIN" };
      if (!parent) return this.print(value, options);
      if (parent.flow) return (isMap(parent) ? " " : "") + flow(value);
      const printed = isMap(parent)
        ? this.print({ k: value }, options).slice("k:".length)
        : this.print([value], options).slice("-".length);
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
    if (parent?.flow) {
      const list = this.flowList(parent, path);
      const member = list.members[index];
      if (member) list.remove(member, blank);
      this.commit(path, undefined, () => splice(this.text, rangeOf(parent), list.toString()));
    } else if (parent?.items.length === 1) {
      const around = this.place(holder) ?? place;
      const comments = this.text.slice(around.start, head).match(/#.*/g) ?? [];
      const empty = blank ?? (holder.length > 0 ? " " : "") + (isMap(parent) ? "{}" : "[]");
      this.restore(
        holder,
        [empty, ...comments.filter((comment) => !empty.includes(comment))].join(lineEnding(this.text)),
      );
    } else if (parent && this.text.slice(lineStart(this.text, head), head).trim() !== "") {
      // The first key after a dash shares the dash's line, so the second moves up.
      this.commit(path, undefined, () =>
        splice(this.text, { start: head, end: entryIn(this.text, parent, index + 1).head }, ""),
      );
    } else this.commit(path, undefined, () => removeLines(this.text, { start: head, end: place.end }));
  }

  private read(path: Path): unknown {
    this.data ??= { value: this.parsed.contents === null ? undefined : this.parsed.toJS() };
    return path.reduce(
      (value, key) => (value && Object.hasOwn(value, key) ? fieldOf(value, key) : undefined),
      this.data.value,
    );
  }

  private print(value: Json, style: ToStringOptions): string {
    // A value such as `no` is quoted, because readers of YAML 1.1 would take it for a boolean.
    const printed = stringify(value, {
      ...this.style,
      ...style,
      compat: "yaml-1.1",
      aliasDuplicateObjects: false,
    });
    // A block that keeps its trailing blank lines could not be told from the user's own.
    if (style.blockQuote !== false && /[|>]\d?\+$/m.test(printed))
      return this.print(value, { ...style, ...QUOTED });
    return printed.replace(/\n$/, "").replace(/^"on":/, "on:");
  }

  /** Takes the first new text that parses and holds the value. A block scalar reads best but is not safe everywhere. */
  private commit(path: Path, value: Json | undefined, write: (style: ToStringOptions) => string): void {
    for (const style of [{}, QUOTED]) {
      const text = write(style);
      const before = { parsed: this.parsed, data: this.data };
      [this.parsed, this.data] = [parseDocument(text, PARSING), undefined];
      if (this.parsed.errors.length === 0 && (value === undefined || this.holds(path, value))) {
        this.text = text;
        this.revision++;
        return;
      }
      ({ parsed: this.parsed, data: this.data } = before);
    }
    throw this.unsafe(path, "its layout is unusual");
  }

  private place(path: Path): YamlEntry | undefined {
    return entryAt(this.text, this.parsed.contents, path);
  }

  private flowList(node: Collection, path: Path): BracketList {
    const range = rangeOf(node);
    if (/\s#/.test(this.text.slice(range.start, range.end).replace(/"(?:\\.|[^"])*"|'[^']*'/g, '""')))
      throw this.unsafe(path, "there is a comment between its brackets");
    const spans = node.items.map((_, index) => {
      const { head, start, end } = entryIn(this.text, node, index);
      return { key: undefined, start: head, valueStart: start, end };
    });
    return new BracketList(this.text, range, spans, {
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

function rangeOf({ range }: ParsedNode): Range {
  return { start: range[0], end: range[1] };
}

function flow(value: Json): string {
  const printed = stringify([value], {
    collectionStyle: "flow",
    lineWidth: 0,
    compat: "yaml-1.1",
    flowCollectionPadding: false,
  }).trimEnd();
  return printed.includes("\n") ? JSON.stringify(value) : printed.slice(1, -1);
}

export function openYaml(text: string, file: string): ValueDocument {
  return new YamlDocument(text, file);
}
