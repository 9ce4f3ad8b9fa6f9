import { type Node, parse, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { remembered } from "../core/collections.js";
import { type Json, sameJson, sortKeys } from "../core/json.js";
import { lineAndColumn, RecipeError } from "../core/problem.js";
import { BracketList, type Layout, type Member, shouldExpand } from "./bracket-list.js";
import { indentUnit, lineEnding } from "./lines.js";
import type { Kind, Path, ValueDocument } from "./values.js";

const LENIENT = { allowTrailingComma: true, allowEmptyContent: true };

export function parseJson(text: string, file: string): unknown {
  treeOf(text, file);
  return parse(text, [], LENIENT);
}

function treeOf(text: string, file: string): Node | undefined {
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, LENIENT);
  const [error] = errors;
  if (!error) return tree;
  const cause = printParseErrorCode(error.error)
    .replace(/(?<=.)[A-Z]/g, " $&")
    .toLowerCase();
  throw new RecipeError(`${file} is not valid JSON: ${cause}.`, {
    file,
    ...lineAndColumn(text, error.offset),
    hint: "Correct the file, then run again.",
  });
}

/** JSON, with or without comments, edited in place. An edit takes time by its own size, not by the file's. */
class JsonDocument implements ValueDocument {
  revision = 0;
  private readonly layout: Layout;
  private readonly canonicalItems = new WeakMap<Member, string>();
  private root: Member | undefined;
  private before: string;
  private after: string;

  constructor(
    text: string,
    readonly file: string,
  ) {
    const tree = treeOf(text, file);
    const end = tree ? tree.offset + tree.length : text.length;
    [this.before, this.after] = [text.slice(0, tree?.offset ?? end), text.slice(end)];
    this.root = tree && rootMember(text.slice(tree.offset, end));
    const isMinified = /^.*":\S.*$/.test(text.trim());
    this.layout = {
      eol: lineEnding(text),
      unit: indentUnit(text),
      trailingComma: false,
      space: isMinified ? "" : " ",
    };
  }

  /** npm gives every item of a list its own line, and would rewrite anything else. */
  private get spreadsLists(): boolean {
    return this.file.endsWith("package.json");
  }

  toString(): string {
    return this.before + (this.root?.value.toString() ?? "") + this.after;
  }

  read(path: Path): Json | undefined {
    const member = this.member(path);
    return member && (parse(member.value.toString(), [], LENIENT) as Json);
  }

  kind(path: Path): Kind | undefined {
    const member = this.member(path);
    const list = member && this.open(member, path);
    return member && (list ? (list.isArray ? "array" : "object") : "other");
  }

  size(path: Path): number {
    return this.list(path)?.members.length ?? 0;
  }

  holds(path: Path, value: Json): boolean {
    return sameJson(this.read(path), value);
  }

  indexOf(path: Path, item: Json): number {
    const wanted = JSON.stringify(sortKeys(item));
    const canonical = (member: Member): string =>
      JSON.stringify(sortKeys(parse(member.value.toString(), [], LENIENT)));
    // An item that has been opened may have changed, so only plain text is remembered.
    const isWanted = (member: Member): boolean =>
      wanted ===
      (typeof member.value === "string"
        ? remembered(this.canonicalItems, member, () => canonical(member))
        : canonical(member));
    return this.list(path)?.members.findLastIndex(isWanted) ?? -1;
  }

  insert(
    path: Path,
    value: Json,
    { isItem, sorted }: { isItem?: boolean; sorted?: boolean },
  ): string | undefined {
    this.revision++;
    const holder = isItem ? path : path.slice(0, -1);
    const list = this.list(holder);
    if (!list) {
      const blank = this.before === "" || this.before.endsWith("\n") ? "" : this.layout.eol;
      [this.before, this.root, this.after] = [
        this.before + blank,
        rootMember(JSON.stringify(value)),
        this.layout.eol,
      ];
      return blank;
    }
    const key = isItem ? undefined : path.at(-1);
    const later = sorted
      ? list.members.findIndex((member) => String(member.key).localeCompare(String(key), "en") > 0)
      : -1;
    const colon = /"(\s*:[ \t]*)$/.exec(list.members.at(-1)?.head ?? "")?.[1] ?? `:${this.layout.space}`;
    const isWithinLine = holder.length > 0 && this.list(holder.slice(0, -1))?.isInline;
    const expand = !isWithinLine && (this.spreadsLists || shouldExpand(list.isArray, JSON.stringify(value)));
    const { member, blank } = list.insert(
      later < 0 ? list.members.length : later,
      key,
      isItem ? "" : JSON.stringify(key) + colon,
      expand,
    );
    member.value = this.print(value, list, member);
    return blank;
  }

  replace(path: Path, value: Json): string {
    const member = this.member(path);
    const source = member?.value.toString() ?? "";
    if (member)
      this.restore(
        path,
        this.print(value, path.length > 0 ? this.list(path.slice(0, -1)) : undefined, member),
      );
    return source;
  }

  restore(path: Path, source: string): void {
    this.revision++;
    const member = this.member(path);
    if (!member) return;
    member.value = source;
    this.canonicalItems.delete(member);
  }

  remove(path: Path, blank: string | undefined): void {
    this.revision++;
    const member = this.member(path);
    if (member && path.length > 0) return this.list(path.slice(0, -1))?.remove(member, blank);
    [this.before, this.root, this.after] = [
      this.before.slice(0, this.before.length - (blank?.length ?? 0)),
      undefined,
      this.after.replace(/^\r?\n/, ""),
    ];
  }

  private print(value: Json, list: BracketList | undefined, member: Member): string {
    const { eol, unit, space } = this.layout;
    const spread = JSON.stringify(value, null, unit);
    const isShortList =
      !this.spreadsLists &&
      Array.isArray(value) &&
      value.every((item) => typeof item !== "object") &&
      JSON.stringify(value).length < 50;
    if (!list?.isInline && !isShortList) return spread.replaceAll("\n", eol + (list?.indentOf(member) ?? ""));
    return space === ""
      ? JSON.stringify(value)
      : spread.replace(/(?<=\[)\n\s*|\n\s*(?=\])/g, "").replace(/\n\s*/g, " ");
  }

  private member(path: Path): Member | undefined {
    const key = path.at(-1);
    return key === undefined ? this.root : this.list(path.slice(0, -1))?.find(key);
  }

  private list(path: Path): BracketList | undefined {
    const member = this.member(path);
    return member && this.open(member, path);
  }

  /** A value stays plain text until something looks inside it. */
  private open(member: Member, path: Path): BracketList | undefined {
    if (member.value instanceof BracketList) return member.value;
    const text = member.value.toString();
    if (!/^[[{]/.test(text)) return undefined;
    const spans = (parseTree(text, [], LENIENT)?.children ?? []).map((child) => {
      const [key, value = child] = child.type === "property" ? (child.children ?? []) : [];
      return {
        key: key?.value as string | undefined,
        start: child.offset,
        valueStart: value.offset,
        end: value.offset + value.length,
      };
    });
    const list = new BracketList(text, { start: 0, end: text.length }, spans, this.layout);
    if (path.length > 0) list.indent = this.list(path.slice(0, -1))?.indentOf(member) ?? "";
    return (member.value = list);
  }
}

function rootMember(value: string): Member {
  return { key: undefined, lead: "", head: "", value, gap: "", note: "" };
}

export type { JsonDocument };

export function openJson(text: string, file: string): JsonDocument {
  return new JsonDocument(text, file);
}
