import { parse, printParseErrorCode, visit } from "jsonc-parser";
import { isObject, type Json } from "../../core/json.js";
import { checkEditable } from "../../core/edit-limits.js";
import { lineAndColumn, RecipeError } from "../../core/problem.js";
import { type BracketList, type Layout, type Member, shouldExpand } from "../bracket-list.js";
import { JsonList, LENIENT, valueOf } from "./json-list.js";
import { nextToken, valueEnd } from "./json-scan.js";
import { indentUnit, lineEnding, type Range } from "../lines.js";
import { RecentTexts } from "../recent-texts.js";
import type { InsertOptions, Kind, Path, ValueDocument } from "../values/document.js";

const checked = new RecentTexts<Range>();

export function parseJson(text: string, file: string): unknown {
  checkSyntax(text, file);
  return parse(text, [], LENIENT);
}

function checkSyntax(text: string, file: string): void {
  const onError = (code: Parameters<typeof printParseErrorCode>[0], offset: number): never => {
    const cause = printParseErrorCode(code)
      .replace(/(?<=.)[A-Z]/g, " $&")
      .toLowerCase();
    throw new RecipeError(`${file} is not valid JSON: ${cause}.`, {
      file,
      ...lineAndColumn(text, offset),
      hint: "Correct the file, then run again.",
    });
  };
  visit(text, { onError }, LENIENT);
}

/** Where the top value stands. The range is empty if there is none. */
function rootRange(text: string, file: string): Range {
  checkEditable(text, file);
  checkSyntax(text, file);
  const start = nextToken(text, 0);
  return { start, end: start < text.length ? valueEnd(text, start) : start };
}

/** JSON, with or without comments, edited in place. An edit takes time by its own size, not by the file's. */
class JsonDocument implements ValueDocument {
  revision = 0;
  private readonly layout: Layout;
  private root: Member | undefined;
  private before: string;
  private after: string;

  constructor(
    text: string,
    readonly file: string,
  ) {
    const { start, end } = checked.get(text, () => rootRange(text, file));
    [this.before, this.after] = [text.slice(0, start), text.slice(end)];
    this.root = start < end ? rootMember(text.slice(start, end)) : undefined;
    const isMinified = !/[\r\n]/.test(text.trim()) && /":\S/.test(text);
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
    return member && valueOf(member.value.toString());
  }

  kind(path: Path): Kind | undefined {
    const value = this.member(path)?.value;
    if (value === undefined) return undefined;
    if (value instanceof JsonList) return value.isArray ? "array" : "object";
    const text = value.toString();
    if (text.startsWith("[")) return "array";
    return text.startsWith("{") ? "object" : "other";
  }

  size(path: Path): number {
    return this.list(path)?.size ?? 0;
  }

  commentsIn(path: Path): string[] {
    const source = this.member(path)?.value.toString() ?? "";
    if (!/\/[/*]/.test(source)) return [];
    const comments: string[] = [];
    visit(
      source,
      { onComment: (offset, length) => comments.push(source.slice(offset, offset + length)) },
      LENIENT,
    );
    return comments;
  }

  /** Compares piece by piece, so that a large value is never read whole only to differ from a small one. */
  holds(path: Path, value: Json): boolean {
    const kind = this.kind(path);
    if (!Array.isArray(value) && !isObject(value)) return kind === "other" && this.read(path) === value;
    if (kind !== (Array.isArray(value) ? "array" : "object")) return false;
    const entries = Object.entries(value).filter(([, inner]) => inner !== undefined);
    return (
      this.size(path) === entries.length &&
      entries.every(([key, inner]) => this.holds([...path, key], inner as Json))
    );
  }

  indexOf(path: Path, item: Json): number {
    const list = this.list(path);
    return list?.isArray ? list.lastIndexOf(item) : -1;
  }

  keys(path: Path): string[] {
    const list = this.list(path);
    return list && !list.isArray ? list.members.map(({ key = "" }) => key) : [];
  }

  insert(path: Path, value: Json, { isItem, index, sorted }: InsertOptions): string | undefined {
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
      ? list.members.findIndex((member) => (member.key ?? "").localeCompare(key ?? "", "en") > 0)
      : -1;
    const colon = /"(\s*:[ \t]*)$/.exec(list.members.at(-1)?.head ?? "")?.[1] ?? `:${this.layout.space}`;
    const isWithinLine = holder.length > 0 && this.list(holder.slice(0, -1))?.isInline;
    const expand = !isWithinLine && (this.spreadsLists || shouldExpand(list.isArray, JSON.stringify(value)));
    const { member, blank } = list.insert(
      later < 0 ? list.positionOf(index) : later,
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
    if (path.length === 0) member.value = source;
    else this.list(path.slice(0, -1))?.setValue(member, source);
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

  cut(path: Path): string {
    this.revision++;
    const [member, list] = [this.member(path), this.list(path.slice(0, -1))];
    return member && list ? list.cut(list.members.lastIndexOf(member)) : "";
  }

  paste(holder: Path, cut: string, index: number): void {
    this.revision++;
    const list = this.list(holder);
    list?.paste(cut, list.positionOf(index));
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

  private list(path: Path): JsonList | undefined {
    const member = this.member(path);
    return member && this.open(member, path);
  }

  /** A value stays plain text until something looks inside it. */
  private open(member: Member, path: Path): JsonList | undefined {
    if (member.value instanceof JsonList) return member.value;
    const text = member.value.toString();
    if (!/^[[{]/.test(text)) return undefined;
    const list = new JsonList(text, this.layout);
    if (path.length > 0) list.indent = this.list(path.slice(0, -1))?.indentOf(member) ?? "";
    member.value = list;
    return list;
  }
}

function rootMember(value: string): Member {
  return { key: undefined, lead: "", head: "", value, gap: "", note: "" };
}

export type { JsonDocument };

export function openJson(text: string, file: string): JsonDocument {
  return new JsonDocument(text, file);
}
