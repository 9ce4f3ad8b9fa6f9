import type { JSXAttribute, JSXElement, JSXFragment, JSXSpreadAttribute, Node } from "estree-jsx";
import { parseEntities } from "parse-entities";
import { isUrl } from "../../core/urls.js";
import { limits, tooDeep } from "../../core/limits.js";
import { RecipeError } from "../../core/problem.js";
import type { CompiledModule, ElementUse } from "./compiled.js";
import {
  canBeCopied,
  certainReads,
  childNodes,
  containsJsx,
  isJsx,
  literalText,
  type Located,
  pauses,
} from "./syntax.js";

/** A spread has no name. */
export type Attribute = { name: string | undefined; value: string | true | Located };

export interface Child {
  write(): void;
  /** Set for a `{…}` child. */
  expression?: Located;
}

/** A JSX element, whether MDX or the JavaScript parser found it. */
export interface Tag {
  name: string | undefined;
  offset: number;
  attributes: Attribute[];
  children: Child[];
  /** What its descendants are certain to read, if it is certain to render them. */
  laterReads?: () => string[];
  pauses?: boolean;
}

export function readsOf(attributes: Attribute[]): string[] {
  return attributes.flatMap(({ value }) => (typeof value === "object" ? certainReads(value) : []));
}

function textOf({ value }: Attribute): string | undefined {
  if (value === true) return undefined;
  return typeof value === "string" ? value : literalText(value);
}

/** JSX drops the layout around line breaks. Any other space, such as a no-break space, is text. */
function withoutLayout(text: string): string {
  const pieces = text.split(/[ \t]*\n[ \t\n]*/);
  return pieces.filter((piece) => piece !== "").join(" ");
}

/**
 * Writes a recipe's JavaScript. Code is copied from the source by its offsets, never printed from a tree, because
 * MDX strips the indentation of multi-line literals. It keeps each piece on its line, so stack traces need no map.
 */
export class Writer {
  readonly imports: CompiledModule["imports"] = [];
  /** Every identifier in the file's JavaScript. A component by such a name may be the file's own. */
  readonly identifiers = new Set<string>();
  readonly elements = new Map<string, ElementUse>();
  private readonly chunks: string[] = [];
  private readonly lineStarts = [0];
  private line = 1;
  private depth = 0;

  constructor(
    readonly source: string,
    readonly file: string,
  ) {
    for (const match of source.matchAll(/\n/g)) this.lineStarts.push(match.index + 1);
  }

  toString(): string {
    return this.chunks.join("");
  }

  position(offset: number): { line: number; column: number } {
    let [low, high] = [0, this.lineStarts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((this.lineStarts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (this.lineStarts[low] ?? 0) + 1 };
  }

  write(text: string): void {
    this.chunks.push(text);
  }

  moveTo(offset: number): void {
    const { line } = this.position(offset);
    if (line > this.line) this.write("\n".repeat(line - this.line));
    this.line = Math.max(line, this.line);
  }

  /** A quoted attribute's value, given the offsets of the text between its quotes. */
  quoted(start: number, end: number): string {
    const raw = this.source.slice(start, end);
    return raw.includes("&") ? parseEntities(raw, { nonTerminated: false }) : raw;
  }

  javascript(node: Located): void {
    this.moveTo(node.start);
    let copied = node.start;
    const copyTo = (offset: number): void => {
      const text = this.source.slice(copied, offset);
      this.write(text);
      this.line += text.split("\n").length - 1;
    };
    const replace = (start: number, end: number, write: () => void): void => {
      copyTo(start);
      write();
      this.moveTo(end);
      copied = end;
    };
    const visit = (inner: Located): void => {
      if (inner.type === "Identifier") this.identifiers.add(inner.name);
      if (isJsx(inner))
        return replace(inner.start, inner.end, () =>
          this.tag(this.tagOf(inner as Located<JSXElement | JSXFragment>)),
        );
      if (inner.type === "MetaProperty" && inner.meta.name === "import")
        return replace(inner.start, inner.end, () => this.write("_meta"));
      if (inner.type === "ImportExpression") {
        const specifier = literalText(inner.source);
        if (specifier) this.imports.push({ specifier, line: this.position(inner.start).line });
        replace(inner.start, inner.start + "import".length, () => this.write("_import"));
      }
      childNodes(inner).forEach(visit);
    };
    visit(node);
    copyTo(node.end);
  }

  expressionChild(node: Located, offset: number): Child {
    const write = (): void => {
      if (pauses(node)) return this.parenthesised(node);
      const { line, column } = this.position(offset);
      this.write(`_r.expression([${line},${column}],()=>`);
      this.parenthesised(node);
      this.write(`${this.extras(certainReads(node))})`);
    };
    return { write, expression: node };
  }

  textChild(text: string): Child {
    return { write: () => this.write(JSON.stringify(text)) };
  }

  children(children: Child[]): void {
    if (children.length === 0) return;
    this.write(children.length === 1 ? "children:" : "children:[");
    for (const child of children) {
      child.write();
      if (children.length > 1) this.write(",");
    }
    if (children.length > 1) this.write("]");
  }

  tag(tag: Tag): void {
    const { name, attributes, children } = tag;
    const { line, column } = this.position(tag.offset);
    if (++this.depth > limits.nesting + 1) {
      const { message, details } = tooDeep();
      throw new RecipeError(message, { file: this.file, line, column, hint: details.hint });
    }
    const isComponent = name !== undefined && !/^[a-z][^.]*$|[-:]/.test(name);
    const props = attributes.flatMap((attribute) => attribute.name ?? []);
    const use = `${name} ${props.join(" ")}`;
    if (isComponent && !this.elements.has(use)) this.elements.set(use, { name, line, column, props });
    const site = JSON.stringify([line, column, name ?? "", ...this.hints(attributes)]);
    this.moveTo(tag.offset);
    this.write(`_r.element(${site},${tag.pauses ? "((parts)=>()=>parts)(" : "()=>("}`);
    const type = isComponent ? name : JSON.stringify(name);
    this.write(`[${name ? type : "_r.Fragment"},{`);
    for (const attribute of attributes) {
      this.write(attribute.name === undefined ? "..." : `${JSON.stringify(attribute.name)}:`);
      if (typeof attribute.value === "object") this.parenthesised(attribute.value);
      else this.write(JSON.stringify(attribute.value));
      this.write(",");
    }
    // A lone value is the component's to read, like a prop, so the component waits for it.
    const lone = isComponent && children.length === 1 ? children[0]?.expression : undefined;
    const reads = readsOf(attributes);
    if (lone && !containsJsx(lone)) {
      this.children([{ write: () => this.parenthesised(lone) }]);
      reads.push(...certainReads(lone));
    } else this.children(children);
    const laterReads = reads.length > 0 ? tag.laterReads?.() : undefined;
    const key = attributes.find((attribute) => attribute.name === "key")?.value;
    this.write(`}])${this.extras(reads.concat(laterReads ?? []), key)})`);
    this.depth--;
  }

  private parenthesised(node: Located): void {
    this.write("(");
    this.javascript(node);
    this.write(")");
  }

  private hints(attributes: Attribute[]): object[] {
    const isDynamic = attributes.some(({ value }) => typeof value === "object");
    const labels = ["file", "path", "name", "id", "run"].flatMap((name) =>
      attributes.filter((attribute) => attribute.name === name),
    );
    const label = labels.map(textOf).find((text) => text !== undefined);
    const urls = attributes.flatMap((attribute) =>
      attribute.name && isUrl(textOf(attribute) ?? "") ? [attribute.name] : [],
    );
    const isPlainPath = !isDynamic && labels[0]?.name === "path";
    if (urls.length === 0 && (isPlainPath || label === undefined)) return [];
    return [{ label, urls: urls.length > 0 ? urls : undefined }];
  }

  private extras(reads: string[], key?: Attribute["value"]): string {
    const distinct = [...new Set(reads)];
    const fields: string[] = [];
    if (distinct.length > 1) fields.push(`reads:()=>[${distinct.map((read) => `()=>${read}`).join(",")}]`);
    const keyCode = key === undefined ? undefined : this.copyOf(key);
    if (keyCode) fields.push(`key:()=>(${keyCode})`);
    return fields.length > 0 ? `,{${fields.join(",")}}` : "";
  }

  /** The value's code for a second place. Undefined where it cannot stand there, or would move later lines down. */
  private copyOf(value: Attribute["value"]): string | undefined {
    if (typeof value !== "object") return JSON.stringify(value);
    const code = this.textAt(value);
    return canBeCopied(value) && !pauses(value) && !code.includes("\n") ? code : undefined;
  }

  private tagOf(node: Located<JSXElement | JSXFragment>): Tag {
    const opening = node.type === "JSXElement" ? node.openingElement : undefined;
    const children = node.children.flatMap((child): Child[] => {
      if (child.type === "JSXText") {
        const text = withoutLayout(child.value);
        return text === "" ? [] : [this.textChild(text)];
      }
      if (child.type === "JSXElement" || child.type === "JSXFragment")
        return [{ write: () => this.tag(this.tagOf(child as typeof node)) }];
      return child.expression.type === "JSXEmptyExpression"
        ? []
        : [this.expressionChild(child.expression as Located, (child as Located).start)];
    });
    const attributes = (opening?.attributes ?? []).map((attribute) => this.attributeOf(attribute));
    return {
      name: opening && this.textAt(opening.name),
      offset: node.start,
      attributes,
      children,
      pauses: pauses(node),
    };
  }

  private attributeOf(attribute: JSXAttribute | JSXSpreadAttribute): Attribute {
    if (attribute.type === "JSXSpreadAttribute")
      return { name: undefined, value: attribute.argument as Located };
    const name = this.textAt(attribute.name);
    const value = attribute.value as Located | null;
    if (!value) return { name, value: true };
    if (value.type === "Literal") return { name, value: this.quoted(value.start + 1, value.end - 1) };
    return { name, value: value.type === "JSXExpressionContainer" ? (value.expression as Located) : value };
  }

  private textAt(node: Node): string {
    return this.source.slice((node as Located).start, (node as Located).end);
  }
}
