import { posix } from "node:path";
import { tryDecode } from "../../core/encoding.js";
import { isUrl } from "../../core/urls.js";
import { countLines } from "../../edit/text-changes.js";
import type { Element } from "../element.js";
import type { Substitute } from "../substitutions.js";
import { attribute, fence, type FindMatches, FRAGILE, templateLiteral, WIDTH } from "./literals.js";

/** A longer file goes beside the recipe. */
const MOST_LINES = 40;
const MOST_CHARACTERS = 3000;

export function tag(type: string, attributes: string[], indent: string, child?: string): string {
  const ending = child === undefined ? " />" : ">";
  const line = `${indent}<${[type, ...attributes].join(" ")}${ending}`;
  const fits = (line.length <= WIDTH || attributes.length === 1) && !line.includes("\n");
  const lines = attributes.map((one) => `${indent}  ${one}\n`).join("");
  const opening = fits ? line : `${indent}<${type}\n${lines}${indent}${ending.trim()}`;
  return child === undefined ? opening : `${opening}\n${child}\n${indent}</${type}>`;
}

function languageOf({ type, path }: Element): string {
  return type === "Patch" ? "diff" : (/^\.(\w+)$/.exec(posix.extname(path))?.[1] ?? "");
}

export class ElementPrinter {
  /** The files that go beside the recipe, by their paths from its folder. */
  readonly beside = new Map<string, Buffer>();

  constructor(
    private readonly folder: string,
    private readonly substitute: Substitute,
  ) {}

  /** Neighbours of one folder share a `<Directory>`, and a blank line sets each file's elements apart. */
  printAll(elements: Element[]): string {
    const runs: Element[][] = [];
    for (const element of elements) {
      const last = runs.at(-1);
      if (last?.[0]?.path === element.path && last[0].directory === element.directory) last.push(element);
      else runs.push([element]);
    }
    const blocks = runs.map((run) => this.printRun(run));
    const isSingle = (index: number): boolean => runs[index]?.length === 1 && !blocks[index]?.includes("\n");
    const staysClose = (index: number): boolean =>
      runs[index]?.[0]?.path === runs[index - 1]?.[0]?.path || (isSingle(index) && isSingle(index - 1));
    return blocks.map((block, index) => (index === 0 || staysClose(index) ? block : `\n${block}`)).join("\n");
  }

  private printRun(run: Element[]): string {
    const first = run[0] as Element;
    const { directory } = first;
    const printed = run.map((element) => this.print(element, directory === undefined ? "" : "  ")).join("\n");
    if (directory === undefined) return printed;
    return tag("Directory", [attribute("path", directory, this.finder(first, "directory"), "")], "", printed);
  }

  private finder(element: Element, prop: string): FindMatches {
    // The word of an `owner` or a `dependencyType` is the engine's, and never an answer.
    if (prop === "owner" || prop === "dependencyType") return () => [];
    return (text, isSource) => this.substitute(element, isSource ? "code" : prop, text);
  }

  private print(element: Element, indent: string): string {
    const { type, props, question } = element;
    const attributes = Object.entries(props).flatMap(([name, value]) =>
      value === undefined ? [] : attribute(name, value, this.finder(element, name), `${indent}  `),
    );
    if (question) attributes.push(`value={inputs.${question.name}}`);
    const { prop = [], child } = this.contentOf(element);
    const remark = element.remark ? `${indent}{/* ${element.remark} */}\n` : "";
    return remark + tag(type, attributes.concat(prop), indent, child);
  }

  private contentOf(element: Element): { prop?: string; child?: string } {
    const { content, path } = element;
    if (content === undefined) return {};
    const isFile = typeof content !== "string";
    const decoded = isFile ? tryDecode(content) : { text: content, encoding: "utf8" };
    const text = decoded?.encoding === "utf8-bom" ? `\uFEFF${decoded.text}` : (decoded?.text ?? "");
    const isUtf8 = decoded?.encoding.startsWith("utf8") ?? false;
    const matches = isUtf8 ? this.substitute(element, "content", text) : [];
    // A file beside the recipe is copied as it is, so one that holds an answer stays here, however long.
    if (matches.length > 0) return { prop: `content={${templateLiteral(text, matches)}}` };
    const isLong = text.length > MOST_CHARACTERS || countLines(text) > MOST_LINES;
    // A URL that is typed as the content would be downloaded.
    if (isFile && (!isUtf8 || isLong || FRAGILE.test(text) || isUrl(text.trim())))
      return { prop: attribute("src", this.putBeside(path, content), () => [], "") };
    if (text.endsWith("\n") && !FRAGILE.test(text)) return { child: fence(text, languageOf(element)) };
    return { prop: attribute("content", text, () => [], "") };
  }

  private putBeside(path: string, bytes: Buffer): string {
    let location = `${this.folder}/${path}`;
    for (let version = 2; this.beside.has(location); version++)
      location = `${this.folder}/${version}/${path}`;
    this.beside.set(location, bytes);
    return `./${location}`;
  }
}
