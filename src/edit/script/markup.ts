// Finds the scripts of a Vue, Svelte or Astro component, and the code in its template.
import type { Range } from "../lines.js";

export type Framework = "vue" | "svelte" | "astro";

/** The range is that of the code. `outer` has the tags or the fences too. */
export interface Block extends Range {
  outer: Range;
  attributes: Map<string, string>;
}

export interface Markup {
  blocks: Block[];
  /** Each name that the template's tags, directives and expressions may refer to, as often as they do. */
  names: string[];
  /** A script, or the front matter, has no end. */
  isUnclosed: boolean;
}

interface Tag extends Range {
  name: string;
  attributes: Map<string, string>;
}

const STRING = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;
const NAME = /(?<![\p{L}\d_$]|(?<!\.\.)\.)[\p{L}_$][\p{L}\d_$]*/gu;
const SVELTE_DIRECTIVE = /^(?:use|transition|in|out|animate|bind|class|style):([^|]+)/;

export function frameworkOf(path: string): Framework | undefined {
  return /\.(vue|svelte|astro)$/.exec(path.toLowerCase())?.[1] as Framework | undefined;
}

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** The offset after the brace that closes the one at `start`. */
function afterBraces(text: string, start: number): number {
  const pieces = /"(?:\\.|[^"\\\n])*"|(?<!\w)'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`|\/\*[^]*?\*\/|[{}]/g;
  let depth = 0;
  for (let piece = matchAt(pieces, text, start); piece; piece = pieces.exec(text)) {
    if (piece[0] === "{") depth++;
    if (piece[0] === "}" && --depth === 0) return pieces.lastIndex;
  }
  return start + 1;
}

function readTag(text: string, start: number, name: string): Tag {
  const attributes = new Map<string, string>();
  let offset = start + 1 + name.length;
  while (offset < text.length && text[offset] !== ">") {
    const [head = "", key = ""] = matchAt(/([^\s=>{/]+)(?:\s*=\s*)?/y, text, offset) ?? [];
    const valueStart = offset + head.length;
    const plain = head.includes("=") ? matchAt(/"[^"]*"|'[^']*'|[^\s>]*/y, text, valueStart)?.[0] : "";
    const end = text[valueStart] === "{" ? afterBraces(text, valueStart) : valueStart + (plain?.length ?? 0);
    const value = text.slice(valueStart, end).replace(/^(["'])([^]*)\1$/, "$2");
    if (end > offset) attributes.set(key || value, value);
    offset = Math.max(end, offset + 1);
  }
  return { name, attributes, start, end: offset + 1 };
}

function camelCase(name: string): string {
  return name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
}

function codeInTag({ name, attributes }: Tag, framework: Framework): string[] {
  const code = /^[A-Z]|\./.test(name) ? [name] : [];
  if (framework === "vue" && name.includes("-")) code.push(camelCase(name), camelCase(`-${name}`));
  for (const [key, value] of attributes) {
    if (framework !== "vue")
      code.push(/\{[^]*\}/.exec(value)?.[0] ?? "", SVELTE_DIRECTIVE.exec(key)?.[1] ?? "");
    else if (/^(?:v-|[:@#])/.test(key))
      code.push(
        value || camelCase(key.replace(/^.*:/, "")),
        camelCase(/^v-[\w-]+|\[.*\]/.exec(key)?.[0] ?? ""),
      );
  }
  return code;
}

function frontMatter(text: string): Block | "unclosed" | undefined {
  const opening = /^((?:\s|<!--[^]*?-->)*)---(?=[ \t]*[\r\n])/.exec(text);
  if (!opening) return undefined;
  const start = opening[0].length;
  const end = matchAt(/^---/gm, text, start)?.index;
  if (end === undefined) return "unclosed";
  return { start, end, outer: { start: opening[1]?.length ?? 0, end: end + 3 }, attributes: new Map() };
}

/** Only a script that no element encloses is the component's. One in `<svelte:head>` is for the page. */
function scanTemplate(text: string, start: number, framework: Framework): Markup {
  const pieces = /<!--[^]*?-->|<(\/?)([A-Za-z][^\s/>]*)|\{\{?/g;
  const open: Tag[] = [];
  const code: string[] = [];
  let blocks: Block[] = [];
  let isUnclosed = false;
  for (let piece = matchAt(pieces, text, start); piece; piece = pieces.exec(text)) {
    const [found, slash, name] = piece;
    const { index } = piece;
    if (found === "{{" || (found === "{" && framework !== "vue")) {
      pieces.lastIndex = afterBraces(text, index);
      code.push(text.slice(index, pieces.lastIndex));
    } else if (name && slash) {
      const depth = open.findLastIndex((tag) => tag.name === name);
      const [closed] = depth < 0 ? [] : open.splice(depth);
      if (closed) blocks = blocks.filter((block) => block.start < closed.start);
      // Another template language, such as Pug, is taken for code as a whole.
      if (closed?.name === "template" && closed.attributes.has("lang"))
        code.push(text.slice(closed.end, index).replace(/["']/g, " "));
    } else if (name) {
      const tag = readTag(text, index, name);
      const isEmpty = text[tag.end - 2] === "/";
      const isRaw = !isEmpty && (name === "script" || name === "style");
      const closing = isRaw ? matchAt(new RegExp(`</${name}\\s*>`, "g"), text, tag.end) : undefined;
      pieces.lastIndex = closing ? closing.index + closing[0].length : tag.end;
      const [end, outer] = [closing?.index ?? tag.end, { start: index, end: pieces.lastIndex }];
      code.push(...codeInTag(tag, framework));
      if (name === "script") blocks.push({ start: tag.end, end, outer, attributes: tag.attributes });
      if (name === "style")
        code.push(
          ...(text.slice(tag.end, end).match(/v-bind\([^)]*/g) ?? []).map((use) => use.replace(/["']/g, "")),
        );
      if (name === "script" && isRaw && !closing) isUnclosed = true;
      if (!isRaw && !isEmpty) open.push(tag);
    }
  }
  const withoutStrings = (part: string): string =>
    part.replace(STRING, (string) => (/[{<]/.test(string) ? string : ""));
  return { blocks, isUnclosed, names: code.flatMap((part) => withoutStrings(part).match(NAME) ?? []) };
}

export function readMarkup(text: string, framework: Framework): Markup {
  if (framework !== "astro") return scanTemplate(text, 0, framework);
  const block = frontMatter(text);
  if (block === "unclosed") return { blocks: [], names: [], isUnclosed: true };
  const { names } = scanTemplate(text, block?.outer.end ?? 0, framework);
  return { blocks: block ? [block] : [], names, isUnclosed: false };
}

/** The script that a component's imports belong in. */
export function mainBlock(blocks: Block[], framework: Framework): Block | undefined {
  if (framework === "vue") return blocks.find(({ attributes }) => attributes.has("setup")) ?? blocks[0];
  return blocks.find(({ attributes }) => !attributes.has("module") && attributes.get("context") !== "module");
}
